"""Carcasses and redds with their names and places, for the map's table and its export."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from uuid import UUID

from surveys.maps.locating import Located, locate
from surveys.maps.sightings import CARCASS, REDD, TALLY, USES, Find
from surveys.models import Season
from surveys.rivers.loading import surveyed

_MOST_LISTED = 900  # keys in one query


class Listed(NamedTuple):
    find: Find
    uuid: UUID
    name: str  # a tag, a tally's colour, or a redd's ID
    located: Located

    @property
    def title(self) -> str:
        if self.find.kind == TALLY:
            return f"Tally of {self.find.amount:,} {self.name}".strip()
        if self.find.kind == REDD:
            return f"Redd {self.name}"
        return f"Tag {self.name}" if self.name else "Untagged carcass"


class Lister:
    def __init__(self, season: Season) -> None:
        self._rivers = {use: surveyed(season, use) for use in set(USES.values())}
        self._names = {
            CARCASS: season.encounter_set.values_list("pk", "uuid", "carcass__tag"),
            TALLY: season.tally_set.values_list("pk", "uuid", "colour"),
            REDD: season.reddsighting_set.values_list("pk", "uuid", "redd_id"),
        }

    def listed(self, finds: Sequence[Find]) -> Iterator[Listed]:
        """Carcasses, then tallies, then redds. One that was removed a moment ago is left out."""
        for kind, rows in self._names.items():
            own = [find for find in finds if find.kind == kind]
            located = locate([find.shown for find in own], self._rivers[USES[kind]]) if own else []
            pks = [find.shown.pk for find in own]
            names = {
                pk: (uuid, name)
                for start in range(0, len(pks), _MOST_LISTED)
                for pk, uuid, name in rows.filter(pk__in=pks[start : start + _MOST_LISTED])
            }
            for find, where in zip(own, located, strict=True):
                if find.shown.pk in names:
                    yield Listed(find, *names[find.shown.pk], where)
