"""A form app stamps its records in UTC, where an afternoon in California is already tomorrow."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from statistics import median

from surveys.intake.scope import Scope
from surveys.sheets import date_order, settings
from surveys.sheets.date_order import Calendar
from surveys.sheets.dates import parse_date
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import clock

ASSUMED_ZONE = "assumed-time-zone"
_USUAL_ZONE = "America/Los_Angeles"
_STAMP = re.compile(
    r"(?P<day>.{1,40}?)(t|,? {1,3})(?P<time>\d\d?:\d\d(:\d\d)?(\.\d+)?( ?[ap]m)?) ?"
    r"(?P<zone>z|utc|[+-]\d\d(:?\d\d)?)?",
    re.ASCII,
)
_UTC_MARKS = ("z", "utc", "+00", "+0000", "+00:00")
_NEARBY = timedelta(hours=2)
_CLOCKS = ("time", "start_time", "end_time")


def make_local(sheet: Sheet, scope: Scope | None, calendar: Calendar | None) -> None:
    at = sheet.positions["date"]
    is_utc_source = sheet.reading.values.get(settings.TIMES) == settings.UTC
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
    zone, doubt = _zone(sheet, scope)
    if doubt and any(moment.astimezone(zone).date() != moment.date() for moment in moments):
        sheet.warn(ASSUMED_ZONE, doubt, sheet.header.number, "date")

    def show(name: str, pattern: str) -> None:
        index = sheet.positions[name]

        def make(cells: list[str]) -> str:
            moment = moment_of(cells[index])
            return f"{moment.astimezone(zone):{pattern}}" if moment else cells[index]

        sheet.derive(name, make, [index], "from UTC to local time")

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


def _offset_by_the_sun(sheet: Sheet) -> timedelta | None:
    """From western longitudes only, since one with no sign may be western too."""
    longitudes = (sheet.value_of("longitude", text) for text in sheet.texts.get("longitude", ()))
    western = [degrees for degrees in longitudes if degrees and degrees < 0]
    return timedelta(hours=round(median(western) / 15)) if western else None


def _zone(sheet: Sheet, scope: Scope | None) -> tuple[tzinfo, str]:
    """The river's time zone, and what to say if it is only a guess."""
    if given := settings.given_time_zone(sheet.reading):
        return given, ""
    servers = settings.zone_named(scope.time_zone) if scope else None
    offset = servers.utcoffset(datetime(2000, 1, 1)) if servers else None
    by_the_sun = _offset_by_the_sun(sheet)
    if servers and offset and (by_the_sun is None or abs(offset - by_the_sun) <= _NEARBY):
        return servers, ""
    if by_the_sun is not None:
        return timezone(by_the_sun), ""
    usual = settings.zone_named(_USUAL_ZONE) or timezone(timedelta(hours=-8))
    return (
        usual,
        "The times are in UTC, and were read as Pacific time. Give the zone if it is another.",
    )
