"""One file of many years, shared among the seasons of a stream's run."""

from collections.abc import Callable
from datetime import date
from typing import Any, TypeAlias

from surveys.imports.base import remembered
from surveys.imports.report import Report, rows_in
from surveys.intake.records import stops_reading
from surveys.intake.rows import shape_rows
from surveys.intake.rows.choosing import OTHER_SEASONS, season_year
from surveys.ledgers.base import Ledger
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Season
from surveys.seasons import start_season
from surveys.sheets.account import Fate, RowGroup
from surveys.sheets.columns import Reading
from surveys.sheets.escapemr import File
from surveys.sheets.problems import InputError, Problem, refusal
from surveys.sheets.sheet import Sheet

Reported: TypeAlias = dict[str, Any]
_ANOTHER_YEAR = (Fate.LEFT_OUT, "another year")


def import_each(
    model: Season,
    kind: str,
    file: File,
    reading: Reading,
    create: bool,
    into: Callable[[Season], Reported],
) -> Reported:
    """The reports of `into` for each year, as one. It stops at the first year with errors."""
    ledger = LEDGERS.get(kind)
    if not (ledger and ledger.many_seasons):
        kinds = ", ".join(kind for kind, each in LEDGERS.items() if each.many_seasons)
        raise refusal("bad-option", f"Only these kinds are shared among years: {kinds}.")
    sheet = ledger.open(file.content, remembered(reading, model, kind))
    years = years_in(ledger, sheet, model.run)
    if stopping := [problem for problem in sheet.errors if stops_reading(problem, sheet)]:
        raise InputError(*stopping)
    if not years:
        raise refusal(OTHER_SEASONS, f"The file has no rows for the {model.run} run.")
    reports = []
    for year in years:
        season, is_new = _season_of(model, year, create)
        report = into(season)
        if report["errors"]:
            return report
        reports.append(report | {"creates": [season.slug] * is_new + report["creates"]})
    return _as_one(reports)


def years_in(ledger: Ledger, sheet: Sheet, run: str) -> list[int]:
    """The years of the seasons of this run that have rows in the sheet."""
    texts = {
        tuple(sheet.text_of(row, name) for name in ("year", "date", "run"))
        for row in shape_rows(ledger, sheet)
    }
    found = {
        (sheet.value_of("year", year), sheet.value_of("date", day))
        for year, day, its_run in texts
        if "run" not in ledger.belongs_by or sheet.value_of("run", its_run) in (None, run)
    }
    is_calendar = all(day.year == year for year, day in found if year and day)
    return sorted(
        {
            _year_of(day, run) if day and (is_calendar or not year) else season_year(year, run)
            for year, day in found
            if year or day
        }
    )


def _year_of(day: date, run: str) -> int:
    spans = {year: Season(run=run, year=year).days for year in range(day.year - 1, day.year + 2)}
    return next(year for year, (first, last) in spans.items() if first <= day <= last)


def _as_one(reports: list[Reported]) -> Reported:
    """A row is left out only if every year left it out."""
    fates: dict[int, tuple[Fate, str]] = {}
    for group in (group for report in reports for group in report["account"]["rows"]):
        fate = Fate(group["fate"]), group["reason"]
        if fate[0] is not Fate.LEFT_OUT:
            fates |= dict.fromkeys(rows_in(group), fate)
        else:
            fates |= {
                row: fate
                for row in rows_in(group)
                if fates.get(row, _ANOTHER_YEAR) == _ANOTHER_YEAR
            }
    groups: dict[tuple[Fate, str], list[int]] = {}
    for row, fate in sorted(fates.items()):
        groups.setdefault(fate, []).append(row)
    whole = Report(rows=[RowGroup(*fate, tuple(rows)) for fate, rows in groups.items()]).to_dict()
    for name in ("added", "unchanged", "changed", "removed", "differences", "creates"):
        whole[name] = sum((report[name] for report in reports), type(whole[name])())
    warnings = {str(w): w for r in reports for w in r["warnings"] if w["code"] != OTHER_SEASONS}
    whole["warnings"] = list(warnings.values())
    if left := whole["left_out"]:
        message = f"{left:,} rows were left out of every year. The account says why."
        whole["warnings"].append(Problem(OTHER_SEASONS, message).to_dict())
    whole["account"]["columns"] = reports[0]["account"]["columns"]
    return whole | {
        "warning_count": len(whole["warnings"]),
        "ignored_columns": reports[0]["ignored_columns"],
    }


def _season_of(model: Season, year: int, create: bool) -> tuple[Season, bool]:
    stream = model.stream
    if found := stream.seasons.filter(species=model.species, run=model.run, year=year).first():
        return found, False
    if not create:
        raise refusal("unknown-season", f"The file has rows for {year}, which has no season yet.")
    name = stream.name
    return start_season(stream.program, name, model.run, year, species=model.species), True
