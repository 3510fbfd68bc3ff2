"""A river in words and figures, for a preview, Set-up, the API and the command."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from surveys.geo import DIRECTIONS, Point, in_words, spelt
from surveys.geo.river import River
from surveys.models import Encounter, ReachUse, ReddSighting, Season, Tally
from surveys.rivers.loading import surveyed_on, tolerance_of
from surveys.seasons import reaches_of
from surveys.sheets.problems import Problem, counted, some
from surveys.unit_factors import METRES_PER_MILE

_MOST_TRIED = 5000


class LineFacts(NamedTuple):
    name: str
    is_main: bool
    length_km: float
    downstream_end: Point
    direction: str
    low_mile: float
    high_mile: float
    markers: int
    reaches: list[str]

    @property
    def length(self) -> str:
        return f"{self.length_km:,.3f} km ({self.length_km * 1000 / METRES_PER_MILE:,.2f} mi)"

    @property
    def mouth(self) -> str:
        return f"{spelt(self.downstream_end)}, {DIRECTIONS[self.direction]}"

    @property
    def miles(self) -> str:
        basis = counted(self.markers, "marker") if self.markers else "measured from its lower end"
        return (
            f"{self.low_mile:z,.2f} to {self.high_mile:z,.2f}, {'by ' * bool(self.markers)}{basis}"
        )


def facts_of(river: River) -> list[LineFacts]:
    return [
        LineFacts(
            shape.name,
            index == river.main,
            round(course.length / 1000, 3),
            shape.points[0],
            shape.direction,
            round(scale.low, 3),
            round(scale.high, 3),
            sum(marker.line == shape.name for marker in river.markers),
            sorted({reach.code for reach in shape.reaches}),
        )
        for index, (shape, course, scale) in enumerate(
            zip(river.shapes, river.courses, river.scales, strict=True)
        )
    ]


def notes_on_fit(season: Season, river: River) -> Iterator[Problem]:
    """How well the river agrees with the season's positions and reaches."""
    yield from _far_positions(season, river)
    yield from notes_on_reaches(season, river)


def notes_on_reaches(season: Season, river: River) -> Iterator[Problem]:
    unbounded, unfitting, unsure = set[str](), set[str](), set[str]()
    for use in (ReachUse.CARCASSES, ReachUse.REDDS):
        stretches = surveyed_on(river, season, use).stretches
        unsure |= {stretch.code for stretch in stretches if not stretch.is_sure}
        placed = {stretch.code for stretch in stretches}
        for reach in (reach for reach in reaches_of(season, use) if reach.code not in placed):
            (unbounded if reach.length_km is None else unfitting).add(reach.code)
    for code, reaches, message in (
        ("reaches-unbounded", unbounded, "These reaches have no bounds, so are not on the line"),
        (
            "reaches-need-markers",
            unfitting,
            "These reaches' bounds go beyond the measured miles, so they are on the line only once "
            "a marker pins it",
        ),
        (
            "reaches-unsure",
            unsure,
            "Nothing shows that the line starts at mile 0. Until a marker pins it, no record gets "
            "one of these reaches from its position",
        ),
    ):
        if reaches:
            yield Problem(code, f"{message}: {some(sorted(reaches), 10)}.")


def _far_positions(season: Season, river: River) -> Iterator[Problem]:
    points = [
        point
        for model in (Encounter, Tally, ReddSighting)
        for point in model._default_manager.filter(season=season, longitude__isnull=False)
        .exclude(latitude=None)
        .values_list("longitude", "latitude")[:_MOST_TRIED]
    ]
    tolerance = tolerance_of(season.stream_id)
    if far := int((~river.place(np.array(points, float), tolerance).is_near).sum()):
        message = (
            f"Of {counted(len(points), 'position')} of this season that were tried, {far:,} "
            f"lie over {in_words(tolerance)} from the line."
        )
        if far == len(points):
            message += " Check the projection, and the order of latitude and longitude."
        yield Problem("positions-far", message)
