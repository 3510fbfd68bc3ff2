"""Gauge data from USGS and CDEC, as a plain sheet of daily mean flows."""

import json
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from statistics import fmean
from typing import Any, NamedTuple

from surveys.sheets.columns import Column, Layout
from surveys.sheets.dates import parse_date
from surveys.sheets.grid import decode
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import label, number, simplified, words
from surveys.sheets.workbook import is_workbook
from surveys.sheets.writing import to_csv

_DISCHARGE, _DAILY_MEAN = "00060", "00003"  # USGS's parameter and statistic
_CFS_PER_UNIT = {"cfs": 1, "ft3s": 1, "cms": 35.3147, "m3s": 35.3147}
_NO_DATA = (-9997, -9998, -9999, -999999)
_CDEC = Layout(
    columns=(
        Column("station_id", "Station", label),
        Column("sensor_number", "Sensor", label),
        Column("date_time", "Date and time", parse_date),
        Column("value", "Value", words(40)),
        Column("units", "Units", words(20)),
    ),
    required=(("station_id",), ("date_time",), ("value",), ("units",)),
)


class Flows(NamedTuple):
    sheet: bytes
    warnings: list[Problem]


class _Reading(NamedTuple):
    station: str
    sensor: str
    day: date
    value: float | None
    unit: str


def daily_flows(content: bytes) -> Flows | None:
    """None if the file is from neither service."""
    text = "" if is_workbook(content) else decode(content)[0].lstrip()
    if text.startswith(("{", "[")):
        try:
            return _by_day(list(_usgs(json.loads(text))))
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise refusal("unreadable", "This is not a USGS daily-values reply.") from None
    sheet = Sheet(content, _CDEC)
    return _by_day(list(_cdec(sheet))) if {"date_time", "value"} <= sheet.positions.keys() else None


def _usgs(reply: Any) -> Iterator[_Reading]:
    if "features" in reply:
        for found in (feature["properties"] for feature in reply["features"]):
            if (found["parameter_code"], found["statistic_id"]) == (_DISCHARGE, _DAILY_MEAN):
                station, day = found["monitoring_location_id"], parse_date(found["time"])
                yield _Reading(station, "", day, _flow(found["value"]), found["unit_of_measure"])
        return
    for series in reply["value"]["timeSeries"]:  # the older WaterML service
        agency, site, parameter, statistic = series["name"].split(":")
        if (parameter, statistic) == (_DISCHARGE, _DAILY_MEAN):
            for found in series["values"][0]["value"]:
                day, unit = parse_date(found["dateTime"]), series["variable"]["unit"]["unitCode"]
                yield _Reading(f"{agency}-{site}", "", day, _flow(found["value"]), unit)


def _cdec(sheet: Sheet) -> Iterator[_Reading]:
    for row, found in [] if sheet.errors else sheet.records():
        try:
            text = found.get("value", "")
            value = None if text.upper() in ("BRT", "ART", "M") else _flow(text)  # off the rating
            station, sensor = found.get("station_id", ""), found.get("sensor_number", "")
            yield _Reading(station, sensor, found["date_time"], value, found.get("units", ""))
        except KeyError:
            sheet.error("missing-value", "The row has no date.", row, "date_time")
        except ValueError as error:
            sheet.error("bad-value", str(error), row, "value")
    if sheet.errors:
        raise InputError(*sheet.errors)


def _flow(value: object) -> float | None:
    return None if value in (None, "") or (flow := number(str(value))) in _NO_DATA else flow


def _by_day(readings: list[_Reading]) -> Flows:
    flows = [reading for reading in readings if simplified(reading.unit) in _CFS_PER_UNIT]
    days: dict[tuple[str, date], list[float]] = defaultdict(list)
    for station, _, day, value, unit in flows:
        days[station, day] += [] if value is None else [value * _CFS_PER_UNIT[simplified(unit)]]
    if not any(days.values()):
        raise refusal("no-flows", "The file has no daily mean flow, in cfs or m³/s.")
    if len({(flow.station, flow.sensor) for flow in flows}) > len({f.station for f in flows}):
        raise refusal("which-sensor", "A station has several flow sensors. Download just one.")
    warnings = []
    if empty := sorted(day for (_, day), values in days.items() if not values):
        warnings.append(Problem("missing-flow", f"These days have no flow: {some(empty)}."))
    if others := len(readings) - len(flows):
        warnings.append(Problem("ignored-rows", f"{others:,} readings are not flows."))
    rows = [[day, station, round(fmean(v), 2)] for (station, day), v in sorted(days.items()) if v]
    return Flows(to_csv([["date", "station", "flow_cfs"], *rows]).encode(), warnings)
