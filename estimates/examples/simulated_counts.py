"""Simulated seasons for a counter, with carcass sampling and an angler survey, and for snorkelers."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

import numpy as np

from estimates.examples.loading import SEED, add_reach, add_rows, approve, estimate, import_file
from estimates.examples.simulated_river import load_samples
from estimates.methods.anglers.simulate import FisheryDesign, simulate_fishery
from estimates.methods.passage.simulate import CounterDesign, simulate_counter
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.models import Standing
from estimates.river.counted import LEDGER_NAMES
from estimates.river.recipes import save_recipe
from surveys import seasons, setup
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Program, Season
from surveys.sheets.writing import to_csv

_YEAR = 2025
_COUNTER_SEED = 2027  # a usual season: one interval in ten misses the truth
_HOLDING = {"Upper pools": 410, "The gorge": 265, "Lower pools": 125}


def load(program: Program) -> None:
    for season in (_counter(program), _snorkel(program)):
        approve(estimate(season), Standing.PRELIMINARY)


def _start(program: Program, stream: str, run: str, truth: str) -> Season:
    season = seasons.start_season(program, stream, run, _YEAR)
    season.is_simulated, season.credit = True, f"Simulated data: {truth}."
    setup.save_protocol(season, {("F", ""): 620.0, ("M", ""): 690.0}, None)
    return season


def _counter(program: Program) -> Season:
    counter = simulate_counter(CounterDesign(start=date(_YEAR, 9, 1), fish=2500), _COUNTER_SEED)
    first, last = date(_YEAR, 9, 1), date(_YEAR, 10, 31)
    design = FisheryDesign(first, last, (first,), ("Mouth", "Town"), trips=12, access=0.5)
    fishery = simulate_fishery(design, _COUNTER_SEED)
    truth = f"{counter.passage:,} fish passed the weir, and anglers kept {fishery.truth['kept']:,.0f} below it"
    season = _start(program, "Simulated Weir Creek", "fall", truth)
    records = counter.records
    tables: dict[str, Any] = {
        "passage": records.counts,
        "counter-log": records.operations,
        "counter-trials": records.trials,
        "reader-tests": records.readings,
        "angler-counts": fishery.records.counts,
        "interviews": fishery.records.interviews,
    }
    for kind, rows in tables.items():
        if rows:
            import_file(season, kind, f"simulated-{kind}.csv", _sheet(kind, rows))
    add_rows(
        season,
        "openings",
        ({"section": s, "first_day": first, "last_day": last} for s in design.sections),
    )
    _sample_carcasses(season, np.random.default_rng(SEED))
    steps = (Step("split-sex"), Step("split-size", "F"), Step("split-size", "M"))
    settings = {"day_hours": fishery.settings.day_hours, "holidays": [first.isoformat()]}
    components = (
        Component("Past the weir", "passage", steps=steps),
        Component("Angler harvest", "anglers", "harvest", settings=settings),
    )
    save_recipe(season, Recipe(components), 0, None)
    return season


def _sheet(kind: str, records: Iterable[Any]) -> bytes:
    words = {True: "yes", False: "no"}
    rows = [
        {
            LEDGER_NAMES.get(n, n): words[v] if isinstance(v, bool) else v
            for n, v in record._asdict().items()
        }
        for record in records
    ]
    names = [name for name in LEDGERS[kind].names if name in rows[0]]
    return to_csv([names, *([_tidy(row[name]) for name in names] for row in rows)]).encode()


def _tidy(value: object) -> object:
    return round(value, 2) if isinstance(value, float) else value


def _sample_carcasses(season: Season, rng: np.random.Generator) -> None:
    """Nothing is tagged: these fish only say what the counted run was made of."""
    first = date(_YEAR, 10, 13)
    add_reach(season, ["carcasses"], code="C1", name="Above the weir", upstream=8, downstream=1)
    seasons.add_periods(season, first, 8, 7, None)
    rows: list[dict[str, Any]] = []
    for number, week in enumerate(np.sort(rng.binomial(7, 0.5, 320)).tolist(), 1):
        sex, clipped = str(rng.choice(["F", "M"])), rng.random() < 0.25
        young = rng.random() < (0.04 if sex == "F" else 0.2)
        rows.append(
            {
                "date": first + timedelta(weeks=week),
                "reach": "C1",
                "action": "chopped",
                "sex": sex,
                "fork_length_mm": round(rng.normal(570, 40) if young else rng.normal(800, 70)),
                "condition": "fresh",
                "ad_clip": "yes" if clipped else "no",
                "head_tag": f"W{number:03d}" if clipped else "",
                "scale_sample": f"S{number:03d}",
            }
        )
    import_file(
        season,
        "carcasses",
        "simulated-sampling.csv",
        to_csv([rows[0].keys(), *(r.values() for r in rows)]).encode(),
    )
    load_samples(season, rows, rng)


def _snorkel(program: Program) -> Season:
    season = _start(
        program, "Simulated Canyon Creek", "spring", f"{sum(_HOLDING.values())} fish were holding"
    )
    rng, rows = np.random.default_rng(SEED), []
    for number, (name, fish) in enumerate(_HOLDING.items(), 1):
        add_reach(season, ["snorkel"], code=f"P{number}", name=name)
        day = {"date": date(_YEAR, 8, 10 + number), "reach": f"P{number}"}
        rows += [
            day | {"observer": f"Diver {d}", "fish": round(fish * rng.normal(1, 0.06))}
            for d in "ABCD"
        ]
    rows[2] |= {"fish": 150, "outlier": "yes", "comment": "Fogged mask"}
    add_rows(season, "snorkel", rows)
    return season
