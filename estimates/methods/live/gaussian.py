"""Fish-days under a bell-shaped curve, fitted as quasi-Poisson (Millar et al. 2012).

ln E[n] = b0 + b1 t + b2 t². Each reach has its own b0, and all share the timing. Where every reach
is counted on every day, that gives the same curve as their sums do.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, ndtr

from estimates.methods.arrays import Array
from estimates.methods.live.area import Area, Variance, scatter
from estimates.methods.live.counts import Series, Survey
from estimates.methods.live.settings import PEAK, TRAPEZOID
from estimates.methods.notices import EstimateError, Notice

_FEWEST_COUNTS, _FEWEST_WITH_FISH = 4, 3
_MUCH_OUTSIDE = 0.1  # of the area
_WIDEST = 120  # days of standard deviation. A wider curve is no run of salmon
_TALLEST = 100  # times the greatest count
_MOST_STEPS = 200
_OTHER_METHODS = f"Use {TRAPEZOID}, which assumes no shape, or {PEAK}."


class _Fit(NamedTuple):
    """Time is in units of `scale` days from `centre`, which keeps the sums well conditioned."""

    coefficients: Array  # each reach's b0, and then b1 and b2
    days: Array
    live: Array
    fitted: Array
    design: Array
    centre: float
    scale: float

    @property
    def information(self) -> Array:
        return np.asarray(self.design.T * self.fitted @ self.design)

    @property
    def peak_day(self) -> float:
        b1, b2 = self.coefficients[-2:]
        return float(self.centre - self.scale * b1 / (2 * b2))

    @property
    def spread(self) -> float:
        """The curve's standard deviation, in days."""
        return float(self.scale / np.sqrt(-2 * self.coefficients[-1]))


def area(survey: Survey) -> Area:
    series = [each for each in survey.series if each.live.any()]
    _check(series)
    fit = _fit(series)
    first, last = float(fit.days.min()), float(fit.days.max())
    _check_peak(fit, first, last)
    b0, (b1, b2) = fit.coefficients[:-2], fit.coefficients[-2:]
    _check_fit(fit, log_heights := b0 - b1**2 / (4 * b2))
    heights = np.exp(log_heights)
    areas = fit.scale * np.sqrt(-np.pi / b2) * heights
    timing = np.array([-b1 / (2 * b2), -1 / (2 * b2) + b1**2 / (4 * b2**2)])
    published, by_cv = _variances(fit, np.r_[areas, areas.sum() * timing])
    peak, spread = fit.peak_day, fit.spread
    outside = float(ndtr((first - peak) / spread) + ndtr((peak - last) / spread))
    by_reach = {each.reach: 0.0 for each in survey.series}
    return Area(
        by_reach | {each.reach: float(own) for each, own in zip(series, areas, strict=True)},
        published.value,
        max(published, by_cv),
        lambda days: heights.sum() * np.exp(-(((days - peak) / spread) ** 2) / 2),
        (min(first, peak - 2.5 * spread), max(last, peak + 2.5 * spread)),
        tuple(_beyond_the_counts(survey, peak, outside, first <= peak <= last)),
        {"spread_days": spread, "share_beyond_counts": outside},
    )


def _check(series: list[Series]) -> None:
    counts = max((len(each.days) for each in series), default=0)
    with_fish = max((np.count_nonzero(each.live) for each in series), default=0)
    if counts < _FEWEST_COUNTS or with_fish < _FEWEST_WITH_FISH:
        raise EstimateError(
            "too-few-counts",
            f"The Gaussian curve needs live counts of a reach on at least {_FEWEST_COUNTS} days, "
            f"with fish on {_FEWEST_WITH_FISH} of them.",
            _OTHER_METHODS if counts >= 3 or not series else f"Use {PEAK}.",
        )


def _check_peak(fit: _Fit, first: float, last: float) -> None:
    """A b2 just under zero has a peak only in name, and an area of any size."""
    has_peak = fit.coefficients[-1] < 0 and fit.spread < _WIDEST
    if not (has_peak and first - 3 * fit.spread < fit.peak_day < last + 3 * fit.spread):
        raise EstimateError(
            "no-peak",
            "The counts do not rise and fall, so the Gaussian curve has no peak, and no area.",
            _OTHER_METHODS,
        )


