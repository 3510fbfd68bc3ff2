"""The count model behind outage filling, fitted by Laplace's approximation.

log mean = a penalised spline for each counter + an AR(1) day effect, both correlated between
counters. Counts are negative binomial. With the unknowns sorted by date the precision matrix
is banded, so the work grows only in proportion to the number of days.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
import scipy  # each part of it loads when it is first used
from scipy import sparse
from scipy.special import expit, gammaln

from estimates.methods.arrays import Array

_KNOT_DAYS = 7
_LEVEL_VARIANCE = 100.0
_MEMORY = 6.0  # weeks: a departure from the usual timing fades by 1/e in this time
_MOST_CORRELATION = 0.95
# Weak normal priors keep a short series in bounds. In order: log sd of the spline's weekly step,
# log sd of the day effect, logit of its lag-one correlation, log of the negative binomial's
# shape, and logit of the correlation between counters.
_PRIOR_MEAN = np.array([-0.7, -0.7, 0.0, 2.0, 0.0])
_PRIOR_SD = np.array([1.0, 1.0, 1.0, 1.5, 1.5])
_PROPOSALS = 120


@dataclass(frozen=True)
class Fit:
    theta: Array
    mode: Array
    evidence: float

    @property
    def shape(self) -> float:
        return float(np.exp(self.theta[3]))

    @property
    def day_variance(self) -> float:
        return float(np.exp(2 * self.theta[1]))

    @property
    def day_correlation(self) -> float:
        """Of one day's departure from the trend with the next day's, apart from Poisson noise."""
        lasting = self.day_variance / (self.day_variance + 1 / self.shape)
        return float(lasting * _MOST_CORRELATION * expit(self.theta[2]))


class CountModel:
    """`counts` and `operated` are [day, counter]. A cell that was not operated says nothing.

    `usual` is the log of the run's usual timing. With it, the spline is this year's departure,
    which fades during an outage.
    """

    def __init__(self, counts: Array, operated: Array, usual: Array | None = None) -> None:
        self._days, self._counters = days, counters = counts.shape
        self._seen = operated.ravel() > 0
        self._counts, self._operated = counts.ravel()[self._seen], operated.ravel()[self._seen]
        self._follows_usual = usual is not None
        self._level = np.full(
            counts.size, np.log((self._counts.sum() + 0.5) / self._operated.sum())
        )
        if usual is not None:
            sizes = ((counts * (operated > 0)).sum(axis=0) + 0.5) / (
                (operated * np.exp(usual)).sum(axis=0) + 0.5
            )
            self._level = (usual + np.log(sizes)).ravel()
        self._seen_level = self._level[self._seen]
        knots = _KNOT_DAYS * np.arange(-3.0, days // _KNOT_DAYS + 5)
        basis = scipy.interpolate.BSpline.design_matrix(np.arange(days, dtype=float), knots, 3)
        self._terms = basis.shape[1]
        when = np.repeat(np.concatenate([np.arange(days), knots[2:-2]]), counters)
        self._order = np.argsort(when, kind="stable")
        design = sparse.kron(sparse.hstack([sparse.eye(days), basis]), sparse.eye(counters), "csr")
        self._design = sparse.csr_array(design[:, self._order])
        self._observed = self._design[np.flatnonzero(self._seen)]
        self._transposed = self._observed.T.tocsr()
        self._size = len(when)
        self._penalties, self._information, self._width = self._bands()
        self._start: Array = np.zeros(self._size)

    def _bands(self) -> tuple[sparse.csr_array, sparse.csr_array, int]:
        """Linear maps to the lower band: from the prior's weights, and from the cells' weights."""
        days, terms, counters = self._days, self._terms, self._counters
        inner = np.ones(days)
        inner[0] -= 1
        inner[-1] -= 1
        lag = sparse.csr_array(sparse.eye(days + 1, k=1))[:days, :days]
        step = sparse.eye(terms - 1, terms, k=1) - sparse.eye(terms - 1, terms)
        anchor = sparse.diags(1.0 * (np.arange(terms) == 0))
        if self._follows_usual:
            anchor = sparse.eye(terms) / _MEMORY**2
        no_days, no_terms = sparse.csr_array((days, days)), sparse.csr_array((terms, terms))
        in_time = [
            *([part, no_terms] for part in (sparse.eye(days), sparse.diags(inner), lag + lag.T)),
            *([no_days, part] for part in (step.T @ step, anchor)),
        ]
        prior: list[tuple[Array, Array, Array, Array]] = []
        for blocks in in_time:
            for across in (np.eye(counters), np.ones((counters, counters))):
                whole = sparse.kron(sparse.block_diag(blocks), across, "csr")
                part = sparse.tril(whole[self._order][:, self._order], format="coo")
                prior.append((part.row, part.col, np.full(part.nnz, len(prior)), part.data))
        rows = self._observed.sorted_indices()
        cell = np.repeat(np.arange(rows.shape[0]), np.diff(rows.indptr))
        data = []
        for apart in range(np.diff(rows.indptr).max()):
            low = np.flatnonzero(cell[: len(cell) - apart] == cell[apart:])
            high = low + apart
            product = rows.data[low] * rows.data[high]
            data.append((rows.indices[high], rows.indices[low], cell[low], product))
        width = 1 + max(int((row - col).max(initial=0)) for row, col, _, _ in prior + data)

        def to_band(parts: list[tuple[Array, Array, Array, Array]], size: int) -> sparse.csc_array:
            row, col, source, value = map(np.concatenate, zip(*parts, strict=True))
            at = col.astype(np.int64) * width + row - col
            return sparse.csc_array((value, (at, source)), (self._size * width, size))

        return to_band(prior, len(prior)), to_band(data, rows.shape[0]), width

    def _band(self, flat: Array) -> Array:
        return flat.reshape(self._size, self._width).T

    def _prior(self, theta: Array) -> tuple[Array, float]:
        """The prior's precision and its log determinant, up to a constant."""
        step, day = np.exp(2 * theta[:2])
        rho, shared = _MOST_CORRELATION * expit(theta[[2, 4]])
        days, terms, counters = self._days, self._terms, self._counters
        scale, common = 1 / (day * (1 - rho**2)), 1 + (counters - 1) * shared
        level = step if self._follows_usual else _LEVEL_VARIANCE
        in_time = [scale, scale * rho**2, -scale * rho, 1 / step, 1 / level]
        across = np.array([1, -shared / common]) / (1 - shared)
        log_det = -counters * (
            days * np.log(day) + (days - 1) * np.log1p(-(rho**2)) + (terms - 1) * np.log(step)
        ) - (days + terms) * ((counters - 1) * np.log1p(-shared) + np.log(common))
        log_det -= counters * np.log(step) * self._follows_usual
        return self._band(self._penalties @ np.outer(in_time, across).ravel()), float(log_det)

    def _drop(self, theta: Array) -> float:
        """The usual timing is of means, and the median day lies this far below the mean."""
        return float(np.exp(2 * theta[1]) / 2) if self._follows_usual else 0.0

    def _odds(self, theta: Array, state: Array) -> Array:
        """log(mean / shape). Both scale with operating time, so that cancels."""
        return np.asarray(self._seen_level - self._drop(theta) + self._observed @ state - theta[3])

    def _factor(self, prior: Array, weights: Array) -> Array:
        band = prior + self._band(self._information @ weights)
        return np.asarray(
            scipy.linalg.cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
        )

    def at(self, theta: Array) -> Fit:
        """The mode and marginal likelihood at these hyperparameters, by damped Newton steps."""
        prior, log_det = self._prior(theta)
        counts, shape = self._counts, np.exp(theta[3]) * self._operated

        def assess(state: Array) -> tuple[float, Array, Array]:
            odds = self._odds(theta, state)
            pull = scipy.linalg.blas.dsbmv(self._width - 1, 1.0, prior, state, lower=1)
            value = counts @ odds - (counts + shape) @ np.logaddexp(0, odds) - state @ pull / 2
            return float(value), expit(odds), pull

        state = self._start
        value, share, pull = assess(state)
        for _ in range(100):
            factor = self._factor(prior, (counts + shape) * share * (1 - share))
            slope = self._transposed @ (counts - (counts + shape) * share) - pull
            step = scipy.linalg.cho_solve_banded((factor, True), slope, check_finite=False)
            if slope @ step < 1e-11:
                break
            step /= max(1.0, np.abs(step).max() / 3)
            while (trial := assess(state + step))[0] < value - 1e-7:
                step /= 2
            state, (value, share, pull) = state + step, trial
        self._start = state
        value += np.sum(gammaln(counts + shape) - gammaln(shape))
        value += log_det / 2 - np.log(factor[0]).sum()
        return Fit(theta, state, value - np.sum(((theta - _PRIOR_MEAN) / _PRIOR_SD) ** 2) / 2)

    def best(self) -> Fit:
        found = scipy.optimize.minimize(
            lambda theta: -self.at(theta).evidence / np.sqrt(len(self._counts)),
            _PRIOR_MEAN,
            method="L-BFGS-B",
            bounds=list(zip(_PRIOR_MEAN - 4 * _PRIOR_SD, _PRIOR_MEAN + 3 * _PRIOR_SD, strict=True)),
            options={"eps": 1e-3, "ftol": 1e-6, "gtol": 5e-3, "maxiter": 40},
        )
        return self.at(found.x)

    def posterior(self, best: Fit, rng: np.random.Generator) -> tuple[list[Fit], Array]:
        """Fits across the hyperparameters' posterior, with their importance weights."""
        size, delta = len(best.theta), 0.1
        moves = delta * np.eye(size)
        ahead = [self.at(best.theta + move).evidence for move in moves]
        curvature = np.empty((size, size))
        for i, j in combinations_with_replacement(range(size), 2):
            both = self.at(best.theta + moves[i] + moves[j]).evidence
            curvature[i, j] = curvature[j, i] = ahead[i] + ahead[j] - both - best.evidence
        values, vectors = np.linalg.eigh(curvature / delta**2)
        # Wider than the posterior, as a proposal must be, but no wider than the prior.
        spread = vectors * np.minimum(1.2 / np.sqrt(np.maximum(values, 1e-9)), _PRIOR_SD.max())
        normals = rng.standard_normal((_PROPOSALS, size))
        fits = [self.at(best.theta + spread @ normal) for normal in normals]
        log_weights = np.array([fit.evidence for fit in fits]) + (normals**2).sum(axis=1) / 2
        weights = np.exp(log_weights - log_weights.max())
        return fits, weights / weights.sum()

    def _curvature(self, fit: Fit) -> tuple[Array, Array]:
        """The Cholesky factor at the mode, and the likelihood's third derivative in each cell."""
        share = expit(self._odds(fit.theta, fit.mode))
        weights = (self._counts + fit.shape * self._operated) * share * (1 - share)
        return self._factor(self._prior(fit.theta)[0], weights), -weights * (1 - 2 * share)

    def errors(self, fit: Fit, size: int, rng: np.random.Generator) -> Array:
        """Draws of the log mean about its centre: [draw, cell]."""
        normals = rng.standard_normal((size, self._size)).T
        states, _ = scipy.linalg.lapack.dtbtrs(
            self._curvature(fit)[0], normals, uplo="L", trans="T"
        )
        return np.asarray(self._design @ states).T

    def expected(self, fit: Fit, variance: Array) -> Array:
        """Each cell's log passage: the mean over good and bad days, on the median trend.

        The mean of a log-normal day effect overshoots real counts, whose best days are less
        extreme. So the lift is the one that makes the trend add up to the fish counted.
        """
        factor, third = self._curvature(fit)
        # For small counts the posterior's mean lies below its mode.
        skew = self._transposed @ (third * np.minimum(variance[self._seen], 2.0)) / 2
        centre = self._level + self._design @ (
            fit.mode + scipy.linalg.cho_solve_banded((factor, True), skew)
        )
        centre -= self._drop(fit.theta)
        day_effects = fit.mode[np.argsort(self._order)][: len(centre)]
        on_trend = self._operated @ np.exp(centre - day_effects)[self._seen]
        lift = np.log((self._counts.sum() + 0.5) / (on_trend + 0.5))
        return np.asarray(centre + lift * np.minimum(variance / fit.day_variance, 1))
