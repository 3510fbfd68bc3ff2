"""The chance of seeing a redd, from repeat counts: the N-mixture model of Royle (2004)."""

from collections.abc import Sequence

import numpy as np
import scipy  # each part of it loads when it is first used
from scipy.special import expit, gammaln, logit, logsumexp

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError

FEWEST_SITES = 5
_LOWEST_RATE = 0.15  # below it the counts cannot tell few redds well seen from many badly seen
_GRID = np.concatenate([np.linspace(logit(_LOWEST_RATE), 3, 41), np.linspace(3.25, 7, 12)])


def detection(repeats: Sequence[Sequence[int]], rng: np.random.Generator, size: int) -> Array:
    """The rate, and then draws from its profile likelihood. A site is one reach on one day.

    Reaches differ greatly in redds, so their numbers are negative binomial, and not Poisson.
    """
    sites = [np.array(counts) for counts in repeats if len(counts) > 1]
    if sum(counts.any() for counts in sites) < FEWEST_SITES:
        raise EstimateError(
            "too-few-repeats",
            f"Detection needs at least {FEWEST_SITES} reaches with redds that two or more "
            "observers counted on the same day.",
            "Enter each observer's count under their own name.",
        )
    profile = np.array([_profile(sites, rate) for rate in expit(_GRID)])
    if profile[0] > profile.max() - 2:
        raise EstimateError(
            "no-detection",
            "The repeat counts agree too little to show how many redds were missed.",
            "Remove the step, or use the ratio of ground to air counts.",
        )
    fine = np.linspace(_GRID[0], _GRID[-1], 2000)
    rates = expit(fine)
    curve = np.exp(_smooth(profile - profile.max(), fine))
    weights = curve * rates * (1 - rates)  # a flat prior on the rate
    return np.append(rates[curve.argmax()], rng.choice(rates, size, p=weights / weights.sum()))


def _smooth(profile: Array, at: Array) -> Array:
    return np.asarray(scipy.interpolate.CubicSpline(_GRID, profile)(at))


def _profile(sites: list[Array], rate: float) -> float:
    """The log-likelihood at one rate, with the mean and spread of redds at their best."""
    means = np.array([counts.mean() for counts in sites])
    # Each site's likelihood lies within a few binomial errors of its count over the rate.
    half = 6 * np.sqrt((means + 2) * (1 - rate)) / rate + 2
    lowest = np.maximum([counts.max() for counts in sites], np.floor(means / rate - half))
    redds = lowest[:, None] + np.arange(int(2 * half.max()) + 1)
    seen = np.array(
        [
            sum(
                gammaln(n + 1) - gammaln(n - y + 1) + y * np.log(rate) + (n - y) * np.log1p(-rate)
                for y in counts
            )
            for n, counts in zip(redds, sites, strict=True)
        ]
    ) - gammaln(redds + 1)

    def misfit(at: Array) -> float:
        mean, shape = np.exp(at)
        prior = gammaln(redds + shape) - gammaln(shape) + shape * np.log(shape / (shape + mean))
        return -float(logsumexp(seen + prior + redds * np.log(mean / (shape + mean)), 1).sum())

    start = np.log(means.mean() / rate)
    return -float(
        scipy.optimize.minimize(misfit, [start, 0.5], bounds=[(start - 3, start + 3), (-4, 9)]).fun
    )
