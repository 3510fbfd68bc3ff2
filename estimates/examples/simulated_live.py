"""A simulated coho season that was only walked: weekly counts of live and dead fish."""

from datetime import date, timedelta

import numpy as np

from estimates.examples.loading import SEED, add_reach, add_rows, approve, estimate
from estimates.methods import live
from estimates.methods.live.simulate import RunDesign, simulate_counts
from estimates.methods.river.recipe import Component, Recipe
from estimates.models import Standing
from estimates.river.recipes import save_recipe
from surveys import seasons, setup
from surveys.models import Program, Species

_DESIGN = RunDesign(fish=1800, visibility_cv=0.12, reaches=3, missed=0.06)
_MIDDLE = date(2025, 11, 22)
_REACHES = ("Forks to the falls", "The meadows", "Mouth to the bridge")


def load(program: Program) -> None:
    season = seasons.start_season(
        program, "Simulated Fern Creek", "fall", 2025, species=Species.COHO
    )
    season.is_simulated = True
    season.credit = f"Simulated data: {_DESIGN.fish:,} coho spawned, and were counted on foot."
    setup.save_protocol(season, {}, None)
    for number, name in enumerate(_REACHES, 1):
        top = 8 - 2 * number
        add_reach(season, ["live"], code=f"R{number}", name=name, upstream=top, downstream=top - 2)
    rows = [
        {"date": _MIDDLE + timedelta(count.day), "reach": count.reach}
        | {"live": count.live, "dead": count.dead}
        for count in simulate_counts(_DESIGN, np.random.default_rng(SEED))
        if isinstance(count.day, int)
    ]
    add_rows(season, "live-counts", rows)
    settings = {
        "survey_life": _DESIGN.survey_life,
        "survey_life_cv": 0.1,
        "survey_life_source": "Simulated",
        "efficiency": _DESIGN.efficiency,
        "efficiency_cv": 0.08,
        "efficiency_source": "Simulated",
    }
    component = Component("In-river spawners", live.GAUSSIAN, settings=settings)
    save_recipe(season, Recipe((component,)), 0, None)
    approve(estimate(season), Standing.PRELIMINARY)
