"""GeoJSON, as RFC 7946 has it, and with the `crs` member of the older form."""

import json
from collections.abc import Iterator

from surveys.geo import Point
from surveys.geo.reading import DEGREES, Feature, Layer, as_text, damaged, not_a_map
from surveys.sheets.problems import refusal

_Object = dict[str, object]


def read(text: str, name: str) -> list[Layer]:
    try:
        root = json.loads(text)
    except json.JSONDecodeError as error:
        raise damaged("GeoJSON file", f"at line {error.lineno}") from None
    if isinstance(root, list):
        root = {"type": "FeatureCollection", "features": root}
    if "spatialReference" in root or root.get("type") == "Topology":
        raise refusal("unreadable", "This is Esri JSON or TopoJSON. Export it as GeoJSON.")
    if "type" not in root:
        raise not_a_map()
    try:
        features = [_feature(each) for each in root.get("features", [root])]
        stated = _stated_projection(root)
    except (AttributeError, LookupError, TypeError, ValueError):
        raise damaged("GeoJSON file", "a feature or its coordinates are malformed") from None
    return [Layer(name, features, stated or DEGREES)]


def _object(value: object) -> _Object:
    if not isinstance(value, dict | None):
        raise TypeError
    return value or {}


def _list(value: object) -> list[object]:
    if not isinstance(value, list | None):
        raise TypeError
    return value or []


def _stated_projection(root: _Object) -> str:
    properties = _object(_object(root.get("crs")).get("properties"))
    return as_text(properties.get("name") or properties.get("code"))


def _feature(given: object) -> Feature:
    feature = _object(given)
    properties = _object(feature.get("properties"))
    found = Feature({as_text(key): as_text(value) for key, value in properties.items()}, [], [])
    polygons = 0
    for kind, coordinates in _parts(feature.get("geometry", feature)):
        if kind == "LineString":
            found.lines.append([_point(each) for each in _list(coordinates)])
        elif kind == "Point" and coordinates:
            found.points.append(_point(coordinates))
        polygons += kind == "Polygon"
    return found._replace(polygons=polygons)


def _parts(given: object) -> Iterator[tuple[str, object]]:
    geometry = _object(given)
    kind = str(geometry.get("type"))
    if kind == "GeometryCollection":
        for each in _list(geometry["geometries"]):
            yield from _parts(each)
    elif kind.startswith("Multi"):
        yield from ((kind.removeprefix("Multi"), each) for each in _list(geometry["coordinates"]))
    elif geometry:
        yield kind, geometry.get("coordinates")


def _point(given: object) -> Point:
    x, y, *_ = _list(given)  # a height or a measure may follow
    return float(str(x)), float(str(y))
