"""Replicates as weight vectors over distinct rows, and their calibration."""

from collections.abc import Callable

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.options import Options, Progress

_MOST_CELLS = 2_000_000  # bounds the memory of one batch
_RUNAWAY = 50  # a replicate this many times the estimate has not converged in any useful sense
_LEAST_SHARE = 0.05  # of the Poisson variance: a near-census keeps an interval of some width


class Bootstrap:
    """Draws the replicates of one estimate, perhaps over several models, and reports progress."""

    def __init__(self, options: Options, progress: Progress, start: float = 0.0) -> None:
        self.options = options
        self.rng = np.random.default_rng(options.seed)
        self._progress = progress
        self._start = start
        self._done = 0

    def draw(
        self, counts: Array, statistic: Callable[[Array], Array], size: int, width: int
    ) -> Array:
        """`statistic` of `size` resamples, in batches. It holds `width` cells for each."""
        batch = max(1, _MOST_CELLS // max(width, len(counts)))
        values = [np.empty(0)]
        for done in range(0, size, batch):
            values.append(statistic(self._weights(counts, min(batch, size - done))))
            self._done += len(values[-1])
            share = min(self._done / self.options.replicates, 1.0)
            self._progress(self._start + (1 - self._start) * share, "Working out the interval")
        return np.concatenate(values)

    def _weights(self, counts: Array, size: int) -> Array:
        if self.options.interval == "percentile":
            drawn = self.rng.multinomial(round(counts.sum()), counts / counts.sum(), size)
            return np.ascontiguousarray(drawn.T, dtype=float)
        # With lengths, most rows are one carcass. Scattering a Poisson number of points over
        # their cells gives each a Poisson count, faster than drawing them one by one.
        single = counts == 1
        cells = int(single.sum()) * size
        points = self.rng.integers(cells, size=self.rng.poisson(cells))
        weights = np.empty((len(counts), size))
        weights[single] = np.bincount(points, minlength=cells).reshape(-1, size)
        weights[~single] = self.rng.poisson(counts[~single, None], ((~single).sum(), size))
        return weights


def usable(draws: Array, estimate: float) -> Array:
    return np.asarray(draws[np.isfinite(draws) & (draws > 0) & (draws < _RUNAWAY * estimate)])


def calibrate(draws: Array, estimate: float, options: Options, inflation: float = 1.0) -> Array:
    """Drop failed replicates, and scale the rest about the estimate.

    Poisson resampling also varies the size of the run, which is fixed. That adds a variance
    equal to the estimate, and the shrinkage takes it out again.
    """
    draws = usable(draws, estimate)
    if len(draws) < 2 or options.interval == "percentile":
        return draws
    variance = float(draws.var(ddof=1))
    share = max(1 - estimate / variance, _LEAST_SHARE) if variance else 1.0
    return np.asarray(estimate + (draws - estimate) * np.sqrt(share * inflation))
