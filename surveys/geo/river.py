"""A position's river mile and reach. static/entry/river.js does the same on a device."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from surveys.geo import USUAL_TOLERANCE_M, DrawnReach, Marker, ReachBounds, Shape
from surveys.geo.markers import Scale, scale_of
from surveys.geo.network import Course, Floats, Indexes, Network
from surveys.sheets.values import simplified, tag_key
from surveys.unit_factors import KM_PER_MILE

_ROUNDING_MILES = 1e-6
_AT_THE_MOUTH_MILES = 0.1
_MOST_OVERHANG = 1.1  # of the highest bound, to the length of a line that has no markers
_BEYOND_THE_END_MILES = 0.1  # a mile that was written to one decimal may overshoot so far


class Placed(NamedTuple):
    """For each position: its line, the metres along and off it, and its river mile."""

    line: Indexes
    along: Floats
    off: Floats
    mile: Floats
    is_near: NDArray[np.bool_]  # if not, its mile means nothing


class Stretch(NamedTuple):
    """Where a reach lies, in river miles of one line."""

    code: str
    line: int
    low: float
    high: float
    is_sure: bool = True  # if not, it rests on the line's starting at mile 0, which nothing shows


class River:
    """A stream's lines, with their miles.

    >>> creek = River([Shape("Creek", [(-122.0, 40.0), (-122.0, 40.1)])], [Marker(5, 40.0, -122.0)])
    >>> placed = creek.place([(-122.001, 40.05)])
    >>> print(f"mile {placed.mile[0]:.2f}, {placed.off[0]:.0f} m from the line")
    mile 8.45, 85 m from the line
    """

    def __init__(self, shapes: Sequence[Shape], markers: Sequence[Marker] = ()) -> None:
        self.shapes = list(shapes)
        self.network = Network([Course(shape.points) for shape in shapes])
        self.courses = self.network.courses
        self.main = next((index for index, shape in enumerate(shapes) if shape.is_main), 0)
        self.markers = [each._replace(line=each.line or shapes[self.main].name) for each in markers]
        self.scales: list[Scale] = [
            scale_of(course, [each for each in self.markers if each.line == shape.name])
            for shape, course in zip(shapes, self.courses, strict=True)
        ]

    def place(self, points: ArrayLike, tolerance: float = USUAL_TOLERANCE_M) -> Placed:
        """`points` are rows of longitude and latitude. `tolerance` is in metres."""
        line, along, off = self.network.nearest(points)
        mile = np.empty(len(line))
        for index in np.unique(line):
            mile[line == index] = self.scales[index].mile_at(along[line == index])
        return Placed(line, along, off, mile, off <= tolerance)

    def at_miles(self, line: int, miles: ArrayLike) -> Floats:
        """Longitudes and latitudes, or NaN for a mile that the line does not reach."""
        scale, wanted = self.scales[line], np.asarray(miles, float)
        points = self.courses[line].at(scale.along_at(wanted))
        beyond = np.maximum(scale.low - wanted, wanted - scale.high)
        points[beyond > _BEYOND_THE_END_MILES] = np.nan
        return points

    def course_of(self, stretch: Stretch) -> Floats:
        start, end = self.scales[stretch.line].along_at([stretch.low, stretch.high])
        return self.courses[stretch.line].between(start, end)

    def stretches(self, reaches: Sequence[ReachBounds]) -> list[Stretch]:
        """A reach lies where a file drew it, or else between its bounds. Some may lie nowhere."""
        drawn = {reach: list(self._drawn(reach)) for reach in reaches}
        bounded = [
            Stretch(reach.code, self._line_of(reach), reach.low, reach.high)
            for reach in reaches
            if not drawn[reach] and reach.low is not None and reach.high is not None
        ]
        found = [stretch for stretches in drawn.values() for stretch in stretches]
        for line in sorted({stretch.line for stretch in bounded}):
            found += self._believable(line, [each for each in bounded if each.line == line])
        return found

    def lines_with_other_miles(self, reaches: Sequence[ReachBounds]) -> set[int]:
        """Those on which the reaches' bounds show that measured miles are not the crews' miles."""
        placed = {stretch.code for stretch in self.stretches(reaches)}
        return {self._line_of(r) for r in reaches if r.high is not None and r.code not in placed}

    def where(self, line: int, mile: float, in_km: bool = False) -> str:
        """Like “river mile 8.45”, with the line's name if there are several."""
        figure = f"km {mile * KM_PER_MILE:z.2f}" if in_km else f"mile {mile:z.2f}"
        if not self.scales[line].is_pinned:
            return f"{figure} from the lower end of {self.shapes[line].name}"
        return f"river {figure}" + f" of {self.shapes[line].name}" * (len(self.shapes) > 1)

    def _drawn(self, reach: ReachBounds) -> Iterator[Stretch]:
        def is_its(drawn: DrawnReach) -> bool:
            by_name = reach.low is None and bare_name(drawn.code) == bare_name(reach.name) != ""
            return by_name or tag_key(drawn.code) == tag_key(reach.code)

        for line, (shape, scale) in enumerate(zip(self.shapes, self.scales, strict=True)):
            for drawn in filter(is_its, shape.reaches):
                yield Stretch(reach.code, line, *scale.mile_at([drawn.start, drawn.end]).tolist())

    def _line_of(self, reach: ReachBounds) -> int:
        names = [bare_name(shape.name) for shape in self.shapes]
        name = bare_name(reach.name)
        return names.index(name) if name and name in names else self.main

    def _believable(self, line: int, stretches: list[Stretch]) -> list[Stretch]:
        """With no markers, measured miles may be far from those in which the bounds were given."""
        scale = self.scales[line]
        if scale.is_pinned:
            return stretches
        if max(each.high for each in stretches) > scale.high * _MOST_OVERHANG:
            return []
        is_sure = min(each.low for each in stretches) <= _AT_THE_MOUTH_MILES
        return [each._replace(is_sure=is_sure) for each in stretches]


def bare_name(name: str) -> str:
    """“Beaver Creek (LB)” and “beaver creek” are the same."""
    return simplified(re.sub(r"\([^()]*\)", "", name))


def is_within(placed: Placed, stretch: Stretch) -> NDArray[np.bool_]:
    low, high = stretch.low - _ROUNDING_MILES, stretch.high + _ROUNDING_MILES
    return np.asarray((placed.line == stretch.line) & (placed.mile >= low) & (placed.mile <= high))


def reaches_at(placed: Placed, stretches: Sequence[Stretch]) -> list[str]:
    """Each position's reach. Blank if it is far from the river, in no reach, or in two."""
    codes = sorted({stretch.code for stretch in stretches})
    chosen, claims = np.full(len(placed.line), len(codes)), np.zeros(len(placed.line), int)
    for number, code in enumerate(codes):
        own = [stretch for stretch in stretches if stretch.code == code]
        inside = np.logical_or.reduce([is_within(placed, stretch) for stretch in own])
        claims += inside
        if all(stretch.is_sure for stretch in own):
            chosen[inside] = number
    chosen[(claims != 1) | ~placed.is_near] = len(codes)
    return list(map([*codes, ""].__getitem__, chosen.tolist()))
