"""The map of a season's study area. It holds the river and its reaches, and no record's position."""

import math
from typing import TYPE_CHECKING

import numpy as np

from reports.document import MapLabel, MapLine, RiverMap, in_words
from reports.document.figures import LineKind
from surveys.geo import ASSUMED
from surveys.models import Reach, ReachUse, Season
from surveys.models.places import DistanceUnit
from surveys.rivers.loading import bounds_of, river_of
from surveys.unit_factors import KM_PER_MILE

if TYPE_CHECKING:  # geometry is slow to load, and only a stream with a line needs it
    from surveys.geo.network import Floats
    from surveys.geo.river import River

KEY = "study-map"
_KM_PER_DEGREE = 111.195  # of latitude
_MOST_POINTS = 400  # of a line: more would not show on a page
_MOST_MARKERS = 8


def study_map(season: Season) -> RiverMap | None:
    """A schematic if the stream has no line, and None if its reaches have no river miles either."""
    kinds: dict[Reach, LineKind] = {}
    for use in season.reach_uses.select_related("reach"):
        if use.use == ReachUse.CARCASSES and use.in_study_area:
            kinds[use.reach] = "study reach"
        kinds.setdefault(use.reach, "reach")
    units = {reach.unit for reach in kinds if reach.upstream is not None}
    in_km = units == {DistanceUnit.KILOMETRES}
    river = river_of(season.stream_id)
    return _map(river, kinds, in_km, season.units.far.symbol) if river else _schematic(kinds, in_km)


def _map(river: "River", kinds: dict[Reach, LineKind], in_km: bool, unit: str) -> RiverMap:
    origin = np.array(river.shapes[river.main].points[0])
    per_degree = _KM_PER_DEGREE / (1 if unit == "km" else KM_PER_MILE)
    scale = per_degree * np.array([math.cos(math.radians(origin[1])), 1])

    def flat(points: "Floats") -> list[list[float]]:
        """From upstream to downstream, in the map's unit."""
        kept = np.unique(np.linspace(0, len(points) - 1, _MOST_POINTS).round().astype(int))
        placed: list[list[float]] = ((points[kept][::-1] - origin) * scale).round(3).tolist()
        return placed

    shapes = sorted(river.shapes, key=lambda shape: shape is not river.shapes[river.main])
    lines = [MapLine(shape.name, flat(np.array(shape.points))) for shape in shapes]
    labels = []
    by_code = {reach.code: kind for reach, kind in kinds.items()}
    stretches = river.stretches([bounds_of(reach) for reach in kinds])
    for stretch in stretches:
        course = river.course_of(stretch)
        lines.append(MapLine(stretch.code, flat(course), by_code[stretch.code]))
        middle = river.scales[stretch.line].along_at([(stretch.low + stretch.high) / 2])
        [[x, y]] = flat(river.courses[stretch.line].at(middle))
        labels.append(MapLabel(stretch.code, x, y, "reach"))
    for marker in river.markers[:: math.ceil(len(river.markers) / _MOST_MARKERS) or 1]:
        [[x, y]] = flat(np.array([[marker.longitude, marker.latitude]]))
        text = f"rkm {marker.mile * KM_PER_MILE:.4g}" if in_km else f"RM {marker.mile:.4g}"
        labels.append(MapLabel(text, x, y))

    caption = ["The river and its survey reaches." if stretches else "The river."]
    if river.markers:
        caption.append("River kilometres (rkm)" if in_km else "River miles (RM)")
        caption.append("are marked where they are known.")
    if not all(stretch.is_sure for stretch in stretches):
        caption.append("Reaches are placed by their distance from the lower end of the line.")
    if river.shapes[river.main].direction == ASSUMED:
        caption.append("The direction of flow is assumed from the way that the line was drawn.")
    placed = {stretch.code for stretch in stretches}
    caption += _left_out([reach for reach in kinds if reach.code not in placed])
    return RiverMap("The study area", lines, labels, unit, key=KEY, caption=" ".join(caption))


def _schematic(kinds: dict[Reach, LineKind], in_km: bool) -> RiverMap | None:
    per_mile = KM_PER_MILE if in_km else 1
    lines, unplaced = [], []
    for reach, kind in kinds.items():
        _, _, low, high = bounds_of(reach)
        if low is None or high is None:
            unplaced.append(reach)
        else:
            ends = [[round(mile * per_mile, 3), 0] for mile in (high, low)]
            lines.append(MapLine(str(reach), ends, kind))
    if not lines:
        return None
    lines.sort(key=lambda line: -line.points[0][0])
    caption = [
        f"Schematic of the survey reaches by river {'kilometre' if in_km else 'mile'}.",
        "It shows their order and length, and not the river's course.",
        *_left_out(unplaced),
    ]
    unit = "km" if in_km else "mi"
    return RiverMap(
        "The survey reaches", lines, [], unit, is_schematic=True, key=KEY, caption=" ".join(caption)
    )


def _left_out(reaches: list[Reach]) -> list[str]:
    if not reaches:
        return []
    codes = in_words(reach.code for reach in reaches)
    if len(reaches) == 1:
        return [f"Reach {codes} is not shown, since its bounds do not place it."]
    return [f"Reaches {codes} are not shown, since their bounds do not place them."]
