"""A report's figures: charts and maps."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from reports.document.captions import Captioned
from reports.document.cells import Cell, Heading, plain
from reports.document.tables import Table


@dataclass
class Series:
    label: str
    values: list[float | None]
    # A curve has no markers. A figure of years has this year first, and then earlier ones.
    # A range or a box is of earlier years: its values are their middle, and its limits its ends.
    kind: Literal["bar", "line", "curve", "points", "this year", "earlier year", "range", "box"] = (
        "bar"
    )
    lower: list[float | None] | None = None
    upper: list[float | None] | None = None

    def __post_init__(self) -> None:
        for name in ("values", "lower", "upper"):
            if (values := getattr(self, name)) is not None:
                setattr(self, name, [plain(value) for value in values])


@dataclass
class Figure(Captioned):
    """Bars are stacked. `has_table` says that a table beside it holds the same numbers."""

    title: str
    x_label: str
    y_label: str
    x: Sequence[Cell]
    series: list[Series]
    x_kind: Literal["number", "date", "category"] = "number"
    y_kind: str = "0"
    marks: list[tuple[str | float, str]] = field(default_factory=list)  # labelled upright lines
    has_table: bool = True
    from_zero: bool = True

    def __post_init__(self) -> None:
        self.x = [plain(value) for value in self.x]
        self.series = [s if isinstance(s, Series) else Series(**s) for s in self.series]

    def table(self) -> Table:
        headings = [Heading(self.x_label, "id" if self.x_kind == "number" else "text")]
        columns: list[Sequence[Cell]] = [self.x]
        for each in self.series:
            for name, values in (
                ("", each.values),
                (", lower", each.lower),
                (", upper", each.upper),
            ):
                if values is not None:
                    headings.append(Heading(each.label + name, self.y_kind))
                    columns.append(values)
        rows = [list(row) for row in zip(*columns, strict=True)]
        return Table(self.title, headings, rows, caption=self.caption, number=self.number)


LineKind: TypeAlias = Literal["river", "reach", "study reach"]


class MapLine(NamedTuple):
    """Points are distances east and north, in the map's unit, from upstream to downstream."""

    name: str
    points: Sequence[Sequence[float]]
    kind: LineKind = "river"


class MapLabel(NamedTuple):
    text: str
    x: float
    y: float
    kind: Literal["reach", "marker"] = "marker"


@dataclass
class RiverMap(Captioned):
    """A schematic is a straight strip, on which only x, the distance from the mouth, is true."""

    title: str
    lines: Sequence[MapLine]
    labels: Sequence[MapLabel]
    unit: str = "km"
    is_schematic: bool = False

    def __post_init__(self) -> None:
        self.lines = [MapLine(*line) for line in self.lines]
        self.labels = [MapLabel(*label) for label in self.labels]
