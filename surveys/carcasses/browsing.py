"""Filter, page and export a season's records, for the pages and the API alike."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet

from surveys.carcasses import loading
from surveys.carcasses.kind import CARCASSES
from surveys.models import Encounter, OwnField, Season, Tally
from surveys.models.own_fields import own_fields_of
from surveys.own_filters import narrowed
from surveys.sheets.entries import TALLY_TRAITS, Entry
from surveys.sheets.own_columns import is_own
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
        if any(map(is_own, given)):
            self.encounters = narrowed(self.encounters, self.own_fields, given)
            self.tallies = narrowed(self.tallies, self.own_fields, given)

    @cached_property
    def own_fields(self) -> list[OwnField]:
        return own_fields_of(self.season, CARCASSES.kind)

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
        from surveys.exports.carcasses import sheet_rows  # which is built on this class

        return to_csv(sheet_rows(self, with_excluded))
