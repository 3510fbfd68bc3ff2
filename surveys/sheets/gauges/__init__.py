"""Gauge data from USGS and CDEC, as a plain sheet of daily means."""

from typing import NamedTuple

from surveys.sheets.gauges import cdec, usgs
from surveys.sheets.gauges.means import daily_means
from surveys.sheets.gauges.quantities import FLOW, TEMPERATURE, Quantity
from surveys.sheets.grid import decode
from surveys.sheets.problems import Problem
from surveys.sheets.workbook import is_packed
from surveys.sheets.writing import to_csv


class Daily(NamedTuple):
    sheet: bytes
    warnings: list[Problem]


def daily_flows(content: bytes) -> Daily | None:
    """None if the file is from neither service."""
    return _daily(content, FLOW)


def daily_temperatures(content: bytes) -> Daily | None:
    """None if the file is from neither service."""
    return _daily(content, TEMPERATURE)


def _daily(content: bytes, quantity: Quantity) -> Daily | None:
    text = "" if is_packed(content) else decode(content)[0].lstrip()
    is_json = text.startswith(("{", "["))
    download = usgs.read(text, quantity) if is_json else cdec.read(content, quantity)
    if download is None:
        return None
    means, warnings = daily_means(download)
    rows = [[day, station, round(mean, 2)] for (station, day), mean in sorted(means.items())]
    return Daily(to_csv([["date", "station", quantity.column], *rows]).encode(), warnings)
