"""The study area's map."""

import math

import pytest

from reports.charts.river_map import map_chart
from reports.sections.study_map import study_map
from surveys import seasons
from surveys.models import MileMarker, Reach, RiverLine, SeasonReach


@pytest.fixture
def creek(program):
    return seasons.start_season(program, "Elk Creek", "fall", 2025)


def add_reach(season, code, upstream=None, downstream=None, in_study_area=True):
    reach = Reach.objects.create(
        stream=season.stream, code=code, upstream=upstream, downstream=downstream
    )
    SeasonReach.objects.create(
        season=season, reach=reach, use="carcasses", in_study_area=in_study_area
    )


def test_with_no_line_there_is_a_schematic_of_the_reaches_that_have_miles(creek):
    add_reach(creek, "X")
    assert study_map(creek) is None
    add_reach(creek, "Low", 2, 0, in_study_area=False)
    add_reach(creek, "Top", 6, 2)
    found = study_map(creek)
    assert found.lines == [
        ("Top", [[6, 0], [2, 0]], "study reach"),
        ("Low", [[2, 0], [0, 0]], "reach"),
    ]
    assert found.caption.startswith("Schematic")
    assert "Reach X is not shown" in found.caption
    assert b"<svg" in map_chart(found).render(3.5)


def test_a_map_is_to_scale_and_runs_downstream(creek):
    # A tenth of a degree of longitude at 60° N is half of 11.12 km.
    points = [[-150.0, 60.0], [-149.9, 60.0]]
    RiverLine.objects.create(
        stream=creek.stream, name="Elk", points=points, direction="assumed", digest="east"
    )
    MileMarker.objects.create(stream=creek.stream, line="Elk", mile=10, latitude=60, longitude=-150)
    add_reach(creek, "R1", 12, 11)
    found = study_map(creek)
    river, reach = found.lines
    assert (found.unit, river.points) == ("km", [[pytest.approx(5.56, abs=0.01), 0], [0, 0]])
    assert math.dist(reach.points[0], reach.points[-1]) == pytest.approx(1.609, abs=0.02)
    assert [label.text for label in found.labels] == ["R1", "RM 10"]
    assert "direction of flow is assumed" in found.caption
    assert b"<svg" in map_chart(found).render(6.8)
