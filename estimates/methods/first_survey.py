"""Signs that the first survey was poor. It has no tags to find, so they can only be warned of."""

import numpy as np
from scipy.special import pdtr

from estimates.methods.arrays import Array
from estimates.methods.carcasses import RELEASED, Carcasses

_LEAST_SURVEYS = 4
_UNDER_WAY = 1 / 4  # the second catch, as a share of the peak's
_STEEP = 1 / 4  # the first catch, as a share of what the next ones imply
_STEEP_IN_FLOOD = 1 / 2
_BY_CHANCE = 0.001
_AS_OLD = 1 / 2  # of the next two surveys' share of carcasses too old to tag
_FLOOD = 2.5  # standard deviations of the other readings


def doubt_about_first_survey(data: Carcasses) -> str:
    """In words, or nothing if the data show no sign that it was poor."""
    catch, schedule = data.counts @ data.seen, data.schedule
    scaled = catch * schedule.sampling
    if len(catch) < _LEAST_SURVEYS or scaled[1] < _UNDER_WAY * scaled.max():
        return ""
    implied = _implied_by_next(scaled, schedule.times) / schedule.sampling[0]
    if pdtr(catch[0], implied) >= _BY_CHANCE:
        return ""
    if catch[0] < _STEEP_IN_FLOOD * implied and _in_flood(schedule.flow):
        cause = "Its flow was far above the others, so it was probably a poor search."
    elif catch[0] < _STEEP * implied and not _had_just_begun(data):
        cause = (
            "Either the run began abruptly or that survey was poor, and no tags were out to tell."
        )
    else:
        return ""
    return (
        f"The first survey, in period {schedule.numbers[0]}, found far less than the next ones "
        f"imply. {cause} If it was poor, the estimate is too low, and its interval does not allow "
        "for that."
    )


def _implied_by_next(catch: Array, times: Array) -> float:
    """On a bell through the next three catches, but no more than the second."""
    next_three = slice(1, _LEAST_SURVEYS)
    if not catch[next_three].all():
        return 0.0
    on_bell = np.polyfit(times[next_three], np.log(catch[next_three]), 2)[-1]
    return float(np.exp(min(on_bell, np.log(catch[1]))))


def _in_flood(flow: Array) -> bool:
    others = flow[1:][~np.isnan(flow[1:])]
    if len(others) < _LEAST_SURVEYS - 1:
        return False
    return bool(flow[0] > max(others.max(), others.mean() + _FLOOD * others.std(ddof=1)))


def _had_just_begun(data: Carcasses) -> bool:
    """Such a run has few carcasses at the second survey that are too old to tag."""
    untagged = data.counts * ~(data.histories == RELEASED).any(axis=1)
    periods = len(data.schedule)
    old, new = (np.bincount(data.first, each, periods) for each in (untagged, data.counts))
    return bool(old[1] * new[2:4].sum() < _AS_OLD * new[1] * old[2:4].sum())
