"""Round the parts of a total so that, as shown, they add up to the total as shown."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

_PLACES = ("in-river", "hatchery", "harvest")
_SIZES = ("adult", "grilse", "unsized")


def whole_parts(parts: Sequence[float], total: float | None = None) -> list[int]:
    """Whole numbers that add up to the rounded total, by the largest-remainder method.

    No part moves by a whole fish, so an exact count stays as it is. If the parts are not those of
    this total, each is simply rounded.

    >>> whole_parts([10.4, 20.4, 30.2])
    [11, 20, 30]
    """
    total = math.fsum(parts) if total is None else total
    floors = [math.floor(round(part, 6)) for part in parts]
    remainders = [round(part - floor, 6) for part, floor in zip(parts, floors, strict=True)]
    spare = round(total) - sum(floors)
    if abs(math.fsum(parts) - total) >= 1 or not 0 <= spare <= sum(r > 0 for r in remainders):
        return [round(part) for part in parts]
    raised = sorted(range(len(parts)), key=lambda index: -remainders[index])[:spare]
    return [floor + (index in raised) for index, floor in enumerate(floors)]


def whole_totals(totals: Mapping[str, Any], estimate: float) -> dict[str, int]:
    """An estimate's fish by destination and by size."""
    whole: dict[str, int] = {}
    for names in (_PLACES, _SIZES):
        parts = {name: totals[name] for name in names if totals.get(name) is not None}
        whole |= zip(parts, whole_parts(list(parts.values()), estimate), strict=True)
    return whole


def whole_periods(result: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A mark-recapture result's table by period, with arrivals that add up to its estimate."""
    known = [row["arrivals"] for row in result["periods"] if row["arrivals"] is not None]
    whole = iter(whole_parts(known, result["estimate"]))
    return [
        row if row["arrivals"] is None else row | {"arrivals": next(whole)}
        for row in result["periods"]
    ]


class StepRow(NamedTuple):
    stored: Mapping[str, Any]
    fish: int  # the running total of its own part


def whole_steps(result: Mapping[str, Any]) -> list[list[StepRow]]:
    """The rows of each part of a river's total. The parts' last rows add up to that total."""
    signs = [-1 if part["subtract"] else 1 for part in result["components"]]
    chains = [
        [row for row in result["tables"]["steps"] if row["component"] == number]
        for number in range(len(signs))
    ]
    ends = [sign * chain[-1]["estimate"] for sign, chain in zip(signs, chains, strict=True)]
    return [
        [StepRow(row, _running(row["estimate"], end, whole)) for row in chain]
        for chain, end, whole in zip(
            chains, ends, whole_parts(ends, result["estimate"]), strict=True
        )
    ]


def _running(fish: float, end: float, whole_end: int) -> int:
    """A step that only divides the fish must not seem to add one."""
    return abs(whole_end) if math.isclose(fish, abs(end)) else round(fish)
