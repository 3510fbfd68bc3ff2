"""A file of live counts with no season to go by. Its days may be numbers, with no year."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

from django.core.management import CommandError

from estimates.management.sheets import read_rows
from estimates.methods import live
from estimates.methods.notices import Notice
from surveys.intake.kind import RowReader, Values
from surveys.intake.tables.signs import Unread, unread_columns, word_set
from surveys.ledgers.base import Line
from surveys.ledgers.common_columns import amount
from surveys.ledgers.live_counts import LiveCounts
from surveys.sheets.columns import Reading
from surveys.sheets.grid import Row
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import simplified, tag_key, whole

_DAY_NUMBERS = word_set(
    "day doy dayofyear dayoftheyear daynumber julian julianday juliandate jday yday"
)
_OF_A_DATE = word_set("month mo mm")
_DAY_ZERO = date(1999, 12, 31)  # numbered days pass through the reader as dates after this one
_LAST_DAY = 731
_day_number = whole(0, _LAST_DAY)
_HALF_A_YEAR = 183


class _File(LiveCounts):
    # A published count may be the mean of its observers.
    columns = tuple(
        replace(each, parse=amount()) if each.name in LiveCounts.amounts else each
        for each in LiveCounts.columns
    )
    has_numbered_days = False

    def combine_columns(self, sheet: Sheet) -> None:
        super().combine_columns(sheet)
        if column := _day_numbers(sheet):
            self.has_numbered_days, at = True, column.index
            sheet.derive("date", lambda cells: _as_date(cells[at]), [at], "as a day's number")

    def question_columns(self, sheet: Sheet) -> None:
        at = sheet.positions.get("date")
        if at is not None and 0 < max(Unread(sheet, at).whole_numbers, default=0) <= _LAST_DAY:
            message = "These are no dates. If they are days of the year, head the column “day”."
            sheet.error("bad-value", message, sheet.header.number, "date")
        if len(sheet.species_in_headers) > 1:
            message = "The columns count several species. Map the one that is wanted to live."
            sheet.error("ambiguous-column", message, sheet.header.number, "live")

    def row_reader(self, sheet: Sheet, file: str) -> RowReader[Line]:
        read = super().row_reader(sheet, file)

        def warning_of_blanks(row: Row, given: Values) -> list[Line]:
            if self.is_unsurveyed(given):
                message = (
                    "This row has no count, so it was passed over. Write 0 if there were none."
                )
                sheet.warn("blank-count", message, row.number)
            return [line for line in read(row, given) if not self.is_unsurveyed(line.values)]

        return warning_of_blanks

    def combined(self, records: list[Line], sheet: Sheet) -> list[Line]:
        return records  # the estimate itself questions repeats


def _day_numbers(sheet: Sheet) -> Unread | None:
    unread = {simplified(column.header): column for column in unread_columns(sheet)}
    has_dates = sheet.positions.keys() & {"date", "year"} or "year" in sheet.reading.values
    if has_dates or unread.keys() & _OF_A_DATE:
        return None
    numbered = (c for key, c in unread.items() if key in _DAY_NUMBERS and c.whole_numbers)
    return next(numbered, None)


def _as_date(text: str) -> str:
    return text and (_DAY_ZERO + timedelta(days=_day_number(text))).isoformat()


def read_counts(name: str, answers: Reading, notices: list[Notice]) -> list[live.Count]:
    ledger = _File()
    rows = read_rows(ledger, name, answers, notices)
    if any(notice.code == "several-species" for notice in notices):
        raise CommandError(f"{name} has rows of several species. Take one with --only.")
    spellings: dict[str, str] = {}  # “r1” and “R1” are one reach, as they are in a season
    for row in rows:
        row["reach"] = spellings.setdefault(tag_key(row["reach"]), row["reach"])
    days = [row["date"] for row in rows]
    if ledger.has_numbered_days:
        days = _past_new_year([(day - _DAY_ZERO).days for day in days], notices)
    return [
        live.Count(day, row["live"], row["dead"], row["reach"], row["observer"])
        for day, row in zip(days, rows, strict=True)
    ]


def _past_new_year(days: list[int], notices: list[Notice]) -> list[int]:
    """Days 350 and 5 are three weeks apart, since no run pauses for half a year."""
    gaps = [a for a, b in pairwise(sorted(days)) if b - a > _HALF_A_YEAR and b <= 366]
    if not gaps:
        return days
    year = max(365, *days)
    message = f"Days up to {gaps[0]} were read as after New Year, by adding {year} to each."
    notices.append(Notice("past-new-year", message, "Give dates if it was a leap year.", "note"))
    return [day + year if day <= gaps[0] else day for day in days]
