"""Results for bases that are a plain count, or someone else's figure."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from scipy.special import ndtri

from estimates.methods.arrays import Array
from estimates.methods.notices import Notice
from estimates.methods.options import Options
from estimates.methods.results import Result


def counted(
    method: str,
    total: float,
    options: Options,
    tables: Mapping[str, list[dict[str, Any]]] | None = None,
    warnings: Iterable[Notice] = (),
    replicates: Array | None = None,
) -> Result:
    draws = np.empty(0) if replicates is None else replicates
    lower, upper = limits(np.append(total, draws), options.level)
    return Result(
        method=method,
        estimate=float(total),
        se=None if lower is None else float(draws.std(ddof=1)),
        lower=lower,
        upper=upper,
        level=options.level,
        replicates=draws,
        replicates_requested=len(draws),
        handled=0,
        warnings=tuple(warnings),
        tables=tables or {},
    )


def draws_within(
    estimate: float, lower: float, upper: float, level: float, rng: np.random.Generator, size: int
) -> Array:
    """Replicates that have this median and these limits: a lognormal on each side."""
    scores = rng.standard_normal(size) / ndtri((1 + level) / 2)
    limit = np.where(scores < 0, lower, upper)
    if lower <= 0:
        return np.asarray(np.maximum(estimate + np.abs(scores) * (limit - estimate), 0))
    return np.asarray(estimate * (limit / estimate) ** np.abs(scores))


def limits(values: Array, level: float) -> tuple[float, float] | tuple[None, None]:
    """The interval of an estimate that is followed by its replicates. None if nothing varies."""
    estimate, draws = float(values[0]), values[1:]
    if len(draws) < 2 or np.ptp(draws) <= 1e-9 * abs(estimate):
        return None, None
    lower, upper = np.quantile(draws, [(1 - level) / 2, (1 + level) / 2])
    return min(float(lower), estimate), max(float(upper), estimate)


def with_limits(values: Array, level: float) -> dict[str, float | None]:
    lower, upper = limits(values, level)
    return {"estimate": float(values[0]), "lower": lower, "upper": upper}
