"""Daily flow at a gauge."""

from surveys.ledgers import columns as c
from surveys.ledgers.base import Ledger, Values
from surveys.models import DailyFlow
from surveys.sheets.columns import Column, Reading
from surveys.sheets.gauges import daily_flows
from surveys.sheets.sheet import Sheet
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
        Column("station", "Station", short_text, "gauge gage site siteno"),
        Column("flow_cfs", "Mean flow (cfs)", between(-100_000, 1e6), "flow dischargecfs cfs"),
        c.COMMENT,
    )
    needs = ("date", "flow_cfs")
    key = ("date", "station")
    many_seasons = True

    def tidy(self, values: Values) -> list[Values]:
        return [values] if "flow_cfs" in values else []

    def open(self, content: bytes, reading: Reading) -> Sheet:
        if (found := daily_flows(content)) is None:
            return super().open(content, reading)
        sheet = Sheet(found.sheet, self.layout)
        sheet.warnings += found.warnings
        return sheet
