"""Carcass records as database rows: surveys, carcasses, their sightings, and tallies."""

from collections.abc import Iterable
from typing import Any

from django.db.models import F

from surveys.carcasses import flags
from surveys.carcasses.loading import survey_places
from surveys.carcasses.placement import PeriodPlacement
from surveys.changes.journal import Journal
from surveys.checks.findings import Fish
from surveys.intake.commit import Fields, Store, batches
from surveys.intake.plan.types import Plan
from surveys.models import Carcass, Encounter, Survey, Tally
from surveys.sheets.entries import (
    NO_TRAITS,
    NONE_FOUND,
    TALLY_TRAITS,
    Entry,
    Place,
    Traits,
    first_sighting,
)


def unproof(survey_ids: Iterable[int | None], journal: Journal) -> None:
    """A survey whose records change has to be proofed again."""
    for batch in batches({pk for pk in survey_ids if pk}):
        for survey in Survey.objects.filter(pk__in=batch, proofed_at__isnull=False):
            survey.proofed_at = survey.proofed_by = None
            journal.save(survey)


class CarcassStore(Store[Entry]):
    def __init__(self, plan: Plan[Entry], journal: Journal) -> None:
        super().__init__(plan, journal)
        assert isinstance(plan.placement, PeriodPlacement)
        self.periods = plan.placement.periods
        self.surveys = survey_places(plan.season)
        self.carcasses: dict[object, int] = {}

    def row_of(self, stored: Entry) -> Encounter | Tally:
        assert stored.stored is not None
        return (Tally if stored.is_tally else Encounter).objects.get(pk=stored.stored.pk)

    def model_of(self, record: Entry) -> type[Encounter | Tally]:
        return Encounter if (record.key or record) in self.carcasses else Tally

    def fields_of(self, record: Entry) -> Fields:
        fields = {
            "action": record.action,
            "comment": record.comment,
            "own_values": record.own.to_json(),
            "uuid": record.uuid,
            "river_mile": record.river_mile,
            "latitude": record.latitude,
            "longitude": record.longitude,
            "period_id": self.periods[record.place.period or 0].pk,
            "survey_id": self.surveys.get(record.place),
        }
        if (carcass_id := self.carcasses.get(record.key or record)) is not None:
            return fields | {"carcass_id": carcass_id}
        fields |= {name: getattr(record.traits, name) for name in TALLY_TRAITS}
        origin = None if record.tagged_in is None else self.periods[record.tagged_in].pk
        return fields | {"count": record.count, "colour": record.colour, "tagged_in_id": origin}

    def prepare(self) -> bool:
        surveys_changed = self._save_surveys()
        self._save_carcasses()
        return surveys_changed or bool(self.plan.matches.dropped)

    def amend_all(self) -> None:
        # A tagging that leaves a carcass must go before another takes its place.
        for old, new in sorted(self.plan.changed, key=lambda pair: pair[0].action != "tagged"):
            row, model = self.row_of(old), self.model_of(new)
            if not isinstance(row, model):  # a tally has become a fish
                self.journal.delete(row)
                kept = {name: getattr(row, name) for name in ("excluded", "upload_id", "digest")}
                row = model(season=self.season, version=row.version + 1, **kept)
            self.amend(row, new)

    def finish(self) -> None:
        outgoing = self.plan.outgoing
        self._tidy(outgoing)
        touched = [entry.stored.survey_id for entry in outgoing if entry.stored]
        unproof([*touched, *(self.surveys.get(e.place) for e in self.plan.incoming)], self.journal)
        flags.refresh(self.plan, self.journal)

    def _save_surveys(self) -> bool:
        """Make the surveys that the rows imply. Conditions fill blanks, and overwrite nothing."""
        matches = self.plan.matches
        needed = {entry.place for entry in (*matches.added, *(new for _, new in matches.changed))}
        needed = {place for place in needed if any(place[1:])}
        added = set(matches.added)
        conditions: dict[Place, dict[str, Any]] = {}
        for entry in self.plan.placed:
            if entry.action == NONE_FOUND:
                needed.add(entry.place)
                conditions.setdefault(entry.place, {}).setdefault("comment", entry.comment)
            if entry.conditions:
                conditions[entry.place] = entry.conditions | conditions.get(entry.place, {})
                needed.update([entry.place] if entry in added else [])
        changed = False
        for place in sorted(needed | (conditions.keys() & self.surveys.keys()), key=str):
            given = {
                n: v
                for n, v in conditions.get(place, {}).items()
                if n != "sampling_rate" and v != ""
            }
            if place in self.surveys and not given:
                continue
            survey = (
                Survey.objects.get(pk=self.surveys[place])
                if place in self.surveys
                else self._new_survey(place)
            )
            blanks = {
                name: value for name, value in given.items() if getattr(survey, name) in (None, "")
            }
            if blanks or survey.pk is None:
                vars(survey).update(blanks)
                self.journal.save(survey)
                self.surveys[place], changed = survey.pk, True
        self.journal.empty_surveys |= {
            self.surveys[entry.place] for entry in self.plan.placed if entry.action == NONE_FOUND
        }
        return changed

    def _new_survey(self, place: Place) -> Survey:
        return Survey(
            season=self.season,
            period=self.periods[place.period or 0],
            reach=self.plan.placement.reaches.known.get(place.reach),
            date=place.date,
            crew=place.crew,
        )

    def _save_carcasses(self) -> None:
        """Find or make each touched fish's carcass, with the traits that its sightings now give."""
        origins = {new: old for old, new in self.plan.matches.changed}
        in_use = {
            e.stored.carcass_id
            for group in self.plan.fish.values()
            for e in group
            if e.stored and e not in origins
        }
        fresh: list[tuple[object, Fish]] = []
        for key, sightings in self.plan.fish.items():
            counted = [e for e in sightings if not (e.stored and e.stored.excluded)]
            # A tag whose first fish was excluded may go on another.
            retagged = any(not e.stored and e.action == "tagged" for e in counted)
            fish = Fish.of(counted if retagged else sightings)
            if not fish.first.tag and not fish.traits.individual and fish.first.is_tally:
                continue
            same = [
                origins.get(e, e) for e in sightings if e.stored and origins.get(e, e).key == e.key
            ]
            if not same and len(sightings) == 1 and fish.first in origins:
                # A lone sighting keeps its carcass, and so its history, when its tag is corrected.
                old = origins[fish.first]
                same = (
                    [old]
                    if old.stored
                    and old.stored.carcass_id not in in_use
                    and old.key not in self.plan.fish
                    else []
                )
            carcass_id = same[0].stored.carcass_id if same and same[0].stored else None
            if carcass_id is None:
                fresh.append((key, fish))
                continue
            self.carcasses[key] = carcass_id
            in_use.add(carcass_id)
            self._describe(carcass_id, same[0], fish, origins)
        rows = (
            {"season_id": self.season.pk, "tag": f.first.tag, "tag_key": f.first.key}
            | f.traits._asdict()
            for _, f in fresh
        )
        if fresh:
            self.to_make += len(fresh)
            self.carcasses |= zip(
                (key for key, _ in fresh), self.create(Carcass, rows), strict=True
            )

    def _describe(
        self, carcass_id: int, stored: Entry, fish: Fish, origins: dict[Entry, Entry]
    ) -> None:
        edited = [
            e
            for e in fish.sightings
            if e in origins and e.key == origins[e].key and e.traits != origins[e].traits
        ]
        traits = fish.traits
        if edited:  # a correction may blank a trait, so the other sightings must not refill it
            traits = first_sighting(edited).traits
            for entry in fish.sightings:
                if not entry.stored or entry in edited[1:]:
                    traits = traits.filled_from(entry.traits._replace(condition=""))
        tag = (
            fish.first.tag if fish.first.key != stored.key or fish.first in origins else stored.tag
        )
        if traits != stored.traits or tag != stored.tag or self.journal.upload is None:
            self._update_carcass(carcass_id, traits, tag=tag, tag_key=fish.first.key)

    def _update_carcass(self, carcass_id: int, traits: Traits, **others: str) -> None:
        carcass = Carcass.objects.get(pk=carcass_id)
        values = traits._asdict() | others
        if any(getattr(carcass, name) != value for name, value in values.items()):
            vars(carcass).update(values)
            self.journal.save(carcass)
            # Every sighting shows these traits, so an open form for any of them is now stale.
            carcass.encounters.update(version=F("version") + 1)

    def _tidy(self, outgoing: list[Entry]) -> None:
        """Drop carcasses and surveys that lost their last record, and traits that lost their source."""
        staying = {new.uuid: new for _, new in self.plan.matches.changed}
        for old in outgoing:
            assert old.stored is not None
            new = staying.get(old.uuid)
            carcass = Carcass.objects.filter(pk=old.stored.carcass_id or 0).first()
            tagging_left = old.action == "tagged" and (new is None or new.key != old.key)
            if carcass and not carcass.encounters.exists():
                self.journal.delete(carcass)
            elif (
                carcass and tagging_left and not carcass.encounters.filter(action="tagged").exists()
            ):
                self._update_carcass(carcass.pk, NO_TRAITS)
        declared = {self.surveys.get(entry.place) for entry in self.plan.placed}
        for pk in {old.stored.survey_id for old in outgoing if old.stored} - declared:
            survey = Survey.objects.filter(pk=pk or 0, encounter=None, tally=None).first()
            if survey and not survey.has_conditions:
                self.journal.delete(survey)
