"""Positions that are not decimal degrees: UTM, and longitudes that leave out their side."""

import re
from functools import cache
from statistics import median

from surveys.intake.tables.signs import BY_VALUES, Unread, unread_columns, word_set
from surveys.sheets import coordinates, settings
from surveys.sheets.sheet import Sheet
from surveys.sheets.summaries import figure
from surveys.sheets.values import UNKNOWN

NEEDS_ZONE, NEEDS_HEMISPHERE = "needs-utm-zone", "needs-hemisphere"
_POSITION_WORDS = word_set(
    "utm utms northing easting north east latitude longitude lat long lon x y n e gps"
)
_AXES = dict.fromkeys(("x", "lon", "long", "longitude"), "longitude") | dict.fromkeys(
    ("y", "lat", "latitude"), "latitude"
)
_OF_ANY_POSITION = word_set(
    "point gps coord coordinate wgs nad dd decimal degrees deg redd carcass"
)
_ZONE_IN_HEADER = re.compile(r"(?:zone|utm)[ _]?(\d\d?)(?!\d)", re.IGNORECASE)


def read_positions(sheet: Sheet) -> None:
    if "longitude" not in sheet.layout.by_name:
        return
    candidates = [
        *(
            Unread(sheet, sheet.positions[n])
            for n in ("latitude", "longitude")
            if n in sheet.positions
        ),
        *(column for column in unread_columns(sheet) if column.words & _POSITION_WORDS),
    ]
    east, north = (
        _within(candidates, limits) for limits in (coordinates.EASTINGS, coordinates.NORTHINGS)
    )
    read = {sheet.positions.get(name) for name in ("latitude", "longitude")} - {None}
    if east and north and read <= {east.index, north.index}:
        _read_utm(sheet, east, north, is_claimed=bool(read))
    elif "longitude" in sheet.positions:
        _read_side(sheet)
    elif not read:
        _claim_degrees(sheet)


def _claim_degrees(sheet: Sheet) -> None:
    """Under headers such as “x” or “Latitude (WGS 84)”, if the longitudes have their sign."""
    found: dict[str, list[int]] = {}
    for column in unread_columns(sheet):
        name = _AXES.get("".join(column.words - _OF_ANY_POSITION), "")
        degrees = [figure(text) for text in column.texts] if name else []
        low, high = (-180, -30) if name == "longitude" else (-60, 75)
        if degrees and low < median(degrees) < high and any("." in text for text in column.texts):
            found.setdefault(name, []).append(column.index)
    if [len(indexes) for indexes in found.values()] == [1, 1]:
        for name, (index,) in found.items():
            sheet.claim(name, index, BY_VALUES)


def _within(columns: list[Unread], limits: tuple[int, int]) -> Unread | None:
    """Headers are often swapped, but an easting and a northing are told apart by their sizes."""
    for column in columns:
        numbers = [value for text in column.texts if (value := figure(text)) > 180]
        if numbers and limits[0] <= median(numbers) <= limits[1]:
            return column
    return None


def _read_utm(sheet: Sheet, east: Unread, north: Unread, is_claimed: bool) -> None:
    zones = next((c for c in unread_columns(sheet) if _holds_zones(c)), None)
    named = _ZONE_IN_HEADER.search(f"{east.header} {north.header}")
    zone = sheet.reading.values.get(settings.UTM_ZONE) or (named[1] if named else "")
    if not (zone or zones):
        message = (
            "These positions are in UTM, and cannot be read until you give their zone, such as 10."
        )
        problems = sheet.errors if is_claimed else sheet.warnings
        problems.append(sheet.problem_in(east.index, NEEDS_ZONE, message))
        sheet.notes |= dict.fromkeys((east.index, north.index), "It waits for the UTM zone")
        return
    converted = cache(coordinates.from_utm)

    def position(cells: list[str]) -> tuple[str, str]:
        easting, northing = cells[east.index], cells[north.index]
        if all(text.casefold() in UNKNOWN or figure(text) == 0 for text in (easting, northing)):
            return "", ""
        if abs(figure(easting)) <= 180 and abs(figure(northing)) <= 90:
            return northing, easting  # this row is in degrees already
        its_zone = (cells[zones.index] if zones else "") or zone
        latitude, longitude = converted(easting, northing, its_zone)
        return str(latitude), str(longitude)

    note = "from UTM" if zones else f"from UTM zone {zone}"
    sheet.derive("latitude", lambda cells: position(cells)[0], [north.index], note)
    sources = [east.index, zones.index] if zones else [east.index]
    sheet.derive("longitude", lambda cells: position(cells)[1], sources, note)


def _holds_zones(column: Unread) -> bool:
    is_headed_so = "zone" in column.words and column.words <= {"utm", "zone", "gps"}
    return is_headed_so and 0 < len(column.texts) <= 2


def _read_side(sheet: Sheet) -> None:
    at, side = (
        sheet.positions["longitude"],
        sheet.reading.values.get(settings.HEMISPHERE, "").upper(),
    )
    unsigned = {
        text
        for text in sheet.cells[at]
        if text and not coordinates.has_side(text) and sheet.value_of("longitude", text)
    }
    if side and unsigned:
        note = "west of Greenwich" if side == "W" else "east of Greenwich"
        sheet.derive(
            "longitude", lambda cells: cells[at] + side * (cells[at] in unsigned), [at], note
        )
    elif not side and (
        spelt_out := [text for text in unsigned if not coordinates.is_decimal(text)]
    ):
        message = f"“{min(spelt_out)}” does not say whether it is west or east. In North America it is west."
        sheet.errors.append(sheet.problem_in(at, NEEDS_HEMISPHERE, message))
