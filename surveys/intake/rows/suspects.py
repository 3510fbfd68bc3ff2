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
    """The sheet's columns, by the part that each plays in a total, and each row's amount."""

    def __init__(self, kind: SheetKind[Any], sheet: Sheet, rows: list[Row]) -> None:
        def indexes(names: Sequence[str]) -> list[int]:
            return [sheet.positions[name] for name in names if name in sheet.positions]

        self.names = {index: name for name, index in sheet.positions.items()}
        self.amounts = indexes(kind.amounts)
        self.days = indexes(("date", "period"))
        self.days = self.days or indexes(kind.identity.survey[:1])
        self.ids = indexes([kind.identity.name])
        self.anchors = indexes([*kind.identity.survey, "action"])  # what a record seldom lacks
        own = {index for index, name in self.names.items() if sheet.is_incidental(name)}
        self.read = set(self.names) - set(indexes(("comment", "source"))) - own
        self.describing = self.read - set(self.amounts)
        self.remarks = set(range(len(sheet.headers))) - self.read
        # A program's choice, such as “average”, is no label. Nor is its text in an export.
        self.remarks -= {
            i for i in own if sheet.layout.by_name[self.names[i]].codes or kind.is_export(sheet)
        }
        self.titles = set(indexes(kind.titles))
        self._amount_by_row = _amounts(rows, self.amounts)

    def amount_of(self, row: Row) -> float:
        """The sum of the row's counts, or 0 if it has none."""
        return self._amount_by_row.get(row.number, 0)

    def with_an_amount(self, rows: list[Row]) -> list[Row]:
        return [row for row in rows if self._amount_by_row.get(row.number)]


def _amounts(rows: list[Row], indexes: list[int]) -> dict[int, float]:
    amounts: dict[int, float] = {}
    for index in indexes:
        for number, cells in rows:
            if cells[index] and (amount := number_in(cells[index])):
                amounts[number] = amounts.get(number, 0) + amount
    return amounts


@dataclass
class Found:
    """Row numbers, by what is known of each."""

    totals: set[int] = field(default_factory=set)
    presumed: set[int] = field(default_factory=set)  # totals by their sums, unless someone objects
    doubtful: dict[int, str] = field(default_factory=dict)  # with the words of the question
    summed: set[int] = field(default_factory=set)  # records, since another row has their exact sum

    def __contains__(self, row: Row) -> bool:
        number = row.number
        return number in self.totals or number in self.presumed or number in self.doubtful

    def others(self, rows: list[Row]) -> list[Row]:
        """The rows that still pass for records."""
        known = {*self.totals, *self.presumed, *self.doubtful}
        return [row for row in rows if row.number not in known] if known else rows


def lacked(row: Row, block: Sequence[Row], indexes: Sequence[int]) -> list[int]:
    """The columns that the row leaves blank, though the block's first row fills them."""
    return [i for i in indexes if row.cells[i] in NOTHING and block[0].cells[i] not in NOTHING]


def named(block: Sequence[Row]) -> str:
    return rows_named([row.number for row in block])
