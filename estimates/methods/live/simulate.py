"""A simulated run, counted from the bank, whose truth is known."""

from dataclasses import dataclass

import numpy as np

from estimates.methods.live.counts import Count


@dataclass(frozen=True)
class RunDesign:
    """Days are numbered from the middle of the arrivals."""

    fish: int = 3000
    waves: tuple[tuple[float, float], ...] = ((0, 9),)  # each one's middle and spread, in days
    skew: float = 0  # the mean of a further, exponential delay in arriving
    survey_life: float = 11
    efficiency: float = 0.7
    visibility_cv: float = 0.2  # of the efficiency, from day to day
    first_day: int = -31
    last_day: int = 45
    every: int = 7
    reaches: int = 1
    missed: float = 0  # the chance that a reach is not counted on a survey


def simulate_counts(design: RunDesign, rng: np.random.Generator) -> list[Count]:
    """Each fish arrives, lives for a time of its own, and is then a carcass for a week."""
    middle, spread = np.array(design.waves)[rng.integers(len(design.waves), size=design.fish)].T
    arrives = rng.normal(middle, spread) + rng.exponential(design.skew, design.fish)
    dies = arrives + rng.gamma(9, design.survey_life / 9, design.fish)
    reach_of = rng.integers(design.reaches, size=design.fish)
    first = design.first_day + int(rng.integers(design.every)) - design.every // 2
    counts = []
    for day in range(first, design.last_day + 1, design.every):
        chance = design.efficiency * _visibility(design.visibility_cv, rng)
        is_alive, is_dead = (arrives <= day) & (day < dies), (dies <= day) & (day < dies + 7)
        for reach in np.flatnonzero(rng.random(design.reaches) >= design.missed):
            present = [(each & (reach_of == reach)).sum() for each in (is_alive, is_dead)]
            live, dead = rng.poisson(chance * np.array(present)).tolist()
            counts.append(Count(day, live, dead, f"R{reach + 1}"))
    return counts


def _visibility(cv: float, rng: np.random.Generator) -> float:
    return float(rng.gamma(cv**-2, cv**2)) if cv else 1.0
