"""Lines and markers from a file: a map, read in a capped child process, or a sheet."""

import json
import os
import re
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from surveys.geo import MOST_NAME_LENGTH, NO_CHOICES, Choices, Marker
from surveys.geo.reading import MOST_POINTS, Drawing, Feature, WhichLayerError, not_a_map, too_large
from surveys.sheets import coordinates
from surveys.sheets.columns import Column, Layout, name_column
from surveys.sheets.grid import check_size
from surveys.sheets.problems import InputError, Problem, counted, refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.unpacking import REFUSED
from surveys.sheets.values import between, simplified, words
from surveys.unit_factors import KM_PER_MILE

_MOST_SECONDS = 60
_NO_MILE = -1.0  # of a row or a point that is no marker
_MILE = Column("river_mile", "River mile", between(0, 5000), "rm mile miles rivermiles rivmile")
_KM = Column("river_km", "River km", between(0, 8000), "rkm rk km riverkilometer riverkilometre")
_COLUMNS = (
    Column("latitude", "Latitude", coordinates.latitude, "lat y"),
    Column("longitude", "Longitude", coordinates.longitude, "lon long lng x"),
    _MILE,
    _KM,
    name_column("line", "Line", words(MOST_NAME_LENGTH)),
)
_POSITION = (("latitude",), ("longitude",))
_LINE_SHEET = Layout(_COLUMNS, _POSITION, MOST_POINTS)
_MARKER_SHEET = Layout(_COLUMNS, (*_POSITION, ("river_mile", "river_km")), MOST_POINTS)
_NAMED_MILE = re.compile(r"(rm|river mile|mile|rkm|river km|km)\W{0,3}(\d+(?:\.\d+)?)\b.*", re.I)


class Found(NamedTuple):
    drawing: Drawing
    markers: list[Marker]  # a sheet that has a line may give its miles too


def read_lines(content: bytes, choices: Choices = NO_CHOICES) -> Found:
    """Raises InputError. One that a choice would answer has that choice as its column."""
    if _is_map(content):
        return Found(_drawing(content, "lines", choices), [])
    try:
        rows, notes = _rows(content, _LINE_SHEET)
    except InputError as error:
        if error.problems[0].code in ("unreadable", "bad-encoding", "missing-column"):
            raise not_a_map() from None
        raise
    return _lines_of_sheet(rows, notes)


def read_markers(
    content: bytes, choices: Choices = NO_CHOICES
) -> tuple[list[Marker], list[Problem]]:
    """The markers, and notes on how they were read."""
    if _is_map(content):
        drawing = _drawing(content, "points", choices)
        rows = [row for feature in drawing.features for row in _rows_of_points(feature)]
        notes = [Problem(*note) for note in drawing.notes]
    else:
        rows, notes = _rows(content, _MARKER_SHEET)
    markers = [row for row in rows if row.mile >= 0]
    if not markers:
        message = "No point has a river mile. Give each a river_mile or a river_km, or a name like “RM 296”."
        raise refusal("no-markers", message)
    if unmarked := len(rows) - len(markers):
        notes.append(Problem("no-mile", f"Left out, with no mile: {counted(unmarked, 'point')}."))
    return markers, notes


def _is_map(content: bytes) -> bool:
    """Or else it may be a sheet."""
    check_size(len(content))
    if not content.strip():
        raise refusal("empty-file", "The file is empty.")
    if content.startswith(b"PK"):
        try:
            return not {"xl/workbook.xml", "content.xml"} & set(
                ZipFile(BytesIO(content)).namelist()
            )
        except Exception:
            return True  # its reader will say what is wrong
    start = content[:1000].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")
    return start.startswith((b"{", b"[", b"<", b"\x27\x0a", b"SQLite format"))


def _drawing(content: bytes, wanted: str, choices: Choices) -> Drawing:
    try:
        child = subprocess.run(
            [sys.executable, "-m", "surveys.geo.reading"],
            cwd=Path(__file__).parents[2],  # so that it imports this copy, and no user's file
            env=os.environ | {"PROJ_NETWORK": "OFF"},  # or a projection might fetch a grid
            input=json.dumps([wanted, choices]).encode() + b"\n" + content,
            capture_output=True,
            timeout=_MOST_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise too_large("can be read in a minute") from None
    if child.returncode == REFUSED:
        raise refusal(*json.loads(child.stdout))
    if b"ImportError" in child.stderr or b"ModuleNotFoundError" in child.stderr:
        raise RuntimeError(child.stderr.decode(errors="replace"))  # a broken install, not the file
    if child.returncode:
        raise too_large("fits in memory")
    features, layers, projection, notes = json.loads(child.stdout)
    if not features:
        raise WhichLayerError(layers)
    restored = [
        Feature(
            properties, [[(x, y) for x, y in line] for line in lines], [(x, y) for x, y in spots]
        )
        for properties, lines, spots, _ in features
    ]
    return Drawing(restored, layers, projection, notes)


def _rows(content: bytes, layout: Layout) -> tuple[list[Marker], list[Problem]]:
    sheet = Sheet(content, layout)
    if sheet.errors:
        raise InputError(*sheet.errors)
    rows = []
    for number, values in sheet.records():
        if values.get("latitude") is None or values.get("longitude") is None:
            message = "Give both latitude and longitude."
            sheet.errors.append(Problem("missing-value", message, number))
            continue
        mile, km = values.get("river_mile"), values.get("river_km")
        if mile is None:
            mile = _NO_MILE if km is None else km / KM_PER_MILE
        line = values.get("line") or ""
        rows.append(Marker(mile, values["latitude"], values["longitude"], line, number))
    if sheet.errors:
        raise InputError(*sheet.errors)
    return rows, list(sheet.warnings)


def _lines_of_sheet(rows: list[Marker], notes: list[Problem]) -> Found:
    by_line: dict[str, list[Marker]] = {}
    for row in rows:
        by_line.setdefault(row.line, []).append(row)
    features = []
    for name, own in by_line.items():
        if all(row.mile >= 0 for row in own):
            own.sort(key=lambda row: -row.mile)
        points = [(row.longitude, row.latitude) for row in own]
        features.append(Feature({"line": name} if name else {}, [points], []))
    told = [(note.code, str(note)) for note in notes]
    told.append(("line-from-sheet", "The line goes straight from each row's position to the next."))
    return Found(Drawing(features, [], "WGS 84", told), [row for row in rows if row.mile >= 0])


def _rows_of_points(feature: Feature) -> list[Marker]:
    mile = _mile_of(feature.properties)
    line = feature.properties.get("line", "")
    return [Marker(mile, latitude, longitude, line) for longitude, latitude in feature.points]


def _mile_of(properties: dict[str, str]) -> float:
    known = {_MARKER_SHEET.by_header.get(simplified(key)): text for key, text in properties.items()}
    name = next((text for key, text in properties.items() if key.casefold() == "name"), "")
    if named := _NAMED_MILE.fullmatch(name):
        known.setdefault("river_km" if "km" in named[1].lower() else "river_mile", named[2])
    try:
        if "river_mile" in known:
            return float(_MILE.parse(known["river_mile"]))
        return (
            float(_KM.parse(known["river_km"])) / KM_PER_MILE if "river_km" in known else _NO_MILE
        )
    except ValueError as error:
        raise refusal("bad-value", f"A point's river mile cannot be read. {error}") from None
