"""Keep the review queue in step with the records' positions."""

from collections.abc import Collection, Iterator
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q

from surveys.changes.journal import Journal
from surveys.checks import POSITION_CODES
from surveys.geo import Point
from surveys.models import Encounter, Flag, ReachUse, ReddSighting, Season, Tally
from surveys.models.review import REDD_VISIT
from surveys.review import sync
from surveys.rivers.loading import surveyed
from surveys.sheets.entries import Place

# A carcass gets these as its row is read, and keeps them until it is corrected.
_SLIPS = ("no-position", "east-longitude")
_MOST_LISTED = 500
_PLACE = ("period__number", "survey__date", "survey__reach__code")


class _Located(NamedTuple):
    subject: str
    record: UUID | None  # as a flag has it: only a carcass can be excluded
    name: str
    point: Point
    reach: str


def refresh(season: Season, journal: Journal) -> None:
    """Check every record again, after a change to the lines, the reaches, or many records."""
    for use in (ReachUse.CARCASSES, ReachUse.REDDS):
        refresh_some(season, use, None, journal)


def refresh_some(
    season: Season, use: str, uuids: Collection[UUID] | None, journal: Journal
) -> None:
    """Check these carcass records or visits to redds, which may have been removed. None is all."""
    is_redds = use == ReachUse.REDDS
    chosen = Q(season=season)
    flags = season.flags.filter(code__in=[*POSITION_CODES, *_SLIPS])
    flags = flags.filter(Q(subject__startswith=REDD_VISIT) if is_redds else ~Q(record=None))
    if uuids is not None and len(uuids) <= _MOST_LISTED:
        chosen &= Q(uuid__in=uuids)
        flags = flags.filter(subject__in=[f"{REDD_VISIT * is_redds}{uuid}" for uuid in uuids])
    found: dict[tuple[str, str], tuple[UUID | None, str]] = {}
    if river := surveyed(season, use):
        records = list(_redds(chosen) if is_redds else _carcasses(chosen))
        for doubt in river.doubts([r.point for r in records], [r.reach for r in records]):
            record = records[doubt.at]
            found[doubt.code, record.subject] = (record.record, f"{record.name}: {doubt.message}")
    sync(season, found, _ours(list(flags), found), journal)


def _ours(flags: list[Flag], found: dict[tuple[str, str], tuple[UUID | None, str]]) -> list[Flag]:
    """A slip that a carcass's row has raised already is left as it is, and not raised again."""
    theirs = {flag.pk: flag for flag in flags if flag.record and flag.code in _SLIPS}
    for flag in theirs.values():
        found.pop((flag.code, flag.subject), None)
    return [flag for flag in flags if flag.pk not in theirs]


def _carcasses(chosen: Q) -> Iterator[_Located]:
    chosen &= Q(excluded=False, latitude__isnull=False, longitude__isnull=False)
    shared = ("uuid", "longitude", "latitude", *_PLACE)
    sightings = Encounter.objects.filter(chosen).values_list("carcass__tag", *shared)
    tallies = Tally.objects.filter(chosen).values_list("count", *shared)
    for label, rows in (("Tag", sightings), ("A tally of", tallies)):
        for which, uuid, longitude, latitude, period, day, reach in rows.iterator(5000):
            what = f"{label} {which}" if which else "An untagged fish"
            name = f"{what}, {Place(period, day, reach or '')}"
            yield _Located(str(uuid), uuid, name, (longitude, latitude), reach or "")


def _redds(chosen: Q) -> Iterator[_Located]:
    visits = ReddSighting.objects.filter(chosen, latitude__isnull=False, longitude__isnull=False)
    rows = visits.values_list("uuid", "longitude", "latitude", "redd_id", "date", "reach__code")
    for uuid, longitude, latitude, redd, day, reach in rows.iterator(5000):
        point = (longitude or 0, latitude or 0)
        yield _Located(f"{REDD_VISIT}{uuid}", None, f"Redd {redd}, {day}", point, reach or "")
