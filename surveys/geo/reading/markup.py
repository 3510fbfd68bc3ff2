"""KML and GPX. Both are always in degrees. Nothing that a file links to is fetched."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from surveys.geo import Point
from surveys.geo.reading import Feature, Layer, as_text, damaged, not_a_map
from surveys.sheets.problems import InputError, refusal

# The text is decoded already. ArcGIS writes this attribute without declaring its prefix.
_NEEDLESS = re.compile(r"""\A\s*<\?xml[^>]*>|\sxsi:schemaLocation=("[^"]*"|'[^']*')""")


def read(text: str, name: str) -> list[Layer]:
    try:
        root: Element = fromstring(_NEEDLESS.sub("", text))
    except DefusedXmlException:
        message = "The file defines XML entities, which no map needs. Export it again."
        raise refusal("unreadable", message) from None
    except ParseError as error:
        raise damaged("KML or GPX file", f"at line {error.position[0]}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    try:
        if root.tag == "gpx":
            return _gpx_layers(root, name)
        if root.tag in ("kml", "Document", "Folder", "Placemark"):
            return [_kml_layer(root, name)]
    except InputError:
        raise
    except (LookupError, ValueError):
        raise damaged("KML or GPX file", "some coordinates are not numbers") from None
    raise not_a_map()


def _name(element: Element) -> dict[str, str]:
    return {"name": as_text(element.findtext("name"))}


def _gpx_layers(root: Element, name: str) -> list[Layer]:
    def point(element: Element) -> Point:
        return float(element.attrib["lon"]), float(element.attrib["lat"])

    def line(parent: Element, tag: str) -> list[Point]:
        return [point(each) for each in parent.iter(tag)]

    kinds = {
        "tracks": [
            Feature(_name(track), [line(part, "trkpt") for part in track.iter("trkseg")], [])
            for track in root.iter("trk")
        ],
        "routes": [Feature(_name(route), [line(route, "rtept")], []) for route in root.iter("rte")],
        "waypoints": [Feature(_name(each), [], [point(each)]) for each in root.iter("wpt")],
    }
    return [Layer(f"{name} {kind}".strip(), features) for kind, features in kinds.items()]


def _kml_layer(root: Element, name: str) -> Layer:
    features = list(_placemarks(root, ""))
    if not features and root.find(".//NetworkLink") is not None:
        message = "The KML only links to a map elsewhere. Save the lines themselves to a file."
        raise refusal("no-lines", message)
    return Layer(name, features)


def _placemarks(element: Element, folder: str) -> Iterator[Feature]:
    if element.tag == "Placemark":
        yield _placemark(element, folder)
    elif element.tag in ("kml", "Document", "Folder"):
        inner = _name(element)["name"] if element.tag == "Folder" else folder
        for child in element:
            yield from _placemarks(child, inner)


def _placemark(element: Element, folder: str) -> Feature:
    properties = _name(element) | {"folder": folder}
    for data in (*element.iter("Data"), *element.iter("SimpleData")):
        properties[as_text(data.get("name"))] = as_text(data.findtext("value", data.text))
    lines = [_coordinates(line) for line in element.iter("LineString")]
    for track in element.iter("Track"):
        lines.append([_point((each.text or "").split()) for each in track.iter("coord")])
    points = [point for each in element.iter("Point") for point in _coordinates(each)]
    return Feature(properties, lines, points, len(element.findall(".//Polygon")))


def _coordinates(geometry: Element) -> list[Point]:
    text = " ".join(geometry.findtext("coordinates", "").split())
    return [_point(each.split(",")) for each in re.sub(" ?, ?", ",", text).split()]


def _point(figures: list[str]) -> Point:
    return float(figures[0]), float(figures[1])
