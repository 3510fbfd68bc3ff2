"""A report as sections of text, tables and figures. Every format renders this, and it is JSON."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from estimates.rounding import whole_parts
from surveys.sheets.problems import runs_of
from surveys.templatetags.formats import BLANK, figure

# A cell is text, a number, None, or {"value": number, "mark": "*"} for a preliminary figure.
Cell: TypeAlias = Any
PRELIMINARY_MARK = "*"


class Heading(NamedTuple):
    """`kind` is text, id (a bare whole number), or places: 0, 1, … or %0, %1, or +% for a change."""

    label: str
    kind: str = "0"


@dataclass
class Text:
    text: str
    style: Literal["", "lead", "note", "own"] = ""  # "own" is the biologist's


@dataclass
class Table:
    title: str
    headings: Sequence[Heading]
    rows: list[list[Cell]]
    note: str = ""
    totals: list[int] = field(default_factory=list)  # rows in bold
    groups: list[int] = field(default_factory=list)  # rows that only head those below them
    blank: str = BLANK
    adds_up: bool = False  # as shown. A report that was approved without this stays as it was

    def __post_init__(self) -> None:
        self.headings = [Heading(*heading) for heading in self.headings]
        self.rows = [[_plain(cell) for cell in row] for row in self.rows]

    def texts(self) -> list[list[str]]:
        return [
            [
                ("" if index in self.groups or h.kind == "text" else self.blank)
                if cell is None
                else shown(cell, h.kind)
                for cell, h in zip(row, self.headings, strict=True)
            ]
            for index, row in enumerate(self._rounded_together() if self.adds_up else self.rows)
        ]

    def _rounded_together(self) -> list[list[Cell]]:
        """Only a column whose last row is the sum of the others is touched."""
        *rows, last = [list(row) for row in self.rows]
        for column in (i for i, heading in enumerate(self.headings) if heading.kind == "0"):
            counted = [row for row in rows if isinstance(row[column], int | float)]
            parts, total = [row[column] for row in counted], last[column]
            if isinstance(total, int | float) and math.isclose(math.fsum(parts), total):
                for row, whole in zip(counted, whole_parts(parts, total), strict=True):
                    row[column] = whole
        return [*rows, last]

    def without_empty_columns(self) -> Self:
        keep = [
            i for i, _ in enumerate(self.headings) if any(r[i] not in (None, "") for r in self.rows)
        ]
        self.headings = [self.headings[i] for i in keep]
        self.rows = [[row[i] for i in keep] for row in self.rows]
        return self


@dataclass
class Series:
    label: str
    values: list[float | None]
    # A curve has no markers. A figure of years has this year first, and then earlier ones.
    kind: Literal["bar", "line", "curve", "points", "this year", "earlier year"] = "bar"
    lower: list[float | None] | None = None
    upper: list[float | None] | None = None

    def __post_init__(self) -> None:
        for name in ("values", "lower", "upper"):
            if (values := getattr(self, name)) is not None:
                setattr(self, name, [_plain(value) for value in values])


@dataclass
class Figure:
    """Bars are stacked. `has_table` says that a table beside it holds the same numbers."""

    title: str
    x_label: str
    y_label: str
    x: list[Any]
    series: list[Series]
    x_kind: Literal["number", "date", "category"] = "number"
    y_kind: str = "0"
    marks: list[tuple[Any, str]] = field(default_factory=list)  # labelled upright lines
    has_table: bool = True
    from_zero: bool = True

    def __post_init__(self) -> None:
        self.x = [_plain(value) for value in self.x]
        self.series = [s if isinstance(s, Series) else Series(**s) for s in self.series]

    def table(self) -> Table:
        headings = [Heading(self.x_label, "id" if self.x_kind == "number" else "text")]
        columns: list[list[Any]] = [self.x]
        for each in self.series:
            for name, values in (
                ("", each.values),
                (", lower", each.lower),
                (", upper", each.upper),
            ):
                if values is not None:
                    headings.append(Heading(each.label + name, self.y_kind))
                    columns.append(values)
        return Table(self.title, headings, [list(row) for row in zip(*columns, strict=True)])


Block: TypeAlias = Text | Table | Figure
_BLOCKS: dict[str, Any] = {"text": Text, "table": Table, "figure": Figure}


@dataclass
class Section:
    key: str
    title: str
    blocks: list[Block]


@dataclass
class Document:
    title: str
    details: list[str]  # status, run and date, for the head of the first page and every footer
    sections: list[Section]
    main_table: str = ""  # the title of the one table that a CSV file holds, if not all of them
    is_brief: bool = False  # on paper it is set tighter, with no captions and no appendix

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
        return vars(self) | {"sections": sections}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        sections = [
            Section(s["key"], s["title"], [_block(**block) for block in s["blocks"]])
            for s in data["sections"]
        ]
        return cls(**data | {"sections": sections})


def kind_of(block: Block) -> str:
    return type(block).__name__.lower()


def adding_up(block: Block) -> Block:
    """Make the rows of a table that ends in a total add up to it, as they are shown."""
    if isinstance(block, Table) and block.totals == [len(block.rows) - 1]:
        block.adds_up = True
    return block


def text_column(label: str) -> Heading:
    return Heading(label, "text")


def with_interval(label: str, kind: str = "0", level: float = 0.9) -> list[Heading]:
    return [
        Heading(label, kind),
        *(Heading(f"{end} {level:.0%}", kind) for end in ("Lower", "Upper")),
    ]


def shown(cell: Cell, kind: str) -> str:
    if isinstance(cell, dict):
        return shown(cell["value"], kind) + str(cell["mark"])
    if isinstance(cell, str):
        return cell
    if kind in ("id", "text"):
        return f"{cell:g}"
    if kind == "+%":
        return f"{cell:+,.0%}".replace("-", "−") if round(cell, 2) else "0%"
    return f"{cell:,.{kind[1:]}%}" if kind.startswith("%") else figure(cell, int(kind))


def day(value: date) -> str:
    return f"{value.day} {value:%b %Y}"


def in_words(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def years_in_words(years: Iterable[int]) -> str:
    spans = runs_of(years)
    return in_words(str(first) if first == last else f"{first}–{last}" for first, last in spans)


def _block(type: str, **fields: Any) -> Block:
    block: Block = _BLOCKS[type](**fields)
    return block


def _plain(cell: Cell) -> Cell:
    value = cell.item() if hasattr(cell, "item") else cell
    if isinstance(value, date):
        return value.isoformat()
    return None if value != value else value