def _check_fit(fit: _Fit, log_heights: Array) -> None:
    """Counts that see only the foot of a curve say nothing of its height."""
    is_towering = log_heights.max() > np.log(_TALLEST * fit.live.max())
    if is_towering or np.linalg.cond(fit.information) > 1e12:
        raise _no_fit()


def _no_fit() -> EstimateError:
    return EstimateError("no-fit", "These counts do not settle a Gaussian curve.", _OTHER_METHODS)


def _fit(series: list[Series]) -> _Fit:
    days = np.concatenate([each.days for each in series])
    live = np.concatenate([each.live for each in series])
    centre = float(np.average(days, weights=live))
    scale = float(np.sqrt(np.average((days - centre) ** 2, weights=live)))
    reach = np.repeat(np.arange(len(series)), [len(each.days) for each in series])
    t = (days - centre) / scale
    design = np.column_stack([np.eye(len(series))[reach], t, t**2])
    levels = [
        np.log(s.live.sum()) - logsumexp(-(t[reach == i] ** 2) / 2) for i, s in enumerate(series)
    ]
    coefficients = _maximise(design, live, np.r_[levels, 0, -0.5])
    fitted = np.exp(design @ coefficients)
    return _Fit(coefficients, days, live, fitted, design, centre, scale)


def _maximise(design: Array, live: Array, coefficients: Array) -> Array:
    """Newton's method on the Poisson likelihood, with steps halved until they gain."""

    def loglik(trial: Array) -> float:
        logs = np.minimum(design @ trial, 100)
        return float(live @ logs - np.exp(logs).sum())

    for _ in range(_MOST_STEPS):
        fitted = np.exp(design @ coefficients)
        step = np.linalg.lstsq(design.T * fitted @ design, design.T @ (live - fitted))[0]
        if np.abs(step).max() < 1e-7:
            return np.asarray(coefficients + step)
        now = loglik(coefficients)
        while loglik(coefficients + step) < now - 1e-12 * abs(now):
            step /= 2
        coefficients = coefficients + step
    raise _no_fit()


def _variances(fit: _Fit, gradient: Array) -> tuple[Variance, Variance]:
    """Millar's, in which a count's variance grows with its mean, and one with a constant CV.

    Both are of each day's total, since one day's water is every reach's.
    """
    on_day = (np.unique(fit.days)[:, None] == fit.days).astype(float)
    expected = np.maximum(on_day @ fit.fitted, 1e-12)
    residuals = on_day @ fit.live - expected
    slopes = on_day * fit.fitted @ fit.design
    unscaled = np.linalg.inv(fit.information)
    moves = np.diag(expected) - slopes @ unscaled @ slopes.T
    freedom = max(float((moves.diagonal() / expected).sum()), 1.0)
    dispersion = max((residuals**2 / expected).sum() / freedom, 1.0)
    cv_squared, its_freedom = scatter([(residuals, moves)])
    return (
        Variance(float(dispersion * gradient @ unscaled @ gradient), freedom),
        Variance(float(cv_squared * ((slopes @ unscaled @ gradient) ** 2).sum()), its_freedom),
    )


def _beyond_the_counts(
    survey: Survey, peak: float, outside: float, has_peak_inside: bool
) -> Iterator[Notice]:
    message = f"{outside:.0%} of the curve's area lies before the first count or after the last."
    remedy = f"That part is extrapolated, and may be far out. Compare {TRAPEZOID}."
    if not has_peak_inside:
        when = survey.when(peak)
        found = f"The fitted peak, on {when}, is outside the surveys."
        yield Notice("peak-outside-surveys", f"{found} {message}", remedy)
    elif outside >= _MUCH_OUTSIDE:
        yield Notice("area-outside-surveys", message, remedy, change=-float(outside))
    elif outside >= 0.01:
        yield Notice("area-outside-surveys", message, level="note")
