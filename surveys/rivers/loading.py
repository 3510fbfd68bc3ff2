"""A stream's stored lines, as a river on which positions can be placed."""

from typing import TYPE_CHECKING

from surveys.geo import Marker, ReachBounds
from surveys.models import MileMarker, Reach, RiverLine, Season, Stream
from surveys.models.places import DistanceUnit
from surveys.seasons import reaches_of
from surveys.unit_factors import KM_PER_MILE

if TYPE_CHECKING:
    from surveys.geo.doubts import Surveyed
    from surveys.geo.river import River

_MOST_KEPT = 8
# By all that they were made from, so none is ever out of date. A device sends a record at a time.
_kept: dict[object, "River"] = {}


def markers_of(stream_id: int) -> list[Marker]:
    rows = MileMarker.objects.filter(stream=stream_id)
    return [Marker(*row) for row in rows.values_list("mile", "latitude", "longitude", "line")]


def river_of(stream_id: int) -> "River | None":
    lines = RiverLine.objects.filter(stream=stream_id)
    if not (digests := tuple(lines.values_list("digest", flat=True))):
        return None
    markers = tuple(markers_of(stream_id))
    if river := _kept.get((digests, markers)):
        return river
    from surveys.geo.river import River

    if not (rows := list(lines)):  # they were removed a moment ago
        return None
    if len(_kept) >= _MOST_KEPT:
        _kept.clear()
    river = River([row.shape for row in rows], markers)
    _kept[tuple(row.digest for row in rows), markers] = river
    return river


def surveyed(season: Season, use: str) -> "Surveyed | None":
    """The river with the reaches that the season has for this use."""
    river = river_of(season.stream_id)
    return surveyed_on(river, season, use) if river else None


def surveyed_on(river: "River", season: Season, use: str) -> "Surveyed":
    from surveys.geo.doubts import Surveyed

    reaches = reaches_of(season, use)
    bounds = [bounds_of(reach) for reach in reaches]
    units = {reach.unit for reach in reaches if reach.upstream is not None}
    return Surveyed(
        river,
        river.stretches(bounds),
        tolerance_of(season.stream_id),
        in_km=units == {DistanceUnit.KILOMETRES},
        other_miles=river.lines_with_other_miles(bounds),
    )


def tolerance_of(stream_id: int) -> int:
    return Stream.objects.values_list("tolerance_m", flat=True).get(pk=stream_id)


def bounds_of(reach: Reach) -> ReachBounds:
    if reach.upstream is None or reach.downstream is None:
        return ReachBounds(reach.code, reach.name)
    per_mile = KM_PER_MILE if reach.unit == DistanceUnit.KILOMETRES else 1
    return ReachBounds(
        reach.code, reach.name, reach.downstream / per_mile, reach.upstream / per_mile
    )
