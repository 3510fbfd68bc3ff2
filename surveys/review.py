"""The review queue: open a flag for each doubt, and close it when the doubt is gone."""

from collections.abc import Iterable
from uuid import UUID

from django.utils import timezone

from surveys.changes.journal import Journal
from surveys.changes.writing import log_in_bulk, save
from surveys.checks import HABITS
from surveys.models import Flag, FlagStatus, Outcome, Season, User
from surveys.quick_reads import Counts, once_a_page

EVERY_RECORD = "*"  # the subject of a flag that accepts a habit for the whole season


_waiting = once_a_page(
    Counts(
        lambda season: [
            season.flags.filter(status=FlagStatus.OPEN),
            season.held_rows.filter(outcome=Outcome.HELD),
            season.submissions.filter(outcome=Outcome.HELD),
        ]
    )
)


def count_flagged(season: Season) -> int:
    return _waiting(season)[0]


def count_held(season: Season) -> int:
    """Rows of sheets, and records from devices, that wait in the review queue."""
    return sum(_waiting(season)[1:])


def count_open(season: Season) -> int:
    """Everything that waits for a biologist."""
    return sum(_waiting(season))


def accept_habit(season: Season, code: str, user: User, reason: str) -> Flag:
    """Warnings of this kind that come later are accepted as they arrive."""
    own = {"season": season, "code": code, "subject": EVERY_RECORD}
    flag = Flag.objects.filter(**own).first() or Flag(**own)
    flag.message = "Every further warning of this kind, this season."
    resolve(flag, FlagStatus.ACCEPTED, reason, user)
    return flag


def end_reopened_habits(season: Season, user: User) -> None:
    """A habit is no doubt in itself, so once it is reopened there is nothing left to decide."""
    for flag in season.flags.filter(subject=EVERY_RECORD, status=FlagStatus.OPEN):
        resolve(flag, FlagStatus.FIXED, "No longer accepted as they arrive.", user)


def accepted_habits(season: Season) -> dict[str, Flag]:
    flags = season.flags.filter(code__in=HABITS, subject=EVERY_RECORD, status=FlagStatus.ACCEPTED)
    return {flag.code: flag for flag in flags}


def refresh_findings(
    season: Season, codes: Iterable[str], findings: Iterable[tuple[str, str, str]], journal: Journal
) -> None:
    """For checks on no single carcass. Each finding is a code, a subject and a message."""
    found = {(code, subject): (None, message) for code, subject, message in findings}
    sync(season, dict(found), season.flags.filter(code__in=codes), journal)


def resolve(flag: Flag, status: str, reason: str, user: User | None) -> None:
    flag.status, flag.reason, flag.resolved_by, flag.resolved_at = (
        status,
        reason,
        user,
        timezone.now(),
    )
    save(flag, user, reason)


def sync(
    season: Season,
    found: dict[tuple[str, str], tuple[UUID | None, str]],
    flags: Iterable[Flag],
    journal: Journal,
) -> None:
    """Close flags that no longer hold, and open new ones. A decision lasts while the facts do."""
    for flag in flags:
        finding = found.pop((flag.code, flag.subject), None)
        if finding is None:
            if flag.status == FlagStatus.OPEN:
                resolve(
                    flag,
                    FlagStatus.FIXED,
                    journal.reason or "Later records settled it.",
                    journal.user,
                )
        elif finding[1] != flag.message or flag.status in (FlagStatus.FIXED, FlagStatus.EXCLUDED):
            flag.message, flag.status, flag.reason = finding[1], FlagStatus.OPEN, ""
            flag.resolved_by = flag.resolved_at = None
            save(flag, journal.user, journal.reason)
    new = [
        Flag(season=season, code=code, subject=subject, record=record, message=message)
        for (code, subject), (record, message) in found.items()
    ]
    habits = accepted_habits(season) if any(flag.code in HABITS for flag in new) else {}
    for flag in new:
        if habit := habits.get(flag.code):
            flag.status, flag.reason = FlagStatus.ACCEPTED, habit.reason
            flag.resolved_by_id, flag.resolved_at = habit.resolved_by_id, timezone.now()
    if made := Flag.objects.bulk_create(new, batch_size=2000):
        log_in_bulk(season.flags.filter(pk__gte=made[0].pk), "+", journal.user, journal.reason)
