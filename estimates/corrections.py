"""The corrections to methods that can change a figure. docs/compatibility.md says how to add one."""

import re
from collections.abc import Collection
from dataclasses import dataclass


@dataclass(frozen=True)
class Correction:
    """`concerns` names what was corrected, in any of these forms:

    - a method, as a result names it: "latent"
    - a method's choice of model, where the run left that to it: "cjs selection"
    - a recipe's base or step: "passage base", "grilse step"
    - "recipe", for the way in which a recipe's parts are added up
    """

    version: str  # the first release that has it
    concerns: tuple[str, ...]
    description: str  # a sentence for a biologist: what was wrong, and which way a figure moves


CORRECTIONS = [
    Correction(
        "0.2.0",
        ("cjs selection", "cjs-complete selection"),
        "A survey that found almost nothing, as after a storm, was pooled with ordinary ones when "
        "the model was selected. That could make the figure a quarter too high or an eighth too low.",
    ),
    Correction(
        "0.2.0",
        ("latent",),
        "It took the carcasses that had left for ones that were overlooked, and counted a carcass "
        "again while it stayed fresh. The figure was too high, often by a third or more.",
    ),
    Correction(
        "0.2.0",
        ("passage base",),
        "A counter's interval was too narrow where it had few validation trials, and is now wider. "
        "Where its records span years, a long outage now follows the run's usual timing.",
    ),
]


def made_since(software: str, used: Collection[str]) -> list[Correction]:
    """Those that `software`, as a run records it, did not have, and that concern what it used."""
    return [
        correction
        for correction in CORRECTIONS
        if _release(correction.version) > _release(software)
        and any(name in used for name in correction.concerns)
    ]


def _release(text: str) -> tuple[int, ...]:
    """(0, 1, 0), from "0.1.0" or from "Escapement 0.1.0, NumPy 2.3.1"."""
    return tuple(map(int, re.findall(r"\d+", text)[:3]))
