"""Filter, page and export a season's records, for the pages and the API alike."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import Q, QuerySet

from surveys.carcasses import loading
from surveys.models import Encounter, Season, Tally
from surveys.sheets.carcass_columns import SHEET_COLUMNS
from surveys.sheets.entries import NO_TRAITS, NONE_FOUND, TALLY_TRAITS, Entry, Place
from surveys.sheets.values import tag_key
from surveys.sheets.writing import to_csv

_SHARED = {
    "period": "period__number",
    "reach": "survey__reach__code",
    "survey": "survey__uuid",
    "action": "action",
    "date_from": "survey__date__gte",
    "date_to": "survey__date__lte",
    "excluded": "excluded",
    "upload": "upload_id",
}
_CONDITIONS = (
    "weather",
    "flow_cfs",
    "water_temp_c",
    "secchi_m",
    "start_time",
    "end_time",
    "recorder",
)


class Records:
    """Encounters and tallies as one list of Entries, in the order of the season. It can be paged."""

    ordered = True

    def __init__(self, season: Season, filters: Mapping[str, Any]) -> None:
        given = {name: value for name, value in filters.items() if value not in (None, "")}
        shared = Q(
            season=season,
            **{_SHARED[name]: value for name, value in given.items() if name in _SHARED},
        )
        traits = {name: value for name, value in given.items() if name in TALLY_TRAITS}
        self.season, self.filtered = season, bool(given)
        self.encounters = Encounter.objects.filter(
            shared, **{f"carcass__{n}": v for n, v in traits.items()}
        )
        self.tallies = Tally.objects.filter(shared, **traits)
        if "tag" in given:
            self.encounters = self.encounters.filter(
                carcass__tag_key=tag_key(given["tag"]), carcass__season=season
            )
            self.tallies = self.tallies.none()

    def count(self) -> int:
        return self.encounters.count() + self.tallies.count()

    def __len__(self) -> int:
        return self.count()

    def __getitem__(self, part: slice) -> list[Entry]:
        columns = ("period__number", "pk", "uuid")
        both: QuerySet[Any, Any] = self.encounters.values_list(*columns).union(
            self.tallies.values_list(*columns), all=True
        )
        uuids = [row[-1] for row in both.order_by(*columns)[part]]
        found = {entry.uuid: entry for entry in loading.by_uuid(self.season, uuids)}
        return [found[uuid] for uuid in uuids if uuid in found]

    def to_sheet(self, with_excluded: bool = False) -> str:
        """The carcass sheet, which imports again unchanged. A fish's traits stand on its first row."""
        return to_csv(self._sheet_rows(with_excluded))

    def _sheet_rows(self, with_excluded: bool) -> Iterator[list[object]]:
        kept = Q() if with_excluded else Q(excluded=False)
        entries = [
            *loading.sightings(self.encounters.filter(kept).order_by("pk")),
            *loading.tallies(self.tallies.filter(kept).order_by("pk")),
        ]
        described = set()
        for entry in sorted(entries, key=lambda entry: (entry.action != "tagged", entry.order)):
            if entry.tag and entry.key in described:
                entry.traits = NO_TRAITS
            described.add(entry.key)
        surveys = self.season.survey_set.values_list(
            "period__number", "date", "reach__code", "crew", *_CONDITIONS
        )
        conditions = {
            Place(period, day, reach or "", crew): rest
            for period, day, reach, crew, *rest in surveys
        }
        if not self.filtered:
            entries += [
                Entry(place, NONE_FOUND, count=0)
                for place in conditions.keys() - {e.place for e in entries}
            ]
        yield [*SHEET_COLUMNS, *_CONDITIONS, "record_id"]
        for entry in sorted(entries, key=lambda entry: (*entry.order[:2], entry.place.reach)):
            values = entry.values() | ({"action": "no fish"} if entry.action == NONE_FOUND else {})
            if not entry.is_tally:
                values["count"] = None
            yield [
                *(values[name] for name in SHEET_COLUMNS),
                *conditions.get(entry.place, [None] * len(_CONDITIONS)),
                entry.uuid,
            ]
