"""What the pattern of the counts says about an area under them."""

from collections.abc import Iterator, Mapping

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.live.counts import Survey
from estimates.methods.live.settings import GAUSSIAN, TRAPEZOID
from estimates.methods.notices import Notice, few, listed

_LONG_GAP = 1.5  # survey lives
_MUCH_IN_A_GAP = 0.1  # of a reach's area
_FEW_SURVEYS = 0.6  # of the most counts that a reach has, or of the days that all the surveys span


def about(survey: Survey, method: str, survey_life: float) -> Iterator[Notice]:
    totals = np.sum([each.at(survey.days) for each in survey.series], axis=0)
    yield from _blanks(survey)
    yield from _missed_reaches(survey, method)
    yield from _long_gaps(survey, survey_life)
    yield from _peak_at_an_end(survey, totals)
    if method == GAUSSIAN:
        yield from _two_peaks(survey, totals)


def _blanks(survey: Survey) -> Iterator[Notice]:
    counted = {each.reach for each in survey.series}
    if uncounted := [reach for reach in survey.reaches if reach not in counted]:
        message = f"There is no live count of {listed('reach', uncounted)}, so none is included."
        yield Notice("reach-not-surveyed", message, "Enter 0 where there were none.")
    blanks = [v for v in survey.visits if v.live is None and v.reach in counted]
    if blanks:
        days = few([survey.when(visit.day, visit.reach) for visit in blanks])
        message = f"A blank live count is no count, and was passed over: on {days}."
        yield Notice("blank-count", message, "Enter 0 where there were none.")


def _missed_reaches(survey: Survey, method: str) -> Iterator[Notice]:
    if missed := [each.reach for each in survey.series if len(each.days) < len(survey.days)]:
        how = (
            "Each reach has its own lines between its own counts."
            if method == TRAPEZOID
            else "Each reach has its own size, and shares the timing of the others."
        )
        message = (
            f"Some survey days have no count of {listed('reach', missed)}. That is not read as "
            f"zero fish. {how}"
        )
        yield Notice("reach-missed", message, level="note")


def about_stretched_reaches(survey: Survey, fish_days: Mapping[str, float]) -> Iterator[Notice]:
    """The Gaussian gives each reach a whole run, so one reach under two names counts twice."""
    most, span = max(len(each.days) for each in survey.series), np.ptp(survey.days)
    stretched = [
        each.reach
        for each in survey.series
        if fish_days.get(each.reach)
        and min(len(each.days) / most, np.ptp(each.days) / span) < _FEW_SURVEYS
    ]
    if stretched:
        share = sum(fish_days[reach] for reach in stretched) / sum(fish_days.values())
        yield Notice(
            "reach-stretched",
            f"Much of the season has no count of {listed('reach', stretched)}. The curve is drawn "
            f"over the whole run there too, and gives {share:.0%} of the estimate.",
            "If that is another reach under a second name, its fish count twice: correct the name.",
            change=-float(share),
        )


def _long_gaps(survey: Survey, survey_life: float) -> Iterator[Notice]:
    gaps = []
    for each in survey.series:
        widths = np.diff(each.days)
        areas = widths * (each.live[1:] + each.live[:-1])
        is_long = (widths > _LONG_GAP * survey_life) & (areas > _MUCH_IN_A_GAP * areas.sum())
        gaps += [
            f"{widths[at]} days after {survey.when(each.days[at], each.reach)}"
            for at in np.flatnonzero(is_long)
        ]
    if gaps:
        yield Notice(
            "long-gap",
            f"Fish could have come and gone unseen between counts: {few(gaps)}.",
            "The interval does not allow for a peak or a lull in a gap.",
        )


def _peak_at_an_end(survey: Survey, totals: Array) -> Iterator[Notice]:
    for name, at in (("first", 0), ("last", -1)):
        if totals[at] == totals.max() > 0:
            yield Notice(
                "peak-at-end",
                f"The {name} count, on {survey.when(survey.days[at])}, is the greatest, so the "
                "run may have peaked outside the surveys.",
                "No method can say how many fish that leaves out, and the interval does not.",
            )


def _two_peaks(survey: Survey, totals: Array) -> Iterator[Notice]:
    """A count that is under half of a substantial one on each side of it."""
    rims = np.minimum(np.maximum.accumulate(totals), np.maximum.accumulate(totals[::-1])[::-1])
    is_dip = (totals < rims / 2) & (rims > totals.max() / 4) & (rims - totals > 4 * np.sqrt(rims))
    if is_dip.any():
        day = survey.days[np.argmax((rims - totals) * is_dip)]
        yield Notice(
            "two-peaks",
            f"The counts fall on {survey.when(day)} and then rise again, which one bell-shaped "
            "curve cannot follow.",
            f"If that was poor visibility, remove the count. If it was two waves, use {TRAPEZOID}.",
        )
