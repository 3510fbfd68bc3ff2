"""When a carcass that is in the river will next be seen, and how that moves with the rates.

A cohort is some carcasses that share their chances: those that died at one moment, or those put
back with a tag in one period. Arrays are [cohort, period]. Derivatives are by the rates: each
period's log hazard, then each period's logit of capture, and then the slopes.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import expit, xlogy

from estimates.methods.arrays import Array

SLOPES = ("hazard by length", "capture by length", "hazard by age", "capture by age")
_LOGIT_LIMIT = 25.0  # keeps 1 - p above rounding error


class Cohorts(NamedTuple):
    length: Array
    elapsed: Array  # since death or tagging, at the start and at each survey. It waits until entry
    ages: Array  # equally likely ages at that death or tagging

    @property
    def present(self) -> Array:
        return np.asarray(self.elapsed[:, 1:] > self.elapsed[:, :1])


class Sightings:
    """`chance` is that of being seen next in each period."""

    def __init__(self, cohorts: Cohorts, effort: Array, rates: Array, with_age: bool) -> None:
        periods = len(effort)
        self._cohorts, self._with_age = cohorts, with_age
        hazard_by_length, capture_by_length, log_shape, capture_by_age = rates[2 * periods :]
        length = cohorts.length[:, None]
        self._pace = np.exp(rates[:periods] + hazard_by_length * length)
        logit = rates[periods : 2 * periods] + capture_by_length * length
        self._wear = cohorts.elapsed[..., None]
        if with_age:
            self._wear = (self._wear + cohorts.ages) ** np.exp(log_shape)
            logit = logit + capture_by_age * self._centred_age
        self.hazard = self._pace * np.diff(self._wear.mean(axis=2))
        self._in_view = expit(logit.clip(-_LOGIT_LIMIT, _LOGIT_LIMIT))
        self.capture = self._in_view * effort * cohorts.present
        overlooked = np.log1p(-self.capture)
        self.waiting = np.exp(np.cumsum(overlooked - self.hazard, axis=1) - overlooked)
        self.chance = self.waiting * self.capture

    @cached_property
    def _centred_age(self) -> Array:
        return np.asarray(self._cohorts.elapsed[:, 1:] + self._cohorts.ages.mean() - 1)

    @cached_property
    def _by_finding(self) -> Array:
        """How ln `chance` moves with the logit of the survey that finds the carcass."""
        return np.asarray(1 - self._in_view)

    @cached_property
    def _by_missing(self) -> Array:
        """The same, for a survey before that one."""
        return np.asarray(-self.capture * self._by_finding / (1 - self.capture))

    @cached_property
    def _by_slopes(self) -> Array:
        """[slope, cohort, period]"""

        def through_capture(covariate: Array) -> Array:
            missing = self._by_missing * covariate
            return np.asarray(np.cumsum(missing, axis=1) - missing + self._by_finding * covariate)

        length = self._cohorts.length[:, None]
        slopes = np.zeros((len(SLOPES), *self.chance.shape))
        slopes[0] = -np.cumsum(self.hazard, axis=1) * length
        slopes[1] = through_capture(length)
        if self._with_age:
            by_shape = np.diff(xlogy(self._wear, self._wear).mean(axis=2))
            slopes[2] = -np.cumsum(self._pace * by_shape, axis=1)
            slopes[3] = through_capture(self._centred_age)
        return slopes

    def by_period(self, weights: Array) -> Array:
        """The gradient of ln `chance`, weighted and summed over cohorts: [period, rate]."""
        capture = np.tril(weights.T @ self._by_missing, -1)
        np.fill_diagonal(capture, (weights * self._by_finding).sum(axis=0))
        slopes = np.einsum("cj,scj->js", weights, self._by_slopes)
        return np.hstack([np.tril(weights.T @ -self.hazard), capture, slopes])

    def by_cohort(self, weights: Array) -> Array:
        """The same, summed over periods: [cohort, rate]."""
        onward = _from_here_on(weights)
        capture = self._by_missing * (onward - weights) + self._by_finding * weights
        slopes = np.einsum("cj,scj->cs", weights, self._by_slopes)
        return np.hstack([-self.hazard * onward, capture, slopes])

    def squares(self, weights: Array) -> Array:
        """The weighted sum of that gradient's outer products: [rate, rate].

        A rate moves every later sighting alike, so an entry is the earlier rate's effect times
        the later one's sum. That needs no array of every cell by every rate.
        """
        periods = weights.shape[1]
        weekly = 2 * periods
        once_past = np.hstack([-self.hazard, self._by_missing])
        order = np.append(2 * np.arange(periods), 2 * np.arange(periods) + 1)
        pairs = (once_past.T @ self.by_cohort(weights)[:, :weekly]) * (order[:, None] < order)
        onward = _from_here_on(weights)
        capture = self._by_missing**2 * (onward - weights) + self._by_finding**2 * weights
        own = np.hstack([self.hazard**2 * onward, capture]).sum(axis=0)
        squares = np.zeros((weekly + len(SLOPES),) * 2)
        squares[:weekly, :weekly] = pairs + pairs.T + np.diag(own)
        for index, slope in enumerate(self._by_slopes, weekly):
            if slope.any():
                squares[index] = squares[:, index] = self.by_cohort(weights * slope).sum(axis=0)
        return squares


def _from_here_on(values: Array) -> Array:
    return np.asarray(np.cumsum(values[:, ::-1], axis=1)[:, ::-1])
