"""Totals of several figures, and their intervals."""

from functools import lru_cache

import numpy as np

from estimates.methods.river.figures import draws_within, limits
from estimates.runs import SUMMARY_LEVEL
from reports.annual.figures import YearFigure, marked
from reports.document import Cell

PARTS = {
    "in_river": "In-river",
    "hatchery": "Hatchery",
    "harvest": "Harvest",
    "unplaced": "Place not given",
    "adults": "Adults",
    "grilse": "Grilse",
    "unsized": "Size not given",
}
_DRAWS = 20_000


def total_of(figures: list[YearFigure]) -> Cell:
    """With no estimate among them, their words: a sum of blanks is not zero."""
    if known := [figure.total for figure in figures if figure.total is not None]:
        return marked(sum(known), figures)
    return min((figure.words for figure in figures), default=None)


def sum_of(figures: list[YearFigure], part: str) -> int | None:
    known: list[int] = [fish for figure in figures if (fish := getattr(figure, part)) is not None]
    return sum(known) if known else None


def interval_of(figures: list[YearFigure]) -> tuple[float | None, float | None]:
    """Streams are surveyed apart, so their errors are independent."""
    varying = [(f.total, f.lower or 0, f.upper) for f in figures if f.total and f.upper is not None]
    if not varying:
        return None, None
    rest = sum(figure.total or 0 for figure in figures) - sum(total for total, _, _ in varying)
    lower, upper = varying[0][1:] if len(varying) == 1 else _limits_of_sum(tuple(sorted(varying)))
    return (None, None) if lower is None or upper is None else (rest + lower, rest + upper)


@lru_cache(maxsize=256)
def _limits_of_sum(parts: tuple[tuple[int, int, int], ...]) -> tuple[float | None, float | None]:
    """Each part is a figure and its limits."""
    rng, sums = np.random.default_rng(0), np.zeros(1 + _DRAWS)
    for total, lower, upper in parts:
        sums[0] += total
        sums[1:] += draws_within(total, lower, upper, SUMMARY_LEVEL, rng, _DRAWS)
    return limits(sums, SUMMARY_LEVEL)
