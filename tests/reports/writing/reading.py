from reports.document import Prose


def own_text(document, key):
    """The lines that people wrote in one section."""
    blocks = [block for each in document.sections if each.key == key for block in each.blocks]
    return [line for block in blocks if isinstance(block, Prose) for line in block.lines()]
