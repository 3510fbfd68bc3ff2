"""A stored season's carcass data, as the methods take them and as a run keeps them."""

from typing import Any

from estimates.conversion import from_histories as from_histories
from estimates.conversion import from_table as from_table
from estimates.conversion import is_adult as is_adult  # its released address
from estimates.flows import with_gauged_flow
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.table import RecoveryTable, SeasonData
from surveys import models
from surveys.carcasses.histories import season_histories
from surveys.quick_reads import once_a_page
from surveys.sheets.problems import some


@once_a_page
def has_records(season: models.Season) -> bool:
    return season.encounter_set.exists() or season.tally_set.exists()


def find_table(season: models.Season, name: str = "") -> models.RecoveryTable | None:
    """The table to estimate from, or None for the season's carcass records."""
    tables = list(season.recoverytable_set.all())
    if not name and (not tables or has_records(season)):
        return None
    fitting = (
        [t for t in tables if t.name == name]
        if name
        else [t for t in tables if t.is_whole_run] or tables
    )
    if len(fitting) != 1:
        raise EstimateError(
            "which-table", f"Choose one of the season's tables: {some(tables) or 'it has none'}."
        )
    return fitting[0]


def from_season(season: models.Season, table: str = "") -> SeasonData:
    found = find_table(season, table)
    if found is not None:
        return from_table(found.rows)
    if not has_records(season) and season.livecount_set.exists():
        raise EstimateError(
            "only-live-counts",
            "The season has live counts, and no carcass records.",
            "Choose a live-count method on the Estimate tab, or give the command --survey-life.",
        )
    return from_histories(with_gauged_flow(season_histories(season, sample_numbers=False), season))


def freeze(data: SeasonData) -> dict[str, Any]:
    return {"kind": "carcasses" if isinstance(data, Carcasses) else "table", **data.to_dict()}


def thaw(frozen: dict[str, Any]) -> SeasonData:
    return (
        Carcasses.from_dict(frozen)
        if frozen["kind"] == "carcasses"
        else RecoveryTable.from_dict(frozen)
    )
