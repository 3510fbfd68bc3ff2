"""Put a season's report together: the built sections, people's text, numbers and a cover."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from reports.document import Block, Document, Prose, Section, Text
from reports.numbering import numbered
from reports.outline import arranged
from reports.publication import fish_of
from reports.writing.live_figures import Printed
from reports.writing.markup import Fill, to_prose
from reports.writing.names import Names
from reports.writing.wording import Wording
from surveys.models import Season

_SIMULATED = "Simulated data"


class Findings(NamedTuple):
    """What the data say. An approval fixes these, and a revision keeps them."""

    sections: list[Section]
    figures: Printed
    about: str  # the fish, stream and year that each caption names


class Imprint(NamedTuple):
    """Which edition a report is."""

    details: list[str]  # the first is its status
    issued: date
    revision: int = 0

    @property
    def edition(self) -> str:
        """As a citation gives it. Being final goes without saying."""
        status = [] if self.details[0] == "Final" else self.details[:1]
        revision = [f"revision {self.revision}"] if self.revision else []
        return ", ".join([*status, *revision]).capitalize()

    def details_of(self, season: Season) -> list[str]:
        is_unsaid = season.is_simulated and _SIMULATED not in self.details
        return [*self.details, *[_SIMULATED] * is_unsaid]


def about(season: Season) -> str:
    return f"{fish_of(season)}, {season.stream.name}, {season.year}"


def assemble(season: Season, findings: Findings, wording: Wording, imprint: Imprint) -> Document:
    document = Document(
        f"{season}: spawner escapement",
        imprint.details_of(season),
        _with_text(findings, wording, names_of(findings, wording.texts).fill),
        cover=wording.publication.cover(imprint.issued, imprint.edition),
    )
    return numbered(document, findings.about)


def names_of(findings: Findings, written: Iterable[str] = ()) -> Names:
    """`written` are the sections with text. An appendix of text alone moves the later ones' letters."""
    sections = arranged(findings.sections, {key: [Prose([])] for key in written})
    return Names(findings.figures, numbered(Document("", [], sections)))


def without_text(document: Document) -> list[Section]:
    return [
        replace(section, blocks=[block for block in section.blocks if not _is_own(block)])
        for section in document.sections
    ]


def _with_text(findings: Findings, wording: Wording, fill: Fill) -> list[Section]:
    own = {key: [to_prose(text, fill)] for key, text in wording.texts.items()}
    return arranged(findings.sections, own)


def _is_own(block: Block) -> bool:
    return isinstance(block, Prose) or (isinstance(block, Text) and block.style == "own")
