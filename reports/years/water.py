"""The water that a season's result covers. Two results are alike only if this is the same."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from surveys.extents import RiverExtent
from surveys.models import Measure, Reach, ReachUse, Season
from surveys.seasons import reaches_of

# Results that 0.1.0 kept with a report, and that have no measure which people can enter.
CARCASSES_BY_PERIOD, UNSPAWNED_BY_PERIOD = "carcasses-by-period", "unspawned-by-period"
REDDS, REDDS_BY_RUN_WEEK = "redds", "redds-by-week"

BY_REACH = {Measure.DENSITY_BY_REACH, Measure.HATCHERY_BY_REACH, Measure.REDDS_BY_REACH}
_OF_REDDS = {REDDS, REDDS_BY_RUN_WEEK, Measure.REDDS_SO_FAR}
_OF_THE_ESTIMATE = {
    Measure.FISH_BY_AGE,
    Measure.HATCHERY_FISH,
    Measure.EGGS,
    Measure.SPAWNED_FEMALES,
    Measure.BASIN_SHARE,
}


@dataclass
class Water:
    """`counted` are the reaches in which redds were really counted, where that is known."""

    season: Season
    extent: RiverExtent  # of its estimate
    counted: Collection[str] = ()

    def of(self, measure: str, group: str) -> str:
        if measure in BY_REACH:
            reaches = self._redds if measure == Measure.REDDS_BY_REACH else self._carcasses
            return _in_words(r for r in reaches if r.code == group) or f"reach {group}"
        if measure in _OF_REDDS:
            surveyed = (r for r in self._redds if not self.counted or r.code in self.counted)
            return _in_words(surveyed) or "the redd survey"
        if measure in _OF_THE_ESTIMATE:
            return self.extent.in_words
        if measure.startswith(Measure.RETURNS):
            return "the hatchery"
        return _in_words(self._carcasses) or "the carcass survey"

    @cached_property
    def _carcasses(self) -> list[Reach]:
        return list(reaches_of(self.season, ReachUse.CARCASSES))

    @cached_property
    def _redds(self) -> list[Reach]:
        return list(reaches_of(self.season, ReachUse.REDDS))


def _in_words(given: Iterable[Reach]) -> str:
    """By their ends where known, so that dividing the same water anew changes nothing."""
    reaches = list(given)
    ends = [(r.downstream, r.upstream) for r in reaches]
    spans = sorted((low, high) for low, high in ends if low is not None and high is not None)
    if len(spans) < len(reaches) or len({reach.unit for reach in reaches}) != 1:
        codes = ", ".join(sorted(reach.code for reach in reaches))
        return codes and f"{'reach' if len(reaches) == 1 else 'reaches'} {codes}"
    joined = spans[:1]
    for low, high in spans[1:]:
        if low <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(high, joined[-1][1])
        else:
            joined.append((low, high))
    unit = "miles" if reaches[0].unit == "mi" else "km"
    return f"river {unit} {' and '.join(f'{low:g} to {high:g}' for low, high in joined)}"
