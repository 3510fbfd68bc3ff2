"""The things that are set on paper, one after another. PDF and Word each render these."""

from dataclasses import dataclass
from typing import TypeAlias

from reports.formats.fitting import Piece


@dataclass(frozen=True)
class Title:
    """Level 3 is a subheading, which has no number and is not in the contents."""

    text: str
    level: int = 1
    number: str = ""  # as it is shown: "2.1", or "Appendix A."
    is_appendix: bool = False
    starts_page: bool = False


@dataclass(frozen=True)
class Run:
    text: str
    is_bold: bool = False
    is_italic: bool = False
    is_link: bool = False  # its text is the number of a table or figure


@dataclass(frozen=True)
class Passage:
    """A paragraph. Its style is a Text's, or "bullet" or "number" in a list, or "where"."""

    runs: list[Run]
    style: str = ""
    count: int = 0  # its place in a numbered list
    leads_in: bool = False  # it stays on the page of what follows it

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


@dataclass(frozen=True)
class Formula:
    alt: str  # the equation in words
    number: str
    image: bytes
    width: float  # points
    height: float


@dataclass(frozen=True)
class Picture:
    number: str
    words: str  # the caption, after the number
    image: bytes
    height: float  # points

    @property
    def caption(self) -> str:
        return f"{self.number}. {self.words}"


Item: TypeAlias = Title | Passage | Formula | Picture | Piece


@dataclass(frozen=True)
class Pages:
    """Items that follow one another on pages that are turned the same way."""

    is_landscape: bool
    items: list[Item]


@dataclass(frozen=True)
class Entry:
    """A line of the contents. `place` counts the items before its own."""

    number: str
    text: str
    level: int
    place: int


@dataclass(frozen=True)
class Listing:
    title: str
    series: str  # "Table" or "Figure", or blank for the sections
    entries: list[Entry]
