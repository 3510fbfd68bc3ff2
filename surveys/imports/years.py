"""One file of many years, shared among the seasons of a stream's run."""

from collections.abc import Callable
from typing import Any, TypeAlias

from surveys.imports.base import Report, remembered
from surveys.ledgers.kinds import LEDGERS
from surveys.ledgers.reading import OTHER_SEASONS, years_in
from surveys.models import Season
from surveys.seasons import start_season
from surveys.sheets.columns import Reading
from surveys.sheets.escapemr import File
from surveys.sheets.problems import InputError, Problem, refusal

Reported: TypeAlias = dict[str, Any]
_COUNTS = ("added", "unchanged", "changed", "removed")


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
    years = [] if sheet.errors else years_in(ledger, sheet, model.run)
    if sheet.errors:
        raise InputError(*sheet.errors)
    if not years:
        raise refusal(OTHER_SEASONS, f"The file has no rows for the {model.run} run.")
    whole = Report().to_dict()
    for year in years:
        season, is_new = _season_of(model, year, create)
        report = into(season)
        if report["errors"]:
            return report
        for name in (*_COUNTS, "differences"):
            whole[name] += report[name]
        whole["creates"] += [season.slug] * is_new + report["creates"]
        whole["warnings"] += [
            w
            for w in report["warnings"]
            if w["code"] != OTHER_SEASONS and w not in whole["warnings"]
        ]
    if left := sheet.size - sum(whole[name] for name in _COUNTS[:3]):
        message = f"{left:,} rows are blank or of another run, and were left out."
        whole["warnings"].append(Problem(OTHER_SEASONS, message).to_dict())
    return whole | {"warning_count": len(whole["warnings"]), "ignored_columns": sheet.ignored}


def _season_of(model: Season, year: int, create: bool) -> tuple[Season, bool]:
    stream = model.stream
    if found := stream.seasons.filter(species=model.species, run=model.run, year=year).first():
        return found, False
    if not create:
        raise refusal("unknown-season", f"The file has rows for {year}, which has no season yet.")
    name = stream.name
    return start_season(stream.program, name, model.run, year, species=model.species), True
