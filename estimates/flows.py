"""A gauge's daily flows, as a reading for each survey period."""

from dataclasses import replace
from statistics import fmean

from surveys.models import Season
from surveys.sheets.histories import Histories
from surveys.sheets.problems import Problem


def with_gauged_flow(found: Histories, season: Season) -> Histories:
    """The crews' own readings stand, unless a gauge covers more periods. Sources are never mixed."""
    own = _covered(found.flow or [])
    if own == found.periods:
        return found
    periods = {period.number: period for period in season.periods.all()}
    spans = [(periods[n].start_date, periods[n].end_date) for n in found.numbers or ()]
    days = list(season.dailyflow_set.values_list("station", "date", "flow_cfs"))
    gauges: dict[str, list[float | None]] = {}
    for station in sorted({station for station, _, _ in days}):
        readings = [(day, flow) for name, day, flow in days if name == station]
        by_period = (
            [flow for day, flow in readings if start and start <= day <= (end or start)]
            for start, end in spans
        )
        gauges[station] = [fmean(flows) if flows else None for flows in by_period]
    fullest = max(gauges, key=lambda station: _covered(gauges[station]), default="")
    if _covered(gauges.get(fullest, [])) <= own:
        return found
    message = (
        f"Each period's flow is the mean of the daily flows{f' at {fullest}' if fullest else ''}."
    )
    notice = Problem("gauged-flow", message)
    return replace(found, flow=gauges[fullest], warnings=[*found.warnings, notice])


def _covered(readings: list[float | None]) -> int:
    return sum(reading is not None for reading in readings)
