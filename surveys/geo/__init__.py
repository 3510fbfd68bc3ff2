"""Rivers as lines, and positions as places on them. Nothing here needs Django.

`reading` turns a file into features, `drafting` joins them into lines, `markers` pins miles to
those, `river` places positions, and `doubts` says which look wrong. This module holds only the
plain types, so that importing it loads no NumPy.
"""

from typing import NamedTuple, TypeAlias

Point: TypeAlias = tuple[float, float]  # longitude and latitude, in degrees of WGS 84

USUAL_TOLERANCE_M, LEAST_TOLERANCE_M, MOST_TOLERANCE_M = 250, 10, 5000
MOST_NAME_LENGTH = 120

# What says which end of a line is downstream.
ASSUMED, CONFLUENCE, MARKERS, CHOSEN = "assumed", "confluence", "markers", "chosen"
DIRECTIONS = {
    ASSUMED: "assumed from the way that it was drawn",
    CONFLUENCE: "settled by where it joins another line",
    MARKERS: "settled by its markers",
    CHOSEN: "chosen by hand",
}


class DrawnReach(NamedTuple):
    """The part of a line that a file gave as a reach, in metres from the line's downstream end."""

    code: str
    start: float
    end: float


class Shape(NamedTuple):
    """A named line. Its points run from its downstream end to its upstream end."""

    name: str
    points: list[Point]
    direction: str = CHOSEN
    is_main: bool = False  # a reach's bounds are miles on this line, unless it names another
    reaches: tuple[DrawnReach, ...] = ()

    def turned(self, length: float, direction: str) -> "Shape":
        reaches = tuple(DrawnReach(r.code, length - r.end, length - r.start) for r in self.reaches)
        return self._replace(points=self.points[::-1], direction=direction, reaches=reaches)


class Marker(NamedTuple):
    """A place whose river mile is known. With no `line`, it belongs to the nearest."""

    mile: float
    latitude: float
    longitude: float
    line: str = ""
    row: int | None = None


class ReachBounds(NamedTuple):
    """A reach as it was set up. Its bounds are in miles, and may be unknown."""

    code: str
    name: str = ""
    low: float | None = None
    high: float | None = None


class Choices(NamedTuple):
    """A person's answers about a file. None leaves one to the file's own evidence."""

    projection: str = ""
    layer: str = ""
    swap_axes: bool = False
    name_by: str | None = None  # the property that names each line. Blank: there is none
    reach_by: str | None = None  # the property that holds each piece's reach. Blank: none
    turn: tuple[str, ...] = ()  # the lines whose other end is downstream


NO_CHOICES = Choices()


def in_words(metres: float) -> str:
    return f"{metres:,.0f} m" if metres < 999.5 else f"{metres / 1000:,.1f} km"


def spelt(point: Point) -> str:
    longitude, latitude = point
    north, east = "NS"[latitude < 0], "EW"[longitude < 0]
    return f"{abs(latitude):.4f}° {north}, {abs(longitude):.4f}° {east}"
