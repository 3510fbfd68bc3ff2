"""What reading a sheet needs to know of its season."""

from dataclasses import dataclass
from datetime import date, timedelta

from surveys.sheets.columns import Column
from surveys.sheets.date_order import Calendar

_GRACE = timedelta(days=30)


def season_year(year: int | tuple[int, int], run: str) -> int:
    """Of the two years in “2025-26”, a winter or late-fall run takes the second."""
    return year if isinstance(year, int) else year[run in ("winter", "late-fall")]


@dataclass(frozen=True)
class Scope:
    name: str
    stream: str
    species: str
    run: str
    year: int
    first: date  # of the season's twelve months
    last: date
    period_dates: tuple[date, ...] = ()
    record_dates: tuple[date, ...] = ()  # in order
    reaches: frozenset[str] = frozenset()  # codes and names, in lower case
    is_one_of_many: bool = False  # the sheet is being shared among several years' seasons
    own_columns: tuple[Column, ...] = ()  # the program's own fields, for this kind of record
    must_be_named: frozenset[str] = (
        frozenset()
    )  # species, run or year: a row that omits it is not ours
    time_zone: str = ""  # the server's
    days_beyond: int = 0  # for which records after `last` are still this season's

    def year_of(self, year: int | tuple[int, int]) -> int:
        return season_year(year, self.run)

    def calendar(self, spawning: bool) -> Calendar:
        """A fall run is in the river by spring, but leaves no carcass or redd before August."""
        first = date(self.year, 8, 1) if spawning and self.run == "fall" else self.first - _GRACE
        known = tuple(sorted({*self.period_dates, *self.record_dates}))
        return Calendar(min([first, *known]), self.last + _GRACE, known, self.record_dates)
