"""The CSV of the California Data Exchange Center, as downloaded or saved again by a spreadsheet."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import islice
from typing import NamedTuple

from surveys.sheets.dates import orders_that_fit, parse_date
from surveys.sheets.gauges.quantities import FLOW, Quantity
from surveys.sheets.gauges.readings import NO_DATA, Download, OffScale, Reading
from surveys.sheets.grid import Grid, Row, read_grids
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.values import clock, is_unknown, label, number, simplified

_MOST_ROWS = 250_000
_TITLE_ROWS = 30
_RIVER_FLOW, _DAILY_MEAN_FLOW = "20", "41"
_OFF_SCALE_VALUES = {
    "ART": OffScale.ABOVE,
    "-9997": OffScale.ABOVE,
    "BRT": OffScale.BELOW,
    "-9998": OffScale.BELOW,
}
_OFF_SCALE_FLAGS = _OFF_SCALE_VALUES | {"A": OffScale.ABOVE, "B": OffScale.BELOW}
_FAULTY_FLAGS = {"N", "V"}  # an error in the data, and out of the valid range
_ROUTINE_FLAGS = {"", "R", "O", "S"}  # revised, a new rating table, and a new shift
_TIME = re.compile(r"[ T](\d{4}|\d{1,2}:\d\d(:\d\d)?( ?[AP]M)?)$", re.IGNORECASE)


class _Line(NamedTuple):
    """The fields after `row` are named as the headers are."""

    row: int
    station_id: str
    duration: str
    sensor_number: str
    date_time: str
    value: str
    data_flag: str
    units: str


def read(content: bytes, quantity: Quantity = FLOW) -> Download | None:
    """None if the file is not CDEC's."""
    tables = [(grid, header) for grid in read_grids(content) if (header := _header(grid))]
    if not tables:
        return None
    download = Download(
        quantity, "Download just one sensor and duration, or delete the other rows."
    )
    lines = [line for grid, header in tables for line in _lines(grid, header)]
    wanted = []
    for line in lines:
        if quantity.is_cdec_sensor(line.sensor_number, line.units) and line.duration.upper() != "M":
            wanted.append(line)
        else:
            kind = "monthly, " if line.duration.upper() == "M" else ""
            download.ignored[f"sensor {line.sensor_number} ({kind}{line.units or 'no unit'})"] += 1
    if quantity is FLOW:
        _check_sensors(wanted)
    download.readings = _readings(wanted, quantity)
    download.warnings = [warning for grid, _ in tables for warning in grid.warnings]
    return download


def _header(grid: Grid) -> Row | None:
    top = islice(grid.rows(), _TITLE_ROWS)
    return next((r for r in top if {"datetime", "value"} <= set(map(simplified, r.cells))), None)


def _lines(grid: Grid, header: Row) -> Iterator[_Line]:
    names = [simplified(cell) for cell in header.cells]
    for needed in ("STATION_ID", "UNITS"):
        if simplified(needed) not in names:
            raise refusal(
                "missing-column", f"CDEC's file needs its {needed} column.", header.number
            )
    fields = [simplified(field) for field in _Line._fields[1:]]
    places = [names.index(field) if field in names else len(names) for field in fields]
    for row, cells in grid.rows(_MOST_ROWS):
        if row <= header.number or cells == header.cells:
            continue
        if len(cells) > len(names):
            raise refusal(
                "extra-cells", "This row has more cells than the header. Is a comma astray?", row
            )
        yield _Line(row, *(cells[place] if place < len(cells) else "" for place in places))


def _check_sensors(lines: list[_Line]) -> None:
    """Sensors 20 and 41 measure the same flow. Others, such as a reservoir's inflow, do not."""
    sensors: dict[str, set[str]] = {}
    for line in lines:
        sensors.setdefault(line.station_id.upper(), set()).add(line.sensor_number)
    for station, numbers in sensors.items():
        if len(numbers) > 1 and numbers != {_RIVER_FLOW, _DAILY_MEAN_FLOW}:
            raise refusal(
                "which-sensor",
                f"{station} has several flow sensors ({some(sorted(numbers))}). Download just one, "
                f"with SensorNums= and its number. The river's flow is 20, and its daily mean 41.",
            )


def _readings(lines: list[_Line], quantity: Quantity) -> list[Reading]:
    order = _date_order(lines)
    readings, errors = [], []
    for line in lines:
        try:
            readings.append(_reading(line, order, quantity))
        except ValueError as error:
            errors.append(Problem("bad-value", str(error), line.row))
    if errors:
        raise InputError(*errors)
    return readings


def _date_order(lines: list[_Line]) -> str:
    """A download covers one run of days, which the wrong order would scatter over months."""
    texts = {line.date_time.partition(" ")[0] for line in lines}
    orders, example = orders_that_fit(texts)
    if not example or len(orders) == 1:
        return max(orders, default="mdy")
    fitting = [order for order in orders if _is_a_run_of_days(texts, order)]
    if len(fitting) != 1:
        raise refusal(
            "ambiguous-date",
            f"“{example}” could have the month or the day first. Upload the file as CDEC gave it.",
            next(line.row for line in lines if line.date_time.startswith(example)),
        )
    return fitting[0]


def _is_a_run_of_days(texts: set[str], order: str) -> bool:
    try:
        days = {parse_date(text, order) for text in texts}
    except ValueError:
        return False
    return (max(days) - min(days)).days < 2 * len(days)


def _reading(line: _Line, order: str, quantity: Quantity) -> Reading:
    text, flag = re.sub(r"\.0+$", "", line.value.upper()), line.data_flag.upper()
    off_scale = _OFF_SCALE_VALUES.get(text) or _OFF_SCALE_FLAGS.get(flag)
    is_missing = text == "M" or is_unknown(text) or flag in _FAULTY_FLAGS
    value = None if off_scale or is_missing else number(line.value)
    day, minute = _when(line, order)
    return Reading(
        label(line.station_id),
        f"sensor {line.sensor_number}, duration {line.duration}",
        day,
        minute,
        quantity.converted(None if value in NO_DATA else value, line.units),
        off_scale,
        () if flag in _ROUTINE_FLAGS else ("estimated" if flag == "E" else line.data_flag,),
    )


def _when(line: _Line, order: str) -> tuple[date, int | None]:
    if not line.date_time:
        raise ValueError("The row has no date.")
    day, time = parse_date(line.date_time, order), _TIME.search(line.date_time)
    is_daily = line.duration.upper() == "D" or line.sensor_number == _DAILY_MEAN_FLOW
    if is_daily or not (time or line.duration):
        return day, None
    if not time:  # a spreadsheet leaves midnight out
        return day, 0
    if time[1] in ("2400", "24:00"):
        return day, 24 * 60 - 1
    moment = clock(time[1])
    return day, 60 * moment.hour + moment.minute
