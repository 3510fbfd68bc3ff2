"""A season's carcasses and redds, read lightly enough that a map of them opens at once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from surveys.ledgers.kinds import LEDGERS
from surveys.ledgers.redd_visits import with_test_digs
from surveys.models import Action, ReachUse, Season
from surveys.models.redds import ReddStatus
from surveys.sheets.values import tag_key

CARCASS, TALLY, REDD = "carcass", "tally", "redd"
USES = {CARCASS: ReachUse.CARCASSES, TALLY: ReachUse.CARCASSES, REDD: ReachUse.REDDS}
_WHERE = ("river_mile", "longitude", "latitude")
_AT_ONCE = 5000


class Sighting(NamedTuple):
    """One sighting of a carcass, one tally, or one visit to a redd."""

    pk: int
    period: int | None  # a visit to a redd has only its day
    day: date | None
    reach: str
    river_mile: float | None
    longitude: float | None
    latitude: float | None

    @property
    def has_position(self) -> bool:
        """A GPS with no fix gives 0."""
        return bool(self.longitude and self.latitude)


class Find(NamedTuple):
    """A carcass, a tally or a redd, which is on the map once."""

    kind: str
    amount: int
    first: Sighting  # it belongs to this one's period
    shown: Sighting  # the first that has a position, or else a river mile


def finds_of(season: Season) -> Iterator[Find]:
    """Without excluded records, recovered colour tags, or test digs."""
    yield from _carcasses(season)
    yield from _redds(season)


def _find(kind: str, sightings: Sequence[Sighting]) -> Find:
    if len(sightings) == 1:
        return Find(kind, 1, sightings[0], sightings[0])
    shown = min(
        sightings,
        key=lambda each: (not each.has_position, each.river_mile is None and not each.has_position),
    )
    return Find(kind, 1, sightings[0], shown)


def _carcasses(season: Season) -> Iterator[Find]:
    numbers = dict(season.periods.values_list("pk", "number"))
    surveys: dict[int | None, tuple[date | None, str]] = {None: (None, "")}
    for pk, day, reach in season.survey_set.order_by().values_list("pk", "date", "reach__code"):
        surveys[pk] = (day, reach or "")
    shared = ("pk", "period", "survey", *_WHERE)

    def sighting(pk: int, period: int, survey: int | None, *where: float | None) -> Sighting:
        return Sighting(pk, numbers.get(period), *surveys.get(survey, (None, "")), *where)

    encounters = season.encounter_set.filter(excluded=False).order_by("carcass_id")
    rows = encounters.values_list("carcass", "action", *shared).iterator(_AT_ONCE)
    for _, own in groupby(rows, itemgetter(0)):
        seen = [(row[1] != Action.TAGGED, sighting(*row[2:])) for row in own]
        if len(seen) > 1:
            seen.sort(key=lambda pair: (pair[1].period, pair[1].day or date.max, pair[0]))
        yield _find(CARCASS, [each for _, each in seen])
    tallies = season.tally_set.filter(excluded=False, tagged_in=None).order_by("pk")
    for count, *row in tallies.values_list("count", *shared).iterator(_AT_ONCE):
        yield Find(TALLY, count, only := sighting(*row), only)


def _redds(season: Season) -> Iterator[Find]:
    visits: dict[str, list[Sighting]] = defaultdict(list)
    codes = dict(season.stream.reaches.values_list("pk", "code"))
    rows = season.reddsighting_set.order_by("date", "pk")
    for redd, pk, day, reach, *where in rows.values_list("redd_id", "pk", "date", "reach", *_WHERE):
        visits[tag_key(redd)].append(Sighting(pk, None, day, codes.get(reach, ""), *where))
    counts_from = _once_test_digs(season, visits)
    for key, own in visits.items():
        if key in counts_from and counts_from[key] is None:
            continue
        find = _find(REDD, own)
        if len(own) > 1:
            reach = next((each.reach for each in own if each.reach), "")
            first = find.first._replace(day=counts_from.get(key, find.first.day))
            find = find._replace(first=first, shown=find.shown._replace(reach=reach))
        yield find


def _once_test_digs(season: Season, visits: dict[str, list[Sighting]]) -> dict[str, date | None]:
    """The day from which each counts as a redd, or None if it never does."""
    digs = season.reddsighting_set.filter(status=ReddStatus.TEST_DIG)
    keys = {tag_key(name) for name in digs.values_list("redd_id", flat=True)}
    pks = [visit.pk for key in keys for visit in visits.get(key, ())]
    chunks = (pks[start : start + 500] for start in range(0, len(pks), 500))
    rows = (season.reddsighting_set.filter(pk__in=chunk) for chunk in chunks)
    redds = with_test_digs(line for some in rows for line in LEDGERS["redds"].lines(some))
    return {tag_key(redd.name): redd.found_on if redd.counted_visits else None for redd in redds}
