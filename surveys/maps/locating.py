"""Where each sighting is drawn, and what the river's line says of it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveys.geo import Point, in_words
from surveys.geo.doubts import Surveyed
from surveys.geo.network import Floats
from surveys.geo.river import reaches_at
from surveys.maps.sightings import Sighting

BY_POSITION, BY_MILE = "position", "river mile"


class Located(NamedTuple):
    """All but `point` and `placed_by` need a line. None of it is stored."""

    point: Point | None = None
    placed_by: str = ""
    line: int | None = None  # None if it is far from the river
    along: float = 0
    off: float | None = None  # metres from the line, for a position
    mile: float | None = None  # from the position, and so never the recorded one
    reach: str = ""  # likewise
    words: str = ""


def points_of(sightings: Sequence[Sighting], river: Surveyed | None) -> Floats:
    """Rows of longitude and latitude. With no position, a river mile gives one, or else it is NaN."""
    given = np.array([(s.longitude, s.latitude, s.river_mile) for s in sightings], float)
    points, miles = given.reshape(-1, 3)[:, :2], given.reshape(-1, 3)[:, 2]
    points[~(np.abs(points) > 0).all(axis=1)] = np.nan
    by_mile = np.flatnonzero(np.isnan(points[:, 0]) & ~np.isnan(miles))
    if river and len(by_mile):
        reaches = [sightings[at].reach for at in by_mile.tolist()]
        line_of = {reach: river.line_of(reach) for reach in set(reaches)}
        lines = np.array([line_of[reach] for reach in reaches])
        for line in set(line_of.values()).difference(river.other_miles):
            own = by_mile[lines == line]
            points[own] = river.river.at_miles(line, miles[own])
    return points


def locate(sightings: Sequence[Sighting], river: Surveyed | None) -> list[Located]:
    points = points_of(sightings, river)
    shown = np.flatnonzero(~np.isnan(points[:, 0])).tolist()
    found = [Located()] * len(sightings)
    for at, (longitude, latitude) in zip(shown, points[shown].round(7).tolist(), strict=True):
        basis = BY_POSITION if sightings[at].has_position else BY_MILE
        found[at] = Located((longitude, latitude), basis)
    if river:
        for at, each in zip(shown, _on_river([found[at] for at in shown], river), strict=True):
            found[at] = each
    return found


def _on_river(located: list[Located], river: Surveyed) -> list[Located]:
    placed = river.place([each.point for each in located if each.point])
    reaches = reaches_at(placed, river.stretches)

    def told(at: int, each: Located) -> Located:
        line, along, off = int(placed.line[at]), float(placed.along[at]), float(placed.off[at])
        if each.placed_by == BY_MILE:
            return each._replace(line=line, along=along)
        if not placed.is_near[at]:
            return each._replace(off=off, words=f"{in_words(off)} from the river's line")
        mile, words = float(placed.mile[at]), river.where(placed, at)
        return Located(each.point, each.placed_by, line, along, off, mile, reaches[at], words)

    return [told(at, each) for at, each in enumerate(located)]
