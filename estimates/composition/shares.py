"""Weighted shares and means, with intervals. A fish from a 1-in-k period stands for k."""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from estimates.composition.fish import Frame

LEVEL = 0.90


class Figure(NamedTuple):
    """`size` is the number of fish really handled."""

    size: int
    value: float | None = None
    lower: float | None = None
    upper: float | None = None


def share(fish: Frame, chosen: Any) -> Figure:
    """Wilson's interval, on Kish's effective sample size."""
    if not (total := fish["fish"].sum()):
        return Figure(0)
    p, n, z = fish["fish"][chosen].sum() / total, _effective(fish), ndtri((1 + LEVEL) / 2)
    middle = (p + z**2 / (2 * n)) / (1 + z**2 / n)
    half = z * np.sqrt(p * (1 - p) / n + z**2 / (4 * n**2)) / (1 + z**2 / n)
    limits = max(float(middle - half), 0.0), min(float(middle + half), 1.0)
    return Figure(int(fish["count"].sum()), float(p), *limits)


def mean(fish: Frame, values: Any) -> Figure:
    fish, values = fish[values.notna()], values.dropna()
    if fish.empty:
        return Figure(0)
    average, size = float(np.average(values, weights=fish["fish"])), int(fish["count"].sum())
    if (spread := deviation(fish, values)) is None:
        return Figure(size, average)
    n = _effective(fish)
    half = float(stdtrit(n - 1, (1 + LEVEL) / 2) * spread / np.sqrt(n))
    return Figure(size, average, average - half, average + half)


def deviation(fish: Frame, values: Any) -> float | None:
    if fish.empty or (n := _effective(fish)) < 1.5:
        return None
    squares = (values - np.average(values, weights=fish["fish"])) ** 2
    return float(np.sqrt(np.average(squares, weights=fish["fish"]) * n / (n - 1)))


def quantile(fish: Frame, values: Any, part: float) -> Any:
    """The first value by which this part of the fish had been found."""
    totals = fish["fish"].groupby(values).sum().sort_index().cumsum()
    return totals.index[
        np.searchsorted(totals.to_numpy(), min(max(part, 0), 1) * totals.iloc[-1] - 1e-9)
    ]


def quantile_with_limits(fish: Frame, values: Any, part: float) -> tuple[Any, Any, Any]:
    half = ndtri((1 + LEVEL) / 2) * np.sqrt(part * (1 - part) / _effective(fish))
    return tuple(quantile(fish, values, part + shift) for shift in (0, -half, half))


def _effective(fish: Frame) -> float:
    return float(fish["fish"].sum() ** 2 / (fish["count"] * fish["rate"] ** 2).sum())
