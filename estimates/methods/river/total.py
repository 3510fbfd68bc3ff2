"""Follow a recipe, in the estimate and in every replicate at once."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.options import Options
from estimates.methods.results import Result
from estimates.methods.river.figures import counted, with_limits
from estimates.methods.river.pools import Group, Pools, merged, without
from estimates.methods.river.ratios import Draws, Evidence, Ratio, ratio_of, typed_evidence
from estimates.methods.river.recipe import DESTINATIONS, Component, Recipe, Step, bad_recipe
from estimates.methods.river.steps import STEPS, check_place, check_step, kind_of


class Start(NamedTuple):
    """A component's base, worked out. `shares` split it, if it knows its sexes and sizes."""

    result: Result
    label: str
    shares: Mapping[Group, float] | None = None
    is_census: bool = False  # every fish was counted, so there is no variance to leave out
    part: Array | None = None  # where a date splits the result: this run's fish, and replicates
    notices: tuple[Notice, ...] = ()

    @property
    def values(self) -> Array:
        """The estimate, and then any replicates."""
        if self.part is not None:
            return self.part
        has_interval = self.result.lower is not None
        return np.append(self.result.estimate, self.result.replicates if has_interval else [])

    @property
    def title(self) -> str:
        return self.label + ("" if self.part is None else ", divided at the date")


@dataclass
class _Chain:
    component: Component
    start: Start
    base: Array
    ratios: list[Ratio]
    doubts: list[tuple[Step, str]]

    def stages(self, varying: int | None = None) -> list[Pools]:
        """The fish after the base and after each step. `varying` holds all else at its estimate."""
        arrays = [self.base, *(ratio.values for ratio in self.ratios)]
        base, *ratios = (a if varying in (None, i) else a[:1] for i, a in enumerate(arrays))
        shares = self.start.shares or {self.component.group: 1.0}
        stages = [{group: base * share for group, share in shares.items()}]
        for step, ratio in zip(self.component.steps, ratios, strict=True):
            with naming(self.component, step):
                stages.append(kind_of(step).apply(stages[-1], ratio, step))
        return stages

    @property
    def sign(self) -> int:
        return -1 if self.component.subtract else 1


@contextmanager
def naming(component: Component, step: Step | None = None) -> Iterator[None]:
    """Say where in the recipe a refusal arose."""
    try:
        yield
    except EstimateError as error:
        title = step and (kind_of(step).title(step) if step.kind in STEPS else step.kind)
        where = f"{component.name}, step “{title}”" if title else component.name
        raise EstimateError(error.code, f"{where}: {error.reason}", error.remedy) from None


def river_total(
    recipe: Recipe,
    starts: Sequence[Start],
    evidence: Sequence[Sequence[Evidence]],
    options: Options,
) -> Result:
    """Take each part's first figure through its steps, and add the parts up.

    Each step's ratio is redrawn from its own counts in every replicate, so that its error reaches
    the interval. docs/river-totals.md has the steps, with their sources.

    Parameters:
        recipe: the parts, each with its ordered steps.
        starts: each part's first figure, with its replicates.
        evidence: by part and step, the counts behind each ratio that is not typed into its step.
        options: the interval's level, replicates and seed.

    Returns:
        A `Result`, with the tables `steps`, `split`, `totals` and `extras`.

    Raises:
        EstimateError: if a step cannot be taken. It names the part and the step.

    The study area has 3,000 fish, and three quarters of the redds:

    >>> options = Options(replicates=0)
    >>> part = Component("Carcasses", "carcasses", steps=(Step("redds", top=400, bottom=300),))
    >>> start = Start(counted("carcasses", 3000, options), "Carcass estimate")
    >>> river_total(Recipe((part,)), [start], [[{}]], options).estimate
    4000.0
    """
    if not recipe.components:
        raise bad_recipe("The estimate has no parts.", "Add one, or start from a preset.")
    draws = Draws(np.random.default_rng(options.seed), options.replicates)
    chains = list(_chains(recipe, starts, evidence, draws))
    ends = [(chain, chain.stages()[-1]) for chain in chains]
    split = merged([(_known_group(g), f) for c, end in ends if c.sign > 0 for g, f in end.items()])
    for chain, end in (pair for pair in ends if pair[0].sign < 0):
        with naming(chain.component):
            for group, fish in end.items():
                split = without(split, _known_group(group), fish)
    total = _sum(split)
    figures = {
        name: sum(c.sign * _sum(end) for c, end in ends if c.component.destination == name)
        for name in DESTINATIONS
        if any(chain.component.destination == name for chain in chains)
    }
    if short := [name for name, fish in figures.items() if np.asarray(fish)[0] < 0]:
        raise bad_recipe(
            f"More {short[0]} fish are subtracted than added.",
            "A subtracted part counts towards the same place as the fish that it is taken from.",
        )
    for size in {size for _, size in split}:
        figures[size or "unsized"] = _sum({g: f for g, f in split.items() if g[1] == size})
    varies = np.ptp(total) > 1e-9 * total[0]
    tables = {
        "steps": _step_rows(chains, options.level),
        "split": [
            {"sex": sex, "size": size, **with_limits(fish, options.level)}
            for (sex, size), fish in sorted(split.items())
        ],
        "totals": [
            {"name": name, **with_limits(np.asarray(fish), options.level)}
            for name, fish in sorted(figures.items())
        ],
        "part-sizes": [
            {"component": number, "size": size}
            | with_limits(_sum({g: f for g, f in end.items() if g[1] == size}), options.level)
            for number, (_, end) in enumerate(ends)
            for size in sorted({size for _, size in end} & {"adult", "grilse"})
        ],
        "extras": [row for chain in chains for row in _extras(chain, options.level)],
    }
    replicates = np.maximum(total[1:], 0) if varies else None
    result = counted("recipe", total[0], options, tables, _notices(chains, varies), replicates)
    return replace(result, handled=sum(start.result.handled for start in starts))


