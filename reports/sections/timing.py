"""The season so far against earlier years, as a sentence and a chart."""

from collections.abc import Iterator
from datetime import date, timedelta
from statistics import fmean

from reports.document import Block, Figure, Section, Series, Text, day, years_in_words
from reports.timing.curves import Curve, Timing, timing_of
from surveys.models import Season
from surveys.templatetags.formats import figure

_KEY = "count-so-far"
_WEEK = timedelta(weeks=1)


def timing_sections(season: Season) -> list[Section]:
    """One section, or none if the season has nothing to count."""
    timing = timing_of(season)
    return [Section("timing", title_of(timing), list(timing_blocks(timing)))] if timing else []


def title_of(timing: Timing) -> str:
    against = ", against earlier years" if timing.comparable else ""
    return f"{timing.measure.noun.capitalize()} so far{against}"


def timing_blocks(timing: Timing) -> Iterator[Block]:
    yield Text(_so_far(timing), cites=[_KEY])
    if timing.day:
        yield _by_date(timing, timing.day)
    elif timing.now.finds:
        yield _by_period(timing)
    yield Text(" ".join(_notes(timing)), "note")


def _so_far(timing: Timing) -> str:
    count = timing.measure.noun.capitalize()
    if timing.day is None:
        return f"{count} so far: {figure(timing.now.total)}."
    said = f"{count} by {day(timing.day)}: {figure(timing.now.total)}."
    then = {c.year.number: n for c in timing.comparable if (n := c.by(timing.day)) is not None}
    if not then:
        return said
    last, counts = max(then), then.values()
    said += f" By the same day of the {last} season: {figure(then[last])}."
    if len(then) > 1:
        said += (
            f" The mean of {len(then)} earlier years by that day is {figure(fmean(counts))}, "
            f"from {figure(min(counts))} to {figure(max(counts))}."
        )
    return said


def _notes(timing: Timing) -> Iterator[str]:
    yield timing.measure.help
    yield "These are counts, which depend on effort and water, and not estimates of the run."
    if timing.day is None:
        earlier = ", and cannot be set against earlier years" if timing.earlier else ""
        yield f"Some or all have no date, so they are shown by survey period{earlier}."
        return
    if timing.now.days and timing.now.days[-1] < timing.day:
        yield f"This season's last survey by then was on {day(timing.now.days[-1])}."
    if undated := [curve.year.number for curve in timing.earlier if not curve.is_dated]:
        yield f"Left out, for lack of dated counts of this kind: {years_in_words(undated)}."
    if timing.unlike:
        yield f"Not compared, since they cover another stretch of river: {years_in_words(timing.unlike)}."
    if late := [c.year.number for c in timing.comparable if c.by(timing.day) is None]:
        yield f"Not yet surveyed by that day, and so not compared: {years_in_words(late)}."


def _by_date(timing: Timing, last: date) -> Figure:
    """A point a week, with one on the day of the comparison."""
    days = [last, *(each for curve in (timing.now, *timing.comparable) for each in curve.days)]
    weeks = range((min(days) - last) // _WEEK, -((last - max(days)) // _WEEK) + 1)
    x = [last + week * _WEEK for week in weeks]
    series = [Series(str(timing.now.year.number), _points(timing.now, x, last), "this year")]
    series += [
        Series(str(curve.year.number), _points(curve, x, curve.days[-1]), "earlier year")
        for curve in reversed(timing.comparable)
    ]
    noun = timing.measure.noun.capitalize()
    return Figure(
        f"{noun} by date",
        "Date",
        f"{noun} so far",
        x,
        series,
        "date",
        has_table=False,
        key=_KEY,
        caption=f"Running count of {timing.measure.noun} by date, with any earlier years on the same calendar",
    )


def _points(curve: Curve, x: list[date], last: date) -> list[float | None]:
    """A line ends at the first point that holds its last survey."""
    return [curve.by(each) if each < last + _WEEK else None for each in x]


def _by_period(timing: Timing) -> Figure:
    found = timing.now.finds
    periods = sorted({find.period or 0 for find in found})
    totals = (sum(f.number for f in found if (f.period or 0) <= period) for period in periods)
    series = [Series(str(timing.now.year.number), list(totals), "this year")]
    noun = timing.measure.noun.capitalize()
    return Figure(
        f"{noun} by period",
        "Survey period",
        f"{noun} so far",
        periods,
        series,
        has_table=False,
        key=_KEY,
        caption=f"Running count of {timing.measure.noun} by survey period",
    )
