"""A simulated season with full individual records, loaded the way a crew's sheets are."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any, TypeAlias

import numpy as np

from estimates.examples import simulated_line, simulated_river
from estimates.examples.loading import SEED, add_reach, approve, estimate, import_file
from estimates.methods.simulate import Scenario, SimulatedSeason, simulate
from estimates.models import Standing
from surveys import seasons, setup
from surveys.models import Program, Season
from surveys.sheets.writing import to_csv

Row: TypeAlias = dict[str, Any]

SCENARIO = Scenario(
    fish=4000,
    periods=12,
    capture=0.38,
    length_slope=0.25,
    female_share=0.55,
    peak=0.47,
    spread=0.16,
)
SURVEYED_PERIODS = 11
FIRST_DAY = date(2025, 10, 6)
TRUE_RUN = SCENARIO.fish + simulated_river.FISH_DOWNSTREAM + simulated_river.FISH_AT_THE_HATCHERY

REACHES = [
    ("R1", "Dam to the upper bridge", 24.0, 20.5),
    ("R2", "Upper bridge to the weir", 20.5, 15.0),
    ("R3", "Weir to the lower bridge", 15.0, 9.0),
]
_MOUTH = (-121.9, 39.3)
_COLUMNS = (
    "date", "period", "reach", "tag", "action", "count", "sex", "fork_length_mm", "condition", "ad_clip",
    "spawn_status", "river_mile", "head_tag", "scale_sample", "weather", "flow_cfs", "water_temp_c", "secchi_m",
)  # fmt: skip


def load(program: Program) -> Season:
    season = seasons.start_season(program, "Simulated Creek", "fall", FIRST_DAY.year)
    season.is_simulated = True
    season.credit = (
        f"Simulated data: the true run was {TRUE_RUN:,} fish, of which {SCENARIO.fish:,} died in "
        "the study area. Three slips were planted, to be found under Review."
    )
    setup.save_protocol(season, {("F", ""): 620.0, ("M", ""): 690.0}, None)
    for code, name, upstream, downstream in REACHES:
        add_reach(
            season,
            ["carcasses", "redds"],
            code=code,
            name=name,
            upstream=upstream,
            downstream=downstream,
        )
    seasons.add_periods(season, FIRST_DAY, SCENARIO.periods, 7, None)
    rng = np.random.default_rng(SEED)
    fish = simulate(SCENARIO, rng)
    # Two-year-olds make a second mode, which the methods' own simulator has no need of.
    young = rng.random(len(fish.length)) < np.where(fish.female, 0.04, 0.2)
    fish.length[young] = np.round(rng.normal(570, 40, young.sum()))
    rows = [row for row in sheet_rows(fish, rng) if row["period"] <= SURVEYED_PERIODS]
    _plant_slips(rows)
    _give_positions(season, rows)
    sheet = as_sheet(rows, (*_COLUMNS, "latitude", "longitude"))
    import_file(season, "carcasses", "simulated-carcasses.csv", sheet)
    simulated_river.load(season, rows, rng)
    approve(estimate(season), Standing.PRELIMINARY)
    return season


def as_sheet(rows: list[Row], columns: tuple[str, ...] = _COLUMNS) -> bytes:
    return to_csv([columns, *([row.get(name) for name in columns] for row in rows)]).encode()


def _give_positions(season: Season, rows: list[Row]) -> None:
    """Nine in ten get a GPS fix. It has its own random numbers, so the fish are the same without it."""
    rng = np.random.default_rng(SEED + 1)
    river = simulated_line.draw(season, 0, 24.5, _MOUTH)
    fixed = [row for row in rows if row.get("river_mile") and rng.random() < 0.9]
    miles = np.array([row["river_mile"] for row in fixed]) + rng.uniform(-0.05, 0.05, len(fixed))
    for row, point in zip(fixed, simulated_line.positions(river, miles, rng).tolist(), strict=True):
        row["longitude"], row["latitude"] = point


def sheet_rows(season: SimulatedSeason, rng: np.random.Generator) -> list[Row]:
    """The season as a crew would write it. Most decayed carcasses are only tallied."""
    rows: list[Row] = []
    tallies: dict[object, Row] = {}
    for row in _fish_rows(season, rng):
        if row.get("tag") or row.get("fork_length_mm"):
            rows.append(row)
        else:
            tally = tallies.setdefault(
                (row["period"], row["reach"], row["ad_clip"]),
                row | {"count": 0, "river_mile": None},
            )
            tally["count"] += 1
    rows += tallies.values()
    for period in range(1, season.scenario.periods + 1):
        for index, (code, *_) in enumerate(REACHES):
            place = {
                "period": period,
                "reach": code,
                "date": FIRST_DAY + timedelta(days=7 * (period - 1) + index),
            }
            here = [row for row in rows if row["period"] == period and row["reach"] == code]
            if not here:
                here = [{"action": "no fish"}]
                rows += here
            for row in here:
                row.update(place)
            flow = round(900 + 35 * period + rng.normal(0, 60))
            here[0].update(
                weather=str(rng.choice(["clear", "cloudy", "rain"], p=[0.55, 0.3, 0.15])),
                flow_cfs=flow,
                water_temp_c=round(14.5 - 0.5 * period + rng.normal(0, 0.3), 1),
                secchi_m=round(4.5 - flow / 700 + rng.normal(0, 0.2), 1),
            )
    return sorted(rows, key=lambda row: str(row["date"]))


def _fish_rows(season: SimulatedSeason, rng: np.random.Generator) -> Iterator[Row]:
    tags = heads = 0
    for fish in np.argsort((season.histories > 0).argmax(axis=1), kind="stable"):
        first, *later = np.flatnonzero(season.histories[fish]).tolist()
        fresh, female, clipped = season.fresh[fish], season.female[fish], rng.random() < 0.2
        mile = 24 - 14.9 * rng.beta(1, 2)
        row = _at(first, mile) | {
            "action": "chopped",
            "condition": "decayed",
            "ad_clip": "yes" if clipped else "no",
        }
        if fresh or rng.random() < 0.3:
            row |= {"sex": "F" if female else "M", "fork_length_mm": float(season.length[fish])}
            if clipped:
                row["head_tag"] = f"H{(heads := heads + 1):04d}"
        if fresh:
            row |= {"tag": f"{(tags := tags + 1):04d}", "action": "tagged", "condition": "fresh"}
            if female:
                row["spawn_status"] = str(
                    rng.choice(["spawned", "partial", "unspawned"], p=[0.9, 0.04, 0.06])
                )
            if tags % 3 == 0:
                row["scale_sample"] = f"S{tags // 3:04d}"
        yield row
        for period in later:
            mile = max(mile - rng.exponential(0.2 if female else 0.6), 9.0)
            yield _at(period, mile) | {
                "tag": row["tag"],
                "action": "chopped" if season.histories[fish, period] == 2 else "recaptured",
            }


def _at(period: int, mile: float) -> Row:
    reach = next(code for code, _, _, downstream in REACHES if mile >= downstream)
    return {"period": period + 1, "reach": reach, "river_mile": round(mile, 1)}


def _plant_slips(rows: list[Row]) -> None:
    males = [row for row in rows if row.get("sex") == "M" and row.get("tag")]
    males[40]["spawn_status"] = "spawned"
    males[300]["fork_length_mm"] = 1810.0
    recaptures = [row for row in rows if row.get("tag") and not row.get("sex")]
    recaptures[120]["tag"] = str(recaptures[120]["tag"]).replace("0", "O", 1)
