"""The penalties that let thin periods borrow from the rest of the season.

Each is a normal prior on one effect, and each effect is a linear function of the coefficients.
"""

from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.smooth.counts import SeasonCounts
from estimates.methods.smooth.likelihood import Assumptions, Layout

_PRIOR_VARIANCES = {"arrivals": 0.15, "capture": 0.10, "hazard": 0.05}
_PRIOR_FREEDOM = 2.0  # the weight of those, beside the season's own degrees of freedom
_T_FREEDOM = 4.0
# Standard deviations, each for the hazard and then for capture.
_MEAN_SD = (1.5, 1.5)
_LENGTH_SD = (0.25, 0.35)
_FLOW_SD = (0.4, 0.7)
_AGE_SD = (0.5, 0.5)
_PINNED_SD = 1e-4
_VAGUE_SD = 30.0
_POOR_SD = (0.5, 1.0)
POOR_EFFECTS = (
    0.4,
    -2.0,
)  # carcasses leave half as fast again, and capture's odds fall to a seventh
_SEASON_IN_SDS = 5.0  # of a bell-shaped run
TYPICAL_RATES = (-0.7, -0.5)  # survival of 0.61 and capture of 0.38


class _Effects(NamedTuple):
    rows: Array
    sd: Array | float | tuple[float, ...]
    centre: float | tuple[float, ...] = 0.0


class Penalty:
    """`weights` are one over each effect's variance."""

    def __init__(self, counts: SeasonCounts, layout: Layout, assumptions: Assumptions) -> None:
        effects = _effects(counts, layout, assumptions)
        sizes = [len(each.rows) for each in effects.values()]
        places = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
        self._places = dict(zip(effects, places, strict=True))
        self._estimated = ("arrivals",) if assumptions.steady else tuple(_PRIOR_VARIANCES)
        self._variances = _prior_variances(counts)
        self.rows = np.vstack([each.rows for each in effects.values()])
        self._centres, self.first_weights = np.zeros((2, sum(sizes)))
        for place, each in zip(places, effects.values(), strict=True):
            self._centres[place] = each.centre
            self.first_weights[place] = 1 / np.square(each.sd)

    def effects(self, coefficients: Array) -> Array:
        return np.asarray(self.rows @ coefficients - self._centres)

    def precision(self, weights: Array) -> Array:
        return np.asarray((self.rows.T * weights) @ self.rows)

    def carried_over(self, weights: Array) -> Array:
        """Another fit's estimated variances, with this one's fixed ones."""
        mine = self.first_weights.copy()
        for name in self._estimated:
            mine[self._places[name]] = weights[self._places[name]]
        return mine

    def reweighted(self, weights: Array, coefficients: Array, covariance: Array) -> Array:
        """Each variance is its effects' sum of squares over their effective degrees of freedom."""
        squares = self.effects(coefficients) ** 2
        doubt = ((self.rows @ covariance) * self.rows).sum(axis=1)
        updated = weights.copy()
        for name in self._estimated:
            place = self._places[name]
            relative = weights[place] / weights[place].mean()
            freedom = (1 - weights[place] * doubt[place]).sum()
            variance = (relative @ squares[place] + _PRIOR_FREEDOM * self._variances[name]) / (
                freedom + _PRIOR_FREEDOM
            )
            updated[place] = 1 / variance
            if name != "arrivals":  # Student's t lets one storm stand apart
                surprise = (squares[place] + doubt[place]) / variance
                updated[place] *= (_T_FREEDOM + 1) / (_T_FREEDOM + surprise)
        return updated


def _prior_variances(counts: SeasonCounts) -> dict[str, float]:
    """A run that rises and falls within a few surveys must bend sharply at each."""
    of_a_bell = float(_SEASON_IN_SDS / counts.times[-1]) ** 4
    return _PRIOR_VARIANCES | {"arrivals": max(_PRIOR_VARIANCES["arrivals"], of_a_bell)}


def _effects(counts: SeasonCounts, layout: Layout, given: Assumptions) -> dict[str, _Effects]:
    one = np.eye(layout.size)
    # Carcasses leave between surveys, so their hazard follows the mean of two readings.
    between = (counts.flow + np.append(counts.flow[0], counts.flow[:-1])) / 2

    poor = np.isin(np.arange(counts.periods), given.poor)
    variances = _prior_variances(counts)

    def weekly(name: str, places: Array, part: int, flow: Array) -> dict[str, _Effects]:
        rows = one[places] - one[layout.means[part]] - np.outer(flow, one[layout.flow[part]])
        return {
            name: _Effects(rows[~poor], _PINNED_SD if given.steady else variances[name] ** 0.5),
            f"poor {name}": _Effects(rows[poor], _POOR_SD[part], POOR_EFFECTS[part]),
        }

    return {
        "arrivals": _Effects(
            _bends(counts.times) @ one[layout.arrivals], variances["arrivals"] ** 0.5
        ),
        **weekly("hazard", layout.hazard, 0, between),
        **weekly("capture", layout.capture, 1, counts.flow),
        "means": _Effects(one[layout.means], _MEAN_SD, TYPICAL_RATES),
        "flow": _Effects(one[layout.flow], _PINNED_SD if given.steady else _FLOW_SD),
        "length": _Effects(one[layout.slopes[:2]], _LENGTH_SD),
        "age": _Effects(
            one[layout.slopes[2:]],
            _AGE_SD if given.age_terms else _PINNED_SD,
            (float(np.log(given.shape)), 0.0),
        ),
        # These only keep a season with empty stretches from having no maximum.
        "level": _Effects(one[layout.deaths], _VAGUE_SD),
    }


def _bends(times: Array) -> Array:
    """Second differences between the intervals' midpoints, scaled for uneven spacing."""
    gaps = np.diff((times[1:] + times[:-1]) / 2)
    slopes = np.diff(np.eye(len(gaps) + 1), axis=0) / gaps[:, None]
    return np.asarray(np.diff(slopes, axis=0) / np.sqrt((gaps[1:] + gaps[:-1]) / 2)[:, None])
