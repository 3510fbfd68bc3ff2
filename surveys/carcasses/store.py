"""Carry out a Plan. The caller holds the season's lock."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

from django.db.models import F, Max, Model

from surveys.carcasses import flags
from surveys.carcasses.plan import Plan, survey_places
from surveys.changes.journal import Journal
from surveys.changes.writing import insert_in_bulk, log_in_bulk, mark_changed
from surveys.checks.findings import Fish
from surveys.models import Carcass, Encounter, Survey, Tally
from surveys.sheets.entries import (
    NO_TRAITS,
    NONE_FOUND,
    POSITION,
    TALLY_TRAITS,
    Entry,
    Place,
    Traits,
    first_sighting,
)
from surveys.sheets.problems import InputError

_BATCH = 2000


def commit(
    plan: Plan, journal: Journal, progress: Callable[[float], None] = lambda share: None
) -> None:
    if plan.errors:
        raise InputError(*plan.errors)
    if _Store(plan, journal, progress).run():
        flags.refresh(plan, journal)
        upload = journal.upload
        mark_changed(
            plan.season, upload is not None, upload.options.get("estimate") if upload else None
        )


def unproof(survey_ids: Iterable[int | None], journal: Journal) -> None:
    """A survey whose records change has to be proofed again."""
    for batch in _batches(set(survey_ids) - {None}):
        for survey in Survey.objects.filter(pk__in=batch, proofed_at__isnull=False):
            survey.proofed_at = survey.proofed_by = None
            journal.save(survey)


class _Store:
    def __init__(self, plan: Plan, journal: Journal, progress: Callable[[float], None]) -> None:
        self.plan, self.season, self.journal, self.progress = plan, plan.season, journal, progress
        self.surveys = survey_places(plan.season)
        self.carcasses: dict[object, int] = {}

    def run(self) -> bool:
        """Whether anything changed."""
        matches = self.plan.matches
        self.plan.placement.save(self.journal)
        surveys_changed = self._save_surveys()
        outgoing = [*matches.removed, *(old for old, _ in matches.changed)]
        incoming = [*matches.added, *(new for _, new in matches.changed)]
        for entry in matches.removed:
            self.journal.delete(_record(entry))
        self._save_carcasses()
        # A tagging that leaves a carcass must go before another takes its place.
        for old, new in sorted(matches.changed, key=lambda pair: pair[0].action != "tagged"):
            self._amend(old, new)
        self._add(matches.added)
        self._tidy(outgoing)
        touched = [entry.stored.survey_id for entry in outgoing if entry.stored]
        unproof([*touched, *(self.surveys.get(entry.place) for entry in incoming)], self.journal)
        return bool(surveys_changed or incoming or outgoing)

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
        placement = self.plan.placement
        return Survey(
            season=self.season,
            period=placement.periods[place.period or 0],
            reach=placement.reaches.known.get(place.reach),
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
        self.carcasses |= zip(
            (key for key, _ in fresh), self._create(Carcass, rows, len(fresh), 0, 0.4), strict=True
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

    def _fields(self, entry: Entry) -> tuple[type[Encounter] | type[Tally], dict[str, Any]]:
        periods = self.plan.placement.periods
        fields = {name: getattr(entry, name) for name in ("action", "comment", "uuid", *POSITION)}
        fields |= {
            "period_id": periods[entry.place.period or 0].pk,
            "survey_id": self.surveys.get(entry.place),
        }
        if (carcass_id := self.carcasses.get(entry.key or entry)) is not None:
            return Encounter, fields | {"carcass_id": carcass_id}
        fields |= {name: getattr(entry.traits, name) for name in TALLY_TRAITS}
        origin = None if entry.tagged_in is None else periods[entry.tagged_in].pk
        return Tally, fields | {
            "count": entry.count,
            "colour": entry.colour,
            "tagged_in_id": origin,
        }

    def _amend(self, old: Entry, new: Entry) -> None:
        record = _record(old)
        model, fields = self._fields(new)
        fields["digest"] = self.plan.matches.digests.get(new, record.digest)
        if not isinstance(record, model):  # a tally has become a fish
            self.journal.delete(record)
            kept = {name: getattr(record, name) for name in ("excluded", "upload_id")}
            record = model(season=self.season, version=record.version + 1, **kept)
        vars(record).update(fields)
        self.journal.save(record)

    def _add(self, entries: list[Entry]) -> None:
        upload = self.journal.upload
        shared = {"season_id": self.season.pk, "upload_id": upload.pk if upload else None}
        for wanted, start, share in ((Encounter, 0.4, 0.55), (Tally, 0.95, 0.05)):
            chosen = [entry for entry in entries if entry.is_tally == (wanted is Tally)]
            rows = (
                self._fields(entry)[1] | shared | {"digest": entry.digest()} for entry in chosen
            )
            self._create(wanted, rows, len(chosen), start, share)

    def _create(
        self,
        model: type[Model],
        rows: Iterable[dict[str, Any]],
        size: int,
        start: float,
        share: float,
    ) -> list[int]:
        """The new rows' keys, in order. Under the season's lock, they are its highest."""
        if not size:
            return []
        table = model._default_manager
        last = table.aggregate(last=Max("pk"))["last"] or 0
        for done, batch in enumerate(_batches(rows)):
            insert_in_bulk(model, batch)
            self.progress(start + share * (done * _BATCH + len(batch)) / size)
        made = table.filter(season=self.season, pk__gt=last)
        log_in_bulk(made, "+", self.journal.user, self.journal.reason)
        return list(made.order_by("pk").values_list("pk", flat=True))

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


def _record(entry: Entry) -> Encounter | Tally:
    assert entry.stored is not None
    return (Tally if entry.stored.carcass_id is None else Encounter).objects.get(pk=entry.stored.pk)


def _batches(items: Iterable[Any]) -> Iterator[list[Any]]:
    source = iter(items)
    while batch := list(islice(source, _BATCH)):
        yield batch
