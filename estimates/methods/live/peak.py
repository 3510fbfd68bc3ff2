"""The greatest count of live plus dead fish."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.live.counts import Survey, Visit
from estimates.methods.notices import Notice, listed

_ONE_PASS = 3  # days: reaches that are counted this close together are one survey of the stream


class Peak(NamedTuple):
    fish: float
    day: int
    days: Array
    totals: Array  # the whole stream's live and dead fish, on each of `days`
    notices: tuple[Notice, ...]


def find(survey: Survey) -> Peak:
    """Reaches are added by survey, so a fish that moves between them counts once."""
    days = np.unique([visit.day for visit in survey.visits])
    by_reach = [[v for v in survey.visits if v.reach == reach] for reach in survey.reaches]
    totals = np.sum([_on_each_day(visits, days) for visits in by_reach], axis=0)
    day = int(days[totals.argmax()])
    notices = (*_filled_in(survey, by_reach, day), *_not_bracketed(survey, totals, day))
    return Peak(float(totals.max()), day, days, totals, notices)


def _on_each_day(visits: list[Visit], days: Array) -> Array:
    """The reach's count in that day's survey. If it was missed, a line between its other counts."""
    whole = [visit for visit in visits if visit.live is not None] or visits
    own = np.array([visit.day for visit in whole])
    fish = np.array([(visit.live or 0) + (visit.dead or 0) for visit in whole])
    distances = np.abs(days[:, None] - own)
    is_counted = distances.min(axis=1) <= _ONE_PASS
    totals = np.where(is_counted, fish[distances.argmin(axis=1)], np.interp(days, own, fish))
    dead = {visit.day: visit.dead or 0 for visit in visits}  # a day may have only these
    return np.asarray(np.maximum(totals, [dead.get(day, 0) for day in days]))


def _filled_in(survey: Survey, by_reach: list[list[Visit]], day: int) -> Iterator[Notice]:
    nearest = [min(visits, key=lambda visit: abs(visit.day - day)) for visits in by_reach]
    counted = [visit for visit in nearest if abs(visit.day - day) <= _ONE_PASS]
    if missed := [v.reach for v in nearest if v not in counted or (v.live is None and v.reach)]:
        yield Notice(
            "reach-missed",
            f"The peak survey, on {survey.when(day)}, has no live count of "
            f"{listed('reach', missed)}. Its fish are taken from its nearest counts.",
            "That is likely to be low, since those were not at the peak. But if it is another "
            "reach under a second name, its fish count twice.",
        )
    if any(visit.dead is None for visit in counted):
        is_habit = all(visit.dead is None for visit in survey.visits)
        yield Notice(
            "dead-not-counted",
            f"The peak survey, on {survey.when(day)}, lacks a count of dead fish.",
            "Check that the factor is for live fish alone, or enter 0 if there were none.",
            "note" if is_habit else "warning",
        )


def _not_bracketed(survey: Survey, totals: Array, day: int) -> Iterator[Notice]:
    if totals.max() > 0 and totals.max() in (totals[0], totals[-1]):
        yield Notice(
            "peak-at-end",
            f"The greatest count, on {survey.when(day)}, has no lower one on each side of it, "
            "so the run may have peaked outside the surveys.",
            "The estimate is then low.",
        )
