"""Distances along lines, and the nearest place on any of them.

Positions become points in space, on the WGS 84 ellipsoid. So there is no projection to choose,
and a river may lie anywhere. A line is cut into steps so short that each is as good as straight.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from surveys.geo import MOST_TOLERANCE_M, Point

Floats: TypeAlias = NDArray[np.float64]
Indexes: TypeAlias = NDArray[np.intp]

_RADIUS, _FLATTENING = 6_378_137.0, 1 / 298.257223563
_STEP_M = 10.0
_LANDMARKS = 300  # nodes enough to say how far away a distant position is
_AT_ONCE = 20_000  # so that the arrays of one batch stay in the processor's cache


def in_space(points: ArrayLike) -> Floats:
    """Metres from the earth's centre, for rows of longitude and latitude."""
    longitude, latitude = np.radians(np.asarray(points, float).reshape(-1, 2)).T
    squashed = (1 - _FLATTENING) ** 2
    radius = _RADIUS / np.sqrt(1 - (1 - squashed) * np.sin(latitude) ** 2)
    across = radius * np.cos(latitude)
    height = radius * squashed * np.sin(latitude)
    return np.column_stack([across * np.cos(longitude), across * np.sin(longitude), height])


def steps_of(points: ArrayLike) -> Floats:
    """The straight distance from each point to the next."""
    return np.asarray(np.linalg.norm(np.diff(in_space(points), axis=0), axis=1))


def over_ground(straight: Floats) -> Floats:
    """A distance through the earth, as one over its surface."""
    return 2 * _RADIUS * np.arcsin(np.minimum(straight / (2 * _RADIUS), 1))


class Course:
    """One line, as nodes at most ten metres apart. `along` is each one's distance from the first."""

    def __init__(self, points: Sequence[Point] | Floats) -> None:
        corners = np.array(points, float)
        corners[:, 0] = np.unwrap(corners[:, 0], period=360)  # it may cross the date line
        parts = np.maximum(np.ceil(steps_of(corners) / _STEP_M), 1).astype(int)
        corner_at = np.concatenate([[0], np.cumsum(parts)])
        nodes = np.arange(corner_at[-1] + 1)
        self.points = np.column_stack([np.interp(nodes, corner_at, axis) for axis in corners.T])
        self.nodes = in_space(self.points)
        self.along = np.concatenate([[0], np.cumsum(steps_of(self.points))])
        self.length = float(self.along[-1])

    def at(self, along: ArrayLike) -> Floats:
        """Longitudes and latitudes. A distance beyond an end gives that end."""
        distances = np.asarray(along, float)
        found = np.column_stack([np.interp(distances, self.along, axis) for axis in self.points.T])
        found[:, 0] = (found[:, 0] + 180) % 360 - 180
        return found

    def between(self, start: float, end: float) -> Floats:
        return self.at([start, *self.along[(self.along > start) & (self.along < end)], end])


class Nearest(NamedTuple):
    """For each position: which line, how far along it, and how far from it, in metres."""

    line: Indexes
    along: Floats
    off: Floats


class Network:
    def __init__(self, courses: Sequence[Course]) -> None:
        self.courses = list(courses)
        self._nodes = np.concatenate([course.nodes for course in courses])
        self._along = np.concatenate([course.along for course in courses])
        self._line = np.repeat(np.arange(len(courses)), [len(c.nodes) for c in courses])
        self._single: dict[int, Network] = {}

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._nodes)

    def only(self, line: int) -> "Network":
        if line not in self._single:
            self._single[line] = Network([self.courses[line]]) if self.courses[1:] else self
        return self._single[line]

    def nearest(self, points: ArrayLike) -> Nearest:
        """The time grows with the number of points, and with the logarithm of the lines' length."""
        targets = in_space(points)
        starts = range(0, max(len(targets), 1), _AT_ONCE)
        batches = [self._nearest(targets[start : start + _AT_ONCE]) for start in starts]
        return Nearest(*map(np.concatenate, zip(*batches, strict=True)))

    def lines_near(self, point: Point, metres: float) -> dict[int, float]:
        """For each line that passes so near, how far along it does so."""
        (target,) = in_space(point)
        nodes = np.array(self._tree.query_ball_point(target, metres), int)
        farthest_first = nodes[np.argsort(-np.linalg.norm(self._nodes[nodes] - target, axis=1))]
        lines, along = self._line[farthest_first], self._along[farthest_first]
        return dict(zip(lines.tolist(), along.tolist(), strict=True))

    def _nearest(self, targets: Floats) -> Nearest:
        node = self._nearest_node(targets)
        (below, off_below), (above, off_above) = (self._foot(targets, node, s) for s in (-1, 1))
        along = np.where(off_below < off_above, below, above)
        return Nearest(self._line[node], along, over_ground(np.minimum(off_below, off_above)))

    def _nearest_node(self, targets: Floats) -> Indexes:
        """From far away all nodes are nearly as near, and a search of them all would be slow."""
        distance, node = self._tree.query(targets, distance_upper_bound=1.1 * MOST_TOLERANCE_M)
        if (is_far := np.isinf(distance)).any():
            stride = len(self._nodes) // _LANDMARKS + 1
            node[is_far] = KDTree(self._nodes[::stride]).query(targets[is_far])[1] * stride
        return np.asarray(node)

    def _foot(self, targets: Floats, node: Indexes, side: int) -> tuple[Floats, Floats]:
        """The nearest place on the step to one side of each node: how far along, and how far off."""
        other = np.clip(node + side, 0, len(self._nodes) - 1)
        other = np.where(self._line[other] == self._line[node], other, node)
        step, reach = self._nodes[other] - self._nodes[node], targets - self._nodes[node]
        share = np.clip((step * reach).sum(1) / np.maximum((step * step).sum(1), 1e-12), 0, 1)
        along = self._along[node] + share * (self._along[other] - self._along[node])
        return along, np.linalg.norm(reach - share[:, None] * step, axis=1)
