"""An invented, winding line for a simulated stream. It follows no real river."""

import numpy as np

from surveys.geo import Marker, Point, Shape
from surveys.geo.network import Floats, steps_of
from surveys.geo.river import River
from surveys.maps.saving import save_river
from surveys.models import Season
from surveys.unit_factors import METRES_PER_MILE

_POINTS_A_MILE = 30
_METRES_A_DEGREE = 111_100
_SCATTER_M = 12  # a river's width, and a GPS's error


def draw(season: Season, low: float, high: float, mouth: Point) -> River:
    """From river mile `low`, at `mouth`, up to `high`, with a marker at each end and one between."""
    miles = np.linspace(0, high - low, round((high - low) * _POINTS_A_MILE))
    heading = (
        0.6 + 0.5 * np.sin(miles / 2.3) + 0.9 * np.sin(2.1 * miles) + 0.5 * np.sin(5.3 * miles)
    )
    step = METRES_PER_MILE * miles[1] / _METRES_A_DEGREE
    moves = step * np.column_stack(
        [np.cos(heading) / np.cos(np.radians(mouth[1])), np.sin(heading)]
    )
    points = (mouth + np.cumsum(moves, axis=0) - moves[0]).round(6)
    along = np.concatenate([[0], np.cumsum(steps_of(points))])
    pins = [
        Marker(round(low + (high - low) * along[at] / along[-1], 1), *points[at, ::-1].tolist())
        for at in (0, len(points) // 2, -1)
    ]
    shapes = [Shape(season.stream.name, [(x, y) for x, y in points.tolist()])]
    save_river(season.stream, shapes, pins, source="Simulated")
    return River(shapes, pins)


def positions(river: River, miles: Floats, rng: np.random.Generator) -> Floats:
    """Longitudes and latitudes as a GPS would give them."""
    scatter = rng.normal(0, _SCATTER_M / _METRES_A_DEGREE, (len(miles), 2))
    return np.asarray((river.at_miles(0, miles) + scatter).round(6))
