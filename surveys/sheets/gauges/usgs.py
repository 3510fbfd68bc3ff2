"""A reply of USGS's daily-values service, or of the older WaterML one, as JSON."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from surveys.sheets.dates import parse_date
from surveys.sheets.gauges.quantities import FLOW, Quantity
from surveys.sheets.gauges.readings import NO_DATA, Download, OffScale, Reading
from surveys.sheets.problems import InputError, refusal
from surveys.sheets.values import is_unknown, number

_DAILY_MEAN = "00003"
_OFF_SCALE = {
    ">": OffScale.ABOVE,
    "GREATERTHAN": OffScale.ABOVE,
    "<": OffScale.BELOW,
    "LESSTHAN": OffScale.BELOW,
}
_ROUTINE = {"A", "P", "R", "APPROVED", "PROVISIONAL", "REVISED"}


class _Value(NamedTuple):
    station: str
    series: str
    parameter: str
    statistic: str
    unit: str
    time: str
    value: object
    qualifiers: list[str] | str | None
    no_data: float | None = None


def read(text: str, quantity: Quantity = FLOW) -> Download:
    download = Download(
        quantity,
        "Download just one: add &time_series_id= and its ID to the daily-values request. "
        f"Or upload a sheet of its dates and {quantity.noun}s.",
    )
    try:
        reply = json.loads(text)
        for found in _features(reply) if "features" in reply else _time_series(reply):
            _add(download, found)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise refusal("unreadable", "This is not a USGS daily-values reply.") from None
    return download


def _features(reply: Any) -> Iterator[_Value]:
    _check_whole(reply)
    for found in (feature["properties"] for feature in reply["features"]):
        yield _Value(
            found["monitoring_location_id"],
            f"series {found.get('time_series_id') or 'with no ID'}",
            found["parameter_code"],
            found["statistic_id"],
            found.get("unit_of_measure") or "",
            found["time"],
            found["value"],
            found.get("qualifier"),
        )


def _check_whole(reply: Any) -> None:
    links = {link.get("rel") for link in reply.get("links") or ()}
    matched = reply.get("numberMatched")
    is_short = isinstance(matched, int) and matched > len(reply["features"])
    if is_short or links & {"next", "prev", "previous"}:
        raise refusal(
            "incomplete",
            "This is only one page of USGS's reply. Its rows come in no order, so any day may be on "
            "the next page, or an earlier one. Download it again with &limit=10000, or for fewer days.",
        )


def _time_series(reply: Any) -> Iterator[_Value]:
    for series in reply["value"]["timeSeries"]:
        agency, site, parameter, statistic = series["name"].split(":")
        for place, block in enumerate(series["values"], 1):
            method = (block.get("method") or [{}])[0]
            name = method.get("methodDescription") or method.get("methodID") or place
            for found in block["value"]:
                yield _Value(
                    f"{agency}-{site}",
                    f"series {name}",
                    parameter,
                    statistic,
                    series["variable"]["unit"]["unitCode"],
                    found["dateTime"],
                    found["value"],
                    found.get("qualifiers"),
                    series["variable"].get("noDataValue"),
                )


def _add(download: Download, found: _Value) -> None:
    quantity = download.quantity
    is_wanted = (found.parameter, found.statistic) == (quantity.usgs_parameter, _DAILY_MEAN)
    if not is_wanted or not quantity.has_unit(found.unit):
        what = f"parameter {found.parameter} (statistic {found.statistic}, {found.unit})"
        download.ignored[what] += 1
        return
    qualifiers = re.findall(r"[<>]|\w+", str(found.qualifiers or ""))
    text = "" if found.value is None else str(found.value).strip()
    # A word in a value's place, such as Ice, says why there is none.
    value = None if is_unknown(text) or text.isalpha() else number(text)
    given = None if value in (*NO_DATA, found.no_data) else value
    download.readings.append(
        Reading(
            found.station.strip(),
            found.series,
            parse_date(found.time),
            None,
            quantity.converted(given, found.unit),
            next((_OFF_SCALE[q.upper()] for q in qualifiers if q.upper() in _OFF_SCALE), None),
            tuple("estimated" if q == "e" else q for q in qualifiers if q.upper() not in _ROUTINE),
        )
    )
