"""Correct an age composition for scale readers' error, from fish of known age.

If a fish of age j is read as i with chance M[i, j], the shares as read are q = M p. The true
shares p are the maximum of the multinomial likelihood, with none below zero.
"""

from dataclasses import dataclass

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError

FEWEST_KNOWN = 10  # scales of one age. With fewer, a single slip would move its rates by a tenth
# Below this smallest singular value, solving would magnify an error in q more than fivefold.
_LEAST_SEPARATION = 0.2
_STEPS = 1000


@dataclass(frozen=True)
class Corrected:
    """Each array is by age. `replicates` has a row for each draw."""

    shares: Array
    replicates: Array
    is_tested: Array  # whether the age had enough known fish. The others are taken as read
    is_bounded: bool  # whether plain solving gave a share below zero


def correct(read: Array, size: float, known: Array, replicates: int = 1000) -> Corrected:
    """`read` is the shares as read, from `size` scales. `known[i, j]` counts age j read as i."""
    tested = known.sum(axis=0) >= FEWEST_KNOWN
    if not tested.any():
        raise EstimateError("few-known-ages", f"No age has {FEWEST_KNOWN} scales of known age.")
    rates = _rates(known, tested)
    if np.linalg.svd(rates, compute_uv=False).min() < _LEAST_SEPARATION:
        raise EstimateError(
            "ages-not-separated",
            "The scales of known age were misread so often that the ages cannot be told apart.",
        )
    rng, whole = np.random.default_rng(0), max(round(size), 1)
    samples = rng.multinomial(whole, read, replicates) / whole
    # Half a scale, spread over the ages, keeps a test with no slips from claiming perfection.
    drawn = rng.gamma(known + 0.5 / len(read), size=(replicates, *known.shape))
    return Corrected(
        _most_likely(rates[None], read[None])[0],
        _most_likely(_rates(drawn, tested), samples),
        tested,
        bool((np.linalg.solve(rates, read) < -1e-9).any()),
    )


def _rates(known: Array, tested: Array) -> Array:
    totals = np.maximum(known.sum(axis=-2, keepdims=True), 1e-12)
    return np.where(tested, known / totals, np.eye(len(tested)))


def _most_likely(rates: Array, read: Array) -> Array:
    """Solving gives the maximum unless a share is negative. Then the EM algorithm finds it."""
    shares: Array = np.einsum("rij,rj->ri", np.linalg.pinv(rates), read)
    outside = (shares < -1e-9).any(axis=1) | ~np.isclose(shares.sum(axis=1), 1)
    if outside.any():
        shares[outside] = _by_em(rates[outside], read[outside])
    return np.maximum(shares, 0)


def _by_em(rates: Array, read: Array) -> Array:
    shares = np.full(read.shape, 1 / read.shape[1])
    for _ in range(_STEPS):
        expected = np.maximum(np.einsum("rij,rj->ri", rates, shares), 1e-300)
        shares = shares * np.einsum("rij,ri->rj", rates, read / expected)
    return shares
