"""One file shared among a stream's seasons in a single step, as the command does it."""

from collections.abc import Callable, Collection
from typing import Any, TypeAlias

from surveys.imports.importers import KINDS
from surveys.imports.other_seasons import YEARS, among, season_for, seasons_in
from surveys.imports.reading import open_file
from surveys.imports.report import Report, rows_in
from surveys.imports.sheets import SheetImporter
from surveys.intake.rows.choosing import OTHER_SEASONS, OTHER_SPECIES
from surveys.intake.seasons import scope_of
from surveys.models import Season
from surveys.sheets.account import Fate, RowGroup
from surveys.sheets.columns import Reading
from surveys.sheets.escapemr import File
from surveys.sheets.problems import InputError, Problem, refusal

Reported: TypeAlias = dict[str, Any]
_ELSEWHERE = (OTHER_SEASONS, OTHER_SPECIES)


def import_each(
    model: Season,
    kind: str,
    file: File,
    reading: Reading,
    create: bool,
    into: Callable[[Season], Reported],
    shared_among: Collection[str] = (YEARS,),
) -> Reported:
    """The reports of `into` for each season, as one. It stops at the first season with errors."""
    sharable = {
        name: importer.of
        for name, importer in KINDS.items()
        if issubclass(importer, SheetImporter) and importer.of.many_seasons
    }
    if kind not in sharable:
        raise refusal(
            "bad-option", f"Only these kinds are shared among seasons: {', '.join(sharable)}."
        )
    of = sharable[kind]
    scope = scope_of(model, of, YEARS in shared_among)
    source = open_file(of, file.content, reading.grouped(), model, scope).source
    source.gather()
    if stopping := [p for p in source.errors if source.stops(p) and p.code not in _ELSEWHERE]:
        raise InputError(*map(source.placed, stopping))
    if not (keys := among(seasons_in(of, source, model), model, shared_among)):
        raise refusal(OTHER_SEASONS, f"The file has no rows for the {model.run} run.")
    reports = []
    for key in keys:
        season, is_new = season_for(key, model, create)
        report = into(season)
        if report["errors"]:
            return report
        reports.append(report | {"creates": [season.slug] * is_new + report["creates"]})
    return _as_one(reports)


def _fates(reports: list[Reported]) -> list[RowGroup]:
    """A row is left out only if every season left it out, and for a reason other than the year."""

    def weight(fate: tuple[Fate, str]) -> tuple[bool, bool]:
        return fate[0] is not Fate.LEFT_OUT, fate[1] != "another year"

    fates: dict[tuple[str, int], tuple[Fate, str]] = {}
    for group in (group for report in reports for group in report["account"]["rows"]):
        fate = Fate(group["fate"]), group["reason"]
        for row in ((group["file"], number) for number in rows_in(group)):
            fates[row] = max(fates.get(row, fate), fate, key=weight)
    groups: dict[tuple[Fate, str, str], list[int]] = {}
    for (table, number), fate in sorted(fates.items()):
        groups.setdefault((*fate, table), []).append(number)
    return [RowGroup(fate, why, tuple(rows), table) for (fate, why, table), rows in groups.items()]


def _as_one(reports: list[Reported]) -> Reported:
    whole = Report(rows=_fates(reports)).to_dict()
    for name in ("added", "unchanged", "changed", "removed", "differences", "creates"):
        whole[name] = sum((report[name] for report in reports), type(whole[name])())
    warnings = {str(w): w for r in reports for w in r["warnings"] if w["code"] not in _ELSEWHERE}
    whole["warnings"] = list(warnings.values())
    if left := whole["left_out"]:
        message = f"{left:,} rows were left out of every season. The account says why."
        whole["warnings"].append(Problem(OTHER_SEASONS, message).to_dict())
    whole["account"] |= {name: reports[0]["account"][name] for name in ("columns", "tables")}
    return whole | {
        "warning_count": len(whole["warnings"]),
        "ignored_columns": reports[0]["ignored_columns"],
        "profiles": reports[0]["profiles"],
    }
