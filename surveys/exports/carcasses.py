"""A season's carcass records, as the carcass sheet and as escapeMR's files."""

import heapq
import io
import zipfile
from collections.abc import Iterator
from datetime import date
from itertools import groupby
from typing import Any

from django.db import connection
from django.db.models import Count, F, Q, QuerySet
from django.db.models.functions import Collate

from surveys.carcasses import loading
from surveys.carcasses.browsing import Records
from surveys.carcasses.histories import season_histories
from surveys.changes.writing import holding
from surveys.exports.files import csv_pieces, open_member
from surveys.models import Encounter, Season
from surveys.own_filters import exported
from surveys.sheets.carcass_columns import CARCASS_SHEET, SHEET_COLUMNS
from surveys.sheets.columns import Column
from surveys.sheets.entries import NO_TRAITS, NONE_FOUND, Entry, Place, first_sighting
from surveys.sheets.escapemr_writing import file_rows
from surveys.sheets.own_columns import heading_of

_PLACE = ("period__number", "date", "reach__code", "crew")
_CONDITIONS = (
    "weather",
    "flow_cfs",
    "water_temp_c",
    "secchi_m",
    "start_time",
    "end_time",
    "recorder",
)
SHEET_HEADER = (*SHEET_COLUMNS, *_CONDITIONS, "record_id")


def escapemr_zip(season: Season) -> bytes:
    with holding(season):
        histories = season_histories(season, sample_numbers=False)
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for role, rows in file_rows(histories).items():
            with open_member(archive, f"{season.slug}-{role}.csv") as member:
                member.writelines(csv_pieces(rows))
    return output.getvalue()


def sheet_rows(records: Records, with_excluded: bool = False) -> Iterator[list[object]]:
    """The carcass sheet, which imports again unchanged. A fish's traits stand on its first row."""
    surveys = records.season.survey_set.values_list(*_PLACE, *_CONDITIONS)
    conditions = {
        Place(period, day, reach or "", crew): rest for period, day, reach, crew, *rest in surveys
    }
    unknown = [None] * len(_CONDITIONS)
    own_columns = own_columns_in(records)
    yield [*SHEET_HEADER, *(heading_of(column, CARCASS_SHEET) for column in own_columns)]
    for entry in _entries(records, with_excluded, [] if records.filtered else list(conditions)):
        values = entry.values() | ({"action": "no fish"} if entry.action == NONE_FOUND else {})
        if not entry.is_tally:
            values["count"] = None
        standard = (values[name] for name in SHEET_COLUMNS)
        own = entry.own.shown(own_columns).values() if own_columns else ()
        yield [*standard, *conditions.get(entry.place, unknown), entry.uuid, *own]


def own_columns_in(records: Records) -> list[Column]:
    return exported(records.own_fields, records.encounters, records.tallies)


def _entries(records: Records, with_excluded: bool, surveyed: list[Place]) -> Iterator[Entry]:
    """By period, date and reach. Each of the `surveyed` places with no record has "none found"."""
    kept = Q() if with_excluded else Q(excluded=False)
    empty = [Entry(place, NONE_FOUND, count=0) for place in surveyed]
    seen: set[Place] = set()
    for entry in heapq.merge(
        _sightings(records.encounters.filter(kept)),
        loading.tallies(_in_order(records.tallies.filter(kept))),
        sorted(empty, key=_position),  # last among equals, so the place's records have been seen
        key=_position,
    ):
        if entry.action != NONE_FOUND or entry.place not in seen:
            seen.add(entry.place)
            yield entry


def _sightings(encounters: QuerySet[Encounter]) -> Iterator[Entry]:
    later = _later_sightings(encounters)
    for entry in loading.sightings(_in_order(encounters)):
        if entry.stored and entry.stored.pk in later:
            entry.traits = NO_TRAITS
        yield entry


def _later_sightings(encounters: QuerySet[Encounter]) -> set[int]:
    """The ids of a tagged fish's sightings, but for the one that describes it."""
    repeated = encounters.values("carcass").annotate(times=Count("pk")).filter(times__gt=1)
    chosen = encounters.filter(carcass__in=repeated.values("carcass")).exclude(carcass__tag="")
    later: set[int] = set()
    for _, group in groupby(
        loading.sightings(chosen.order_by("carcass_id", "pk")), lambda e: e.key
    ):
        sightings = list(group)
        first = first_sighting(sightings)
        later.update(each.stored.pk for each in sightings if each.stored and each is not first)
    return later


def _position(entry: Entry) -> tuple[int, date, str]:
    return (*entry.order[:2], entry.place.reach)


def _in_order(rows: QuerySet[Any]) -> QuerySet[Any]:
    """The database must sort just as `_position` does, whatever its language."""
    reach = Collate("survey__reach__code", "BINARY" if connection.vendor == "sqlite" else "C")
    return rows.order_by(
        "period__number", F("survey__date").asc(nulls_first=True), reach.asc(nulls_first=True), "pk"
    )
