"""The periods by which a map is coloured. A redd has only a date, which may be in no period."""

from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

from surveys.maps.sightings import Sighting
from surveys.models import Season


class Period(NamedTuple):
    """They sort in order of time. `key` names one in an address."""

    start: date
    number: int
    key: str
    label: str
    dates: str = ""


class Periods:
    def __init__(self, season: Season) -> None:
        self._numbered: dict[int | None, Period] = {}
        self._dated: list[tuple[Period, date]] = []
        start = date.min  # one with no dates keeps its place after the one before
        for each in season.periods.all():
            start = each.start_date or start
            dates = _span(start, each.end_date) if each.end_date else ""
            period = Period(start, each.number, str(each.number), str(each), dates)
            self._numbered[each.number] = period
            self._dated += [(period, each.end_date)] if each.end_date else []
        self._of_day = cache(self._holding)

    def of(self, sighting: Sighting) -> Period:
        return self._numbered.get(sighting.period) or self._of_day(sighting.day or date.min)

    def _holding(self, day: date) -> Period:
        for period, end in self._dated:
            if period.start <= day <= end:
                return period
        monday = day - timedelta(days=day.weekday())
        return Period(monday, 1000, monday.isoformat(), f"Week of {monday.day} {monday:%b %Y}")


def _span(start: date, end: date) -> str:
    first, last = f"{start.day} {start:%b}", f"{end.day} {end:%b}"
    return first if start == end else f"{first} to {last}"
