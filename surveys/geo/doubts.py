"""Positions that look wrong. tests/browser/river_cases.json holds static/entry/river.js to the same."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from surveys.geo import USUAL_TOLERANCE_M, Point, in_words
from surveys.geo.network import Course, Floats, Network
from surveys.geo.river import Placed, River, Stretch, is_within, reaches_at


class Doubt(NamedTuple):
    """A message never holds the position, since messages travel further than positions may."""

    at: int  # which of the positions
    code: str
    message: str


@dataclass(frozen=True)
class Surveyed:
    """A river as one season surveys it, for one kind of record."""

    river: River
    stretches: Sequence[Stretch] = ()
    tolerance: float = USUAL_TOLERANCE_M
    in_km: bool = False
    other_miles: Collection[int] = ()  # lines on which a recorded mile places nothing

    def place(self, points: Sequence[Point] | Floats) -> Placed:
        return self.river.place(points, self.tolerance)

    def reaches_at(self, points: Sequence[Point] | Floats) -> list[str]:
        return reaches_at(self.place(points), self.stretches)

    def where(self, placed: Placed, at: int) -> str:
        return self.river.where(placed.line[at], placed.mile[at], self.in_km)

    def line_of(self, reach: str) -> int:
        """The line whose miles a record in this reach would quote."""
        return next((each.line for each in self.stretches if each.code == reach), self.river.main)

    def doubts(self, points: Sequence[Point], reaches: Sequence[str]) -> Iterator[Doubt]:
        """At most one for each position. `reaches` are those that the records state, or blank."""
        placed = self.place(points)
        for at in np.flatnonzero(~placed.is_near).tolist():
            yield Doubt(at, *self._why_far(points[at], placed.off[at]))
        stated, found = np.array(reaches, str), reaches_at(placed, self.stretches)
        for code in sorted({stretch.code for stretch in self.stretches} & set(reaches)):
            for at, metres in self._outside(code, stated == code, points, placed):
                inside = f", in reach {found[at]}" if found[at] else ""
                where = f"It is at {self.where(placed, at)}{inside}."
                message = f"The position is {in_words(metres)} from reach {code}. {where}"
                yield Doubt(at, "outside-reach", message)

    def _why_far(self, point: Point, metres: float) -> tuple[str, str]:
        if 0 in point:
            return "no-position", "A position of 0 is what a GPS gives when it has no fix."
        if point[0] > 0 > self.river.shapes[0].points[0][0] and metres > 1e6:
            return (
                "east-longitude",
                "The longitude has no minus sign, which puts it east of Greenwich.",
            )
        return "far-from-river", f"The position is {in_words(metres)} from the river's line."

    def _outside(
        self, code: str, is_stated: np.ndarray, points: Sequence[Point], placed: Placed
    ) -> Iterator[tuple[int, float]]:
        """Measured in a straight line, since at a fork or a tight bend the nearest line may mislead."""
        own = [stretch for stretch in self.stretches if stretch.code == code]
        inside = np.logical_or.reduce([is_within(placed, stretch) for stretch in own])
        if suspects := np.flatnonzero(is_stated & placed.is_near & ~inside).tolist():
            reach = Network([Course(self.river.course_of(stretch)) for stretch in own])
            distances = reach.nearest([points[at] for at in suspects]).off.tolist()
            for at, metres in zip(suspects, distances, strict=True):
                if metres > self.tolerance:
                    yield at, metres
