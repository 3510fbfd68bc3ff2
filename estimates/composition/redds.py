"""A season's new redds by day and reach, with each redd counted once."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date
from statistics import fmean
from typing import NamedTuple

from surveys.ledgers.kinds import LEDGERS
from surveys.ledgers.redd_visits import Redd, redds_in
from surveys.models import ReddMethod, Season
from surveys.rivers.reaches import of_redd_visits
from surveys.sheets.values import tag_key

AIR, GROUND = ReddMethod.AIR.value, ReddMethod.GROUND.value


class NewRedds(NamedTuple):
    """One reach on one day. `counts` has a count from each observer."""

    day: date
    method: str
    reach: str
    counts: tuple[int, ...]

    @property
    def redds(self) -> float:
        return fmean(self.counts)


def season_redds(season: Season) -> list[NewRedds]:
    rows = season.reddcount_set.order_by("flight__observer")
    counts = rows.values_list("flight__date", "flight__method", "reach__code", "new_redds")
    return new_redds(counts, first_visits(season).values())


def new_redds(
    counts: Iterable[tuple[date, str, str, int]], singles: Iterable[tuple[date, str]]
) -> list[NewRedds]:
    """Single redds stand in for ground counts in the reaches that have none."""
    counted: dict[tuple[date, str, str], list[int]] = defaultdict(list)
    for day, method, reach, redds in counts:
        counted[day, method, reach].append(redds)
    walked = {reach for _, method, reach in counted if method == GROUND}
    has_counts = bool(counted)  # a redd with no reach may be among them
    for (day, reach), redds in Counter(singles).items():
        if reach not in walked and (reach or not has_counts):
            counted[day, GROUND, reach] = [redds]
    return [NewRedds(*place, tuple(each)) for place, each in sorted(counted.items())]


def first_visits(season: Season) -> dict[str, tuple[date, str]]:
    """Each single redd's first day and its reach."""
    return {tag_key(redd.name): (redd.found_on, redd.reach) for redd in single_redds(season)}


def single_redds(season: Season) -> list[Redd]:
    """Without test digs. A redd that no visit gives a reach takes the one that its position shows."""
    redds = redds_in(LEDGERS["redds"].stored(season))
    unplaced = [redd for redd in redds if not redd.reach]
    by_position = of_redd_visits(season) if unplaced else {}
    for visit in (visit for redd in unplaced for visit in redd.visits):
        visit.values["reach"] = by_position.get(visit.pk or 0, "")
    return redds


def counted_once(redds: Iterable[NewRedds], method: str = "") -> list[NewRedds]:
    """Air and ground see the same redds, and either may have missed some, or some weeks.

    So with no `method`, each reach takes whichever found more.
    """
    redds = list(redds)
    air, ground = (by_reach(r for r in redds if r.method == each) for each in (AIR, GROUND))
    walked = {reach for reach, found in ground.items() if found >= air.get(reach, 0)}
    return [r for r in redds if r.method == (method or (GROUND if r.reach in walked else AIR))]


def by_reach(redds: Iterable[NewRedds]) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for each in redds:
        totals[each.reach] += each.redds
    return dict(totals)
