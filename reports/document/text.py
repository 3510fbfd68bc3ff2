"""A report's running text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

_SCIENTIFIC_NAME = re.compile(r"(Oncorhynchus [a-z]+)")


class Link(NamedTuple):
    """A table or figure that a text cites."""

    key: str
    number: str


@dataclass
class Text:
    text: str
    # "own" is the biologist's, and a caution is a doubt that is set off beside a figure.
    style: Literal["", "lead", "note", "own", "caution", "reference"] = ""
    cites: list[str] = field(default_factory=list)  # keys of tables and figures
    links: list[Link] = field(default_factory=list)  # those that numbering put in the text

    def __post_init__(self) -> None:
        self.links = [Link(*link) for link in self.links]

    @property
    def citation(self) -> str:
        return f" ({'; '.join(link.number for link in self.links)})" if self.links else ""

    def around_citation(self) -> tuple[str, str]:
        """The text before the citation, and after it."""
        if not self.links or self.citation not in self.text:
            return self.text, ""
        before, _, after = self.text.rpartition(self.citation)
        return before, after

    def italics_in(self, part: str) -> list[tuple[str, bool]]:
        """One of its parts in pieces, each with whether it is a scientific name."""
        if self.style not in ("lead", "reference"):  # other styles may hold users' words
            return [(part, False)]
        return [(piece, at % 2 == 1) for at, piece in enumerate(_SCIENTIFIC_NAME.split(part))]

    def parts(self) -> list[tuple[str, str]]:
        """The text in order, each part with the key that it cites, or with a blank."""
        if not self.links or self.citation not in self.text:
            return [(self.text, "")]
        before, after = self.around_citation()
        cited = [part for key, number in self.links for part in (("; ", ""), (number, key))]
        return [(f"{before} (", ""), *cited[1:], (f"){after}", "")]


@dataclass
class Subheading:
    text: str


@dataclass
class Equation:
    """`tex` is for matplotlib's mathtext. It is always ours, and never holds users' text."""

    tex: str
    where: str = ""  # says what the symbols are
    number: str = ""


@dataclass
class Span:
    text: str
    is_bold: bool = False
    is_italic: bool = False


@dataclass
class Paragraph:
    spans: list[Span]
    marker: Literal["", "bullet", "number"] = ""

    @property
    def text(self) -> str:
        return "".join(span.text for span in self.spans)


@dataclass
class Prose:
    """Users' own text."""

    paragraphs: list[Paragraph]

    def counted(self) -> Iterator[tuple[Paragraph, int]]:
        """Each paragraph, with its place in a numbered list, or with 0."""
        count = 0
        for paragraph in self.paragraphs:
            count = count + 1 if paragraph.marker == "number" else 0
            yield paragraph, count

    def lines(self) -> list[str]:
        """As plain text, with the lists' markers."""
        lines = []
        for paragraph, count in self.counted():
            marker = {"": "", "bullet": "• ", "number": f"{count}. "}[paragraph.marker]
            lines.append(marker + paragraph.text)
        return lines


def plain_lines(block: object) -> list[str]:
    """What a block of running text says, for formats that have no styles. Others say nothing."""
    if isinstance(block, Text | Subheading):
        return [block.text]
    if isinstance(block, Equation):
        number = f" ({block.number})" if block.number else ""
        return [line for line in (block.tex + number, block.where) if line]
    return block.lines() if isinstance(block, Prose) else []
