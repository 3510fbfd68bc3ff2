"""What to ask each service. Their replies are read as uploaded files are."""

import json
from collections import Counter
from datetime import date, timedelta
from typing import NamedTuple
from urllib.parse import urlencode

from surveys.gauges.stations import Station
from surveys.gauges.web import Conversation
from surveys.jobs import JobError
from surveys.models import Service
from surveys.sheets.dates import in_words
from surveys.sheets.gauges import cdec, usgs
from surveys.sheets.gauges.means import daily_means
from surveys.sheets.gauges.quantities import FLOW, Quantity
from surveys.sheets.gauges.readings import Download
from surveys.sheets.problems import some

_USGS_PATH = "/ogcapi/v0/collections/daily/items"
_CDEC_PATH = "/dynamicapp/req/CSVDataServlet"
_DURATIONS = "DHE"  # CDEC's daily, hourly and event readings
_FLOW_SENSORS = (("41", "D"), ("20", "H"), ("20", "E"))


class Wanted(NamedTuple):
    station: Station
    quantity: Quantity
    first: date
    last: date


class Fetched(NamedTuple):
    means: dict[date, float]  # in cfs or °C
    unmeasured: set[date]  # days that the reply lists, and that have no mean
    warnings: list[str]


def fetch(wanted: Wanted) -> Fetched:
    """Raises JobError, or InputError for a reply that an upload would refuse too."""
    ask = _from_usgs if wanted.station.service == Service.USGS else _from_cdec
    download = ask(Conversation(wanted.station.service), wanted)
    if not _has_values(download):
        raise JobError(_nothing_found(wanted, download))
    download.how_to_choose = "Name the one to use under Edit gauges."
    by_station, warnings = daily_means(download)
    means = {day: round(mean, 2) for (_, day), mean in by_station.items()}
    listed = {reading.day for reading in download.readings}
    return Fetched(means, listed - means.keys(), [warning.message for warning in warnings])


def _from_usgs(service: Conversation, wanted: Wanted) -> Download:
    query = {
        "f": "json",
        "monitoring_location_id": wanted.station.name,
        "parameter_code": wanted.quantity.usgs_parameter,
        "statistic_id": "00003",
        "time": f"{wanted.first}/{wanted.last}",
        "limit": "10000",
    }
    if wanted.station.series:
        query["time_series_id"] = wanted.station.series
    pages = [_page(service.get(f"{_USGS_PATH}?{urlencode(query, safe='/')}"))]
    while link := pages[-1].next:
        pages.append(_page(service.get(link)))
    features = [feature for page in pages for feature in page.features]
    if pages[0].matched > len(features):
        raise JobError(f"USGS has {pages[0].matched:,} values, and sent only {len(features):,}.")
    return _only(wanted, usgs.read(json.dumps({"features": features}), wanted.quantity))


class _Page(NamedTuple):
    features: list[object]
    next: str
    matched: int


def _page(body: bytes) -> _Page:
    try:
        reply = json.loads(body)
        links = (link["href"] for link in reply.get("links") or () if link.get("rel") == "next")
        matched = reply.get("numberMatched")
        count = matched if isinstance(matched, int) else 0
        return _Page(list(reply["features"]), str(next(links, "")), count)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise JobError("USGS sent something other than daily values.") from None


def _from_cdec(service: Conversation, wanted: Wanted) -> Download:
    """Stations differ in their sensors, so the first that has a value is taken."""
    ignored: Counter[str] = Counter()
    for sensor, duration in _sensors(wanted):
        query = {
            "Stations": wanted.station.name,
            "SensorNums": sensor,
            "dur_code": duration,
            "Start": wanted.first,
            "End": wanted.last + timedelta(days=1),  # hourly readings stop at its midnight
        }
        body = service.get(f"{_CDEC_PATH}?{urlencode(query)}")
        download = cdec.read(body, wanted.quantity) if b"STATION_ID" in body[:100] else None
        if download is None:
            raise JobError("CDEC sent something other than its table of readings.")
        if _has_values(_only(wanted, download)):
            return download
        ignored += download.ignored
    return Download(wanted.quantity, "", ignored=ignored)


def _sensors(wanted: Wanted) -> list[tuple[str, str]]:
    if wanted.quantity is FLOW and not wanted.station.series:
        return list(_FLOW_SENSORS)
    named = wanted.station.series
    sensors = [named] if named else wanted.quantity.cdec_sensors
    return [(sensor, duration) for duration in _DURATIONS for sensor in sensors]


def _only(wanted: Wanted, download: Download) -> Download:
    """A reply is not trusted to keep to the station and days that were asked for."""
    download.readings = [
        reading._replace(station=wanted.station.name)
        for reading in download.readings
        if reading.station.upper() == wanted.station.name
        and wanted.first <= reading.day <= wanted.last
    ]
    return download


def _has_values(download: Download) -> bool:
    return any(reading.value is not None for reading in download.readings)


def _nothing_found(wanted: Wanted, download: Download) -> str:
    station, quantity = wanted.station, wanted.quantity
    words = (
        f"{station.service.label} has no {quantity.noun} for {station.name} from "
        f"{in_words(wanted.first)} to {in_words(wanted.last)}."
    )
    if download.ignored:
        return f"{words} It sent only {some(download.ignored)}, and not {quantity.units_in_words}."
    return f"{words} Check the station's ID, and that it measures this."
