"""Simulated results of earlier years, and the hatcheries' homes, for the simulated season."""

from collections.abc import Iterator, Mapping

import numpy as np

from estimates.examples.loading import SEED, add_rows
from surveys.models import Measure, Season

HOME_HATCHERY, OTHER_HATCHERY = "Simulated Hatchery", "Simulated Neighbor Hatchery"
_SOURCE, _YEARS = "Simulated", 6
# A usual year's values, by measure and group. Each year strays from them by about a fifth.
_USUAL: dict[str, Mapping[str, float]] = {
    Measure.CARCASSES_BY_WEEK: dict(
        zip(
            map(str, range(41, 52)),
            (10, 30, 90, 210, 370, 470, 460, 350, 220, 120, 60),
            strict=True,
        )
    ),
    Measure.DENSITY_BY_REACH: {"R1": 170, "R2": 115, "R3": 45},
    Measure.UNSPAWNED: {"": 7},
    Measure.UNSPAWNED_BY_WEEK: {str(43 + n): share for n, share in enumerate((14, 10, 7, 6, 5, 4))},
    Measure.HATCHERY_SHARE: {"": 45},
    Measure.HATCHERY_BY_REACH: {"R1": 55, "R2": 42, "R3": 30},
    Measure.RETURNS: {"": 520},
    Measure.RETURNS_SHARE: {"": 72},
    Measure.REDDS_BY_REACH: {"R1": 480, "R2": 420, "R3": 160, "R4": 180, "R5": 80},
    Measure.BASIN_FISH: {"Simulated Basin": 40_000},
}
_REDDS_BY_WEEK = {"42": 0.11, "44": 0.52, "46": 0.9, "48": 1.0}


def load(season: Season) -> None:
    """It has its own random numbers, so the season's fish are the same without it."""
    rng = np.random.default_rng(SEED + 2)
    rows = [row for year in range(season.year - _YEARS, season.year) for row in _year(year, rng)]
    rows.append(_row(season.year, Measure.BASIN_FISH, "Simulated Basin", 41_000))
    add_rows(season, "yearly-results", rows)
    others = {"others_at_home": 480, "others_astray": 150, "source": _SOURCE}
    add_rows(
        season,
        "hatcheries",
        [
            {"hatchery": HOME_HATCHERY, "is_home": "yes", **others},
            {"hatchery": OTHER_HATCHERY, "is_home": "no"},
        ],
    )


def _year(year: int, rng: np.random.Generator) -> Iterator[dict[str, object]]:
    redds = 0
    for measure, groups in _USUAL.items():
        for group, usual in groups.items():
            value = round(usual * rng.uniform(0.7, 1.3))
            redds += value * (measure == Measure.REDDS_BY_REACH)
            yield _row(year, measure, group, value)
    for week, share in _REDDS_BY_WEEK.items():
        yield _row(year, Measure.REDDS_SO_FAR, week, round(redds * share))


def _row(year: int, measure: str, group: str, value: int) -> dict[str, object]:
    place = {"result_year": year, "measure": measure, "group": group}
    return {**place, "value": value, "source": _SOURCE}
