"""What reading a sheet needs to know of its season."""

from dataclasses import dataclass
from datetime import date, timedelta

from surveys.sheets.columns import Column
from surveys.sheets.date_order import Calendar

_GRACE = timedelta(days=30)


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

    def calendar(self, spawning: bool) -> Calendar:
        """A fall run is in the river by spring, but leaves no carcass or redd before August."""
        first = date(self.year, 8, 1) if spawning and self.run == "fall" else self.first - _GRACE
        known = tuple(sorted({*self.period_dates, *self.record_dates}))
        return Calendar(min([first, *known]), self.last + _GRACE, known, self.record_dates)
