"""A stored run's JSON, read into named types. A field that an older run lacks takes its default."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from estimates.methods.notices import Notice
from estimates.methods.results import AgeTest, GoodnessOfFit, ModelRow, PeriodRow
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.models import EstimateRun

_TESTING_AGE = {"cjs", "cjs-complete", "smooth", "auc"}


@dataclass(frozen=True)
class StoredResult:
    """What `Result.to_dict` kept, without its tables."""

    method: str
    estimate: float
    lower: float | None
    upper: float | None
    level: float
    handled: float
    notices: tuple[Notice, ...]
    periods: tuple[PeriodRow, ...]  # of a mark-recapture method
    details: Mapping[str, float]
    models: tuple[ModelRow, ...]  # the best first, without their coefficients
    goodness_of_fit: GoodnessOfFit | None
    age_test: AgeTest | None
    is_age_tested: bool  # not every method and release makes the test
    choice: str  # why the automatic choice took this method, if it did

    @classmethod
    def of(cls, data: Mapping[str, Any]) -> Self:
        fit, age = data.get("goodness_of_fit"), data.get("age_test")
        periods = data["periods"] if data.get("recoveries") else ()
        return cls(
            method=data["method"],
            estimate=data["estimate"],
            lower=data["lower"],
            upper=data["upper"],
            level=data["level"],
            handled=data["handled"],
            notices=tuple(Notice(**notice) for notice in data["warnings"]),
            periods=tuple(PeriodRow(**row) for row in periods),
            details=data.get("details", {}),
            models=tuple(ModelRow(**row | {"coefficients": ()}) for row in data.get("models", ())),
            goodness_of_fit=GoodnessOfFit(**fit) if fit else None,
            age_test=AgeTest(**age) if age else None,
            is_age_tested="age_test" in data and data["method"] in _TESTING_AGE,
            choice=(data.get("choice") or {}).get("reason", ""),
        )

    @property
    def has_age_terms(self) -> bool:
        return self.method == "smooth" and "stay_shape" in self.details


class TakenStep(NamedTuple):
    step: Step
    counts: str  # what its ratio came from, in words
    ratio: float | None


class Part(NamedTuple):
    """One term of a run's total. A run of one method is a single part with no steps."""

    component: Component
    label: str
    result: StoredResult  # before the steps
    fish: float  # after them
    steps: tuple[TakenStep, ...] = ()

    @property
    def signed_fish(self) -> float:
        return -self.fish if self.component.subtract else self.fish


def parts_of(run: EstimateRun) -> list[Part]:
    if not run.is_recipe:
        result = StoredResult.of(run.result)
        return [Part(Component("Carcasses", "carcasses"), run.label, result, result.estimate)]
    components = Recipe.from_dict(run.result["recipe"]).components
    return [_part(run, number, component) for number, component in enumerate(components)]


def _part(run: EstimateRun, number: int, component: Component) -> Part:
    stored = run.result["components"][number]
    rows = [row for row in run.result["tables"]["steps"] if row["component"] == number]
    steps = tuple(
        TakenStep(step, row["counts"], row["ratio"])
        for step, row in zip(component.steps, rows[1:], strict=True)
    )
    result = StoredResult.of(stored["result"])
    return Part(component, stored["label"], result, rows[-1]["estimate"], steps)
