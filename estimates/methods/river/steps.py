"""Every kind of step. A new one is a line here, and a way to count it in estimates.river."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError
from estimates.methods.river import pools
from estimates.methods.river.pools import Pools
from estimates.methods.river.recipe import SEXES, Component, Step, bad_recipe

# How the two counts lie: the bottom within the top, the top within the bottom, or apart.
Nesting = Literal["bottom", "top", "apart", ""]


@dataclass(frozen=True)
class StepKind:
    name: str
    label: str  # {fish} stands for the step's sex
    apply: Callable[[Pools, Array, Step], Pools]
    top: str = ""
    bottom: str = ""
    nesting: Nesting = ""
    value: str = ""  # what a typed value means
    is_share: bool = True  # whether that value is a share, or the ratio itself
    sample: str = ""  # typed counts of one sample that agree in a number share their draws
    options: tuple[str, ...] = ()

    def title(self, step: Step) -> str:
        return self.label.format(fish=SEXES[step.sex])

    @property
    def fields(self) -> tuple[str, ...]:
        """The fields of Step that it reads."""
        typed = ("top", "bottom") if self.top else ()
        share = ("sample_size",) if self.value and self.is_share else ()
        return (*self.options, *typed, *(("value",) if self.value else ()), *share)


_KINDS = [
    StepKind("ad-clips", "Add ad-clipped fish", pools.scale,
             "examined", "unclipped", "bottom", "Share unclipped", sample="carcasses"),
    StepKind("redds", "Add fish outside the study area, by redds", pools.scale,
             "redds in all", "redds in the study area", "bottom", "Share in the study area",
             sample="redds"),
    StepKind("flight-ratios", "Add fish outside the study area, by the mean of flights' ratios",
             pools.scale, options=("flights",)),
    StepKind("redds-detected", "Add fish outside the study area, by redds and their detection",
             pools.scale),
    StepKind("males", "Add males, by a sex ratio", pools.add_males,
             "males", "females", "apart", "Males for each female", is_share=False,
             options=("counted_at", "place", "size")),
    StepKind("grilse", "Add grilse to the adult {fish}", pools.add_grilse,
             "grilse", "adults", "apart", "Share that are grilse", sample="carcasses",
             options=("sex", "counted_at", "place")),
    StepKind("small", "Add small {fish} to the large", pools.add_small,
             "of every size", "large", "bottom", "Share that are large", sample="carcasses",
             options=("sex",)),
    StepKind("split-size", "Split the {fish} into adults and grilse", pools.split_size,
             "grilse", "in all", "top", "Share that are grilse", sample="carcasses",
             options=("sex", "counted_at", "place")),
    StepKind("split-sex", "Split into females and males", pools.split_sex,
             "females", "in all", "top", "Share that are females",
             options=("size", "counted_at", "place")),
    StepKind("recovery-rate", "Expand by the recovery rate of marks", pools.scale,
             "marked", "recovered", "bottom", "Recovery rate"),
    StepKind("part-surveyed", "Add part-surveyed reaches", pools.add_share,
             "carcasses in those reaches", "carcasses in fully surveyed reaches", "apart",
             options=("reaches",)),
    StepKind("air-to-ground", "Correct by the ratio of ground to air counts", pools.scale,
             "redds from the ground", "redds from the air", "", "Ground redds for each air redd",
             is_share=False),
    StepKind("redd-detection", "Correct for redds that were missed, by repeat counts", pools.scale),
    StepKind("observer-error", "Correct for observer error, by trials", pools.scale),
    StepKind("factor", "Multiply by fish per redd, or another fixed number", pools.scale,
             value="Multiply by", is_share=False),
    StepKind("dam", "Split above and below a dam, by redds", pools.unchanged,
             "redds above", "redds in all", "top", "Share above the dam", sample="redds",
             options=("reaches",)),
    StepKind("eggs", "Work out the eggs laid", pools.unchanged,
             "fully spawned females", "partly spawned females", value="Eggs for each female",
             is_share=False),
]  # fmt: skip
STEPS = {kind.name: kind for kind in _KINDS}
_BEYOND_THE_AREA = {"redds", "flight-ratios", "redds-detected"}
_MISSED_REDDS = {"redd-detection", "observer-error"}
_ONCE = (_BEYOND_THE_AREA, {"ad-clips"}, {"air-to-ground"}, _MISSED_REDDS, {"recovery-rate"})


def kind_of(step: Step) -> StepKind:
    if step.kind not in STEPS:
        raise bad_recipe(f"There is no step “{step.kind}”.", f"Choose from: {', '.join(STEPS)}.")
    return STEPS[step.kind]


def is_typed(step: Step) -> bool:
    """Whether the step needs nothing from the season's records."""
    by_value = step.value is not None and step.kind != "eggs"
    return step.top is not None or by_value or bool(step.flights)


def check_step(step: Step) -> None:
    kind = kind_of(step)
    if unread := [n for n, v in vars(step).items() if v and n not in ("kind", *kind.fields)]:
        raise bad_recipe(f"This step has no “{unread[0].replace('_', ' ')}”.")
    if any(number is not None and number < 0 for number in (step.top, step.bottom, step.value)):
        raise bad_recipe("A count or value cannot be negative.")
    if (step.top is None) != (step.bottom is None):
        raise bad_recipe("Type both counts, or neither.")
    if step.value is not None and step.top is not None and step.kind != "eggs":
        raise bad_recipe("Type the two counts or the value, but not both.")
    if step.value is not None and kind.is_share and step.value > 1:
        raise bad_recipe("A share is from 0 to 1, such as 0.073.")
    if step.sample_size and step.value is None:
        raise bad_recipe("A sample size goes with a share.")
    if step.value is None and step.kind in ("factor", "eggs"):
        raise bad_recipe(f"Give “{kind.value}”.")
    if step.top is not None and step.bottom is not None:
        if kind.nesting == "bottom" and step.bottom > step.top:
            raise bad_recipe(f"“{kind.bottom}” is part of “{kind.top}”, so it cannot be more.")
        if kind.nesting == "top" and step.top > step.bottom:
            raise bad_recipe(f"“{kind.top}” is part of “{kind.bottom}”, so it cannot be more.")
    if any(not 0 <= inside <= every for inside, every in step.flights):
        raise bad_recipe("A flight's redds in the study area are part of its redds in all.")


def check_place(component: Component, index: int) -> None:
    """Refuse a step that would add fish that are in the total already."""
    kind, earlier = component.steps[index].kind, {step.kind for step in component.steps[:index]}
    if any(kind in alike and earlier & alike for alike in _ONCE):
        raise bad_recipe("An earlier step adds these fish already.", "Remove one of the two.")
    if kind == "observer-error" and component.base != "redds":
        raise bad_recipe(
            "It corrects a count of redds.", "Put it on a part that starts from redds."
        )
    every_redd = component.base == "redds" and component.settings.get("area") != "inside"
    if every_redd and kind in _BEYOND_THE_AREA:
        raise bad_recipe(
            "The part has redds outside the study area already.", "Limit it to those inside."
        )


def groups_before(component: Component, step: Step) -> set[pools.Group]:
    """The sexes and sizes that a step will act on."""
    found, half = {component.group: np.ones(1)}, np.full(1, 0.5)
    for earlier in component.steps[: component.steps.index(step)]:
        with suppress(EstimateError):  # it is refused by name when its own turn comes
            found = kind_of(earlier).apply(found, half, earlier)
    return set(found)
