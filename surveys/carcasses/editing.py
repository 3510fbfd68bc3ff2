"""One person's changes to stored records: edit, exclude, accept and proof."""

from collections.abc import Iterable, Mapping
from uuid import UUID

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from django.utils import timezone

from surveys import checks, review
from surveys.carcasses import flags, loading, store
from surveys.carcasses.kind import CARCASSES
from surveys.carcasses.plans import plan_edit
from surveys.carcasses.reading import read_entry
from surveys.changes.journal import Journal
from surveys.changes.writing import (
    check_version,
    conflict,
    mark_changed,
    need_reason,
    save,
    writing,
)
from surveys.intake.commit import commit
from surveys.models import Encounter, Flag, FlagStatus, ReachUse, Season, Survey, Tally, User
from surveys.models.base import Record
from surveys.models.own_fields import own_columns_of
from surveys.rivers import flags as position_flags
from surveys.sheets.entries import NO_TRAITS, NONE_FOUND, TAGGED, Entry, first_sighting
from surveys.sheets.own_values import read_own, without_own
from surveys.sheets.problems import Problem, refusal


def edit(
    season: Season,
    uuid: UUID,
    version: int,
    fields: Mapping[str, object],
    user: User,
    reason: str = "",
) -> list[Problem]:
    """Change some fields of a record, by the sheet's column names. Returns the new warnings."""
    with writing(season):
        old = loading.one(season, uuid)
        assert old.stored is not None
        check_version(old.stored.version, version)
        values = old.values()
        if "date" in fields and "period" not in fields:
            values["period"] = None  # it follows the date
        if "fork_length_cm" in fields:
            values["fork_length_mm"] = None
        new = read_entry(values | without_own(fields))
        new.own = read_own(fields, own_columns_of(season, CARCASSES.kind), old.own)
        if new.action == NONE_FOUND:
            raise refusal(
                "bad-value", "To take a record out of the estimates, exclude it.", column="count"
            )
        if new.count != 1 and not old.is_tally:
            raise refusal(
                "bad-value", "This record is one fish, so its count is 1.", column="count"
            )
        if (
            old.tag
            and new.key != old.key
            and new.traits == old.traits
            and not _describes_fish(season, old)
        ):
            new.traits = NO_TRAITS  # those were the other fish's
        plan = plan_edit(season, old, new)
        commit(plan, Journal(user, reason))
        return plan.warnings


def set_excluded(season: Season, uuid: UUID, excluded: bool, user: User, reason: str) -> None:
    """Excluding a fish's tagging excludes its recaptures too, which would otherwise pass for new fish."""
    set_many_excluded(season, [uuid], excluded, user, reason)


def set_many_excluded(
    season: Season, uuids: Iterable[UUID], excluded: bool, user: User, reason: str
) -> list[UUID]:
    """As one act. Returns the records that changed."""
    need_reason(reason)
    with writing(season):
        journal, entries = Journal(user, reason), [loading.one(season, uuid) for uuid in uuids]
        changed: list[Encounter | Tally] = []
        for entry in entries:
            for record in _with_its_fish(season, entry, excluded):
                if record.excluded != excluded:
                    record.excluded = excluded
                    journal.save(record)
                    changed.append(record)
        records = {record.uuid for record in changed}
        for flag in flags.about(season, records).filter(status=FlagStatus.OPEN):
            if flag.record in records:
                review.resolve(flag, FlagStatus.EXCLUDED, reason, user)
        if changed:
            store.unproof((record.survey_id for record in changed), journal)
            flags.refresh_each_fish(season, entries, journal)
            position_flags.refresh_some(season, ReachUse.CARCASSES, records, journal)
            mark_changed(season, batch=len(entries) > 1)
        return list(records)


