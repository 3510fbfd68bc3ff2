"""How a recomputed figure stands to the run's own, and which corrections explain a difference."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, NamedTuple

from django.conf import settings

from estimates import corrections
from estimates.corrections import Correction
from estimates.models import EstimateRun, Recomputation
from surveys.models import Status


class Figure(NamedTuple):
    estimate: float
    lower: float | None
    upper: float | None

    def matches(self, other: "Figure") -> bool:
        """Machines differ in their last digits, and a bootstrap's limits magnify that."""
        return (
            math.isclose(self.estimate, other.estimate, rel_tol=1e-6, abs_tol=0.05)
            and _is_same_limit(self.lower, other.lower)
            and _is_same_limit(self.upper, other.upper)
        )


def _is_same_limit(one: float | None, other: float | None) -> bool:
    if one is None or other is None:
        return one is other
    return math.isclose(one, other, rel_tol=1e-3, abs_tol=0.5)


class Outcome(StrEnum):
    SAME = "same"
    CORRECTED = "corrected"
    UNEXPLAINED = "unexplained"


@dataclass(frozen=True)
class Verdict:
    """With no figure `now`, the `refusal` says why this version gives none."""

    outcome: Outcome
    then: Figure
    now: Figure | None
    refusal: str
    corrections: list[Correction]
    software: str

    @property
    def places(self) -> int:
        """Enough decimals to show the two estimates apart."""
        if self.now is None or round(self.now.estimate) != round(self.then.estimate):
            return 0
        return 1 if abs(self.now.estimate - self.then.estimate) > 0.05 else 0


def figures_of(result: Mapping[str, Any]) -> list[Figure]:
    """The total, and then each base of a recipe."""
    bases = [component["result"] for component in result.get("components", [])]
    return [Figure(each["estimate"], each["lower"], each["upper"]) for each in (result, *bases)]


def verdict_on(run: EstimateRun) -> Verdict | None:
    """From its latest recomputation by this version, if it has one."""
    ours = run.recomputations.filter(software__startswith=f"Escapement {settings.VERSION},")
    again = ours.filter(status=Status.DONE).first()
    if again is None:
        return None
    then = figures_of(run.result)[0]
    now = Figure(*again.figures[0]) if again.figures else None
    if now and now.matches(then):
        return Verdict(Outcome.SAME, then, now, "", [], again.software)
    causes = [corrections.made_since(run.software, used) for used in _suspects(run, again)]
    outcome = Outcome.CORRECTED if all(causes) else Outcome.UNEXPLAINED
    named = list(dict.fromkeys(correction for cause in causes for correction in cause))
    return Verdict(outcome, then, now, again.refusal, named, again.software)


def _suspects(run: EstimateRun, again: Recomputation) -> list[set[str]]:
    """For each piece of the run that moved, what it used. Each needs a correction of its own."""
    if not run.is_recipe:
        return [_used_by_method(run.result)]
    bases = [
        {f"{component['base']} base", *_used_by_method(component["result"])}
        for component in run.result["components"]
    ]
    steps = {"recipe"} | {
        f"{step['kind']} step"
        for component in run.result["recipe"]["components"]
        for step in component.get("steps", [])
    }
    if again.refusal:
        return [steps.union(*bases)]
    pairs = zip(bases, figures_of(run.result)[1:], again.figures[1:], strict=True)
    moved = [used for used, then, now in pairs if not then.matches(Figure(*now))]
    # The steps act on the bases, so a corrected step may have added to any movement.
    corrected_steps = [steps] if corrections.made_since(run.software, steps) else []
    return [*moved, *corrected_steps] or [steps]


def _used_by_method(result: Mapping[str, Any]) -> set[str]:
    method = result["method"]
    return {method, f"{method} selection"} if len(result["models"]) > 1 else {method}
