import pytest

from surveys.geo import Marker, Shape
from surveys.maps.saving import save_river
from tests.surveys.maps.drawing import north
from tests.surveys.office import Desk


@pytest.fixture
def draw_line(season):
    """Mile 285 at the mouth, and a mile for every 1,600 m. So R2 ends, and R1 begins, at 16 km."""

    def draw():
        markers = [Marker(285, *north(0)[::-1]), Marker(300, *north(24_000)[::-1])]
        save_river(season.stream, [Shape("Alder Creek", [north(0), north(24_000)])], markers)

    return draw


@pytest.fixture
def mapped(season, biologist, draw_line):
    draw_line()
    return Desk(season, biologist)
