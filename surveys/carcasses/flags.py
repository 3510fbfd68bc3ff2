"""Keep the review queue in step with the carcass records."""

from collections.abc import Collection, Iterable
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils.text import capfirst

from surveys import checks
from surveys.carcasses import loading
from surveys.carcasses.checking import protocol_of
from surveys.carcasses.loading import survey_places
from surveys.changes.journal import Journal
from surveys.checks import coverage
from surveys.checks.findings import Finding
from surveys.intake.plan.types import Plan
from surveys.models import Flag, FlagStatus, Season, Tally
from surveys.review import refresh_findings as refresh_findings
from surveys.review import resolve, sync
from surveys.seasons import reaches_of
from surveys.sheets.entries import CHOPPED, Entry, Place, first_sighting

_MOST_LISTED = 500


def refresh(plan: Plan[Entry], journal: Journal) -> None:
    """After a plan is saved: check again the fish that it touched, and the season."""
    season, matches = plan.season, plan.matches
    incoming = plan.incoming
    gone = {entry.uuid for entry in matches.removed if entry.uuid}
    if matches.changed or matches.removed:
        keys = {key for key in plan.fish if isinstance(key, str)}
        untagged = (entry.uuid for entry in incoming if entry.uuid and not entry.tag)
        groups = checks.group_by_fish(
            [*loading.by_tag(season, keys), *loading.by_uuid(season, untagged)]
        )
        _check(season, groups.values(), gone, journal)
    else:  # what was planned and checked is exactly what is now stored
        _flag(season, plan.fish.values(), plan.findings, gone, journal)

    corrected = gone | {new.uuid for _, new in matches.changed if new.uuid}
    for flag in about(season, corrected).filter(
        code__in=checks.READING_CODES, status=FlagStatus.OPEN
    ):
        if flag.record in corrected:
            resolve(
                flag, FlagStatus.FIXED, journal.reason or "The record was corrected.", journal.user
            )
    _close_traced_chops(plan, journal)
    by_row = {entry.row: entry for entry in incoming}
    doubts = {
        (problem.code, str(entry.uuid)): (
            entry.uuid,
            f"{capfirst(entry.describe())}: {problem.message}",
        )
        for problem in plan.warnings
        if problem.code in checks.READING_CODES and (entry := by_row.get(problem.row))
    }
    for old in matches.dropped:
        message = f"{capfirst(old.describe())}: a later version of its sheet does not have it."
        doubts["left-out-of-sheet", str(old.uuid)] = (old.uuid, message)
    known = about(season, {uuid for uuid, _ in doubts.values() if uuid})
    sync(season, doubts, [flag for flag in known if (flag.code, flag.subject) in doubts], journal)
    refresh_season(season, journal)


def _close_traced_chops(plan: Plan[Entry], journal: Journal) -> None:
    """A tagging may arrive after its recapture."""
    traced = {
        entry.uuid
        for sightings in plan.fish.values()
        if len(sightings) > 1 and first_sighting(sightings).action != CHOPPED
        for entry in sightings
        if entry.action == CHOPPED and entry.row is None
    }
    waiting = plan.season.flags.filter(code="untraced-chop", status=FlagStatus.OPEN)
    for flag in waiting if traced else ():
        if flag.record in traced:
            resolve(flag, FlagStatus.FIXED, "Its tagging arrived.", journal.user)


def refresh_fish(season: Season, entry: Entry, journal: Journal) -> None:
    refresh_each_fish(season, [entry], journal)


def refresh_each_fish(season: Season, entries: Collection[Entry], journal: Journal) -> None:
    untagged = (entry.uuid for entry in entries if entry.uuid and not entry.tag)
    sightings = loading.by_tag(season, (entry.key for entry in entries if entry.tag))
    sightings += loading.by_uuid(season, untagged)
    _check(season, checks.group_by_fish(sightings).values(), set(), journal)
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


def about(season: Season, records: set[UUID]) -> QuerySet[Flag]:
    """At least the flags on these records."""
    flags = season.flags.exclude(record=None)
    return flags.filter(record__in=records) if len(records) <= _MOST_LISTED else flags


def _check(
    season: Season, fish: Collection[list[Entry]], gone: set[UUID], journal: Journal
) -> None:
    protocol = protocol_of(season)
    findings = [finding for sightings in fish for finding in checks.check_fish(sightings, protocol)]
    _flag(season, fish, findings, gone, journal)


def _flag(
    season: Season,
    fish: Iterable[list[Entry]],
    findings: list[Finding],
    gone: set[UUID],
    journal: Journal,
) -> None:
    """Give these fish the flags of their findings, and no others."""
    found = {(f.code, str(f.entry.uuid)): (f.entry.uuid, f.message) for f in findings}
    records = gone | {entry.uuid for sightings in fish for entry in sightings if entry.uuid}
    flags = [flag for flag in about(season, records) if flag.record in records]
    stale = [flag.pk for flag in flags if flag.record in gone]
    for start in range(0, len(stale), _MOST_LISTED):
        Flag.objects.filter(pk__in=stale[start : start + _MOST_LISTED]).delete()
    sync(
        season,
        found,
        [f for f in flags if f.code in checks.CHECKS and f.record not in gone],
        journal,
    )
