"""A form app stamps its records in UTC, where an afternoon in California is already tomorrow."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from statistics import median
from typing import NamedTuple

from surveys.intake.scope import Scope
from surveys.intake.tables.signs import Unread, word_set
from surveys.sheets import date_order, settings
from surveys.sheets.date_order import Calendar
from surveys.sheets.dates import parse_date
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import clock

ASSUMED_ZONE = "assumed-time-zone"
_UTC_WORDS = word_set("utc gmt")
_OFFSET = re.compile(r"(utc|gmt) ?[-+\u2212\u2013] ?0?[1-9]", re.I)
_USUAL_ZONE = "America/Los_Angeles"
_STAMP = re.compile(
    r"(?P<day>.{1,40}?)(t|,? {1,3})(?P<time>\d\d?:\d\d(:\d\d)?(\.\d+)?( ?[ap]m)?) ?"
    r"(?P<zone>z|utc|[+-]\d\d(:?\d\d)?)?",
    re.ASCII,
)
_UTC_MARKS = ("z", "utc", "+00", "+0000", "+00:00")
_NEARBY = timedelta(hours=2)
_CLOCKS = ("time", "start_time", "end_time")
# North America's zones, each with the longitude of its eastern edge, roughly.
_ZONES = (
    (-131, "America/Anchorage"),
    (-114, "America/Los_Angeles"),
    (-102, "America/Denver"),
    (-87, "America/Chicago"),
    (-67, "America/New_York"),
)


class _Zone(NamedTuple):
    zone: tzinfo
    is_sure: bool = False
    doubt: str = ""  # what to say, if nothing but habit speaks for it


def is_headed_utc(column: Unread) -> bool:
    """A logger's “GMT-08:00” names a local clock."""
    return bool(column.words & _UTC_WORDS) and not _OFFSET.search(column.header)


def make_local(sheet: Sheet, scope: Scope | None, calendar: Calendar | None) -> None:
    at = sheet.positions["date"]
    is_utc_source = sheet.reading.values.get(settings.TIMES) == settings.UTC
    is_utc_source |= is_headed_utc(Unread(sheet, at))
    if not any(":" in text for text in sheet.cells[at]):
        return
    verdict = date_order.decide(list(sheet.cells[at]), calendar)
    if verdict.question and not sheet.reading.date_order:
        return  # the dates stay as they are written, so that the order is asked
    settled = sheet.reading.date_order or verdict.order
    order = settled or "mdy"
    moment_of = cache(lambda text: _moment(text, is_utc_source, order))
    moments = [moment for text in sheet.cells[at] if (moment := moment_of(text))]
    if not any(moment.hour or moment.minute or moment.second for moment in moments):
        return  # a date alone is often written with midnight
    sheet.reading = replace(sheet.reading, date_order=settled)
    zone, is_a_day = _zone(sheet, scope), "time" not in sheet.layout.by_name
    if zone.doubt and any(_local(each, zone, is_a_day).date() != each.date() for each in moments):
        sheet.warn(ASSUMED_ZONE, zone.doubt, sheet.header.number, "date")

    def show(name: str, pattern: str) -> None:
        index = sheet.positions[name]

        def make(cells: list[str]) -> str:
            moment = moment_of(cells[index])
            return (
                f"{_local(moment, zone, is_a_day and name == 'date'):{pattern}}"
                if moment
                else cells[index]
            )

        sheet.derive(name, make, [index], f"from UTC to the time in {zone.zone}")

    show("date", "%Y-%m-%d")
    for name in sheet.positions.keys() & _CLOCKS:
        if any(map(moment_of, sheet.texts[name])):
            show(name, "%H:%M:%S")


def _moment(text: str, is_utc_source: bool, order: str) -> datetime | None:
    """None unless the text is a date and a time in UTC. Any other offset is local already."""
    found = _STAMP.fullmatch(text.casefold())
    if not found or not (found["zone"] in _UTC_MARKS if found["zone"] else is_utc_source):
        return None
    try:
        return datetime.combine(parse_date(found["day"], order), clock(found["time"]), UTC)
    except ValueError:
        return None


def _zone_by_longitude(sheet: Sheet) -> tzinfo | None:
    """From western longitudes only, since one with no sign may be western too."""
    longitudes = (sheet.value_of("longitude", text) for text in sheet.texts.get("longitude", ()))
    if not (western := [degrees for degrees in longitudes if degrees and degrees < 0]):
        return None
    middle = median(western)
    name = next((name for eastern_edge, name in _ZONES if middle < eastern_edge), "")
    return settings.zone_named(name) or timezone(timedelta(hours=round(middle / 15)))


def _zone(sheet: Sheet, scope: Scope | None) -> _Zone:
    if given := settings.given_time_zone(sheet.reading):
        return _Zone(given, is_sure=True)
    servers = settings.zone_named(scope.time_zone) if scope else None
    rivers = _zone_by_longitude(sheet)
    if (
        servers
        and _offset(servers)
        and (not rivers or abs(_offset(servers) - _offset(rivers)) <= _NEARBY)
    ):
        return _Zone(servers)
    if rivers:
        return _Zone(rivers)
    usual = settings.zone_named(_USUAL_ZONE) or timezone(timedelta(hours=-8))
    doubt = "The times are in UTC, and were read as Pacific time. Give the zone if it is another."
    return _Zone(usual, doubt=doubt)


def _offset(zone: tzinfo) -> timedelta:
    return zone.utcoffset(datetime(2000, 1, 1)) or timedelta()


def _local(moment: datetime, zone: _Zone, is_a_day: bool) -> datetime:
    """A day with no time is stored as its midnight, which the next zone to the west would make 23:00."""
    local = moment.astimezone(zone.zone)
    is_a_midnight = (
        is_a_day and not zone.is_sure and local.hour >= 22 and not (local.minute or local.second)
    )
    return local + timedelta(hours=2) if is_a_midnight else local
