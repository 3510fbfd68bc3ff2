"""Lines with fewer points, for a page or a device."""

import numpy as np

from surveys.geo.network import Floats, Indexes
from surveys.geo.river import River
from surveys.unit_factors import METRES_PER_MILE

_LEAST_ERROR_M = 3.0


def thinned(river: River, most_points: int) -> list[list[list[float]]]:
    """For each line, rows of longitude, latitude and river mile.

    The mile is a fourth dimension, so a line errs as little in its miles as in its course.
    """
    miles = [s.mile_at(c.along) for s, c in zip(river.scales, river.courses, strict=True)]
    errors = [
        _errors(np.column_stack([course.nodes, mile * METRES_PER_MILE]))
        for course, mile in zip(river.courses, miles, strict=True)
    ]
    every = np.sort(np.concatenate(errors))
    allowed = max(every[-most_points - 1] if len(every) > most_points else 0, _LEAST_ERROR_M)
    return [
        np.column_stack([course.points.round(6), mile.round(4)])[error > allowed].tolist()
        for course, mile, error in zip(river.courses, miles, errors, strict=True)
    ]


def _errors(nodes: Floats) -> Floats:
    """Douglas and Peucker's method. Each node gets the error at which it would be left out."""
    errors = np.zeros(len(nodes))
    errors[[0, -1]] = np.inf
    spans = [(0, len(nodes) - 1)]
    while spans:
        first, last = spans.pop()
        inner = np.arange(first + 1, last)
        off = _distances(nodes, first, last, inner)
        if len(inner) and off.max() > _LEAST_ERROR_M:
            worst = int(inner[off.argmax()])
            errors[worst] = min(off.max(), errors[first], errors[last])
            spans += [(first, worst), (worst, last)]
    return errors


def _distances(nodes: Floats, first: int, last: int, inner: Indexes) -> Floats:
    chord, reach = nodes[last] - nodes[first], nodes[inner] - nodes[first]
    share = np.clip(reach @ chord / max(chord @ chord, 1e-12), 0, 1)
    return np.asarray(np.linalg.norm(reach - share[:, None] * chord, axis=1))
