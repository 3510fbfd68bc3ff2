"""The share of the run that died before the surveys began, or will die after they ended."""

from typing import NamedTuple

import numpy as np
from scipy.special import erfcx

from estimates.methods.arrays import Array

_DRAWS = 400
_RANGE = (0.05, 0.95)
_LULL = 1 / 2  # of the lower of the two peaks that it parts
_LEAST_PEAK = 1 / 10  # of the highest
_STEP = 0.25
_AGES = np.arange(_STEP / 2, 20, _STEP)  # at the first survey, in usual intervals
_ROUNDS = 12


class Outside(NamedTuple):
    """Shares of the whole run, or NaN where they cannot be said."""

    before: float
    after: float
    missed: float  # both, less the early fish that were still there to be counted

    @property
    def share(self) -> float:
        return self.before + self.after


class SharesOutside(NamedTuple):
    shares: Outside
    limits: tuple[float, float] | None = None  # only where the share is notable

    @property
    def is_notable(self) -> bool:
        return self.limits is not None

    @property
    def details(self) -> dict[str, float]:
        if np.isnan(self.shares.share):
            return {}
        details = {f"share_{name}": value for name, value in self.shares._asdict().items()}
        details["share_outside"] = self.shares.share
        if self.limits:
            details["share_outside_lower"], details["share_outside_upper"] = self.limits
        return details


class Stay(NamedTuple):
    """A carcass lasts to an age `a` with chance exp(-hazard × a ^ shape)."""

    hazard: float
    shape: float


class _Bells(NamedTuple):
    """Parabolas in the log rate of arrival, one a row, with time from the middle of the end period."""

    bend: Array
    slope: Array

    def relative_rate(self, times: Array) -> Array:
        """A curve that has no peak is taken to be level, which keeps it finite."""
        curve = np.minimum(self.bend, 0) * times**2 + np.maximum(self.slope, 0) * times
        return np.asarray(np.exp(curve))

    def tail(self, edge: float) -> Array:
        """The area before `edge`, or NaN unless the curve peaks inward of the end period's middle."""
        scale = np.sqrt(np.where((self.bend < 0) & (self.slope > 0), -self.bend, np.nan))
        beyond = erfcx(self.slope / (2 * scale) - scale * edge) * np.sqrt(np.pi) / (2 * scale)
        return np.asarray(self.relative_rate(np.array(edge)) * beyond)[:, 0]


class Timing:
    """Carries each end of the arrivals on along a bell, fitted to the peak nearest that end."""

    def __init__(self, times: Array, arrivals: Array, stay: Stay) -> None:
        self._widths, self._arrivals = np.diff(times), arrivals
        self._lasting = np.exp(-stay.hazard * _AGES**stay.shape)

    def outside(self) -> Outside:
        return Outside(*(float(each[0]) for each in self._shares(self._arrivals[None])))

    def range_of_share(self, covariance: Array) -> tuple[float, float]:
        """90% limits, from that of the arrivals. The upper is 1 if the run may not have peaked."""
        of_logs = covariance / np.outer(self._arrivals, self._arrivals)
        variances, axes = np.linalg.eigh(of_logs)
        normals = np.random.default_rng(0).standard_normal((_DRAWS, len(variances)))
        noise = normals * np.sqrt(variances.clip(0)) @ axes.T
        before, after, _ = self._shares(self._arrivals * np.exp(noise.clip(-20, 20)))
        lower, upper = np.quantile(np.nan_to_num(before + after, nan=1), _RANGE, method="nearest")
        return float(lower), float(upper)

    def _shares(self, arrivals: Array) -> tuple[Array, Array, Array]:
        rates = arrivals / self._widths
        first_rate, bells = self._without_leftovers(rates)
        before = first_rate * bells.tail(-self._widths[0] / 2)
        counted = arrivals[:, 0] - first_rate * self._widths[0]
        ending = _bells(rates[:, ::-1], self._arrivals[::-1], self._widths[::-1])
        after = rates[:, -1] * ending.tail(-self._widths[-1] / 2)
        missed = np.maximum(before - counted, 0) + after
        whole = arrivals.sum(axis=1) + np.nan_to_num(missed)
        return before / whole, after / whole, missed / whole

    def _without_leftovers(self, rates: Array) -> tuple[Array, _Bells]:
        """The first period's own rate. Its fitted arrivals also stand for older carcasses."""
        width, own = self._widths[0], rates.copy()
        at_first_survey = rates[:, 0] * self._lasting[width > _AGES].sum()
        for _ in range(_ROUNDS):
            bells = _bells(own, self._arrivals, self._widths)
            left = bells.relative_rate(width / 2 - _AGES) @ self._lasting
            # Half a step, since a higher rate implies more leftovers and so a lower rate.
            own[:, 0] = np.sqrt(own[:, 0] * np.minimum(at_first_survey / left, rates[:, 0]))
        return own[:, 0], bells


def _bells(rates: Array, arrivals: Array, widths: Array) -> _Bells:
    """For each row of `rates`, over the first peak of `arrivals`, and weighted by them."""
    peak = slice(_first_lull(arrivals / widths) + 1)
    middles = np.cumsum(widths) - widths / 2 - widths[0] / 2
    bend, slope, _ = np.polyfit(
        middles[peak], np.log(rates[:, peak].T), 2, w=np.sqrt(arrivals[peak])
    )
    return _Bells(bend[:, None], slope[:, None])


def _first_lull(rates: Array) -> int:
    """The bottom of the first trough between two peaks, or the last period."""
    lower_peak = np.minimum(np.maximum.accumulate(rates), np.maximum.accumulate(rates[::-1])[::-1])
    in_lull = (rates < _LULL * lower_peak) & (lower_peak > _LEAST_PEAK * rates.max())
    bottoms = np.flatnonzero(in_lull[:-1] & (np.diff(rates) > 0))
    return max(int(bottoms[0]), 2) if len(bottoms) else len(rates) - 1
