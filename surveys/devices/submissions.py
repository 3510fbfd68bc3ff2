"""Records from devices and programs, one at a time: a resend is harmless, and a clash loses nothing."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from uuid import UUID

from surveys.carcasses import loading
from surveys.changes.writing import check_unlocked, conflict, holding, need_reason, writing
from surveys.devices.carcasses import CarcassKeeper
from surveys.devices.carcasses import held_entry as held_entry
from surveys.devices.carcasses import read_record as read_record
from surveys.devices.field_kinds import FIELD_KINDS
from surveys.devices.keeper import Clash, Keeper, Way
from surveys.devices.rows import RowKeeper
from surveys.models import Outcome, Season, Submission, User
from surveys.models.review import CARCASS_KIND, kind_of
from surveys.sheets.problems import InputError, Problem, refusal

REFUSED = "refused"  # not stored: the sender keeps it


class Receipt(NamedTuple):
    outcome: str
    problems: list[dict[str, Any]]


def keeper_for(season: Season, kind: str) -> Keeper:
    if kind == CARCASS_KIND:
        return CarcassKeeper(season)
    if kind not in FIELD_KINDS:
        message = f"A record's kind is one of: {', '.join([CARCASS_KIND, *FIELD_KINDS])}."
        raise refusal("bad-value", message, column="kind")
    return RowKeeper(FIELD_KINDS[kind].ledger, season)


def submit(
    season: Season,
    uuid: UUID,
    fields: Mapping[str, object],
    user: User,
    revision: int = 0,
    exported: bool = False,
) -> Receipt:
    """A higher `revision` than the last corrects the record, and a lower one changes nothing.

    `exported` says that the device has put the record in a sheet, which may have come first.
    """
    try:
        with holding(season):
            keeper = keeper_for(season, kind_of(fields))
            earlier = Submission.objects.filter(uuid=uuid).first()
            if earlier is None:
                new = Submission(
                    season=season, uuid=uuid, user=user, fields=fields, revision=revision
                )
                return _decide(new, lambda: keeper.add(new, exported))
            if _has_come_before(earlier, season, fields, revision):
                return Receipt(earlier.outcome, earlier.problems)
            if earlier.user != user:
                raise conflict("not-yours", "Only whoever entered a record can correct it here.")
            return _correct(keeper, earlier, fields, revision)
    except InputError as error:
        return Receipt(REFUSED, [problem.to_dict() for problem in error.problems])


def _has_come_before(
    earlier: Submission, season: Season, fields: Mapping[str, object], revision: int
) -> bool:
    if earlier.season == season and earlier.outcome == Outcome.WITHDRAWN:
        return True
    is_another = earlier.season != season or earlier.kind != kind_of(fields)
    if is_another or (revision == earlier.revision and earlier.fields != fields):
        raise conflict("id-in-use", "Another record has this ID. Edit that one, or send a new ID.")
    return revision <= earlier.revision


def _correct(
    keeper: Keeper, submission: Submission, fields: Mapping[str, object], revision: int
) -> Receipt:
    check_unlocked(submission.season)
    before, was_discarded = submission.last_stored, submission.outcome == Outcome.DISCARDED
    submission.fields, submission.revision, submission.applied = fields, revision, before
    submission.reason, submission.resolved_by = "", None

    def store() -> list[Problem]:
        if before is not None:
            return keeper.correct(submission, before)
        if was_discarded:
            keeper.describe(submission)  # what cannot be read is refused, and never held
            raise Clash(Problem("discarded", "A biologist discarded this before it was corrected."))
        return keeper.add(submission, False)

    return _decide(submission, store)


def _decide(submission: Submission, store: Callable[[], list[Problem]]) -> Receipt:
    try:
        problems = store()
        submission.outcome, submission.applied = Outcome.SAVED, None
    except Clash as clash:
        submission.outcome, problems = Outcome.HELD, clash.problems
    submission.problems = [problem.to_dict() for problem in problems]
    submission.save()
    return Receipt(submission.outcome, submission.problems)


def withdraw(season: Season, uuid: UUID, user: User) -> Receipt:
    """The crew's undo. It may overtake its record, so it always leaves a receipt."""
    try:
        with holding(season):
            blank = {"season": season, "user": user, "fields": {}, "outcome": Outcome.SAVED}
            submission, unheard_of = Submission.objects.get_or_create(uuid=uuid, defaults=blank)
            is_anothers = (submission.season, submission.user) != (season, user)
            if is_anothers or (unheard_of and _is_stored(season, uuid)):
                raise conflict(
                    "not-yours",
                    "Only whoever entered a record can undo it. A biologist can exclude it.",
                )
            keeper_for(season, submission.kind).take_back(submission)
            submission.outcome, submission.problems = Outcome.WITHDRAWN, []
            submission.applied = None
            submission.save()
            return Receipt(Outcome.WITHDRAWN, [])
    except InputError as error:
        return Receipt(REFUSED, [problem.to_dict() for problem in error.problems])


def _is_stored(season: Season, uuid: UUID) -> bool:
    rows = (kind.ledger.rows(season).filter(uuid=uuid) for kind in FIELD_KINDS.values())
    return bool(loading.by_uuid(season, [uuid])) or any(each.exists() for each in rows)


def settle(
    submission: Submission,
    fields: Mapping[str, object] | None,
    user: User,
    reason: str,
    way: Way = Way.SAVE,
    revision: int | None = None,
) -> list[Problem]:
    """Save a held record with the biologist's corrections, or with None discard it.

    `revision` is the one that the biologist saw, since the crew may still be counting.
    """
    need_reason(reason)
    with writing(submission.season):
        submission.refresh_from_db()
        if submission.outcome != Outcome.HELD:
            raise conflict("already-decided", "This record is no longer held.")
        if revision not in (None, submission.revision):
            raise conflict("stale-edit", "The crew has changed this record since. Open it again.")
        warnings = []
        if fields is not None:
            keeper = keeper_for(submission.season, submission.kind)
            warnings = keeper.settle(submission, fields, way, user, reason)
            submission.applied = None
        submission.outcome = Outcome.DISCARDED if fields is None else Outcome.SAVED
        submission.reason, submission.resolved_by = reason, user
        submission.save()
        return warnings
