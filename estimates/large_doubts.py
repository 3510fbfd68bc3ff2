"""The doubts about an estimate that are large enough to stand beside the figure.

A doubt that implies another figure is large if that figure is a tenth or more from the total.
One that cannot be sized is large if the fish that it concerns are a tenth or more of the total.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from estimates.methods.bearings import BEARINGS, Bearing, Lean
from estimates.methods.notices import Notice
from estimates.models import EstimateRun
from estimates.run_parts import Part, StoredResult, parts_of

LARGE = 0.10  # of the total

_EFFECTS = {
    Lean.MINIMUM: "so the figure is a minimum",
    Lean.LOW: "so the figure may be too low",
    Lean.HIGH: "so the figure may be too high",
    Lean.UNSURE: "so the figure is unreliable",
}
_IF_SUBTRACTED = {Lean.MINIMUM: Lean.HIGH, Lean.LOW: Lean.HIGH, Lean.HIGH: Lean.LOW}
_EXPANDING_STEPS = {"factor", "recovery-rate"}


@dataclass(frozen=True)
class LargeDoubt:
    code: str  # of the notice that it comes from
    sentence: str  # it names the other figure, if there is one
    other_figure: float | None  # what the run's total would be, after every step
    lean: Lean


def large_doubts(run: EstimateRun | None) -> list[LargeDoubt]:
    """Those with another figure come first, and the furthest of them leads."""
    if run is None or not run.result:
        return []
    whole, parts = StoredResult.of(run.result), parts_of(run)
    found = [doubt for part in parts for doubt in _of_part(part, whole.estimate, len(parts) > 1)]
    found += _of_whole(whole, parts)
    return sorted(
        dict.fromkeys(found),
        key=lambda doubt: -abs((doubt.other_figure or whole.estimate) - whole.estimate),
    )


def _of_part(part: Part, total: float, is_named: bool) -> Iterator[LargeDoubt]:
    codes = {notice.code for notice in part.result.notices}
    is_expanded = any(step.kind in _EXPANDING_STEPS for step in part.component.steps)
    for notice in part.result.notices:
        bearing = _bearing(notice, part.result)
        if not bearing or bearing.superseded_by in codes or (bearing.is_index and is_expanded):
            continue
        where = f" (in “{part.component.name}”)" * is_named
        yield from _if_large(notice, bearing, part.result, part.signed_fish, total, where)


def _of_whole(whole: StoredResult, parts: list[Part]) -> Iterator[LargeDoubt]:
    """A total repeats its parts' notices. These are the rest, which its steps and sum raised."""
    of_parts = {notice.code for part in parts for notice in part.result.notices}
    carcasses = sum(part.signed_fish for part in parts if part.component.base == "carcasses")
    for notice in whole.notices:
        if notice.code not in of_parts and (bearing := _bearing(notice, whole)):
            fish = carcasses if notice.code == "parts-differ" else whole.estimate
            yield from _if_large(notice, bearing, whole, fish, whole.estimate, "")


def _bearing(notice: Notice, result: StoredResult) -> Bearing | None:
    bearing = BEARINGS.get(notice.code)
    if bearing is None or (notice.level == "note" and not bearing.is_index):
        return None
    if notice.code == "carcass-age" and result.age_test:
        lean = Lean.HIGH if result.age_test.z < 0 else Lean.LOW
        return None if result.has_age_terms else bearing._replace(lean=lean)
    return bearing


def _if_large(
    notice: Notice, bearing: Bearing, result: StoredResult, fish: float, total: float, where: str
) -> Iterator[LargeDoubt]:
    """`fish` is what the notice concerns, after its steps, and negative if it is subtracted."""
    change = notice.change
    if change is None:
        change = _change_in_words(notice.message, bearing, result.estimate)
    at_stake = fish if change is None or bearing.is_certain else fish * change
    if abs(at_stake) < LARGE * total:
        return
    if change is None:
        lean = _IF_SUBTRACTED.get(bearing.lean, bearing.lean) if fish < 0 else bearing.lean
        yield LargeDoubt(notice.code, f"{bearing.cause}{where}, {_EFFECTS[lean]}.", None, lean)
        return
    # Every step multiplies, so a change in a part's start is the same share of its end.
    other = max(total + fish * change, 0)
    effect = "so the total is at least" if bearing.is_certain else "and the total may be nearer"
    lean = Lean.LOW if other > total else Lean.HIGH
    yield LargeDoubt(notice.code, f"{bearing.cause}{where}, {effect} {other:,.0f}.", other, lean)


def _change_in_words(message: str, bearing: Bearing, estimate: float) -> float | None:
    """A run stored before notices had a `change` gives its figures only in the message."""
    found = re.search(bearing.stored_as, message) if bearing.stored_as else None
    if found is None or not estimate:
        return None
    figures = {name: float(text.replace(",", "")) for name, text in found.groupdict().items()}
    if "either" in figures:  # one of the two is the estimate itself
        figures = {"other": max(figures.values(), key=lambda figure: abs(figure - estimate))}
    if "more" in figures or "less" in figures:
        return (figures.get("more", 0) - figures.get("less", 0)) / 100
    if "missed" in figures:
        return figures["missed"] / max(100 - figures["missed"], 1)
    return figures["other"] / (figures.get("own") or estimate) - 1
