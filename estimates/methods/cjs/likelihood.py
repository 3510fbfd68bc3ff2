"""The CJS log-likelihood and its analytic gradient, for a whole batch of replicates at once.

Arrays run over intervals, classes and replicates. Where nothing varies by period the first
axis has one entry, and the counts are summed over periods to match.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.cjs.classes import Classes, Counts
from estimates.methods.cjs.terms import CARCASS_TERMS, Model, carcass_label, period_columns
from estimates.methods.storms import relative_catch

_LOGIT_LIMIT = 25.0  # keeps 1 - p above rounding error


class Predictor:
    """The logit of capture or of survival: a part for the class, plus a part for the period."""

    def __init__(self, part: str, terms: tuple[str, ...], classes: Classes) -> None:
        by_class = {"intercept": np.ones(classes.size)}
        by_period: dict[str, Array] = {}
        for term in terms:
            if term in CARCASS_TERMS:
                by_class[carcass_label(term, classes.data)] = classes.values[term]
            else:
                by_period |= period_columns(term, part, classes.data)
        self.labels = [*by_class, *by_period]
        self._by_class = np.column_stack(list(by_class.values()))
        self._by_period = np.column_stack(list(by_period.values())) if by_period else None

    @property
    def varies_by_period(self) -> bool:
        return self._by_period is not None

    def probability(self, coefficients: Array) -> Array:
        split = self._by_class.shape[1]
        logit = (self._by_class @ coefficients[:split])[None]
        if self._by_period is not None:
            logit = logit + (self._by_period @ coefficients[split:])[:, None]
        return np.asarray(1 / (1 + np.exp(-logit.clip(-_LOGIT_LIMIT, _LOGIT_LIMIT))))

    def gradient(self, by_logit: Array) -> Array:
        gradient = self._by_class.T @ by_logit.sum(axis=0)
        if self._by_period is None:
            return np.asarray(gradient)
        return np.vstack([gradient, self._by_period.T @ by_logit.sum(axis=1)])


class Evidence(NamedTuple):
    """The counts in the likelihood, summed over periods wherever the model allows."""

    time_survived: Array
    recaptured: Array
    missed: Array
    lost: Array

    def take(self, replicates: Array) -> "Evidence":
        return Evidence(*(np.take(part, replicates, axis=2) for part in self))


class Likelihood:
    def __init__(self, model: Model, classes: Classes) -> None:
        self.model = model
        self.classes = classes
        self.capture = Predictor("capture", model.capture, classes)
        self.survival = Predictor("survival", model.survival, classes)
        self.schedule = classes.data.schedule
        self.bridged: Array = np.zeros(len(self.schedule), dtype=bool)
        if "storm" in model.capture:
            # A poor survey has too few recaptures for a rate of its own, so its catch sets one.
            catch = relative_catch(classes.data)
            self.bridged = catch < 1
            self.schedule = replace(self.schedule, sampling=self.schedule.sampling / catch)
        self._intervals = _column(self.schedule.intervals)
        self._sampling = _column(self.schedule.sampling[1:])

    @property
    def labels(self) -> list[tuple[str, str]]:
        return [("capture", label) for label in self.capture.labels] + [
            ("survival", label) for label in self.survival.labels
        ]

    @property
    def length_slopes(self) -> list[int]:
        """Where the coefficients of length stand."""
        parts = ((0, self.model.capture), (len(self.capture.labels), self.model.survival))
        return [first + 1 + terms.index("length") for first, terms in parts if "length" in terms]

    def probabilities(self, coefficients: Array) -> tuple[Array, Array]:
        """Capture before any subsampling, and survival over a unit of time."""
        split = len(self.capture.labels)
        return (
            self.capture.probability(coefficients[:split]),
            self.survival.probability(coefficients[split:]),
        )

    def evidence(self, counts: Counts) -> Evidence:
        steady_capture = not self.capture.varies_by_period and len(self._sampling) == 1
        return Evidence(
            _fold(
                (counts.recaptured + counts.missed) * self._intervals,
                not self.survival.varies_by_period,
            ),
            _fold(counts.recaptured, steady_capture),
            _fold(counts.missed, steady_capture),
            counts.lost,
        )

    def __call__(self, coefficients: Array, evidence: Evidence) -> tuple[Array, Array]:
        """Log-likelihoods, and gradients with one column a replicate."""
        time_survived, recaptured, missed, lost = evidence
        full_capture, unit_survival = self.probabilities(coefficients)
        log_survival = np.log(unit_survival)
        survival = np.exp(self._intervals * log_survival)
        capture = full_capture / self._sampling
        miss = 1 - capture

        # never[j]: the chance that a carcass released in period j is not seen again.
        steps = len(lost)
        gone, overlooked = _each_step(1 - survival, steps), _each_step(survival * miss, steps)
        never = np.ones((steps + 1, lost.shape[1], coefficients.shape[1]))
        for j in range(steps - 1, -1, -1):
            np.multiply(overlooked[j], never[j + 1], out=never[j])
            never[j] += gone[j]
        loglik = _dot(time_survived, log_survival) + _dot(lost, np.log(never[:-1]))
        loglik += _dot(recaptured, np.log(capture)) + _dot(missed, np.log(miss))

        # The same recursion run forwards gives the derivative by each never[j].
        by_never = lost / never[:-1]
        for j in range(1, steps):
            by_never[j] += by_never[j - 1] * overlooked[j - 1]
        by_overlooked = by_never * never[1:]
        steady = len(survival) == 1 and len(capture) == 1
        by_never, by_overlooked = _fold(by_never, steady), _fold(by_overlooked, steady)

        by_survival = (by_overlooked * miss - by_never) * survival * self._intervals
        by_survival = time_survived + _fold(by_survival, len(time_survived) == 1)
        by_capture = _fold(by_overlooked * survival * capture, len(recaptured) == 1)
        by_capture = recaptured - missed * capture / miss - by_capture
        gradient = [
            self.capture.gradient(by_capture * (1 - full_capture)),
            self.survival.gradient(by_survival * (1 - unit_survival)),
        ]
        return loglik, np.vstack(gradient)


def _column(values: Array) -> Array:
    return (values[:1] if np.ptp(values) == 0 else values)[:, None, None]


def _each_step(values: Array, steps: int) -> list[Array]:
    return list(values) * (steps // len(values))


def _fold(values: Array, over_periods: bool) -> Array:
    return np.asarray(values.sum(axis=0, keepdims=True)) if over_periods else values


def _dot(counts: Array, logs: Array) -> Array:
    return np.asarray(np.einsum("jgb,jgb->b", counts, logs))
