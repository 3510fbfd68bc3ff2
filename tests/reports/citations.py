"""What a report fails to caption, cite or list."""

import re
from collections import Counter

from reports.document import Figure, RiverMap, Table, Text
from reports.references import words_of

_AUTHORS = r"\b([A-Z][a-z]+)(?: et al\.| and others|(?:, [A-Z][a-z]+)* and [A-Z][a-z]+)?"
_CITATION = re.compile(rf"{_AUTHORS} \((\d{{4}})\)|(?<=[(;]) ?{_AUTHORS} (\d{{4}})(?=[);])")
_MONTHS = re.compile("Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec")


def uncited(sections):
    """The titles of tables and figures that lack a caption, a key of their own or a citation."""
    blocks = [block for section in sections for block in section.blocks]
    cited = {key for block in blocks if isinstance(block, Text) for key in block.cites}
    shown = [block for block in blocks if isinstance(block, Table | Figure | RiverMap)]
    keys = Counter(block.key for block in shown)
    return [b.title for b in shown if not (b.caption and b.key in cited and keys[b.key] == 1)]


def unreferenced(sections):
    """Citations, as first author and year, that the list of references lacks."""
    listed = words_of(s for s in sections if s.key == "references").splitlines()
    text = words_of(s for s in sections if s.key != "references")
    cited = {tuple(filter(None, found)) for found in _CITATION.findall(text)}
    return sorted(
        f"{name} {year}"
        for name, year in cited
        if not _MONTHS.match(name)
        and not any(line.startswith(name) and f" {year}." in line for line in listed)
    )
