"""Records from devices and programs, one at a time: a resend is harmless, and a clash loses nothing."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple
from uuid import UUID

from surveys.carcasses import loading
from surveys.carcasses.kind import CARCASSES
from surveys.carcasses.plans import plan_additions, plan_removal
from surveys.carcasses.reading import read_entry
from surveys.changes.journal import Journal
from surveys.changes.writing import check_unlocked, conflict, holding, need_reason, writing
from surveys.intake.commit import commit
from surveys.intake.plan.types import Plan
from surveys.models import Encounter, Outcome, Season, Submission, Tally, User
from surveys.models.own_fields import own_columns_of
from surveys.sheets.entries import NONE_FOUND, Entry
from surveys.sheets.own_columns import is_own
from surveys.sheets.own_values import read_own, without_own
from surveys.sheets.problems import InputError, Problem, refusal

REFUSED = "refused"  # not stored: the sender keeps it
_CLASHES = {"reused-tag"}


class Receipt(NamedTuple):
    outcome: str
    problems: list[dict[str, Any]]


def submit(season: Season, uuid: UUID, fields: Mapping[str, object], user: User) -> Receipt:
    try:
        with holding(season):
            if earlier := Submission.objects.filter(uuid=uuid).first():
                if earlier.season != season or (
                    earlier.fields != fields and earlier.outcome != Outcome.WITHDRAWN
                ):
                    raise conflict(
                        "id-in-use", "Another record has this ID. Edit that one, or send a new ID."
                    )
                return Receipt(earlier.outcome, earlier.problems)
            outcome, problems = Outcome.SAVED, []
            if loading.by_uuid(season, [uuid]):
                # It came already, in an exported outbox. Undoing that sheet must now leave it.
                read_record(season, fields)
                for model in (Encounter, Tally):
                    model.objects.filter(uuid=uuid).update(upload=None)
            else:
                check_unlocked(season)
                plan = _plan(season, uuid, fields)
                if plan.errors and {problem.code for problem in plan.errors} <= _CLASHES:
                    outcome, problems = Outcome.HELD, plan.errors
                else:
                    commit(plan, Journal(user))
                    problems = plan.warnings
            notes = [problem.to_dict() for problem in problems]
            Submission.objects.create(
                season=season, uuid=uuid, user=user, fields=fields, outcome=outcome, problems=notes
            )
            return Receipt(outcome, notes)
    except InputError as error:
        return Receipt(REFUSED, [problem.to_dict() for problem in error.problems])


def withdraw(season: Season, uuid: UUID, user: User) -> Receipt:
    """The crew's undo. It may overtake its record, so it always leaves a receipt."""
    try:
        with holding(season):
            blank = {"season": season, "user": user, "fields": {}, "outcome": Outcome.SAVED}
            submission, unheard_of = Submission.objects.get_or_create(uuid=uuid, defaults=blank)
            entries = loading.by_uuid(season, [uuid])
            if (submission.season, submission.user) != (season, user) or (unheard_of and entries):
                raise conflict(
                    "not-yours",
                    "Only whoever entered a record can undo it. A biologist can exclude it.",
                )
            if _is_bare_survey(submission):
                raise conflict("is-survey", "Only a biologist can remove a survey.")
            for entry in entries:
                check_unlocked(season)
                if entry.stored and entry.stored.version > 1:
                    raise conflict(
                        "stale-edit",
                        "The record has changed since, so it was not undone. Tell the biologist.",
                    )
                commit(plan_removal(season, entry), Journal(user, "Undone on the device"))
            submission.outcome, submission.problems = Outcome.WITHDRAWN, []
            submission.save()
            return Receipt(Outcome.WITHDRAWN, [])
    except InputError as error:
        return Receipt(REFUSED, [problem.to_dict() for problem in error.problems])


def settle(
    submission: Submission, fields: Mapping[str, object] | None, user: User, reason: str
) -> list[Problem]:
    """Save a held record with the biologist's corrections, or with None discard it."""
    need_reason(reason)
    with writing(submission.season):
        submission.refresh_from_db()
        if submission.outcome != Outcome.HELD:
            raise conflict("already-decided", "This record is no longer held.")
        warnings = []
        if fields is not None:
            plan = _plan(submission.season, submission.uuid, fields)
            commit(plan, Journal(user, reason))
            warnings = plan.warnings
        submission.outcome = Outcome.DISCARDED if fields is None else Outcome.SAVED
        submission.reason, submission.resolved_by = reason, user
        submission.save()
        return warnings


def read_record(season: Season, fields: Mapping[str, object]) -> Entry:
    """One entry, with any values for the program's own fields. Raises InputError."""
    entry = read_entry(without_own(fields))
    if any(map(is_own, fields)):
        entry.own = read_own(fields, own_columns_of(season, CARCASSES.kind))
    if entry.own and entry.action == NONE_FOUND:
        message = "The record has no fish, so there is nothing to keep this value with."
        raise refusal("bad-value", message, column=min(entry.own.values))
    return entry


def held_entry(submission: Submission) -> Entry:
    """A held record as it was sent, but for any own value that no longer fits its field."""
    entry = read_entry(without_own(submission.fields))
    sent = {name: value for name, value in submission.fields.items() if is_own(name)}
    columns = own_columns_of(submission.season, CARCASSES.kind) if sent else ()
    for name, value in sent.items():
        with suppress(InputError):
            entry.own = read_own({name: value}, columns, entry.own)
    return entry


def _is_bare_survey(submission: Submission) -> bool:
    was_saved = submission.outcome == Outcome.SAVED and not submission.resolved_by
    fields = without_own(submission.fields)
    return bool(was_saved and fields) and read_entry(fields).action == NONE_FOUND


def _plan(season: Season, uuid: UUID, fields: Mapping[str, object]) -> Plan[Entry]:
    entry = read_record(season, fields)
    entry.uuid = uuid
    return plan_additions(season, [entry])
