"""Fisher scoring of the penalised likelihood, with the penalties' variances estimated on the way."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy  # each part of it loads when it is first used

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError
from estimates.methods.smooth.likelihood import Assumptions, Expected, Likelihood
from estimates.methods.smooth.penalty import POOR_EFFECTS, TYPICAL_RATES, Penalty

_MOST_STEPS = 200
_LONGEST_STEP = 1.5  # on the log or logit scale
_TOLERANCE = 1e-3  # of the squared step, in standard errors
_MOST_HALVINGS = 12
_SOME_UNSEEN = 1e-9  # keeps its logarithm finite


@dataclass(frozen=True, eq=False)
class Fit:
    expected: Expected
    weights: Array
    covariance: Array
    objective: float  # the penalised log-likelihood
    evidence: float  # Laplace's approximation to the log marginal likelihood

    @property
    def total(self) -> float:
        return float(self.expected.deaths.sum())

    @cached_property
    def arrivals(self) -> Array:
        return np.asarray(self._by_period @ self.expected.deaths)

    @cached_property
    def unseen(self) -> Array:
        """The arrivals of each period that no crew ever handled."""
        return np.asarray(self._by_period @ self._unseen_by_cohort) + _SOME_UNSEEN

    @cached_property
    def unseen_covariance(self) -> Array:
        """By the delta method, plus their own Poisson variance."""
        expected, likelihood = self.expected, self.expected.likelihood
        by_deaths = self._unseen_by_cohort[:, None] * likelihood.design
        by_rates = -expected.untagged.by_cohort(expected.finds)
        gradient, place = (
            self._by_period @ np.hstack([by_deaths, by_rates]),
            likelihood.layout.likelihood,
        )
        return np.asarray(
            gradient @ self.covariance[place, place] @ gradient.T + np.diag(self.unseen)
        )

    @property
    def arrival_covariance(self) -> Array:
        likelihood = self.expected.likelihood
        gradient = self._by_period @ (self.expected.deaths[:, None] * likelihood.design)
        place = likelihood.layout.deaths
        return np.asarray(gradient @ self.covariance[place, place] @ gradient.T)

    @property
    def _unseen_by_cohort(self) -> Array:
        return np.asarray(np.maximum(self.expected.deaths - self.expected.finds.sum(axis=1), 0))

    @property
    def _by_period(self) -> Array:
        likelihood = self.expected.likelihood
        return np.asarray(np.eye(likelihood.counts.periods)[likelihood.period_of].T)


def fit(likelihood: Likelihood, assumptions: Assumptions, near: Fit | None = None) -> Fit:
    """Starts from the fit `near`, if there is one. Raises EstimateError if it does not settle."""
    penalty = Penalty(likelihood.counts, likelihood.layout, assumptions)
    weights = penalty.carried_over(near.weights) if near else penalty.first_weights
    start = near.expected.coefficients if near else _first_guess(likelihood, assumptions.poor)
    at = Expected(likelihood, start, assumptions)
    for steps in range(_MOST_STEPS):
        score, information = at.derivatives()
        score -= penalty.rows.T @ (weights * penalty.effects(at.coefficients))
        covariance, log_determinant = _inverse(information + penalty.precision(weights))
        step = covariance @ score
        if steps and step @ score < _TOLERANCE:
            objective = _objective(at, penalty, weights)
            evidence = objective + (np.log(weights).sum() - log_determinant) / 2
            return Fit(at, weights, covariance, objective, float(evidence))
        at = _climb(at, step, penalty, weights).refreshed()
        weights = penalty.reweighted(weights, at.coefficients, covariance)
    raise _unsettled()


def _first_guess(likelihood: Likelihood, poor: tuple[int, ...]) -> Array:
    counts, layout = likelihood.counts, likelihood.layout
    start = np.zeros(layout.size)
    start[layout.means] = TYPICAL_RATES
    start[layout.hazard], start[layout.capture] = TYPICAL_RATES
    start[layout.capture[list(poor)]] += POOR_EFFECTS[1]
    surveyed = np.setdiff1d(np.flatnonzero(counts.effort), poor)
    new = np.interp(
        np.arange(counts.periods), surveyed, counts.new[surveyed] / counts.effort[surveyed]
    )
    start[layout.arrivals] = np.log((2 * new + 1) / len(counts.lengths))
    return start


def _objective(at: Expected, penalty: Penalty, weights: Array) -> float:
    return at.loglik - float(weights @ penalty.effects(at.coefficients) ** 2) / 2


def _climb(at: Expected, step: Array, penalty: Penalty, weights: Array) -> Expected:
    """As much of the step as does not go downhill."""
    step = step / max(np.abs(step).max() / _LONGEST_STEP, 1)
    floor = _objective(at, penalty, weights)
    for _ in range(_MOST_HALVINGS):
        with np.errstate(all="ignore"):  # a step that overflows is halved like any other bad one
            trial = Expected(at.likelihood, at.coefficients + step, at.assumptions, at.freshness)
            if _objective(trial, penalty, weights) >= floor:
                return trial
        step /= 2
    return at


def _inverse(matrix: Array) -> tuple[Array, float]:
    """With the logarithm of the matrix's determinant."""
    factor, failed = scipy.linalg.lapack.dpotrf(matrix, lower=True)
    if failed or not np.isfinite(factor).all():
        raise _unsettled()
    half = scipy.linalg.lapack.dtrtri(factor, lower=True)[0]
    return half.T @ half, 2 * float(np.log(factor.diagonal()).sum())


def _unsettled() -> EstimateError:
    return EstimateError(
        "no-convergence",
        "The smooth model did not settle on these data.",
        "Use Cormack-Jolly-Seber.",
    )
