"""A river with few points and with its reaches, as the map's pages and a device are given it."""

from functools import lru_cache
from typing import TYPE_CHECKING, TypedDict

from surveys.models import ReachUse, Season
from surveys.rivers.loading import river_of, surveyed_on

if TYPE_CHECKING:
    from surveys.geo.doubts import Surveyed
    from surveys.geo.river import River

_MOST_POINTS = 4000


class OutlineLine(TypedDict):
    name: str
    is_pinned: bool
    points: list[list[float]]  # longitude, latitude and river mile, from the downstream end


class OutlineReach(TypedDict):
    code: str
    line: int
    low: float
    high: float
    is_sure: bool


class OutlineUse(TypedDict):
    in_km: bool
    reaches: list[OutlineReach]


class Outline(TypedDict):
    tolerance_m: float
    lines: list[OutlineLine]
    uses: dict[str, OutlineUse]


def season_outline(season: Season) -> Outline | None:
    river = river_of(season.stream_id)
    return outline_of(river, season) if river else None


def outline_of(river: "River", season: Season) -> Outline:
    uses = (ReachUse.CARCASSES, ReachUse.REDDS)
    return outline({use.value: surveyed_on(river, season, use) for use in uses})


def outline(uses: dict[str, "Surveyed"]) -> Outline:
    """Each use has the same river."""
    first = next(iter(uses.values()))
    return {
        "tolerance_m": first.tolerance,
        "lines": _lines(first.river),
        "uses": {name: _use(each) for name, each in uses.items()},
    }


def _use(surveyed: "Surveyed") -> OutlineUse:
    reaches = [
        OutlineReach(code=code, line=line, low=low, high=high, is_sure=is_sure)
        for code, line, low, high, is_sure in surveyed.stretches
    ]
    return {"in_km": surveyed.in_km, "reaches": reaches}


@lru_cache(maxsize=4)
def _lines(river: "River") -> list[OutlineLine]:
    from surveys.geo.thinning import thinned

    every = zip(river.shapes, river.scales, thinned(river, _MOST_POINTS), strict=True)
    return [
        OutlineLine(name=shape.name, is_pinned=scale.is_pinned, points=points)
        for shape, scale, points in every
    ]
