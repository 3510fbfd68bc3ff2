"""Follow a season's recipe: gather what it needs from the records, and then compute."""

from dataclasses import replace
from typing import Any, NamedTuple

from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.registry import METHODS
from estimates.methods.results import Result
from estimates.methods.river.recipe import Recipe
from estimates.methods.river.total import Start, check_steps, naming, river_total
from estimates.river.bases import base_of, own_seed
from estimates.river.evidence import evidence_for
from estimates.river.observations import Observations
from estimates.river.recipes import check_no_overlap
from estimates.river.whole import parts_notices
from surveys.models import Season

_EXPANSIONS = {
    "ad-clips": "ad-clips",
    **dict.fromkeys(
        ("redds", "flight-ratios", "redds-detected", "part-surveyed"), "the whole river"
    ),
    "males": "males",
    **dict.fromkeys(("grilse", "small"), "grilse"),
    **dict.fromkeys(("air-to-ground", "redd-detection"), "missed redds"),
    "observer-error": "observer error",
    "recovery-rate": "missed carcasses",
    "factor": "a fixed factor",
}


class Followed(NamedTuple):
    recipe: Recipe
    starts: list[Start]
    result: Result

    def to_dict(self) -> dict[str, Any]:
        """The total, with the table by period and the model of its first base that has them."""
        bases = [start.result.to_dict() for start in self.starts]
        main = next((base for base in bases if base["periods"]), {})
        components = [
            {"name": c.name, "base": c.base, "destination": c.destination, "subtract": c.subtract}
            | {"label": start.label, "result": base}
            for c, start, base in zip(self.recipe.components, self.starts, bases, strict=True)
        ]
        return (
            self.result.to_dict()
            | {n: main[n] for n in ("periods", "model", "models", "fish_days") if n in main}
            | {"recipe": self.recipe.to_dict(), "components": components}
        )

    @property
    def method(self) -> str:
        """A short name, by which a change of method between years is noticed."""
        pairs = list(zip(self.recipe.components, self.starts, strict=True))
        names = [
            METHODS[start.result.method].label
            if start.result.method in METHODS
            else start.label.partition(", as reported")[0]
            if ", as reported" in start.label
            else base_of(component).label
            for component, start in [p for p in pairs if p[0].destination == "in-river"] or pairs
        ]
        first, *others = dict.fromkeys(names)
        return " and ".join([first, *(n if "-" in n else n.lower() for n in others)])[:80]

    @property
    def label(self) -> str:
        if self.is_reported and len(self.starts) > 1:
            # No source need print the total, so it is not credited to one.
            sources = dict.fromkeys(s.label.partition("s reported in ")[2] for s in self.starts)
            return f"{self.method}: our sum of figures, each as reported in {'; '.join(sources)}"[
                :300
            ]
        if self.is_reported:
            return self.starts[0].label[:300]
        steps = sum(len(component.steps) for component in self.recipe.components)
        if len(self.starts) == 1 and not steps:
            return self.starts[0].title[:300]
        kinds = {step.kind for component in self.recipe.components for step in component.steps}
        done = list(dict.fromkeys(words for kind, words in _EXPANSIONS.items() if kind in kinds))
        if "factor" in kinds and all(c.base == "redds" for c in self.recipe.components):
            done[done.index(_EXPANSIONS["factor"])] = "fish per redd"
        added = {c.destination for c in self.recipe.components if not c.subtract}
        extras = [name for name in ("hatchery", "harvest") if name in added and "in-river" in added]
        parts = [
            self.method,
            done and f"expanded for {', '.join(done)}",
            extras and f"plus {' and '.join(extras)}",
            any(c.subtract for c in self.recipe.components) and "less fish taken out",
        ]
        return ", ".join(part for part in parts if isinstance(part, str))[:300]

    @property
    def is_reported(self) -> bool:
        return all(c.base == "figure" and not c.steps for c in self.recipe.components)


def gather(season: Season, recipe: Recipe) -> dict[str, Any]:
    """The caller holds the season's lock."""
    check_steps(recipe)
    seen = Observations(season, recipe)
    if seen.survey != season:
        check_no_overlap(recipe, seen.survey)
    bases, evidence = [], []
    for component in recipe.components:
        with naming(component):
            bases.append(base_of(component).gather(seen, component))
        counts = []
        for step in component.steps:
            with naming(component, step):
                counts.append(evidence_for(seen, component, step))
        evidence.append(counts)
    return {"kind": "recipe", "recipe": recipe.to_dict(), "bases": bases, "evidence": evidence}


def compute(frozen: dict[str, Any], options: Options, progress: Progress = no_progress) -> Followed:
    recipe = Recipe.from_dict(frozen["recipe"])
    starts: list[Start] = []
    for component, data in zip(recipe.components, frozen["bases"], strict=True):
        with naming(component):
            starts.append(
                base_of(component).compute(
                    data,
                    component,
                    own_seed(options, len(starts)),
                    lambda share, stage: progress(
                        (len(starts) + share) / len(frozen["bases"]), stage
                    ),
                )
            )
    total = river_total(recipe, starts, frozen["evidence"], options)
    warnings = (*parts_notices(frozen, starts, options), *total.warnings)
    return Followed(recipe, starts, replace(total, warnings=warnings))