def _chains(
    recipe: Recipe, starts: Sequence[Start], evidence: Sequence[Sequence[Evidence]], draws: Draws
) -> Iterator[_Chain]:
    check_steps(recipe)
    typed = typed_evidence(recipe.components)
    for number, (component, start) in enumerate(zip(recipe.components, starts, strict=True)):
        base, own = draws.exact(start.values[0]), start.values[1:]
        if len(own):
            base[1:] = draws.rng.permutation(np.resize(own, draws.size))
        ratios = []
        for index, step in enumerate(component.steps):
            with naming(component, step):
                ratios.append(
                    ratio_of(step, typed.get((number, index)) or evidence[number][index], draws)
                )
        counted_from = zip(component.steps, evidence[number], strict=False)
        doubts = [(s, text) for s, found in counted_from for text in found.get("warnings", ())]
        yield _Chain(component, start, base, ratios, doubts)


def check_steps(recipe: Recipe) -> None:
    for component in recipe.components:
        for index, step in enumerate(component.steps):
            with naming(component, step):
                check_step(step)
                check_place(component, index)


def _step_rows(chains: list[_Chain], level: float) -> list[dict[str, Any]]:
    """`share` is the row's part of the total's variance, each source varied alone."""
    rows: list[dict[str, Any]] = []
    for number, chain in enumerate(chains):
        labels = [chain.start.title, *(kind_of(s).title(s) for s in chain.component.steps)]
        for index, (label, stage) in enumerate(zip(labels, chain.stages(), strict=True)):
            ratio = chain.ratios[index - 1] if index else None
            shows_ratio = ratio is not None and chain.component.steps[index - 1].kind != "eggs"
            rows.append(
                {
                    "component": number,
                    "label": label,
                    "counts": ratio.counts if ratio else "",
                    "ratio": float(ratio.values[0]) if ratio and shows_ratio else None,
                    **with_limits(_sum(stage), level),
                    "share": _variance(_sum(chain.stages(varying=index)[-1])),
                }
            )
    variance = sum(row["share"] for row in rows)
    return [row | {"share": row["share"] / variance if row["share"] else None} for row in rows]


def _variance(values: Array) -> float:
    """From the quantiles, which a few wild replicates cannot sway."""
    width = float(np.ptp(np.quantile(values, [0.05, 0.95])))
    return width**2 if width > 1e-9 * values[0] else 0.0


def _extras(chain: _Chain, level: float) -> Iterator[dict[str, Any]]:
    """What a step works out beside the number of fish."""
    component = chain.component
    for step, ratio, pools in zip(component.steps, chain.ratios, chain.stages(), strict=False):
        found: dict[str, Array] = {}
        if step.kind == "dam":
            above = _sum(pools) * ratio.values
            found = {"Fish above the dam": above, "Fish below the dam": _sum(pools) - above}
        elif step.kind == "eggs":
            with naming(component, step):
                found = {"Eggs": _eggs(chain, step, pools, ratio.values)}
        for label, values in found.items():
            yield {"kind": step.kind, "name": component.name, "label": label} | with_limits(
                values, level
            )


def _eggs(chain: _Chain, step: Step, pools: Pools, success: Array) -> Array:
    """Gough et al. (2018): a partly spawned female lays half, and a redd is one female's eggs."""
    assert step.value is not None
    if step.top is not None and step.bottom is not None:
        return np.array([step.value * (step.top + step.bottom / 2)])
    if chain.component.base == "redds":
        steps = zip(chain.component.steps, chain.ratios, strict=True)
        corrections = ("air-to-ground", "redd-detection", "observer-error")
        missed = [r.values for s, r in steps if s.kind in corrections]
        return np.asarray(step.value * chain.base * np.prod(missed, axis=0))
    if any(not sex for sex, _ in pools) or not (
        females := {g: f for g, f in pools.items() if g[0] == "F"}
    ):
        raise bad_recipe("It needs the number of females.", "Split the fish by sex first.")
    return np.asarray(step.value * _sum(females) * success)


def _notices(chains: list[_Chain], varies: bool) -> Iterator[Notice]:
    left_out = []
    for chain in chains:
        name, start = chain.component.name, chain.start
        of_steps = [notice for ratio in chain.ratios for notice in ratio.notices]
        for notice in (*start.notices, *start.result.warnings, *of_steps):
            yield (
                replace(notice, message=f"{name}: {notice.message}") if len(chains) > 1 else notice
            )
        for step, text in chain.doubts:
            message = f"{name}, step “{kind_of(step).title(step)}”: {text}"
            yield Notice("incomplete-redds", message, "Enter 0 where a reach had no new redds.")
        has_trials = any(step.kind == "observer-error" for step in chain.component.steps)
        if len(start.values) == 1 and not (start.is_census or has_trials):
            left_out.append(f"{name} ({start.label})")
        for step, ratio in zip(chain.component.steps, chain.ratios, strict=True):
            if ratio.is_exact and step.kind != "eggs":
                left_out.append(f"{name} ({ratio.counts})")
    if left_out and len(chains[0].base) > 1:
        effect = (
            "the interval leaves them out, and is too narrow" if varies else "there is no interval"
        )
        yield Notice(
            "no-variance",
            f"These parts have no variance, so {effect}: {'; '.join(left_out)}.",
            "Where the counts behind a share, or the limits of a figure, are known, enter them.",
            "note",
        )


def _sum(pools: Pools) -> Array:
    return np.asarray(sum(pools.values()))


def _known_group(group: Group) -> Group:
    return group[0], "" if group[1] == "large" else group[1]
