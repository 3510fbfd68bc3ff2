"""All of a season's points for the map's page, as columns of small whole numbers."""

from collections import Counter
from typing import TypedDict

import numpy as np

from surveys.intake.plan.garbage import without_collecting
from surveys.maps.locating import points_of
from surveys.maps.periods import Period, Periods
from surveys.maps.sightings import CARCASS, REDD, TALLY, USES, Find, finds_of
from surveys.models import Season
from surveys.rivers.loading import surveyed

_PER_DEGREE = 1_000_000


class Layer(TypedDict):
    """Ids, longitudes and latitudes are each given as the change from the one before."""

    ids: list[int]
    longitudes: list[int]  # in millionths of a degree
    latitudes: list[int]
    periods: list[int]
    by_mile: list[int]  # which of the points have no position of their own


class Counts(TypedDict):
    """Fish or redds in each period."""

    by_position: list[int]
    by_mile: list[int]
    unplaced: list[int]


class Points(TypedDict):
    periods: list[dict[str, str]]
    layers: dict[str, Layer]
    counts: dict[str, Counts]


@without_collecting()
def points_of_season(season: Season) -> Points:
    periods = Periods(season)
    placeable: dict[str, list[Find]] = {CARCASS: [], TALLY: [], REDD: []}
    counts: Counter[tuple[str, str, Period]] = Counter()
    for find in finds_of(season):
        if find.shown.has_position or find.shown.river_mile is not None:
            placeable[find.kind].append(find)
        else:
            counts[find.kind, "unplaced", periods.of(find.first)] += find.amount
    own = {kind: [periods.of(find.first) for find in finds] for kind, finds in placeable.items()}
    every = sorted({period for *_, period in counts}.union(*own.values()))
    numbers = {period: number for number, period in enumerate(every)}
    layers = {
        kind: _layer(season, kind, finds, [numbers[each] for each in own[kind]], every, counts)
        for kind, finds in placeable.items()
    }

    def counts_of(*kinds: str) -> Counts:
        def row(how: str) -> list[int]:
            return [sum(counts[kind, how, period] for kind in kinds) for period in every]

        return Counts(by_position=row("position"), by_mile=row("mile"), unplaced=row("unplaced"))

    return {
        "periods": [{"key": p.key, "label": p.label, "dates": p.dates} for p in every],
        "layers": layers,
        "counts": {"carcasses": counts_of(CARCASS, TALLY), "redds": counts_of(REDD)},
    }


def _layer(
    season: Season,
    kind: str,
    finds: list[Find],
    numbers: list[int],
    every: list[Period],
    counts: Counter[tuple[str, str, Period]],
) -> Layer:
    """It adds its finds to `counts`."""
    by_mile = np.array([not find.shown.has_position for find in finds], bool)
    river = surveyed(season, USES[kind]) if by_mile.any() else None
    points = points_of([find.shown for find in finds], river)
    is_shown = ~np.isnan(points[:, 0])
    periods, amounts = np.array(numbers, int), np.array([find.amount for find in finds], int)
    ways = {"position": ~by_mile, "mile": by_mile & is_shown, "unplaced": ~is_shown}
    for how, chosen in ways.items():
        totals = np.bincount(periods[chosen], amounts[chosen], len(every))
        counts.update({(kind, how, p): int(n) for p, n in zip(every, totals, strict=True)})
    ids = np.array([find.shown.pk for find in finds], int)[is_shown]
    longitudes, latitudes = np.rint(points[is_shown] * _PER_DEGREE).astype(int).T
    return {
        "ids": np.diff(ids, prepend=0).tolist(),
        "longitudes": np.diff(longitudes, prepend=0).tolist(),
        "latitudes": np.diff(latitudes, prepend=0).tolist(),
        "periods": periods[is_shown].tolist(),
        "by_mile": np.flatnonzero(by_mile[is_shown]).tolist(),
    }
