"""A season's count up to a day, and each earlier year's up to the same day."""

import hashlib
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate
from typing import NamedTuple

from django.core.cache import cache

from reports.timing import finds
from reports.timing.extents import of_another_extent
from reports.timing.finds import Find, Finds
from reports.timing.years import Year, moved, years_of
from surveys.models import ReachUse, Season

_KEPT_SECONDS = 24 * 3600


class Measure(NamedTuple):
    noun: str
    load: Callable[[Sequence[Year]], Finds]
    help: str
    use: str = ""  # of the reaches in which it is counted


CARCASSES = Measure(
    "carcasses", finds.carcasses, "Each carcass counts once, when first found.", ReachUse.CARCASSES
)
# A season is shown by the first of these that it has.
MEASURES = (
    CARCASSES,
    Measure(
        "fish past the counter", finds.passage, "Upstream less downstream, with no outage filled."
    ),
    Measure(
        "redds",
        finds.redds,
        "A reach counted by air and on the ground takes the higher count.",
        ReachUse.REDDS,
    ),
    Measure(
        "fish-days",
        finds.fish_days,
        "A fish-day is one live fish in the stream for one day.",
        ReachUse.LIVE,
    ),
)


class Curve:
    """One year's running total. Its days are moved to the calendar of the season `shown`."""

    def __init__(self, year: Year, found: list[Find], shown: Year) -> None:
        self.year = year
        years = shown.number - year.number
        self.finds = [f._replace(day=f.day and moved(f.day, years)) for f in found]
        dated = sorted((find.day, find.number) for find in self.finds if find.day)
        self.days = [day for day, _ in dated]
        self._totals = [0.0, *accumulate(number for _, number in dated)]

    @property
    def is_dated(self) -> bool:
        return 0 < len(self.days) == len(self.finds)

    @property
    def total(self) -> float:
        return sum(find.number for find in self.finds)

    def by(self, day: date) -> float | None:
        """None before the year's first survey, when nobody had looked."""
        surveys = bisect_right(self.days, day)
        return self._totals[surveys] if surveys else None


@dataclass(frozen=True)
class Timing:
    """`day` is what the years are compared at. It is None if the season lacks dates."""

    measure: Measure
    now: Curve
    earlier: list[Curve]
    day: date | None
    unlike: frozenset[int] = frozenset()  # the years that cover another stretch of river

    @property
    def comparable(self) -> list[Curve]:
        like = (curve for curve in self.earlier if curve.year.number not in self.unlike)
        return [curve for curve in like if curve.is_dated] if self.day else []


def timing_of(season: Season, as_of: date | None = None) -> Timing | None:
    """Up to `as_of`, or else to the season's last survey. None if it has nothing to count."""
    now, earlier = years_of(season)
    for measure in MEASURES:
        (found,) = _kept(measure, [now])
        if not found:
            continue
        so_far = [f for f in found if not (as_of and f.day and f.day > as_of)]
        curve, before = Curve(now, so_far, now), zip(earlier, _kept(measure, earlier), strict=True)
        day = (as_of or curve.days[-1]) if all(find.day for find in found) else None
        unlike = of_another_extent(now, earlier, measure.use)
        return Timing(measure, curve, [Curve(year, its, now) for year, its in before], day, unlike)
    return None


def _kept(measure: Measure, years: list[Year]) -> Finds:
    """Earlier years hold most of the records and seldom change, so each is read once."""
    keys = [_key(measure, year) for year in years]
    found: dict[str, list[Find]] = cache.get_many(keys)
    if unread := {key: year for key, year in zip(keys, years, strict=True) if key not in found}:
        read = dict(zip(unread, measure.load(list(unread.values())), strict=True))
        cache.set_many(read, _KEPT_SECONDS)
        found |= read
    return [found[key] for key in keys]


def _key(measure: Measure, year: Year) -> str:
    return f"finds:{hashlib.sha256(repr((measure.noun, year.state)).encode()).hexdigest()}"
