"""Each format gives the same line, and a file that cannot gets a plain message."""

import json

import numpy as np
import pytest
import utm
from pyproj import CRS

from surveys.geo import Choices
from surveys.geo.files import read_lines, read_markers
from surveys.geo.reading import MOST_POINTS
from surveys.geo.reading.layers import drawing_of
from surveys.sheets.problems import InputError
from tests.surveys.maps.drawing import (
    CREEK,
    feature,
    geojson,
    gpx,
    kml,
    placemark,
    shapefile_parts,
    zipped,
)

pytestmark = pytest.mark.no_database

IN_UTM = [tuple(map(float, utm.from_latlon(y, x)[:2])) for x, y in CREEK]
UTM_10, DEGREES = (CRS(code).to_wkt("WKT1_ESRI") for code in (32610, 4326))
CRS_MEMBER = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32610"}}
PLAIN, SHAPEFILE = geojson(feature(CREEK)), shapefile_parts("creek", IN_UTM, UTM_10)
TRACK = "".join(f"<gx:coord>{x} {y} 5</gx:coord>" for x, y in CREEK)
JUNK = {"__MACOSX/._creek.shp": b"\x00\x05\x16\x07", ".DS_Store": b"\x00"}
SQUARE = [[(-122, 40), (-122, 41), (-121, 41), (-122, 40)]]

