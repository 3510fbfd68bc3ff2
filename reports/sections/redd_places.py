"""Where along the river single redds lie, in half kilometres or half miles."""

import math
from collections import Counter
from collections.abc import Iterator

from reports.document import Block, Figure, Series, Text
from surveys.ledgers.redd_visits import Redd
from surveys.models import ReachUse, Season
from surveys.seasons import reaches_of
from surveys.unit_factors import KM_PER_MILE

_KEY, _NO_REACH = "redd-places", "No reach"
_MOST_CLASSES = 1000


def along_the_river(season: Season, redds: list[Redd]) -> Iterator[Block]:
    """In the unit that the season's reaches are measured in."""
    reaches = list(reaches_of(season, ReachUse.REDDS))
    is_km = bool(reaches) and all(reach.unit == "km" for reach in reaches)
    unit, scale = ("kilometre", KM_PER_MILE) if is_km else ("mile", 1)
    counts = Counter(
        (redd.reach or _NO_REACH, math.floor(2 * mile * scale + 0.5))
        for redd in redds
        if (mile := redd.first("river_mile")) is not None
    )
    totals = Counter(half for _, half in counts.elements())
    if len(totals) < 2:
        return
    # Empty classes are drawn too, so that each bar is half a unit wide.
    every = range(min(totals), max(totals) + 1)
    halves = list(every) if len(every) <= _MOST_CLASSES else sorted(totals)
    ((top, most),) = totals.most_common(1)
    unplaced = len(redds) - totals.total()
    yield Text(
        f"Of {len(redds):,} single redds, {unplaced:,} had no river mile. "
        * bool(unplaced)
        + f"The densest half {unit} was at river {unit} {top / 2:g}, with {most:,} of the "
        f"{totals.total():,} redds that were placed.",
        cites=[_KEY],
    )
    found = {reach for reach, _ in counts}
    names = [n for n in dict.fromkeys([*(r.code for r in reaches), *sorted(found)]) if n in found]
    yield Figure(
        "Redds along the river",
        f"River {unit}",
        "Redds",
        [half / 2 for half in halves],
        [Series(name, [counts[name, half] for half in halves]) for name in names],
        has_table=False,
        key=_KEY,
        caption=f"Single redds in each reach, counted to the nearest half river {unit}",
    )
