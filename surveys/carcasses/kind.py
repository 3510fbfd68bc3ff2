"""Carcass records as a kind: what makes two rows the same fish, and how they are checked."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any
from uuid import UUID

from surveys.carcasses import checking, loading, undoing
from surveys.carcasses.placement import PeriodPlacement
from surveys.carcasses.sheet import CarcassSheet
from surveys.carcasses.store import CarcassStore
from surveys.changes.audit import edited_away, makers
from surveys.changes.journal import Journal
from surveys.intake.kind import Kind, Spot, Values
from surveys.intake.plan.types import Plan
from surveys.models import Carcass, Encounter, Season, Tally, Upload
from surveys.sheets.entries import (
    CHOPPED,
    NO_TRAITS,
    NONE_FOUND,
    RELEASED,
    TAGGED,
    Entry,
    Place,
    Stored,
    Traits,
    first_sighting,
)
from surveys.sheets.problems import Problem
from surveys.sheets.writing import cell


def differences(old: Entry, new: Entry) -> dict[str, tuple[Any, Any]]:
    before, after = old.values(), new.values()
    return {name: (before[name], after[name]) for name in before if before[name] != after[name]}


class Carcasses(CarcassSheet, Kind[Entry]):
    kind = "carcasses"
    total_label = "Carcasses and recaptures"

    def values_of(self, record: Entry) -> Values:
        return record.values()

    def compared_values(self, record: Entry) -> Values:
        values = record.values() | {"tag": record.key}
        return values | NO_TRAITS._asdict() if record.has_borrowed_traits else values

    def place_of(self, record: Entry) -> Place:
        return record.place

    def name_of(self, record: Entry) -> Hashable:
        return record.key or None

    def is_named_once(self, record: Entry) -> bool:
        return record.action == TAGGED

    def may_restate(self, old: Entry, new: Entry) -> bool:
        actions = {old.action, new.action}
        return len(actions) == 1 or (RELEASED in actions and CHOPPED not in actions)

    def may_be_misnamed(self, old: Entry, new: Entry) -> bool:
        """The same measured fish, or a tag that is one character out."""
        if new.traits.fork_length_mm and new.traits.fork_length_mm == old.traits.fork_length_mm:
            return True
        first, second = Counter(old.tag.upper()), Counter(new.tag.upper())
        return max((first - second).total(), (second - first).total()) <= 1

    def shape_of(self, record: Entry) -> Hashable:
        return record.is_tally, record.action

    def lump_of(self, record: Entry) -> Hashable:
        return (record.action, record.colour, record.tagged_in) if record.is_tally else None

    def amount_of(self, record: Entry) -> float:
        return record.count

    def says_nothing_found(self, record: Entry) -> bool:
        return record.action == NONE_FOUND

    def outlasts_its_sheet(self, record: Entry) -> bool:
        """Other crews' recaptures may rest on a tagged fish."""
        return bool(record.tag)

    def digests_of(self, record: Entry) -> tuple[str, ...]:
        return record.digests()

    def origin_of(self, record: Entry) -> Stored:
        assert record.stored is not None
        return record.stored

    def corrected(self, old: Entry, new: Entry, given: Values) -> Entry:
        actions = {old.action, new.action}
        unsaid = {*Place._fields, *Traits._fields}
        if old.key == new.key:
            unsaid.add("tag")
        if RELEASED in actions and CHOPPED not in actions:
            unsaid.add("action")
        return replace(
            old,
            place=old.place._replace(**{n: given[n] for n in Place._fields if n in given}),
            traits=_corrected_traits(old, new, given),
            row=new.row,
            **{name: value for name, value in given.items() if name not in unsaid},
        )

    def restated(self, old: Entry, new: Entry) -> Entry:
        return replace(old, row=new.row)

    def describe_record(self, record: Entry) -> str:
        return record.describe()

    def describe_changes(self, old: Entry, new: Entry) -> str:
        changes = (
            f"{name.replace('_', ' ')} {cell(a) or 'blank'} → {cell(b) or 'blank'}"
            for name, (a, b) in differences(old, new).items()
        )
        return "; ".join((*changes, *new.own.changes_from(old.own)))

    def counted(self, records: Iterable[Entry], season: Season) -> Iterator[tuple[Spot, float]]:
        totals: Counter[Place] = Counter()
        for entry in records:
            if not (entry.stored and entry.stored.excluded):
                totals[entry.place] += entry.count
        return ((Spot(*place.spot), total) for place, total in totals.items())

    def placement(self, season: Season, create: bool) -> PeriodPlacement:
        return PeriodPlacement(season, create)

    def check(self, plan: Plan[Entry]) -> None:
        checking.check_fish(plan)

    def sheet_warnings(self, plan: Plan[Entry]) -> list[Problem]:
        return [*checking.other_conditions(plan), *checking.missed_reaches(plan)]

    def stored(self, season: Season) -> list[Entry]:
        entries = loading.whole_season(season)
        by_carcass: dict[int, list[Entry]] = {}
        for entry in entries:
            if entry.tag and entry.stored:
                by_carcass.setdefault(entry.stored.carcass_id or 0, []).append(entry)
        for sightings in (group for group in by_carcass.values() if len(group) > 1):
            first = first_sighting(sightings)
            for entry in sightings:
                entry.has_borrowed_traits = entry is not first
        return entries

    def known_dates(self, season: Season) -> set[date]:
        days = season.survey_set.order_by().values_list("date", flat=True).distinct()
        return set(filter(None, days))

    def edited_by_hand(self, records: Sequence[Entry]) -> dict[UUID | None, dict[str, set[Any]]]:
        stored = {entry.uuid: self.origin_of(entry) for entry in records}
        fish = [each for each in stored.values() if each.carcass_id]
        sightings = edited_away(Encounter, (each.pk for each in fish))
        carcasses = edited_away(Carcass, {each.carcass_id or 0 for each in fish})
        tallies = edited_away(Tally, (each.pk for each in stored.values() if not each.carcass_id))
        return {
            uuid: sightings.get(each.pk, {}) | carcasses.get(each.carcass_id, {})
            if each.carcass_id
            else tallies.get(each.pk, {})
            for uuid, each in stored.items()
        }

    def entered_by(self, records: Sequence[Entry]) -> set[int | None]:
        tallies = [self.origin_of(entry).pk for entry in records if entry.is_tally]
        sightings = [self.origin_of(entry).pk for entry in records if not entry.is_tally]
        return makers(Tally, tallies) | makers(Encounter, sightings)

    def store(self, plan: Plan[Entry], journal: Journal) -> CarcassStore:
        return CarcassStore(plan, journal)

    def take_back(self, upload: Upload, journal: Journal) -> None:
        undoing.take_back(upload, journal)


def _corrected_traits(old: Entry, new: Entry, given: Values) -> Traits:
    """A later sighting only fills its fish's blanks."""
    if not old.has_borrowed_traits:
        return old.traits._replace(**{n: given[n] for n in Traits._fields if n in given})
    if old.key != new.key:
        return new.traits
    return old.traits.filled_from(new.traits._replace(condition=""))


CARCASSES = Carcasses()
