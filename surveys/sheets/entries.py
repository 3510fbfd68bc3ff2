"""An Entry is one handled fish or one tally: a row of the carcass sheet, or one save on a device."""

import datetime
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple
from uuid import UUID

from surveys.sheets.digests import Digester
from surveys.sheets.own_values import NO_OWN_VALUES, OwnValues
from surveys.sheets.traits import NO_TRAITS as NO_TRAITS
from surveys.sheets.traits import TALLY_TRAITS as TALLY_TRAITS
from surveys.sheets.traits import Traits as Traits
from surveys.sheets.values import tag_key

TAGGED, RECAPTURED, CHOPPED = "tagged", "recaptured", "chopped"
RELEASED = "released"  # the source says only "not chopped": a tag's first sighting is its tagging
NONE_FOUND = "none"


class Place(NamedTuple):
    """Which survey. Old data may have only the period."""

    period: int | None = None
    date: datetime.date | None = None
    reach: str = ""
    crew: str = ""

    @property
    def spot(self) -> tuple[int | None, datetime.date | None, str]:
        return self[:3]

    def __str__(self) -> str:
        parts = [
            self.period is not None and f"period {self.period}",
            self.reach and f"reach {self.reach}",
            self.date,
        ]
        return ", ".join(str(part) for part in parts if part)


POSITION = ("river_mile", "latitude", "longitude")
_OWN = ("tag", "action", "count", "colour", "tagged_in", *POSITION, "comment")
ENTRY_COLUMNS = (*Place._fields, *Traits._fields, *_OWN)
_own_values = attrgetter(*_OWN)
_DIGESTER, _TAG_AT = Digester("carcasses", ENTRY_COLUMNS), ENTRY_COLUMNS.index("tag")


class Stored(NamedTuple):
    """Where an entry stands in the database."""

    pk: int
    carcass_id: int | None
    survey_id: int | None
    upload_id: int | None
    digest: str
    excluded: bool
    version: int


@dataclass(slots=True, eq=False)
class Entry:
    place: Place
    action: str
    tag: str = ""
    count: int = 1
    traits: Traits = NO_TRAITS
    colour: str = ""
    tagged_in: int | None = None  # the period in which a recovered colour tag was put on
    river_mile: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    comment: str = ""
    conditions: dict[str, Any] | None = None
    uuid: UUID | None = None
    row: int | None = None
    stored: Stored | None = None
    # A stored sighting shows its carcass's traits, though only the first sighting gave them.
    has_borrowed_traits: bool = False
    own: OwnValues = NO_OWN_VALUES  # of this sighting, and not of its fish
    says_recaptured: bool = False  # its row does, though it may be stored as a plain chop

    @property
    def key(self) -> str:
        return tag_key(self.tag) if self.tag else ""

    @property
    def is_tally(self) -> bool:
        if self.stored:
            return self.stored.carcass_id is None
        return not self.tag and not self.traits.individual

    @property
    def order(self) -> tuple[int, datetime.date, int]:
        """Sorts one fish's sightings in time."""
        rank = 0 if self.action == TAGGED else 2 if self.action == CHOPPED else 1
        return (self.place.period or 0, self.place.date or datetime.date.min, rank)

    def values(self) -> dict[str, Any]:
        """The entry as a row of the carcass sheet."""
        values = (*self.place, *self.traits, *_own_values(self))
        return dict(zip(ENTRY_COLUMNS, values, strict=True))

    def digest(self) -> str:
        """Identifies the row as it arrived, so a later edit is not undone by the same row again."""
        return self.digests()[0]

    def digests(self) -> tuple[str, ...]:
        values = [*self.place, *self.traits, *_own_values(self)]
        values[_TAG_AT] = self.key
        return _DIGESTER.both(values)

    def describe(self) -> str:
        what = (
            f"tag {self.tag}"
            if self.tag
            else f"tally of {self.count}"
            if self.is_tally
            else "untagged fish"
        )
        return f"{what}, {self.action}, {self.place}"


def first_sighting(sightings: list[Entry]) -> Entry:
    """The sighting that describes the fish: its tagging, or else the earliest."""
    return min(sightings, key=lambda entry: (entry.action != TAGGED, entry.order))
