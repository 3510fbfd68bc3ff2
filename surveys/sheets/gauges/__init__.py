"""Gauge data from USGS and CDEC, as a plain sheet of daily mean flows."""

from typing import NamedTuple

from surveys.sheets.gauges import cdec, usgs
from surveys.sheets.gauges.means import daily_means
from surveys.sheets.grid import decode
from surveys.sheets.problems import Problem
from surveys.sheets.workbook import is_packed
from surveys.sheets.writing import to_csv


class Flows(NamedTuple):
    sheet: bytes
    warnings: list[Problem]


def daily_flows(content: bytes) -> Flows | None:
    """None if the file is from neither service."""
    text = "" if is_packed(content) else decode(content)[0].lstrip()
    download = usgs.read(text) if text.startswith(("{", "[")) else cdec.read(content)
    if download is None:
        return None
    means, warnings = daily_means(download)
    rows = [[day, station, round(cfs, 2)] for (station, day), cfs in sorted(means.items())]
    return Flows(to_csv([["date", "station", "flow_cfs"], *rows]).encode(), warnings)
