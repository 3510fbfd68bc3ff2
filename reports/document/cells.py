"""What a table's cell may hold, and how it is shown."""

from datetime import date
from typing import NamedTuple, TypeAlias, TypedDict

from surveys.templatetags.formats import figure

PRELIMINARY_MARK = "*"


class Marked(TypedDict):
    """A number with a mark after it, such as a preliminary figure's."""

    value: float
    mark: str


Cell: TypeAlias = str | float | date | Marked | None


class Heading(NamedTuple):
    """`kind` is text, id (a bare whole number), or places: 0, 1, … or %0, %1, or +% for a change."""

    label: str
    kind: str = "0"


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
    if cell is None or isinstance(cell, str | date):
        return str(cell or "")
    if kind in ("id", "text"):
        return f"{cell:g}"
    if kind == "+%":
        return f"{cell:+,.0%}".replace("-", "−") if round(cell, 2) else "0%"
    return f"{cell:,.{kind[1:]}%}" if kind.startswith("%") else figure(cell, int(kind))


def plain(cell: Cell) -> Cell:
    """As JSON can hold it: with no NumPy types, dates or NaN."""
    value: Cell = item() if (item := getattr(cell, "item", None)) else cell
    if isinstance(value, date):
        return value.isoformat()
    return None if value != value else value
