"""Does the interval of the whole Upper Sacramento chain hold the truth nine times in ten?"""

import os
from dataclasses import replace
from datetime import date
from types import SimpleNamespace
from typing import Any, NamedTuple

import django
import numpy as np
import pandas as pd

from benchmarks.pages import table
from estimates.methods import registry
from estimates.methods.carcasses import Carcasses
from estimates.methods.options import Options
from estimates.methods.results import Result
from estimates.methods.river.recipe import Recipe
from estimates.methods.river.total import Start, river_total
from estimates.methods.simulate import Scenario, simulate

SEASONS = 1000
_CUTOFFS = {"F": 600, "M": 670}
_LARGE = 610


class River(NamedTuple):
    name: str
    fish: int
    in_study_area: float
    redds_seen: float
    trapped: float


RIVERS = [
    River("Like fall 2003", 89_000, 0.106, 0.08, 0.009),
    River("A small run", 8_000, 0.40, 0.15, 0.03),
]


def measure() -> str:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "escapement_site.settings")
    django.setup()
    rows = []
    for number, river in enumerate(RIVERS):
        for method in ("cjs", "jolly-seber"):
            rng = np.random.default_rng([2003, number])
            results = [_season(river, method, rng) for _ in range(SEASONS)]
            estimates = np.array([result.estimate for result in results])
            covered = np.mean([(r.lower or 0) <= river.fish <= (r.upper or 0) for r in results])
            bias, cv = estimates.mean() / river.fish - 1, estimates.std() / estimates.mean()
            rows.append(
                [
                    river.name,
                    f"{river.fish:,}",
                    method,
                    f"{bias:+.1%}",
                    f"{cv:.3f}",
                    f"{covered:.1%}",
                ]
            )
    designs = " ".join(
        f"{r.name}: {r.in_study_area:.0%} of females die in the study area, flights see "
        f"{r.redds_seen:.0%} of redds, and the trap takes {r.trapped:.1%} of large fish."
        for r in RIVERS
    )
    return f"""
# The Upper Sacramento chain

Each row is {SEASONS:,} simulated seasons, put through the Upper Sacramento preset: large unclipped
females, expanded for ad-clips, redds, males and small fish. Every ratio is counted from the
season's simulated records. A quarter of fish are ad-clipped, and are chopped at first sight. Males
are half as likely as females to die in the study area. The CJS model is the constant one.

{designs}

{table(["River", "True run", "Base", "Bias", "CV", "90% interval held the truth"], rows)}

The simulation error of each coverage is about one point.
"""


def _season(river: River, method: str, rng: np.random.Generator) -> Result:
    from estimates.composition.redds import NewRedds
    from estimates.river.evidence import evidence_for
    from estimates.river.presets import PRESETS

    female = rng.random(river.fish) < 0.55
    young = rng.random(river.fish) < np.where(female, 0.03, 0.15)
    length = np.round(
        np.where(young, rng.normal(560, 45, river.fish), rng.normal(810, 75, river.fish))
    )
    large = length >= _LARGE
    inside = rng.random(river.fish) < river.in_study_area * np.where(female, 1, 0.5)

    survey = simulate(Scenario(fish=int(inside.sum())), rng)
    found = rng.choice(np.flatnonzero(inside), len(survey.histories), replace=False)
    clipped = rng.random(len(found)) < 0.25
    sex = np.where(female[found], "F", "M")
    fish = pd.DataFrame(
        {
            "sex": sex,
            "length": length[found],
            "age_class": np.where(length[found] < [_CUTOFFS[s] for s in sex], "grilse", "adult"),
            "ad_clip": np.where(clipped, "yes", "no"),
            "condition": np.where(survey.fresh, "fresh", "decayed"),
        }
    ).assign(spawn_status="", reach="", rate=1.0, count=1.0)
    redd_seen = female & large & (rng.random(river.fish) < river.redds_seen)
    redds = [
        NewRedds(date(2003, 11, 1), "air", reach, (int((redd_seen & here).sum()),))
        for reach, here in (("in", inside), ("out", ~inside))
    ]
    trapped = female[large & (rng.random(river.fish) < river.trapped)]
    trap = [
        {
            "kind": "trap",
            "place": "",
            "sex": name,
            "size": "adult",
            "ad_clip": "",
            "count": int(count),
        }
        for name, count in (("F", trapped.sum()), ("M", (~trapped).sum()))
    ]

    component = replace(PRESETS["upper-sacramento"].recipe.components[0], base="simulated")
    recipe = Recipe((component,))
    seen: Any = SimpleNamespace(
        recipe=recipe,
        fish=fish,
        redds=redds,
        study_area={"in"},
        redd_reaches=set(),
        counts=lambda *_: trap,
    )
    options = Options(replicates=1000, seed=int(rng.integers(2**32)))
    marked = Carcasses.build(survey.histories[female[found] & large[found] & ~clipped])
    own = replace(options, capture="1" if method == "cjs" else None, seed=int(rng.integers(2**32)))
    evidence = [evidence_for(seen, component, step) for step in component.steps]
    return river_total(
        recipe, [Start(registry.run(method, marked, own), method)], [evidence], options
    )
