"""Keep the review queue in step with the records."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.text import capfirst

from surveys import checks
from surveys.carcasses import loading
from surveys.carcasses.plan import Plan, protocol_of, survey_places
from surveys.changes.journal import Journal
from surveys.changes.writing import log_in_bulk, save
from surveys.checks import coverage
from surveys.models import Flag, FlagStatus, Season, Tally, User
from surveys.seasons import reaches_of
from surveys.sheets.entries import Entry, Place

_MOST_LISTED = 500


def refresh(plan: Plan, journal: Journal) -> None:
    """After a plan is saved: check again the fish that it touched, and the season."""
    season, matches = plan.season, plan.matches
    incoming = [*matches.added, *(new for _, new in matches.changed)]
    gone = {entry.uuid for entry in matches.removed if entry.uuid}
    if matches.changed or matches.removed:
        keys = {key for key in plan.fish if isinstance(key, str)}
        untagged = (entry.uuid for entry in incoming if entry.uuid and not entry.tag)
        groups = checks.group_by_fish(
            [*loading.by_tag(season, keys), *loading.by_uuid(season, untagged)]
        )
    else:
        groups = plan.fish  # what was planned is exactly what is now stored
    _check(season, groups.values(), gone, journal)

    corrected = gone | {new.uuid for _, new in matches.changed if new.uuid}
    for flag in _about(season, corrected).filter(
        code__in=checks.READING_CODES, status=FlagStatus.OPEN
    ):
        if flag.record in corrected:
            resolve(
                flag, FlagStatus.FIXED, journal.reason or "The record was corrected.", journal.user
            )
    by_row = {entry.row: entry for entry in incoming}
    doubts = {
        (problem.code, str(entry.uuid)): (
            entry.uuid,
            f"{capfirst(entry.describe())}: {problem.message}",
        )
        for problem in plan.warnings
        if problem.code in checks.READING_CODES and (entry := by_row.get(problem.row))
    }
    known = _about(season, {uuid for uuid, _ in doubts.values() if uuid})
    _sync(season, doubts, [flag for flag in known if (flag.code, flag.subject) in doubts], journal)
    refresh_season(season, journal)


def refresh_fish(season: Season, entry: Entry, journal: Journal) -> None:
    uuids = [entry.uuid] if entry.uuid else []
    sightings = loading.by_tag(season, [entry.key]) if entry.tag else loading.by_uuid(season, uuids)
    _check(season, [sightings], set(), journal)
    refresh_season(season, journal)


def refresh_everything(season: Season, journal: Journal) -> None:
    entries = loading.whole_season(season)
    alive = {entry.uuid for entry in entries}
    gone = set(season.flags.exclude(record=None).values_list("record", flat=True)) - alive
    _check(season, checks.group_by_fish(entries).values(), {uuid for uuid in gone if uuid}, journal)
    refresh_season(season, journal)


def refresh_season(season: Season, journal: Journal) -> None:
    coloured = Tally.objects.filter(
        Q(action="tagged") | Q(tagged_in__isnull=False), season=season, excluded=False
    )
    sources = (
        Tally.objects.filter(season=season, excluded=False, survey__isnull=False)
        .values_list(
            "period__number", "survey__date", "survey__reach__code", "survey__crew", "upload"
        )
        .distinct()
    )
    findings = [
        *coverage.missed_reaches(
            survey_places(season), [reach.code for reach in reaches_of(season)]
        ),
        *coverage.excess_recoveries(loading.tallies(coloured)),
        *coverage.two_sources(
            (Place(period, day, reach or "", crew), upload is not None)
            for period, day, reach, crew, upload in sources
        ),
    ]
    refresh_findings(season, checks.SEASON_CODES, findings, journal)


def refresh_findings(
    season: Season, codes: Iterable[str], findings: Iterable[tuple[str, str, str]], journal: Journal
) -> None:
    """For checks on no single carcass. Each finding is a code, a subject and a message."""
    found = {(code, subject): (None, message) for code, subject, message in findings}
    _sync(season, dict(found), season.flags.filter(code__in=codes), journal)


def resolve(flag: Flag, status: str, reason: str, user: User | None) -> None:
    flag.status, flag.reason, flag.resolved_by, flag.resolved_at = (
        status,
        reason,
        user,
        timezone.now(),
    )
    save(flag, user, reason)


def _about(season: Season, records: set[UUID]) -> QuerySet[Flag]:
    """At least the flags on these records."""
    flags = season.flags.exclude(record=None)
    return flags.filter(record__in=records) if len(records) <= _MOST_LISTED else flags


def _check(season: Season, fish: Iterable[list[Entry]], gone: set[UUID], journal: Journal) -> None:
    protocol = protocol_of(season)
    found: dict[tuple[str, str], tuple[UUID | None, str]] = {}
    records = set(gone)
    for sightings in fish:
        records.update(entry.uuid for entry in sightings if entry.uuid)
        for finding in checks.check_fish(sightings, protocol):
            found[finding.code, str(finding.entry.uuid)] = (finding.entry.uuid, finding.message)
    flags = [flag for flag in _about(season, records) if flag.record in records]
    stale = [flag.pk for flag in flags if flag.record in gone]
    for start in range(0, len(stale), _MOST_LISTED):
        Flag.objects.filter(pk__in=stale[start : start + _MOST_LISTED]).delete()
    _sync(
        season,
        found,
        [f for f in flags if f.code in checks.CHECKS and f.record not in gone],
        journal,
    )


def _sync(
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
    if made := Flag.objects.bulk_create(new, batch_size=2000):
        log_in_bulk(season.flags.filter(pk__gte=made[0].pk), "+", journal.user, journal.reason)
