"""Reaches that a sheet gives as two river miles, as Washington's surveys do."""

import re

from surveys.intake.checks import Reaches
from surveys.intake.tables.signs import Unread, unread_columns, word_set
from surveys.ledgers.common_columns import REACH_SIGN
from surveys.models import Reach
from surveys.models.places import DistanceUnit
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import between, is_unknown

_MILE_WORDS = word_set("rm mile miles rivermile")
_ENDS = (
    word_set("upper upstream top start begin from"),
    word_set("lower downstream bottom end to"),
)
_NAME = re.compile(r"RM (\d{1,4}(?:\.\d+)?)-(\d{1,4}(?:\.\d+)?)")
_mile = between(0, 5000)


def name_by_miles(sheet: Sheet) -> None:
    """A sheet with no reach column gets one, with names such as “RM 0-2.5”."""
    ends = [_column_for(sheet, words) for words in _ENDS]
    indexes = [column.index for column in ends if column]
    if len(set(indexes)) < 2 or _names_its_reaches(sheet):
        return

    def make(cells: list[str]) -> str:
        miles = sorted(_mile(cells[index]) for index in indexes if not is_unknown(cells[index]))
        if len(miles) == 1:
            raise ValueError("Give the river miles of both ends of the reach.")
        return f"RM {miles[0]:g}-{miles[1]:g}" if miles else ""

    sheet.derive("reach", make, indexes, "named by its river miles")


def _names_its_reaches(sheet: Sheet) -> bool:
    is_read = "reach" in sheet.positions or "reach" in sheet.reading.values
    return is_read or any(REACH_SIGN(column) for column in unread_columns(sheet) if column.texts)


def _column_for(sheet: Sheet, end: frozenset[str]) -> Unread | None:
    columns = (column for column in unread_columns(sheet) if column.texts)
    return next((c for c in columns if c.words & _MILE_WORDS and c.words & end), None)


def miles_in(name: str) -> tuple[float, float] | None:
    """The downstream and upstream ends, if the name gives them."""
    if not (found := _NAME.fullmatch(name)):
        return None
    ends = float(found[1]), float(found[2])
    return ends if ends[0] <= ends[1] <= 5000 else None


class ReachesByMiles(Reaches):
    """A name that is two miles finds the reach with those ends, and gives a new reach its ends."""

    def find(self, text: str) -> Reach:
        if text in self.known or (ends := miles_in(text)) is None:
            return super().find(text)
        for reach in self.known.values():
            if reach.unit == DistanceUnit.MILES and (reach.downstream, reach.upstream) == ends:
                return reach
        if (reach := super().find(text)).pk is None:
            reach.downstream, reach.upstream = ends
        return reach
