"""The interval of a total whose independent parts each have a variance."""

import numpy as np
from scipy.special import ndtri, stdtrit

from estimates.methods.arrays import Array
from estimates.methods.options import Options


def interval(
    estimate: float, variances: Array, freedoms: Array, options: Options
) -> tuple[Array, float | None, float | None]:
    """Replicates and limits: log-normal, widened to Student's t on Satterthwaite's freedom."""
    if not (variances.sum() > 0 and estimate and options.replicates):
        return np.empty(0), None, None
    freedom = variances.sum() ** 2 / (variances**2 / freedoms).sum()
    tail = (1 + options.level) / 2
    z, cv = ndtri(tail), np.sqrt(variances.sum()) / estimate
    sigma = np.sqrt(np.log1p((cv * stdtrit(freedom, tail) / z) ** 2))
    # Evenly spaced quantiles, shuffled, so that the replicates give back the same interval.
    normals = ndtri((np.arange(options.replicates) + 0.5) / options.replicates)
    replicates = estimate * np.exp(sigma * np.random.default_rng(options.seed).permutation(normals))
    return replicates, float(estimate * np.exp(-z * sigma)), float(estimate * np.exp(z * sigma))
