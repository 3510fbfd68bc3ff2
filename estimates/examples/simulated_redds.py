"""A simulated season of single redds on an invented creek, with fry still in the gravel."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import TypeAlias

import numpy as np

from estimates.examples import simulated_line
from estimates.examples.loading import SEED, add_reach, add_rows, approve, estimate
from estimates.models import Standing
from estimates.river.presets import PRESETS
from estimates.river.recipes import save_recipe
from surveys import seasons, setup
from surveys.models import Program, Season

Row: TypeAlias = dict[str, object]

TRUE_REDDS = 150
FIRST_DAY, WEEKS, DAYS_OF_READINGS = date(2025, 9, 22), 9, 112
_REACHES = [
    ("R1", "Dam to the footbridge", 9.0, 6.0),
    ("R2", "Footbridge to the ford", 6.0, 3.0),
    ("R3", "Ford to the mouth", 3.0, 0.0),
]
_RIFFLES = (8.6, 8.1, 7.4, 6.5, 5.6, 4.8, 3.7, 2.2, 1.1)  # river miles
_SEEN = 0.8  # the share of redds that an observer finds
_RELEASES = ((0, 620), (45, 540), (60, 440))  # from each day, in cfs
_METRES_A_CFS = 0.0012  # by which the creek rises
_VISITS_APART = 3  # weeks


def load(program: Program) -> Season:
    season = seasons.start_season(program, "Simulated Redd Creek", "fall", FIRST_DAY.year)
    season.is_simulated, season.assumed_temp_c = True, 7
    season.credit = (
        f"Simulated data on an invented creek: {2 * TRUE_REDDS} fish built {TRUE_REDDS} redds, and "
        f"observers found {_SEEN:.0%} of them."
    )
    setup.save_protocol(season, {}, None)
    for code, name, upstream, downstream in _REACHES:
        add_reach(season, ["redds"], code=code, name=name, upstream=upstream, downstream=downstream)
    seasons.add_periods(season, FIRST_DAY, WEEKS + 2 * _VISITS_APART, 7, None)
    rng = np.random.default_rng(SEED)
    add_rows(season, "redds", _redds(season, rng))
    add_rows(season, "redd-trials", _trials(rng))
    days = [(n, {"date": _day(n), "station": "SIM"}) for n in range(DAYS_OF_READINGS)]
    add_rows(season, "flows", (row | {"flow_cfs": _flow(n)} for n, row in days))
    add_rows(season, "temperatures", (row | {"water_temp_c": _celsius(n, rng)} for n, row in days))
    save_recipe(season, PRESETS["redds-with-trials"].recipe, 0, None)
    approve(estimate(season), Standing.PRELIMINARY)
    return season


def _redds(season: Season, rng: np.random.Generator) -> Iterator[Row]:
    found = round(TRUE_REDDS * _SEEN)
    weeks = np.sort(rng.binomial(WEEKS - 1, 0.42, found))
    upstream_first = np.arange(len(_RIFFLES), 0, -1) / sum(range(len(_RIFFLES) + 1))
    miles = rng.choice(_RIFFLES, found, p=upstream_first) + rng.uniform(-0.25, 0.25, found)
    creek = simulated_line.draw(season, 0, _REACHES[0][2], (-122.05, 40.25))
    positions = simulated_line.positions(creek, miles, rng)
    for number, (week, mile, (longitude, latitude)) in enumerate(
        zip(weeks, miles, positions, strict=True), 1
    ):
        place: Row = {
            "redd_id": f"{number:03}-25",
            "reach": next(code for code, _, _, lowest in _REACHES if mile >= lowest),
            "river_mile": round(mile, 2),
            "latitude": round(latitude, 6),
            "longitude": round(longitude, 6),
        }
        yield from (place | visit for visit in _visits(7 * int(week), rng))


def _visits(born: int, rng: np.random.Generator) -> Iterator[Row]:
    depth, length = rng.lognormal(-0.75, 0.5), rng.lognormal(1.2, 0.25)
    dry_at = round(_flow(born) - depth / _METRES_A_CFS, -1)
    yield {
        "date": _day(born),
        "status": "new",
        "fish_on_redd": "yes" if rng.random() < 0.6 else "no",
        "length_m": round(length, 1),
        "width_m": round(length * rng.uniform(0.4, 0.65), 1),
        "depth_m": round(depth, 2),
        "substrate": rng.choice(["small gravel", "large gravel", "cobble"], p=[0.25, 0.55, 0.2]),
        "dewater_flow_cfs": max(dry_at, 0) if depth < 0.75 else None,  # deep ones are not watched
    }
    for visit, lasts in enumerate((0.95, 0.5), 1):
        if (later := born + 7 * _VISITS_APART * visit) >= DAYS_OF_READINGS:
            return
        is_visible = rng.random() < lasts
        yield {
            "date": _day(later),
            "status": "still visible" if is_visible else "no longer visible",
            "depth_m": round(depth + (_flow(later) - _flow(born)) * _METRES_A_CFS, 2),
            "dewatered": "yes" if _flow(later) < dry_at else "no",
            "superimposed": "partly" if rng.random() < 0.07 else "no",
        }
        if not is_visible:
            return


def _trials(rng: np.random.Generator) -> Iterator[Row]:
    for code, *_ in _REACHES:
        for week in (3, 4, 5, 6):
            visible, chance = rng.integers(15, 45), _SEEN + rng.uniform(-0.1, 0.1)
            survey = {"trial_date": _day(7 * week + 1), "trial_reach": code, "visible": visible}
            for observer in "AB":
                yield survey | {"observer": observer, "reported": rng.binomial(visible, chance)}


def _day(number: int) -> date:
    return FIRST_DAY + timedelta(days=number)


def _flow(day: int) -> int:
    return next(cfs for start, cfs in reversed(_RELEASES) if day >= start)


def _celsius(day: int, rng: np.random.Generator) -> float:
    return round(14.2 - 0.062 * day + rng.normal(0, 0.3), 1)
