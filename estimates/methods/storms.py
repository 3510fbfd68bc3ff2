"""Surveys that found almost nothing in the middle of the run, as after a storm."""

from collections.abc import Iterator

import numpy as np
from scipy.special import pdtr

from estimates.methods.arrays import Array, divide
from estimates.methods.carcasses import RELEASED, Carcasses
from estimates.methods.notices import Notice, listed

_NEIGHBOURS = 2  # on each side, so that two poor surveys in a row are both found
_POOR_CATCH = 1 / 3
_BY_CHANCE = 0.001
_POOR_RECAPTURES = 1 / 2
_LEAST_EXPECTED = 2.0


def relative_catch(data: Carcasses) -> Array:
    """For a poor survey, its catch as a share of its neighbours'. For any other, 1.

    A lull in the run also has a small catch, but the tags in the river are still found.
    """
    sampling = data.schedule.sampling
    catch = data.counts @ data.seen
    usual = _neighbours(catch * sampling) / sampling
    _, _, found_in = data.recaptures
    recaptured = np.bincount(found_in, data.counts[data.recaptures[0]], len(catch))
    expected = _expected_recaptures(data)
    poor = (catch < _POOR_CATCH * usual) & (pdtr(catch, usual) < _BY_CHANCE)
    poor &= (recaptured < _POOR_RECAPTURES * expected) & (expected >= _LEAST_EXPECTED)
    return np.where(poor, divide(catch + 0.5, usual), 1.0)


def poor_surveys(data: Carcasses) -> Array:
    return np.asarray(relative_catch(data) < 1)


def poor_survey_notices(data: Carcasses, allowed_for: bool) -> Iterator[Notice]:
    """One that found nothing at all has a notice of its own."""
    poor = poor_surveys(data) & data.seen.any(axis=0)
    if poor.any():
        yield Notice(
            "poor-survey",
            f"Far fewer carcasses and tags were found in {listed('period', data.schedule.numbers[poor])} "
            "than on either side, as after a storm. "
            + (
                "The estimate allows for it, but infers the fish that died then."
                if allowed_for
                else "This model does not allow for it."
            ),
            "Check that all of that survey's sheets are in."
            + ("" if allowed_for else " Then use auto or smooth."),
        )


def _neighbours(catch: Array) -> Array:
    """The best catch just before, or just after, whichever is less. It is 0 at either end."""
    padded = np.pad(catch, _NEIGHBOURS)
    best = np.lib.stride_tricks.sliding_window_view(padded, _NEIGHBOURS).max(axis=1)
    return np.asarray(np.minimum(best[: len(catch)], best[_NEIGHBOURS + 1 :]))


def _expected_recaptures(data: Carcasses) -> Array:
    """In each period, if tags came back after each wait as they do over the whole season."""
    periods = len(data.schedule)
    rows, released_in, found_in = data.recaptures
    wait = np.maximum(np.arange(periods) - np.arange(periods)[:, None], 0)
    released = data.counts @ (data.histories == RELEASED)
    chances = released[:, None] / data.schedule.sampling * (wait > 0)
    found = np.bincount(found_in - released_in, data.counts[rows], periods)
    rates = divide(found, np.bincount(wait.ravel(), chances.ravel(), periods))
    return np.asarray((chances * rates[wait]).sum(axis=0))
