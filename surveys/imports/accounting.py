"""Close a sheet's account: give each row that reached the plan its fate, and check that all add up."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from surveys.carcasses import flags
from surveys.changes.journal import Journal
from surveys.imports.holding import Holding
from surveys.imports.report import Report
from surveys.intake.plan.types import Plan
from surveys.intake.sources.source import Source
from surveys.models import SeasonReach, Upload
from surveys.sheets.account import Fate

EmptyFate: TypeAlias = Callable[[Any], tuple[Fate, str]]


def close(
    source: Source, plan: Plan[Any], report: Report, holding: Holding, empty_fate: EmptyFate
) -> None:
    """Raises UnbalancedError, which stops the import, if a row has no fate or has two."""
    account, errors = source.account, report.all_errors
    faulty = {p.row for p in errors if p.row and p.code != "ambiguous-overlap"} & account.unsettled
    account.enter(faulty, Fate.REFUSED, "it has an error")
    account.enter(
        filter(None, holding.held.keys() - faulty), Fate.HELD, "to be mended under Review"
    )
    if plan.matches.doubts or source.is_stopped:
        account.enter(sorted(account.unsettled), Fate.REFUSED, "waiting for an answer")
    else:
        for (fate, reason), rows in _fates(plan, empty_fate, faulty).items():
            account.enter(rows, fate, reason)
    account.check()
    report.rows, report.newly_held = account.groups(), len(holding.newly_held)
    report.held_for = sorted({problem.code for each in holding.held.values() for problem in each})
    report.added, report.unchanged = account.count(Fate.ADDED), account.count(Fate.UNCHANGED)


def _fates(
    plan: Plan[Any], empty_fate: EmptyFate, faulty: set[int]
) -> dict[tuple[Fate, str], set[int]]:
    """A row can give several records. It takes the first of these fates that any of them has."""
    kind, matches = plan.kind, plan.matches
    by_fate: list[tuple[tuple[Fate, str], Iterable[Any]]] = [
        ((Fate.ADDED, ""), plan.added),
        ((Fate.CORRECTED, ""), (new for _, new in plan.changed)),
        ((Fate.UNCHANGED, ""), plan.unchanged),
        ((Fate.LEFT_OUT, "removed since it first came"), matches.withdrawn),
        ((Fate.LEFT_OUT, "a total of stored rows"), matches.day_totals),
        *((empty_fate(r), [r]) for r in plan.placed if kind.says_nothing_found(r)),
    ]
    fates: dict[tuple[Fate, str], set[int]] = {}
    settled = set(faulty)
    for fate, records in by_fate:
        rows = {row for record in records for row in kind.rows_of(record)} - settled
        fates.setdefault(fate, set()).update(rows)
        settled |= rows
    return fates


def drop_unused_reaches(plan: Plan[Any], upload: int, journal: Journal) -> None:
    """A misreading may have made a reach called “Total”, which would be missed in every period."""
    made = Upload.objects.values_list("journal", flat=True).get(pk=upload).get("rows", [])
    label = SeasonReach._meta.label_lower
    keys = [row["pk"] for row in made if row["model"] == label and row["before"] is None]
    for use in SeasonReach.objects.filter(pk__in=keys):
        if not use.in_use:
            journal.delete(use)
    flags.refresh_season(plan.season, journal)
