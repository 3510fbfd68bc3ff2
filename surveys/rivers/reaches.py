"""The reach of a record that has a position and no reach. It is worked out, and never stored."""

from typing import TypeVar

from django.db.models import Model, QuerySet

from surveys.changes.journal import Journal
from surveys.changes.writing import holding, mark_changed
from surveys.models import Encounter, ReachUse, ReddSighting, Season, Tally
from surveys.rivers import flags
from surveys.rivers.loading import surveyed

M = TypeVar("M", bound=Model)


def of_redd_visits(season: Season) -> dict[int, str]:
    """By the visit's key."""
    return _settled(season, ReachUse.REDDS, _redd_visits(season))


def of_carcass_records(season: Season, model: type[Encounter] | type[Tally]) -> dict[int, str]:
    """By the sighting's or the tally's key."""
    return _settled(season, ReachUse.CARCASSES, _carcass_records(season, model))


def take_up_river(season: Season, journal: Journal) -> None:
    """After a change to the river or its reaches. A final season waits until it is reopened."""
    with holding(season):
        if season.is_locked:
            return
        flags.refresh(season, journal)
        carcasses = (_carcass_records(season, model) for model in (Encounter, Tally))
        if _redd_visits(season).exists() or any(records.exists() for records in carcasses):
            mark_changed(season, batch=True)


def _redd_visits(season: Season) -> QuerySet[ReddSighting]:
    return season.reddsighting_set.filter(reach=None).exclude(latitude=None)


def _carcass_records(season: Season, model: type[M]) -> QuerySet[M]:
    records = model._default_manager.filter(season=season, excluded=False, survey__reach=None)
    return records.exclude(latitude=None)


def _settled(season: Season, use: str, records: QuerySet[M]) -> dict[int, str]:
    if not (river := surveyed(season, use)) or not river.stretches:
        return {}
    rows = list(records.values_list("pk", "longitude", "latitude"))
    reaches = river.reaches_at([(longitude, latitude) for _, longitude, latitude in rows])
    return {row[0]: reach for row, reach in zip(rows, reaches, strict=True) if reach}
