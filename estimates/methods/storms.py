"""Surveys that found almost nothing in the middle of the run, as after a storm.

These are the ones that a CJS model's `storm` term sets apart. `spells` finds longer and milder ones.
"""

import numpy as np
from scipy.special import pdtr

from estimates.methods.arrays import Array, divide
from estimates.methods.carcasses import RELEASED, Carcasses

_NEIGHBOURS = 2  # on each side, so that two poor surveys in a row are both found
_POOR_CATCH = 1 / 3
_BY_CHANCE = 0.001
_POOR_RECAPTURES = 1 / 2
_LEAST_EXPECTED = 2.0
_DECAYS = np.linspace(0.01, 1, 199)  # the share of tags that stay a period and are overlooked
_DECAY_WEIGHT = 10  # in recaptures, beside those of one wait


def relative_catch(data: Carcasses) -> Array:
    """For a poor survey, its catch as a share of its neighbours'. For any other, 1.

    A lull in the run also has a small catch, but the tags in the river are still found.
    """
    sampling = data.schedule.sampling
    catch = data.counts @ data.seen
    usual = _neighbours(catch * sampling) / sampling
    recaptured, expected = recaptures_against(data, np.ones(len(catch), dtype=bool))
    poor = (catch < _POOR_CATCH * usual) & (pdtr(catch, usual) < _BY_CHANCE)
    poor &= (recaptured < _POOR_RECAPTURES * expected) & (expected >= _LEAST_EXPECTED)
    return np.where(poor, divide(catch + 0.5, usual), 1.0)


def poor_surveys(data: Carcasses) -> Array:
    return np.asarray(relative_catch(data) < 1)


def _neighbours(catch: Array) -> Array:
    """The best catch just before, or just after, whichever is less. It is 0 at either end."""
    padded = np.pad(catch, _NEIGHBOURS)
    best = np.lib.stride_tricks.sliding_window_view(padded, _NEIGHBOURS).max(axis=1)
    return np.asarray(np.minimum(best[: len(catch)], best[_NEIGHBOURS + 1 :]))


def recaptures_against(
    data: Carcasses, usual: Array, *, decaying: bool = False
) -> tuple[Array, Array]:
    """Each period's, and those expected if tags came back after each wait as in `usual` periods.

    With `decaying`, a wait that few tags have had cannot run far above the decline of the rest.
    """
    periods = len(data.schedule)
    rows, released_in, found_in = data.recaptures
    wait = np.maximum(np.arange(periods) - np.arange(periods)[:, None], 0)
    released = data.counts @ (data.histories == RELEASED)
    chances = released[:, None] / data.schedule.sampling * (wait > 0)
    found = np.bincount(found_in - released_in, data.counts[rows] * usual[found_in], periods)
    tried = np.bincount(wait.ravel(), (chances * usual).ravel(), periods)
    rates = divide(found, tried)
    if decaying and found.any():
        steady = _steady_decline(found, tried)
        drawn_in = steady * (found + _DECAY_WEIGHT) / (steady * tried + _DECAY_WEIGHT)
        # Only lowered, since carcasses that age fall away faster than a steady decline.
        rates = np.minimum(rates, drawn_in)
    return np.bincount(found_in, data.counts[rows], periods), (chances * rates[wait]).sum(axis=0)


def _steady_decline(found: Array, tried: Array) -> Array:
    """The most likely rates of recapture, by wait, that fall by the same factor each period."""
    later = np.maximum(np.arange(len(found)) - 1, 0)
    curves = _DECAYS[:, None] ** later
    expected = np.maximum(curves @ tried, np.finfo(float).tiny)
    best = np.argmax(found @ later * np.log(_DECAYS) - found.sum() * np.log(expected))
    return np.asarray(curves[best] * found.sum() / expected[best])
