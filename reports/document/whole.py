"""A whole report, and its stored form."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, Self, TypeAlias

from reports.document.cover import Cover
from reports.document.figures import Figure, RiverMap
from reports.document.tables import Table
from reports.document.text import Equation, Paragraph, Prose, Span, Subheading, Text

Block: TypeAlias = Text | Table | Figure | Subheading | Equation | Prose | RiverMap
_BLOCKS: dict[str, type[Block]] = {
    kind.__name__.lower(): kind for kind in (Text, Table, Figure, Subheading, Equation, RiverMap)
}


@dataclass
class Section:
    key: str
    title: str
    blocks: list[Block]
    level: int = 1  # level 2 sits under the level 1 before it, which may have no blocks
    is_appendix: bool = False
    number: str = ""  # "2.1", or "Appendix A", given by `reports.numbering`

    @property
    def shown_number(self) -> str:
        return f"{self.number}." if self.number.startswith("Appendix") else self.number

    @property
    def heading(self) -> str:
        return f"{self.shown_number} {self.title}" if self.number else self.title


@dataclass
class Document:
    title: str
    details: list[str]  # status, run and date, for the head of the first page and every footer
    sections: list[Section]
    main_table: str = ""  # the title of the one table that a CSV file holds, if not all of them
    is_brief: bool = False  # on paper it is set tighter, with no captions and no appendix
    cover: Cover | None = None  # with one, it also has a page of contents
    is_numbered: bool = False  # one that was stored without numbers is shown as it was issued
    about: str = ""  # the species, stream and year, as numbering added them to each caption
    edition: str = ""  # a revision's number and date, for the name of its file

    def blocks(self) -> Iterator[Block]:
        return (block for section in self.sections for block in section.blocks)

    def tables(self) -> Iterator[Table]:
        """With those behind figures that have none."""
        for block in self.blocks():
            if isinstance(block, Table):
                yield block
            elif isinstance(block, Figure) and not block.has_table:
                yield block.table()

    def to_dict(self) -> dict[str, Any]:
        sections = [
            vars(s) | {"blocks": [{"type": kind_of(b), **asdict(b)} for b in s.blocks]}
            for s in self.sections
        ]
        return vars(self) | {"sections": sections, "cover": self.cover and asdict(self.cover)}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """A field that an earlier version did not store takes its default."""
        sections = [
            Section(**s | {"blocks": [_block(**block) for block in s["blocks"]]})
            for s in data["sections"]
        ]
        cover = Cover(**data["cover"]) if data.get("cover") else None
        return cls(**data | {"sections": sections, "cover": cover})


def kind_of(block: Block) -> str:
    return type(block).__name__.lower()


def adding_up(block: Block) -> Block:
    """Make the rows of a table that ends in a total add up to it, as they are shown."""
    if isinstance(block, Table) and block.totals == [len(block.rows) - 1]:
        block.adds_up = True
    return block


def _block(type: str, **fields: Any) -> Block:
    if type != "prose":
        return _BLOCKS[type](**fields)
    return Prose(
        [
            Paragraph([Span(**span) for span in paragraph["spans"]], paragraph["marker"])
            for paragraph in fields["paragraphs"]
        ]
    )
