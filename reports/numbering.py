"""Number a report's sections, tables, figures and equations, and cite them in its text."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from string import ascii_uppercase

from reports.document import Block, Document, Equation, Figure, Link, RiverMap, Section, Table, Text
from reports.document.captions import first_sentence

# By custom these stand outside the numbered sections.
_UNNUMBERED = {"abstract", "summary", "references", "acknowledgments", "acknowledgements"}


def numbered(document: Document, about: str = "") -> Document:
    """`about` ends each caption's first sentence. A numbered document may be numbered again."""
    sections = list(_numbered_sections(document.sections, about))
    numbers = {
        block.key: block.number
        for section in reversed(sections)
        for block in reversed(section.blocks)
        if isinstance(block, Table | Figure | RiverMap) and block.key
    }
    cited = [
        replace(s, blocks=[_citing(b, numbers) if isinstance(b, Text) else b for b in s.blocks])
        for s in sections
    ]
    return replace(document, sections=cited, is_numbered=True, about=about or document.about)


def _numbered_sections(sections: list[Section], about: str) -> Iterator[Section]:
    counts: Counter[str] = Counter()

    def following(series: str) -> int:
        counts[series] += 1
        return counts[series]

    def with_number(block: Block) -> Block:
        if isinstance(block, Equation):
            return replace(block, number=f"{letter}{following(f'Equation {letter}')}")
        if not isinstance(block, Table | Figure | RiverMap):
            return block
        series = f"{'Table' if isinstance(block, Table) else 'Figure'} {letter}"
        caption = _standing_alone(block.caption or block.title, about)
        return replace(block, number=f"{series}{following(series)}", caption=caption)

    letter = chapter = ""
    for section in sections:
        if section.level > 1:
            number = f"{chapter}.{following(chapter)}" if chapter else ""
        elif section.is_appendix:
            letter = chapter = _letters(following("appendices"))
            number = f"Appendix {letter}"
        else:
            letter = ""
            number = chapter = "" if section.key in _UNNUMBERED else str(following("chapters"))
        yield replace(section, number=number, blocks=[with_number(b) for b in section.blocks])


def _letters(count: int) -> str:
    """A to Z, and then AA, BB and so on."""
    rounds, place = divmod(count - 1, len(ascii_uppercase))
    return ascii_uppercase[place] * (rounds + 1)


def _standing_alone(caption: str, about: str) -> str:
    caption = caption.strip().removesuffix(".")
    if about and about.removesuffix(".") not in caption:
        end = len(first_sentence(caption))
        caption = f"{caption[:end]}, {about.removesuffix('.')}{caption[end:]}"
    return f"{caption}."


def _citing(text: Text, numbers: dict[str, str]) -> Text:
    words = "".join(text.around_citation())
    links = [Link(key, numbers[key]) for key in dict.fromkeys(text.cites) if key in numbers]
    cited = replace(text, links=links)
    sentence = words.rstrip(".:") if links else words
    cited.text = sentence + cited.citation + words[len(sentence) :]
    return cited
