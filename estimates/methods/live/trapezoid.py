"""Fish-days under straight lines between each reach's counts."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.live.area import Area, Variance, scatter
from estimates.methods.live.counts import Series, Survey
from estimates.methods.live.settings import GAUSSIAN, PEAK
from estimates.methods.notices import EstimateError, Notice, few, listed

_FEWEST_COUNTS = 3


def area(survey: Survey, survey_life: float, tails: bool) -> Area:
    """Each reach has its own lines, so reaches may be counted on different days, or missed."""
    _check(survey)
    drawn = [_with_tails(each, survey_life) if tails else each for each in survey.series]
    by_reach = {each.reach: float(_widths(each.days) @ each.live) for each in drawn}
    variance = _variance(survey.series, survey_life / 2 if tails else 0)
    in_tails = float(sum(each.live[0] + each.live[-1] for each in survey.series) * survey_life / 2)
    inside = sum(by_reach.values()) - in_tails * tails

    def curve(days: Array) -> Array:
        return np.asarray(sum(np.interp(days, each.days, each.live, 0, 0) for each in drawn))

    span = min(each.days[0] for each in drawn), max(each.days[-1] for each in drawn)
    notices = tuple(_open_ends(survey, in_tails, inside, tails))
    return Area(
        by_reach, variance.value, variance, curve, span, notices, {"tails": in_tails * tails}
    )


def _check(survey: Survey) -> None:
    most = max((len(each.days) for each in survey.series), default=0)
    if most < _FEWEST_COUNTS:
        raise EstimateError(
            "too-few-counts",
            f"The trapezoid needs live counts of a reach on at least {_FEWEST_COUNTS} days, and "
            f"has {most}.",
            f"Use {PEAK}.",
        )
    if lone := [each.reach for each in survey.series if len(each.days) == 1 and each.live.any()]:
        raise EstimateError(
            "too-few-counts",
            f"One count has no area under it, and that is all there is of {listed('reach', lone)}.",
            f"Use {GAUSSIAN}, which takes a reach's timing from the others, or {PEAK}. Or choose "
            "only the other reaches.",
        )


def _with_tails(series: Series, survey_life: float) -> Series:
    """A line down to zero over one survey life holds n × survey life / 2."""
    days = np.r_[series.days[0] - survey_life, series.days, series.days[-1] + survey_life]
    return Series(series.reach, days, np.r_[0, series.live, 0])


def _widths(days: Array, tail: float = 0) -> Array:
    """The days that each count stands for: half of the gap on each side."""
    halves = np.diff(days) / 2
    return np.asarray(np.r_[tail, halves] + np.r_[halves, tail])


def _variance(series: list[Series], tail: float) -> Variance:
    """Each count has the same CV. One day's water is every reach's, so their errors are added."""
    cv_squared, freedom = _scatter(_added_up(series))
    by_day: dict[int, float] = defaultdict(float)
    least = 0.0  # a count varies at least as a Poisson one does
    for each in series:
        widths = _widths(each.days, tail)
        least += float(widths**2 @ each.live)
        for day, fish_days in zip(each.days, widths * each.live, strict=True):
            by_day[day] += fish_days
    variance = cv_squared * sum(part**2 for part in by_day.values())
    return Variance(float(max(variance, least)), freedom)


def _added_up(series: list[Series]) -> list[Series]:
    """Reaches that were counted on the same days, as one."""
    alike: dict[bytes, list[Series]] = defaultdict(list)
    for each in series:
        alike[each.days.tobytes()].append(each)
    return [Series("", own[0].days, np.sum([s.live for s in own], 0)) for own in alike.values()]


def _scatter(series: list[Series]) -> Variance:
    """How far each count is from a smooth curve through its neighbours."""
    order = 3 if max(len(each.days) for each in series) > 4 else 2
    moves = [_differences(s.days, order) * s.live for s in series if len(s.days) > order]
    return scatter((each.sum(axis=1), each) for each in moves)


def _differences(days: Array, order: int) -> Array:
    """Divided differences of unit length. Those of order 3 are zero along any parabola."""
    rows = np.eye(len(days))
    for step in range(1, order + 1):
        rows = np.diff(rows, axis=0) / (days[step:] - days[:-step])[:, None]
    return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))


def _open_ends(survey: Survey, in_tails: float, inside: float, tails: bool) -> Iterator[Notice]:
    ends = [
        f"{each.live[at]:,.0f} at the {name} count, on {survey.when(each.days[at], each.reach)}"
        for each in survey.series
        for name, at in (("first", 0), ("last", -1))
        if each.live[at]
    ]
    if not ends:
        return
    found = f"The counts do not start and end at zero: {few(ends)}."
    size = f"{in_tails:,.0f} fish-days, or {in_tails / inside:.1%}"
    if tails:
        message = f"{found} A tail of count × survey life / 2 was added at each: {size}."
        yield Notice("tails-added", message, "A tail is a rule of thumb, and was not observed.")
    else:
        yield Notice(
            "open-ends",
            f"{found} Fish-days beyond those counts are left out, so the estimate is low.",
            f"Turn on tails to add the usual count × survey life / 2 at each: {size}.",
            change=float(in_tails / inside),
        )
