"""Pieces become lines, markers pin their miles, and positions are placed on them."""

import csv
import random
from itertools import pairwise

import numpy as np
import pytest
from pyproj import Geod

from surveys.geo import Choices, Marker, ReachBounds, Shape
from surveys.geo.drafting import draft
from surveys.geo.files import read_lines
from surveys.geo.markers import pin
from surveys.geo.reading import Drawing, Feature
from surveys.geo.river import River, reaches_at
from surveys.geo.thinning import thinned
from surveys.sheets.problems import InputError
from tests.surveys.maps.drawing import CREEK, north

pytestmark = pytest.mark.no_database

MILE = 1609.344
ALDER = Shape("Alder Creek", CREEK[::-1], is_main=True)


def drafted(*lines, reaches=(), **choices):
    """Each line is its points, or its points and properties."""
    pairs = (line if isinstance(line, tuple) else (line, {}) for line in lines)
    features = [Feature(properties, [points], []) for points, properties in pairs]
    return draft(Drawing(features, [], "", []), "Alder Creek", Choices(**choices), reaches)


def down(top, bottom):
    return [north(top), north(bottom)]


def lengths(found):
    return [round(course.length) for course in River(found.shapes).courses]


def marker(mile, metres, east=0, line=""):
    return Marker(mile, *north(metres, east)[::-1], line)


def real(shared, name):
    found = read_lines((shared / "data/maps" / name).read_bytes())
    return draft(found.drawing, "Newaukum River"), found.markers


@pytest.mark.parametrize("seed", range(5))
def test_pieces_in_any_order_and_direction_make_one_line(seed):
    rng = random.Random(seed)
    pieces = [down(*ends)[:: rng.choice((1, -1))] for ends in pairwise(range(9000, -1, -750))]
    rng.shuffle(pieces)
    found = drafted(*pieces)
    assert (lengths(found), found.notes) == ([9000], [])


def test_the_nldis_pieces_join_and_flow_as_they_were_drawn(shared):
    (line,) = real(shared, "nldi_flowline.json")[0].shapes
    assert (len(line.points), line.points[0]) == (24, (-89.4822877, 43.1049596))


def test_a_gap_is_bridged_and_reported_unless_it_is_too_wide():
    found = drafted(down(9000, 5000), down(4600, 0))
    assert lengths(found) == [9000]
    assert "1 gap: 400 m at 40.04" in found.notes[0].message
    found = drafted(down(9000, 6000), down(2000, 0))
    assert (lengths(found), found.notes[0].code) == ([3000, 2000], "branches")


def test_an_unnamed_network_is_measured_from_its_outlet_and_not_from_fork_to_fork():
    fork = [north(1000, 5000), north(1000)]
    for turn in (1, -1):
        found = drafted(*(p[::turn] for p in (down(9000, 1000), fork, down(1000, 0))))
        assert lengths(found) == pytest.approx([9000, 5000], abs=6)
        assert [shape.points[0] for shape in found.shapes] == [north(0), north(1000)]
        assert found.notes[0].code == "branches"


def test_the_long_way_round_an_island_is_a_line_of_its_own():
    side = [north(5000), north(4500, 400), north(4000)]
    found = drafted(down(9000, 5000), side, down(5000, 4000), down(4000, 0))
    assert lengths(found) == [9000, 1281]


def test_a_track_there_and_back_is_refused():
    with pytest.raises(InputError, match="ends where it starts"):
        drafted([north(0), north(5000), north(0, 5)])


def test_a_stray_point_at_zero_is_refused():
    with pytest.raises(InputError, match="stray point"):
        drafted([*CREEK, (0, 0)])


def test_reaches_end_to_end_are_one_line_that_knows_them():
    pieces = (
        (down(9000, 4000), {"id": "1", "unit": "r1"}),
        (down(0, 4000), {"id": "2", "unit": "R2"}),
    )
    found = drafted(*pieces, down(9000, 0), reaches=["R1", "R2", "1", "2"])
    creek = River(found.shapes)
    stretches = creek.stretches([ReachBounds("R1"), ReachBounds("R2")])
    assert (found.reach_by, lengths(found)) == ("unit", [9000])
    assert reaches_at(creek.place([north(3990), north(4010)]), stretches) == ["R2", "R1"]


def test_two_forks_that_meet_keep_their_names():
    forks = (down(5000, 0), {"n": "North Fork"}), ([north(0, 4000), north(0)], {"n": "South Fork"})
    assert [shape.name for shape in drafted(*forks).shapes] == ["North Fork", "South Fork"]


def test_turning_a_line_moves_its_mouth():
    assert drafted(CREEK).shapes[0].points[0] == CREEK[-1]
    assert drafted(CREEK, turn=("Alder Creek",)).shapes[0].points[0] == CREEK[0]


