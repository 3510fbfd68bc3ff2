"""Daily flow at a gauge."""

from surveys.ledgers import common_columns as c
from surveys.ledgers.base import Ledger, Values
from surveys.ledgers.checking import GRACE
from surveys.models import DailyFlow, Season
from surveys.sheets.columns import Column, name_column
from surveys.sheets.gauges import daily_flows
from surveys.sheets.gauges.readings import NO_DATA
from surveys.sheets.problems import Problem
from surveys.sheets.values import between
from surveys.sheets.values import label as short_text


class DailyFlows(Ledger):
    kind = "flows"
    label = "Daily flow"
    group = "Conditions"
    intro = "Upload a USGS daily-values reply (JSON), a CDEC CSV, or a sheet of dates and flows."
    model = DailyFlow
    columns = (
        c.DATE,
        name_column("station", "Station", short_text, "gauge gage site siteno"),
        Column("flow_cfs", "Mean flow (cfs)", between(-100_000, 1e6), "flow dischargecfs cfs"),
        c.COMMENT,
    )
    needs = ("date", "flow_cfs")
    key = ("date", "station")
    total_label = "Days of flow"
    belongs_by = ("year",)
    many_seasons = True

    def days_beyond(self, season: Season) -> int:
        """The last redds' fry are still in the gravel when the season ends."""
        return GRACE.days if season.reddsighting_set.exists() else 0

    def tidy(self, values: Values) -> list[Values]:
        has_reading = "flow_cfs" in values and values["flow_cfs"] not in NO_DATA
        return [values] if has_reading else []

    def as_sheet(self, content: bytes) -> tuple[bytes, list[Problem]] | None:
        found = daily_flows(content)
        return found and (found.sheet, found.warnings)
