"""Stored encounters and tallies as Entries."""

from collections.abc import Iterable, Iterator
from functools import cache
from uuid import UUID

from django.db.models import QuerySet
from django.http import Http404

from surveys.models import Encounter, Season, Tally
from surveys.sheets.entries import POSITION, TALLY_TRAITS, Entry, Place, Stored, Traits
from surveys.sheets.own_values import from_json

_PLACE = ("period__number", "survey__date", "survey__reach__code", "survey__crew")
_SHARED = (
    *_PLACE,
    "action",
    *POSITION,
    "comment",
    "own_values",
    "uuid",
    "pk",
    "survey_id",
    "upload_id",
    "digest",
    "excluded",
    "version",
)
_FISH = ("carcass_id", "carcass__tag", *(f"carcass__{name}" for name in Traits._fields))
_TALLY = ("count", "colour", "tagged_in__number", *TALLY_TRAITS)
_FIRST_TRAIT = len(_SHARED) + len(_FISH) - len(Traits._fields)
_MOST_LISTED = 500


def sightings(encounters: QuerySet[Encounter]) -> Iterator[Entry]:
    """Each has the traits of its carcass."""
    places: dict[object, Place] = {}
    traits_of = cache(Traits._make)  # many fish are alike, and can share one
    for row in encounters.values_list(*_SHARED, *_FISH).iterator(5000):
        carcass_id, tag = row[len(_SHARED) : _FIRST_TRAIT]
        entry = _entry(row, carcass_id, places)
        entry.tag, entry.traits = tag, traits_of(row[_FIRST_TRAIT:])
        yield entry


def tallies(rows: QuerySet[Tally]) -> Iterator[Entry]:
    places: dict[object, Place] = {}
    for row in rows.values_list(*_SHARED, *_TALLY).iterator(5000):
        entry = _entry(row, None, places)
        entry.count, entry.colour, entry.tagged_in, *values = row[len(_SHARED) :]
        entry.traits = Traits(**dict(zip(TALLY_TRAITS, values, strict=True)))
        yield entry


def whole_season(season: Season) -> list[Entry]:
    return [
        *sightings(Encounter.objects.filter(season=season).order_by("pk")),
        *tallies(Tally.objects.filter(season=season).order_by("pk")),
    ]


def by_tag(season: Season, keys: Iterable[str]) -> list[Entry]:
    wanted = set(keys) - {""}
    rows = Encounter.objects.filter(season=season)
    if len(wanted) <= _MOST_LISTED:
        rows = Encounter.objects.filter(carcass__season=season, carcass__tag_key__in=wanted)
    return [entry for entry in sightings(rows.order_by("pk")) if entry.key in wanted]


def by_uuid(season: Season, uuids: Iterable[UUID]) -> list[Entry]:
    wanted = set(uuids)
    if len(wanted) > _MOST_LISTED:
        return [entry for entry in whole_season(season) if entry.uuid in wanted]
    return [
        *sightings(Encounter.objects.filter(season=season, uuid__in=wanted)),
        *tallies(Tally.objects.filter(season=season, uuid__in=wanted)),
    ]


def one(season: Season, uuid: UUID) -> Entry:
    for entry in by_uuid(season, [uuid]):
        return entry
    raise Http404("There is no such record in this season.")


def _entry(row: tuple, carcass_id: int | None, places: dict[object, Place]) -> Entry:  # type: ignore[type-arg]
    period, day, reach, crew, action, mile, latitude, longitude, comment, own, uuid, pk, *state = (
        row[: len(_SHARED)]
    )
    place = places.get(row[:4]) or places.setdefault(
        row[:4], Place(period, day, reach or "", crew or "")
    )
    return Entry(
        place,
        action,
        river_mile=mile,
        latitude=latitude,
        longitude=longitude,
        comment=comment,
        uuid=uuid,
        stored=Stored(pk, carcass_id, *state),
        own=from_json(own),
    )


def survey_places(season: Season) -> dict[Place, int]:
    rows = season.survey_set.values_list("period__number", "date", "reach__code", "crew", "pk")
    return {Place(period, day, reach or "", crew): pk for period, day, reach, crew, pk in rows}
