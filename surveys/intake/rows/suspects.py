"""What the searches for total rows share: the columns' parts, and what is found so far."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.rows.sums import number_in
from surveys.sheets.grid import Row
from surveys.sheets.problems import rows_named
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import DASHES

NOTHING = DASHES | {""}
LEAST_TO_ASK = 10  # smaller counts add up by chance all the time


class Columns:
    """The sheet's columns, by the part that each plays in a total."""

    def __init__(self, kind: SheetKind[Any], sheet: Sheet) -> None:
        def indexes(names: Sequence[str]) -> list[int]:
            return [sheet.positions[name] for name in names if name in sheet.positions]

        self.names = {index: name for name, index in sheet.positions.items()}
        self.amounts = indexes(kind.amounts)
        self.days = indexes(("date", "period"))
        self.days = self.days or indexes(kind.identity.survey[:1])
        self.ids = indexes([kind.identity.name])
        self.anchors = indexes([*kind.identity.survey, "action"])  # what a record seldom lacks
        self.read = set(self.names) - set(indexes(("comment", "source")))
        self.describing = self.read - set(self.amounts)
        self.remarks = set(range(len(sheet.headers))) - self.read
        self.titles = set(indexes(kind.titles))


@dataclass
class Found:
    """Row numbers, by what is known of each."""

    totals: set[int] = field(default_factory=set)
    presumed: set[int] = field(default_factory=set)  # totals by their sums, unless someone objects
    doubtful: dict[int, str] = field(default_factory=dict)  # with the words of the question

    def __contains__(self, row: Row) -> bool:
        return any(row.number in known for known in (self.totals, self.presumed, self.doubtful))


def lacked(row: Row, block: Sequence[Row], indexes: Sequence[int]) -> list[int]:
    """The columns that the row leaves blank, though the block's first row fills them."""
    return [i for i in indexes if row.cells[i] in NOTHING and block[0].cells[i] not in NOTHING]


def amount_in(row: Row, columns: Columns) -> float:
    return sum(number_in(row.cells[index]) or 0 for index in columns.amounts)


def named(block: Sequence[Row]) -> str:
    return rows_named([row.number for row in block])
