"""Refit a model to every bootstrap replicate, all at once."""

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.bootstrap import Bootstrap
from estimates.methods.cjs import optimiser
from estimates.methods.cjs.abundance import Rates, Total
from estimates.methods.cjs.classes import Classes
from estimates.methods.cjs.fitting import Fit
from estimates.methods.cjs.likelihood import Likelihood

_TOLERANCE = 1e-6  # leaves each coefficient within about a thousandth of its standard error
_NODE_ERROR = 1e-5


def replicate(fit: Fit, total: Total, bootstrap: Bootstrap, size: int) -> Array:
    """Escapement in `size` replicates, with NaN for each that failed."""
    if not size:
        return np.empty(0)
    refit = Refit(fit, total)
    return bootstrap.draw(refit.counts, refit, size, refit.width)


class Refit:
    """Escapement for each column of row weights, climbing from the full fit with its Hessian."""

    def __init__(self, fit: Fit, total: Total, interpolate: bool = True) -> None:
        assert fit.maximum is not None
        self._total = total
        self._exact = self._fast = fit.maximum.likelihood
        coefficients = fit.maximum.coefficients
        # A start on a boundary has no slope to climb by, so step back from it.
        self._start = coefficients.clip(-5, 5) if fit.excluded else coefficients
        self._covariance = optimiser.safe_inverse(fit.maximum.information, 0.01)
        self._slopes = self._exact.length_slopes
        self._steepest = np.inf
        if self._slopes and interpolate:
            self._interpolate(
                (np.abs(coefficients) + 4 * fit.standard_errors())[self._slopes].max()
            )
        self.counts = self._exact.classes.data.counts
        self.width = self._fast.classes.width

    def _interpolate(self, steepest: float) -> None:
        """Use as few length classes as slopes up to `steepest` allow."""
        model, classes = self._exact.model, self._exact.classes
        lengths = classes.values["length"]
        # Interpolation error shrinks geometrically, at a rate set by the logistic's nearest pole.
        pole = np.pi / (steepest * np.ptp(lengths) / 2)
        nodes = 1 + np.ceil(-np.log(_NODE_ERROR) / np.arcsinh(pole))
        if nodes < len(np.unique(lengths)):
            self._fast = Likelihood(model, Classes(classes.data, model.traits, int(nodes)))
            self._steepest = steepest

    def __call__(self, weights: Array) -> Array:
        totals, coefficients = self._solve(self._fast, weights)
        if self._fast is not self._exact:
            steep = np.abs(coefficients[self._slopes]).max(axis=0) > self._steepest
            if len(again := np.flatnonzero(steep | np.isnan(totals))):
                totals[again] = self._solve(self._exact, weights[:, again])[0]
        return totals

    def _solve(self, likelihood: Likelihood, weights: Array) -> tuple[Array, Array]:
        counts = likelihood.classes.counts(weights)
        with np.errstate(all="ignore"):  # a replicate that overflows is counted as failed
            optimum = optimiser.maximise(
                likelihood, likelihood.evidence(counts), self._start, self._covariance, _TOLERANCE
            )
            totals = self._total(Rates(likelihood, optimum.coefficients, counts)).total
        sound = optimum.converged & (counts.recaptured.sum(axis=(0, 1)) > 0.5)
        return np.where(sound, totals, np.nan), optimum.coefficients