READABLE = {
    "GeoJSON": PLAIN,
    "a bare geometry": json.dumps({"type": "LineString", "coordinates": CREEK}).encode(),
    "UTF-16": PLAIN.decode().encode("utf-16"),
    "heights": geojson(feature([(x, y, 30, None) for x, y in CREEK])),
    "a stated projection": geojson(feature(IN_UTM), crs=CRS_MEMBER),
    "swapped axes": geojson(feature([(y, x) for x, y in CREEK])),
    "longitudes to 360": geojson(feature([(x + 360, y) for x, y in CREEK])),
    "other shapes too": geojson(feature(CREEK), feature(SQUARE, "Polygon"), {"geometry": None}),
    "KML": b"\n" + kml(f"<Document><Folder>{placemark(CREEK)}</Folder></Document>"),
    "ArcGIS's KML": kml(f'<Document xsi:schemaLocation="a b">{placemark(CREEK)}</Document>'),
    "a KML track": kml(f'<Placemark xmlns:gx="gx"><gx:Track>{TRACK}</gx:Track></Placemark>'),
    "KMZ": zipped({"doc.kml": kml(placemark(CREEK)), "files/icon.png": b"\x89PNG"}),
    "GPX": gpx(CREEK, '<wpt lat="40" lon="-122"/>'),
    "a shapefile": zipped(SHAPEFILE),
    "one from a Mac": zipped({f"a/{n.upper()}": part for n, part in SHAPEFILE.items()} | JUNK),
    "only .shp and .prj": zipped({n: SHAPEFILE[n] for n in ("creek.shp", "creek.prj")}),
    "a 3-D one": zipped(shapefile_parts("a", [(*p, 9, 2) for p in IN_UTM], UTM_10, "linez")),
    "a measured one": zipped(shapefile_parts("a", [(*p, 7) for p in CREEK], DEGREES, "linem")),
    "one beside polygons": zipped(SHAPEFILE | shapefile_parts("b", SQUARE[0], None, "poly")),
}
REFUSED = {
    "no .prj": (zipped(shapefile_parts("a", IN_UTM)), "no .prj file"),
    "no .prj, in degrees": (zipped(shapefile_parts("a", CREEK)), "EPSG:4326 if"),
    "a damaged .prj": (zipped(shapefile_parts("a", IN_UTM, "PROJCS[")), "not known"),
    "a .prj of degrees": (zipped(shapefile_parts("a", IN_UTM, DEGREES)), "not degrees"),
    "a .prj of metres": (zipped(shapefile_parts("a", CREEK, UTM_10)), "look like degrees"),
    "GeoJSON in metres": (geojson(feature(IN_UTM)), "Give the projection"),
    "polygons": (geojson(feature(SQUARE, "Polygon")), "An outline has no miles"),
    "points": (geojson(feature(CREEK, "MultiPoint")), "only 3 points"),
    "two layers": (zipped(SHAPEFILE | shapefile_parts("b", CREEK, DEGREES)), "creek; b"),
    "a lone .shp": (SHAPEFILE["creek.shp"], "Zip the .shp"),
    "a short .shp": (zipped(SHAPEFILE | {"creek.shp": SHAPEFILE["creek.shp"][:-9]}), "damaged"),
    "a short zip": (zipped(SHAPEFILE)[:-40], "damaged"),
    "another zip": (zipped({"notes.docx": b"x"}), "It holds: notes.docx"),
    "short GeoJSON": (PLAIN[:-9], "damaged"),
    "NaN": (geojson(feature([(float("nan"), 40), (-122, 40)])), "not numbers"),
    "flat coordinates": (geojson(feature([-122, 40])), "malformed"),
    "short KML": (kml(placemark(CREEK))[:-9], "damaged"),
    "XML entities": (b'<!DOCTYPE k [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
    "a link": (kml("<NetworkLink/>"), "only links"),
    "a web page": (b"<html><body/></html>", "cannot be read as a map"),
}


def points_of(drawing):
    return np.array([point for each in drawing.features for line in each.lines for point in line])


@pytest.mark.parametrize("name", READABLE)
def test_each_form_of_file_gives_the_line(name):
    found = drawing_of(READABLE[name], "lines", Choices())
    assert points_of(found) == pytest.approx(np.array(CREEK), abs=2e-7)
    assert ("swapped-axes" in dict(found.notes)) == (name == "swapped axes")


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_that_cannot_be_read_says_why(name):
    content, words = REFUSED[name]
    with pytest.raises(InputError, match=words):
        drawing_of(content, "lines", Choices())


@pytest.mark.parametrize("answer", ["EPSG:32610", "epsg 32610", "32610", "UTM 10", "utm zone 10N"])
def test_a_person_can_give_the_projection(answer):
    found = drawing_of(REFUSED["no .prj"][0], "lines", Choices(projection=answer))
    assert points_of(found) == pytest.approx(np.array(CREEK), abs=2e-7)


@pytest.mark.parametrize("answer", ["+proj=utm +zone=10", "EPSG:5703", "999999", "UTM 61", "4326"])
def test_an_answer_that_is_no_fitting_projection_is_asked_again(answer):
    with pytest.raises(InputError) as refused:
        drawing_of(REFUSED["no .prj"][0], "lines", Choices(projection=answer))
    assert refused.value.problems[0].code == "needs-projection"


def test_a_person_can_choose_a_layer_or_all():
    content = REFUSED["two layers"][0]
    assert drawing_of(content, "lines", Choices(layer="b")).projection == "WGS 84"
    assert len(drawing_of(content, "lines", Choices(layer="all")).features) == 2


def test_names_that_are_not_utf_8_are_read_with_a_note():
    content = kml(placemark(CREEK, "Río")).decode().encode("cp1252")
    found = drawing_of(content, "lines", Choices())
    assert (found.features[0].properties["name"], found.notes[0][0]) == ("Río", "assumed-encoding")


def test_too_many_points_are_refused_with_the_limit():
    with pytest.raises(InputError, match="more than 300,000 points"):
        read_lines(geojson(feature([(-122, 40)] * (MOST_POINTS + 1))))


@pytest.mark.parametrize("content", [b"%PDF-1.4", b"\x89PNG\r\n\x1a\n" + bytes(99), b"a,b\n1,2"])
def test_a_file_of_another_kind_is_told_the_formats(content):
    with pytest.raises(InputError, match="Use GeoJSON, KML"):
        read_lines(content)


def test_the_state_plane_shapefile_gives_the_geojson_beside_it(shared):
    folder = shared / "data/maps"
    found = read_lines((folder / "newaukum_index_frame_stateplane.zip").read_bytes()).drawing
    features = json.loads((folder / "newaukum_index_frame.geojson").read_text())["features"]
    wanted = [p for each in features for line in each["geometry"]["coordinates"] for p in line]
    assert points_of(found) == pytest.approx(np.array(wanted), abs=6e-7)  # it has six decimals


def test_markers_come_from_a_sheet_in_km_or_from_named_points():
    (marker,), _ = read_markers(b"Lat;Long;RKM\n40,05;-122;16,09344")
    assert marker[:3] == pytest.approx((10, 40.05, -122))
    points = '<wpt lat="40" lon="-122"><name>RM 285 bridge</name></wpt><wpt lat="41" lon="-122"/>'
    (marker,), (note,) = read_markers(gpx([], points))
    assert (marker[:3], note.code) == ((285, 40, -122), "no-mile")
