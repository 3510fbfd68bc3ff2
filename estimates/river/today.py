"""Each step's counts as the records give them today, or why they give none."""

from typing import NamedTuple

import numpy as np

from estimates.methods.notices import EstimateError
from estimates.methods.river.ratios import Draws, ratio_of, typed_evidence
from estimates.methods.river.recipe import Recipe
from estimates.methods.river.steps import check_place
from estimates.river.evidence import evidence_for
from estimates.river.observations import Observations
from surveys.models import Season
from surveys.sheets.problems import InputError


class Counts(NamedTuple):
    words: str = ""
    problem: str = ""


def counts_today(season: Season, recipe: Recipe) -> dict[tuple[int, int], Counts]:
    """By the places of the component and the step."""
    typed, draws = typed_evidence(recipe.components), Draws(np.random.default_rng(0), 0)
    seen, found = Observations(season, recipe), {}
    for number, component in enumerate(recipe.components):
        for index, step in enumerate(component.steps):
            try:
                check_place(component, index)
                evidence = typed.get((number, index)) or evidence_for(seen, component, step)
                doubts = " ".join(evidence.get("warnings", ()))
                words = ratio_of(step, evidence, draws).counts
                found[number, index] = Counts(f"{words}. {doubts}" if doubts else words)
            except (EstimateError, InputError) as error:
                found[number, index] = Counts(problem=str(error))
    return found
