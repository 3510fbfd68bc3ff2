"""Length frequencies, and where grilse end and adults begin."""

import numpy as np

from estimates.composition.fish import Frame
from estimates.methods.arrays import Array
from surveys.sheets.species import LENGTHS

BIN_MM = 20
_FEWEST_FISH, _FEWEST_GRILSE = 50, 8


def frequencies(fish: Frame, edges: Array) -> list[float]:
    measured = fish[fish["length"].notna()]
    return list(np.histogram(measured["length"], edges, weights=measured["fish"])[0].tolist())


def bin_edges(fish: Frame) -> Array:
    shortest, longest = fish["length"].min(), fish["length"].max()
    return np.arange(shortest // BIN_MM * BIN_MM, longest + BIN_MM + 1e-9, BIN_MM)


def suggested_cutoff(fish: Frame, species: str = "chinook") -> float | None:
    """Where two normal curves cross, if two fit clearly better than one and have a dip between."""
    usual = LENGTHS[species]
    if usual.grilse_end is None:
        return None
    cutoffs = np.arange(usual.grilse_end[0], usual.grilse_end[1] + 1, 10)
    measured = fish[fish["length"].between(usual.shortest, usual.longest)]
    if len(measured) < _FEWEST_FISH or measured["length"].nunique() < 6:
        return None
    totals = measured.groupby("length")["fish"].sum()
    lengths, weights = totals.index.to_numpy(float), totals.to_numpy(float)
    weights = weights * len(measured) / weights.sum()
    one = _fit(lengths, weights, np.ones((1, len(lengths))))[0]
    starts = [
        lengths < guess for guess in np.quantile(cutoffs, (0.32, 0.49, 0.66), method="nearest")
    ]
    fits = [
        _fit(lengths, weights, np.array([s, ~s], float)) for s in starts if s.any() and not s.all()
    ]
    if not fits:
        return None
    two, shares, means, spreads = max(fits, key=lambda fit: fit[0])
    if 2 * (two - one) < 3 * np.log(len(measured)) or shares[0] * len(measured) < _FEWEST_GRILSE:
        return None
    between = cutoffs[(means[0] < cutoffs) & (means[1] > cutoffs)]
    curves = _densities(between, shares, means, spreads)
    crossings = np.flatnonzero(np.diff(curves[0] < curves[1]))
    apart = (means[1] - means[0]) / np.sqrt(np.mean(spreads**2)) >= 2
    return float(between[crossings[0] + 1]) if apart and len(crossings) else None


def _fit(lengths: Array, weights: Array, membership: Array) -> tuple[float, Array, Array, Array]:
    for _ in range(200):
        held = membership * weights + 1e-12
        shares, means = held.sum(1) / weights.sum(), held @ lengths / held.sum(1)
        squares = (held * (lengths - means[:, None]) ** 2).sum(1) / held.sum(1)
        spreads = np.maximum(np.sqrt(squares), BIN_MM)
        densities = _densities(lengths, shares, means, spreads) + 1e-300
        membership = densities / densities.sum(0)
    return float(weights @ np.log(densities.sum(0))), shares, means, spreads


def _densities(lengths: Array, shares: Array, means: Array, spreads: Array) -> Array:
    scores = (lengths - means[:, None]) / spreads[:, None]
    return np.asarray((shares / spreads)[:, None] * np.exp(-(scores**2) / 2))
