"""Settle a whole group of doubts with one reason, or open it again."""

from django.db.models import F, QuerySet
from django.utils import timezone

from surveys import review
from surveys.carcasses import editing, flags
from surveys.changes.journal import Journal
from surveys.changes.writing import (
    conflict,
    log_in_bulk,
    mark_changed,
    need_reason,
    save,
    writing,
)
from surveys.checks import HABITS
from surveys.doubts.groups import HELD_RECORDS, HELD_ROWS, Doubt, Group
from surveys.doubts.shown import Shown
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Flag, FlagStatus, HeldRow, Outcome, Season, Submission, User
from surveys.rivers import flags as position_flags
from surveys.sheets.problems import refusal

_AT_ONCE = 500
_REOPENED = "Reopened in Review."


def accept(
    season: Season, code: str, shown: Shown, user: User, reason: str, as_habit: bool = False
) -> Group:
    """Each function returns what it settled, as it then stands."""
    need_reason(reason)
    with writing(season):
        ids = [doubt.pk for doubt in _flags(season, code, shown, FlagStatus.OPEN)]
        _mark(season, ids, FlagStatus.ACCEPTED, user, reason)
        if as_habit and code in HABITS:
            ids.append(review.accept_habit(season, code, user, reason).pk)
        return _as_they_stand(season, code, ids)


def exclude(season: Season, code: str, shown: Shown, user: User, reason: str) -> Group:
    """A warning with no carcass record stays open."""
    need_reason(reason)
    with writing(season):
        doubts = [each for each in _flags(season, code, shown, FlagStatus.OPEN) if each.record]
        if not doubts:
            raise refusal("bad-value", "These warnings have no records to exclude.")
        editing.set_many_excluded(season, Group(code, doubts).records, True, user, reason)
        return _as_they_stand(season, code, [doubt.pk for doubt in doubts])


def discard(season: Season, kind: str, shown: Shown, user: User, reason: str) -> Group:
    need_reason(reason)
    with writing(season):
        return _move(season, kind, shown, Outcome.DISCARDED, user, reason)


def reopen(season: Season, kind: str, shown: Shown, user: User) -> Group:
    """Excluded records count again. A doubt that has since been cleared up closes as fixed."""
    with writing(season):
        if kind in (HELD_ROWS, HELD_RECORDS):
            return _move(season, kind, shown, Outcome.HELD, user, _REOPENED)
        doubts = _flags(season, kind, shown, FlagStatus.ACCEPTED, FlagStatus.EXCLUDED)
        ids = {doubt.pk for doubt in doubts}
        excluded = season.flags.filter(status=FlagStatus.EXCLUDED).values_list("pk", "record")
        records = [record for pk, record in excluded if pk in ids and record]
        restored = set(editing.set_many_excluded(season, records, False, user, _REOPENED))
        # Excluding a record closed its other warnings too.
        ids |= {pk for pk, record in excluded.all() if record in restored}
        _mark(season, sorted(ids), FlagStatus.OPEN, user, _REOPENED)
        review.end_reopened_habits(season, user)
        _check_again(season, kind, Journal(user))
        return Group(kind, doubts)


def _flags(season: Season, code: str, shown: Shown, *statuses: str) -> list[Doubt]:
    rows = season.flags.filter(code=code, status__in=statuses)
    every = map(Doubt._make, rows.values_list("pk", "version", "record"))
    return _unchanged([doubt for doubt in every if shown.has(doubt.pk, doubt.version)])


def _unchanged(doubts: list[Doubt]) -> list[Doubt]:
    if not doubts:
        raise conflict("already-decided", "These have all changed since the page was drawn.")
    return doubts


def _mark(season: Season, ids: list[int], status: str, user: User, reason: str) -> None:
    decided = {"reason": reason, "resolved_by": user, "resolved_at": timezone.now()}
    undecided = {"reason": "", "resolved_by": None, "resolved_at": None}
    fields = undecided if status == FlagStatus.OPEN else decided
    for start in range(0, len(ids), _AT_ONCE):
        rows: QuerySet[Flag] = season.flags.filter(pk__in=ids[start : start + _AT_ONCE])
        rows.update(status=status, version=F("version") + 1, **fields)
        log_in_bulk(rows, "~", user, reason)


def _as_they_stand(season: Season, code: str, ids: list[int]) -> Group:
    versions = dict(season.flags.filter(code=code).values_list("pk", "version"))
    return Group(code, [Doubt(pk, versions[pk]) for pk in ids if pk in versions])


def _move(season: Season, kind: str, shown: Shown, to: str, user: User, reason: str) -> Group:
    """Between held and discarded. Neither is in any estimate, but an estimate counts the held."""
    was = Outcome.HELD if to == Outcome.DISCARDED else Outcome.DISCARDED
    rows = season.held_rows if kind == HELD_ROWS else season.submissions
    moved = []
    for row in rows.filter(outcome=was):
        if shown.has(row.pk, _version(row)):
            row.outcome = to
            row.reason, row.resolved_by = ("", None) if to == Outcome.HELD else (reason, user)
            save(row, user, reason) if isinstance(row, HeldRow) else row.save()
            moved.append(Doubt(row.pk, _version(row)))
    group = Group(kind, _unchanged(moved))
    mark_changed(season, batch=True)
    return group


def _version(row: HeldRow | Submission) -> int:
    return row.version if isinstance(row, HeldRow) else row.revision


def _check_again(season: Season, code: str, journal: Journal) -> None:
    if ledgers := [ledger for ledger in LEDGERS.values() if code in ledger.checks]:
        for ledger in ledgers:
            review.refresh_findings(season, ledger.checks, ledger.findings(season), journal)
    else:
        flags.refresh_everything(season, journal)
        position_flags.refresh(season, journal)
