"""From fitted probabilities to abundance, arrivals and escapement."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from estimates.methods.arrays import Array, arrival_correction, divide
from estimates.methods.cjs.classes import Counts
from estimates.methods.cjs.likelihood import Likelihood
from estimates.methods.summary import Series, pad

_NO_SURVIVAL = 1e-9


class Rates:
    """Fitted values by period, class and replicate."""

    def __init__(self, likelihood: Likelihood, coefficients: Array, counts: Counts) -> None:
        schedule = likelihood.schedule
        self.counts = counts
        self.intervals = schedule.intervals
        self.full_capture, self.unit_survival = likelihood.probabilities(coefficients)
        capture = self.full_capture
        if len(capture) > 1:
            capture = np.concatenate([capture[:1], capture])  # period 1 has no rate of its own
        self.capture = capture / schedule.sampling[:, None, None]
        self.survival = np.exp(np.log(self.unit_survival) * self.intervals[:, None, None])
        self.abundance = counts.seen / self.capture
        edges = np.flatnonzero(np.diff(likelihood.bridged, prepend=False))
        for first, end in edges.reshape(-1, 2):
            self._bridge(first, end)

    def _bridge(self, first: int, end: int) -> None:
        """Poor surveys say little of abundance, so fish are taken to arrive evenly across them."""
        stayed, arrived = [self.abundance[first - 1]], [np.zeros(1)]
        for before in range(first - 1, end):
            survival = self.survival[before]
            stayed.append((stayed[-1] - self.counts.chopped[before]) * survival)
            at_unit_pace = self.intervals[before] / arrival_correction(survival)
            arrived.append(arrived[-1] * survival + at_unit_pace)
        pace = (self.abundance[end] - stayed[-1]) / arrived[-1]
        for step, period in enumerate(range(first, end), 1):
            self.abundance[period] = stayed[step] + pace * arrived[step]

    def mean(self, values: Array) -> Array:
        """Over all carcasses handled."""
        weights = self.counts.carcasses
        return divide((values * weights).sum(axis=1), weights.sum(axis=1), np.nan)


Total: TypeAlias = Callable[[Rates], Series]


def by_period(rates: Rates, arrivals: Array) -> Series:
    return Series(
        arrivals=arrivals,
        abundance=rates.abundance.sum(axis=1),
        capture=rates.mean(rates.capture),
        survival=pad(rates.mean(rates.survival), after=1),
    )


def plan_total(rates: Rates) -> Series:
    """The plan's equations 5 to 7, with survival averaged over carcasses, as in escapeMR."""
    abundance = rates.abundance.sum(axis=1)
    survival = rates.mean(rates.survival)
    left_behind = (abundance - rates.counts.chopped.sum(axis=1))[:-1]
    left_behind[0] = 0  # the sum starts from the whole of period 2's abundance
    arrivals = (abundance[1:] - survival * left_behind) * arrival_correction(survival)
    return by_period(rates, pad(arrivals[:-1], 1, 1))


def complete_total(rates: Rates) -> Series:
    """Every period's arrivals, class by class with each one's own survival."""
    left_behind = (rates.abundance - rates.counts.chopped)[:-1]
    births = rates.abundance[1:] - rates.survival * left_behind
    first = rates.abundance[:1] * arrival_correction(rates.unit_survival[:1])
    arrivals = np.concatenate([first, births * arrival_correction(rates.survival)])
    # As a class's survival goes to 0, its correction, and so the total, has no limit.
    unbounded = rates.unit_survival.min(axis=(0, 1)) < _NO_SURVIVAL
    return by_period(rates, np.where(unbounded, np.inf, arrivals.sum(axis=1)))