def test_the_newaukums_redds_fall_on_the_streams_that_their_crews_named(shared):
    network = River(real(shared, "newaukum_index_frame_stateplane.zip")[0].shapes)
    with open(shared / "data/redds/newaukum_coho_redds_2019.csv") as file:
        rows = list(csv.DictReader(file))
    placed = network.place([(float(row["Longitude"]), float(row["Latitude"])) for row in rows])
    names = [network.shapes[line].name for line in placed.line]
    agree = [
        row["Stream"].split("Trib ")[-1] in name for row, name in zip(rows, names, strict=True)
    ]
    assert placed.is_near.all()
    assert np.mean(agree) > 0.99
    assert network.shapes[network.main].name == "Newaukum River"
    # Their reaches are named by published miles. These creeks are drawn from their mouths.
    for row, name, mile in zip(rows, names, placed.mile, strict=True):
        if row["Stream"] in name and name.startswith(("Beaver", "Kearney", "Mitchell")):
            low, high = map(float, row["Reach"].split("-"))
            assert low - 0.45 < mile < high + 0.45


def test_bogus_creek_has_its_geodesic_length_and_its_published_miles(shared):
    found, markers = real(shared, "bogus_creek_river_miles.csv")
    creek = River(found.shapes, [each._replace(line="") for each in markers[::150]])
    assert creek.courses[0].length == pytest.approx(19_268, abs=0.5)
    placed = creek.place([(each.longitude, each.latitude) for each in markers])
    # With a marker every 1.5 km, those between are placed to 5 m.
    assert placed.mile == pytest.approx([each.mile for each in markers], abs=5 / MILE)


@pytest.mark.parametrize("start", [(-122, 40), (179.99, 52), (172, -43), (-160, 70)])
def test_distances_agree_with_the_geodesic_anywhere(start):
    earth = Geod(ellps="WGS84")
    *end, _ = earth.fwd(*start, 70, 3000)
    *foot, back = earth.fwd(*start, 70, 1234)
    beside = earth.fwd(*foot, back + 90, 80)[:2]
    placed = River([Shape("A", [start, tuple(end)])]).place([beside])
    assert (placed.along[0], placed.off[0]) == pytest.approx((1234, 80), abs=0.6)


def test_miles_are_interpolated_between_markers_and_measured_beyond_them():
    creek = River([ALDER], [marker(276, 1000), marker(280, 5000)])
    placed = creek.place([north(1000 - MILE / 2), north(2000, 100), north(5000 + MILE)])
    assert placed.mile == pytest.approx([275.5, 277, 281], abs=0.001)
    assert creek.at_miles(0, [277])[0] == pytest.approx(north(2000), abs=1e-6)
    assert np.isnan(creek.at_miles(0, [200])).all()


def test_markers_settle_which_end_is_downstream():
    pinned = pin([ALDER], [marker(1, 9000), marker(6, 1000)], 250)
    assert (pinned.shapes[0].points[0], pinned.shapes[0].direction) == (CREEK[0], "markers")


@pytest.mark.parametrize(
    ("markers", "words"),
    [
        ([(1, 1000), (3, 3000), (2, 5000), (5, 8000)], "mile 3 is 2.0 km downstream of .* mile 2"),
        ([(1, 1000), (1, 3000)], "Mile 1 is marked twice"),
        ([(1, 1000), (2, 1000)], "at the same place"),
        ([(1, 1000, 600)], "mile 1 is 600 m from Alder Creek"),
        ([(1, 1000, 0, "Elk Creek")], "no line “Elk Creek”"),
    ],
)
def test_markers_that_cannot_be_right_are_refused_with_the_reason(markers, words):
    with pytest.raises(InputError, match=words):
        raise InputError(*pin([ALDER], [marker(*each) for each in markers], 250).errors)


def test_a_marker_at_a_confluence_must_name_its_line():
    shapes = [ALDER, Shape("Elk Creek", [north(3000), north(3000, 2000)])]
    assert pin(shapes, [marker(0, 3000)], 250).errors[0].code == "which-line"
    assert pin(shapes, [marker(0, 3000, line="elk creek")], 250).markers[0].line == "Elk Creek"


def test_markers_in_kilometres_are_noticed():
    assert pin([ALDER], [marker(0, 0), marker(9, 9000)], 250).notes[0].code == "markers-stretch"


@pytest.mark.parametrize(
    ("markers", "bounds", "reach"),
    [
        ([], [(0, 3), (3, 6.9)], "R0"),
        ([], [(1, 3), (3, 6)], ""),  # the line may start anywhere below mile 1
        ([], [(0, 3), (3, 24)], ""),  # these are not the line's miles
        ([(0, 0)], [(1, 3), (3, 24)], "R0"),
        ([(0, 0)], [(0, 3), (1, 4)], ""),
    ],
)
def test_a_position_gives_its_reach_only_where_the_data_settle_it(markers, bounds, reach):
    creek = River([ALDER], [marker(*each) for each in markers])
    reaches = [ReachBounds(f"R{n}", "", *ends) for n, ends in enumerate(bounds)]
    placed = creek.place([north(2 * MILE), north(2 * MILE, 900)])
    assert reaches_at(placed, creek.stretches(reaches)) == [reach, ""]


def test_a_thinned_line_keeps_its_course_and_miles(shared):
    found, markers = real(shared, "bogus_creek_river_miles.csv")
    (line,) = thinned(River(found.shapes, [each._replace(line="") for each in markers]), 4000)
    thin = River([Shape("A", [p[:2] for p in line])], [Marker(m, y, x) for x, y, m in line])
    placed = thin.place([(each.longitude, each.latitude) for each in markers])
    assert len(line) < len(markers) / 4
    assert placed.off.max() < 3.5
    assert placed.mile == pytest.approx([each.mile for each in markers], abs=0.003)
