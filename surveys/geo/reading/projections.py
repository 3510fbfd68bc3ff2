"""A layer's coordinates as degrees of WGS 84. A projection that is not stated is asked for."""

import math
import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from surveys.geo import Choices, Point, spelt
from surveys.geo.reading import DEGREES, Drawing, Feature, Layer, damaged
from surveys.sheets.problems import InputError, refusal

if TYPE_CHECKING:
    from pyproj import CRS

_CODE = re.compile(r"(?:.*\b(EPSG|ESRI)\b[\d./: ]*?[/: ])?(\d{4,6})", re.IGNORECASE)
_UTM = re.compile(r"(?:UTM ?)?(?:zone ?)?(\d\d?) ?(?:n|north)?", re.IGNORECASE)
_EXAMPLES = "such as EPSG:26910 for UTM zone 10 or EPSG:2927 for Washington South in feet"
_SOUTHERNMOST = -60  # no river is surveyed beyond this, so such a latitude is a longitude
_MARGIN = 5  # degrees. A zone is often used somewhat beyond its bounds
_ROUGH_M = 5


def in_degrees(layer: Layer, choices: Choices) -> Drawing:
    """A person's choice of projection goes before the file's own."""
    found = Drawing(layer.features, [], "WGS 84", [])
    if not all(math.isfinite(figure) for point in _points(found) for figure in point):
        raise damaged("file", "some coordinates are not numbers")
    if choices.swap_axes:
        found = _moved(found, _swapped)
    system = _chosen(choices.projection) if choices.projection else _stated(layer, found)
    if system is None or system.is_geographic:
        found = _as_degrees(found, may_swap=not choices.swap_axes)
    if system is not None:
        found = _converted(found, system)
    return _moved(found, lambda points: [(round(x, 7), round(y, 7)) for x, y in points])


def _points(drawing: Drawing) -> list[Point]:
    parts = (part for each in drawing.features for part in (*each.lines, each.points))
    return [point for part in parts for point in part]


def _moved(drawing: Drawing, move: Callable[[list[Point]], list[Point]]) -> Drawing:
    moved = iter(move(_points(drawing)))

    def take(part: list[Point]) -> list[Point]:
        return [next(moved) for _ in part]

    features = [
        Feature(each.properties, [take(line) for line in each.lines], take(each.points))
        for each in drawing.features
    ]
    return drawing._replace(features=features)


def _swapped(points: list[Point]) -> list[Point]:
    return [(y, x) for x, y in points]


def _are_degrees(points: list[Point]) -> bool:
    return all(-180 <= x <= 360 and _SOUTHERNMOST <= y <= 85 for x, y in points)


def _as_degrees(drawing: Drawing, may_swap: bool) -> Drawing:
    points = _points(drawing)
    if not _are_degrees(points):
        if not _are_degrees(_swapped(points)):
            x, y = next(point for point in points if not _are_degrees([point]))
            raise _question(f"The coordinates are not degrees: one is {x:,.10g} by {y:,.10g}.")
        if not may_swap:
            message = "With the axes swapped, the latitudes are impossible. Do not swap them."
            raise refusal("bad-value", message, column="swap_axes")
        note = (
            "The file has latitude before longitude, and was read so. The other way is no river's."
        )
        drawing = _moved(drawing, _swapped)._replace(notes=[("swapped-axes", note)])
    return _moved(drawing, lambda points: [(x - 360 * (x > 180), y) for x, y in points])


def _question(why: str, examples: str = _EXAMPLES) -> InputError:
    return refusal(
        "needs-projection", f"{why} Give the projection, {examples}.", column="projection"
    )


def _chosen(text: str) -> "CRS":
    if utm := _UTM.fullmatch(text.strip()):
        text = f"EPSG:326{int(utm[1]):02}" if 1 <= int(utm[1]) <= 60 else text
    if system := _by_code(text):
        return system
    raise _question(f"“{text[:40]}” is not the code of a map projection.")


def _stated(layer: Layer, drawing: Drawing) -> "CRS | None":
    """None stands for WGS 84, which needs no library."""
    if layer.projection == DEGREES or layer.projection.upper().endswith("CRS84"):
        return None
    if not layer.projection:
        why = "The shapefile has no .prj file, which would say what its coordinates mean."
        if _are_degrees(_points(drawing)):
            raise _question(why, "such as EPSG:4326 if they are degrees of WGS 84, as they seem")
        raise _question(why)
    if system := _by_code(layer.projection) or _by_definition(layer.projection):
        return system
    raise _question("The file names a projection that is not known.")


def _by_code(text: str) -> "CRS | None":
    from pyproj import CRS

    if not (found := _CODE.fullmatch(text.strip()[:100])):
        return None
    authority = (found[1] or ("ESRI" if len(found[2]) == 6 else "EPSG")).upper()
    return _usable(lambda: CRS.from_authority(authority, found[2]))


def _by_definition(text: str) -> "CRS | None":
    from pyproj import CRS

    names_files = re.search(r"grids|PARAMETERFILE|\+init", text, re.IGNORECASE)
    return None if names_files else _usable(lambda: CRS.from_wkt(text))


def _usable(make: Callable[[], "CRS"]) -> "CRS | None":
    from pyproj.exceptions import CRSError

    try:
        system = make()
    except CRSError:
        return None
    return system if system.is_projected or system.is_geographic else None


def _converted(drawing: Drawing, system: "CRS") -> Drawing:
    from pyproj import Transformer

    points = _points(drawing)
    if system.is_projected and all(abs(x) <= 180 and abs(y) <= 90 for x, y in points):
        raise _question(
            f"The coordinates look like degrees, and not {system.name}.", "EPSG:4326 if so"
        )
    transformer = Transformer.from_crs(system, DEGREES, always_xy=True)
    moved = [(x, y) for x, y in transformer.itransform(points)]
    if not _are_degrees(moved):
        raise _question(f"In {system.name}, the coordinates are nowhere on earth.")
    if _is_outside(system, moved[0]):
        raise _question(f"That puts it at {spelt(moved[0])}, where {system.name} is not used.")
    notes = [*drawing.notes, *_datum_notes(system)]
    return _moved(drawing, lambda _: moved)._replace(projection=system.name, notes=notes)


def _is_outside(system: "CRS", point: Point) -> bool:
    if not (area := system.area_of_use):
        return False
    width = (area.east - area.west) % 360 or 360  # it may cross the date line
    is_between = (point[0] - area.west + _MARGIN) % 360 <= width + 2 * _MARGIN
    return not (is_between and area.south - _MARGIN <= point[1] <= area.north + _MARGIN)


def _datum_notes(system: "CRS") -> list[tuple[str, str]]:
    """Datums on the ellipsoids of GPS agree with it to a metre or two."""
    if not system.ellipsoid or abs(system.ellipsoid.semi_major_metre - 6_378_137) < _ROUGH_M:
        return []
    datum = system.datum.name if system.datum else system.name
    return [("old-datum", f"The file is on an older datum, {datum}. It may be tens of metres out.")]
