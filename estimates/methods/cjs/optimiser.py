"""BFGS on a batch of problems at once. SciPy's optimisers take one problem at a time."""

from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.cjs.likelihood import Evidence, Likelihood

_LONGEST_STEP = 2.0  # logits
_MOST_ITERATIONS = 100
_DIFFERENCE = 1e-4


class Optimum(NamedTuple):
    coefficients: Array  # one column a replicate
    loglik: Array
    converged: Array


def maximise(
    likelihood: Likelihood, evidence: Evidence, start: Array, covariance: Array, tolerance: float
) -> Optimum:
    """Climb from `start`, with `covariance` as the first guess at the inverse Hessian.

    A replicate is done when a Newton step promises less than `tolerance`, and leaves the batch.
    """
    size = evidence.lost.shape[2]
    at = np.repeat(start[:, None], size, axis=1)
    loglik, gradient = likelihood(at, evidence)
    best = Optimum(at.copy(), loglik.copy(), np.zeros(size, dtype=bool))
    inverse = np.repeat(covariance[None], size, axis=0)
    active, reach = np.arange(size), np.ones(size)
    for _ in range(_MOST_ITERATIONS):
        direction = np.einsum("bij,jb->ib", inverse, gradient)
        promise = (direction * gradient).sum(axis=0)
        done = np.abs(promise) < tolerance
        best.coefficients[:, active], best.loglik[active] = at, loglik
        best.converged[active] = done
        going = np.flatnonzero(~done & (reach > 1e-10))
        if not len(going):
            break
        if len(going) < len(active):
            active, reach = active[going], reach[going]
            loglik, inverse = loglik[going], inverse[going]
            at, gradient, direction = (a[:, going] for a in (at, gradient, direction))
            evidence = evidence.take(going)

        # Where a covariate separates the fates, the maximum is far off: let the stride grow.
        stride = np.maximum(np.abs(at).max(axis=0) / 2, _LONGEST_STEP)
        step = direction * (reach * stride / np.maximum(np.abs(direction).max(axis=0), stride))
        new_loglik, new_gradient = likelihood(at + step, evidence)
        gain = 1e-4 * (step * gradient).sum(axis=0) - 1e-14 * np.abs(loglik)
        better = new_loglik - loglik >= gain
        inverse = _updated(inverse, step, gradient - new_gradient, better)
        at = np.where(better, at + step, at)
        gradient = np.where(better, new_gradient, gradient)
        loglik = np.where(better, new_loglik, loglik)
        reach = np.where(better, 1.0, reach / 4)
    return best


def _updated(inverse: Array, step: Array, change: Array, accepted: Array) -> Array:
    curvature = (step * change).sum(axis=0)
    concave = accepted & (curvature > 1e-14)
    rho = np.where(concave, 1 / np.where(concave, curvature, 1), 0)
    bent = np.einsum("bij,jb->ib", inverse, change)
    lead = rho * ((1 + rho * (change * bent).sum(axis=0)) * step / 2 - bent)
    half = np.einsum("ib,jb->bij", lead, step)
    # Where the surface curves upwards there is no update to make, so stride out instead.
    growth = np.where(accepted & ~concave, 2.0, 1.0)[:, None, None]
    return np.asarray((inverse + half + half.transpose(0, 2, 1)) * growth)


def neighbours(at: Array) -> Array:
    """Columns a little above, then a little below, each coefficient."""
    offsets = _DIFFERENCE * np.eye(len(at))
    return np.asarray(at[:, None] + np.hstack([offsets, -offsets]))


def slopes(values: Array) -> Array:
    """Central differences of what was evaluated at `neighbours`, along the last axis."""
    above, below = np.split(values, 2, axis=-1)
    return np.asarray((above - below) / (2 * _DIFFERENCE))


def information(likelihood: Likelihood, evidence: Evidence, at: Array) -> Array:
    """Minus the Hessian, from differences of the analytic gradient."""
    hessian = slopes(likelihood(neighbours(at), evidence)[1])
    return np.asarray(-(hessian + hessian.T) / 2)


def safe_inverse(matrix: Array, floor: float) -> Array:
    """The inverse, with flat or upturned directions given the curvature `floor`."""
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray((vectors / np.maximum(np.abs(values), floor)) @ vectors.T)