def _with_its_fish(season: Season, entry: Entry, excluded: bool) -> list[Encounter | Tally]:
    """A record, and the other sightings that are excluded or restored with it."""
    uuid = entry.uuid
    assert uuid is not None
    if entry.is_tally:
        return list(Tally.objects.filter(uuid=uuid))
    sightings = list(Encounter.objects.filter(carcass__encounters__uuid=uuid))
    own = next(each for each in sightings if each.uuid == uuid)
    others = [each for each in sightings if each is not own]
    rival = any(each.action == TAGGED and not each.excluded for each in others)
    if rival and entry.action == TAGGED and not excluded:
        raise conflict("reused-tag", f"Tag {entry.tag} has since been put on another fish.")
    if not others or rival or entry.action == "recaptured" or not _describes_fish(season, entry):
        return [own]
    return [own, *(each for each in others if excluded or _excluded_together(own, each))]


def decide(flag: Flag, decision: str, user: User, reason: str) -> None:
    """Accept a flagged record as it stands, or exclude it."""
    need_reason(reason)
    with writing(flag.season):
        flag.refresh_from_db()
        if flag.status != FlagStatus.OPEN:
            raise conflict("already-decided", f"This warning is already {flag.status}.")
        if decision == FlagStatus.ACCEPTED:
            review.resolve(flag, decision, reason, user)
        elif flag.record is None:
            raise refusal("bad-value", f"“{checks.TITLES[flag.code]}” has no record to exclude.")
        else:
            set_excluded(flag.season, flag.record, True, user, reason)


def proof(survey: Survey, version: int, user: User) -> None:
    """Say that a survey has been checked against its paper sheet."""
    with writing(survey.season):
        survey.refresh_from_db()
        check_version(survey.version, version)
        survey.proofed_at, survey.proofed_by = timezone.now(), user
        save(survey, user, "Proofed")


def save_survey(survey: Survey, version: int | None, user: User) -> None:
    """Save a survey's edited conditions. It has to be proofed again."""
    survey.proofed_at = survey.proofed_by = None
    save_record(survey, version, user)


def remove_survey(survey: Survey, user: User, reason: str) -> None:
    """For one that was recorded by mistake: "none found" would otherwise count as a zero."""
    need_reason(reason)
    with writing(survey.season):
        if survey.encounter_set.exists() or survey.tally_set.exists():
            raise conflict("has-records", "The survey has records. Move them to another first.")
        (journal := Journal(user, reason)).delete(survey)
        flags.refresh_season(survey.season, journal)
        mark_changed(survey.season, batch=True)


def save_record(record: Record, version: int | None, user: User | None) -> None:
    """Save a new record, or an edit of the given version."""
    with writing(record.season):
        if record.pk:
            check_version(type(record)._default_manager.get(pk=record.pk).version, version)
        try:
            record.validate_constraints()
        except ValidationError as error:
            raise refusal("bad-value", " ".join(error.messages)) from None
        save(record, user)
        mark_changed(record.season, batch=True)


def remove_record(record: Record, version: int | None, user: User | None) -> None:
    """Its history stays."""
    with writing(record.season):
        check_version(get_object_or_404(type(record), pk=record.pk).version, version)
        Journal(user).delete(record)
        mark_changed(record.season, batch=True)


def _describes_fish(season: Season, entry: Entry) -> bool:
    sightings = [
        each
        for each in loading.by_tag(season, [entry.key])
        if each.uuid == entry.uuid or not (each.stored and each.stored.excluded)
    ]
    return first_sighting(sightings or [entry]).uuid == entry.uuid


def _excluded_together(tagging: Encounter, sighting: Encounter) -> bool:
    """Whether one act excluded both, so that restoring the one should restore the other."""
    acts = set()
    for record in (tagging, sighting):
        last_counted = record.history.filter(excluded=False).latest("history_id")
        acts.add(
            record.history.filter(history_id__gt=last_counted.history_id)
            .order_by("history_id")
            .values_list("history_user", "history_change_reason")
            .first()
        )
    return len(acts) == 1
