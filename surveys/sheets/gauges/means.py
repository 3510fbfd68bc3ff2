"""One mean for each station and day, and a warning for each day that is doubtful or left out."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple, TypeVar

from surveys.sheets.gauges.quantities import FLOW
from surveys.sheets.gauges.readings import Download, OffScale, Reading
from surveys.sheets.problems import InputError, Problem, refusal, some

_Key = TypeVar("_Key")

_WHOLE_DAY, _LEAST_HOURS = 22, 12
_LONGEST_STEP = 6  # the most hours that one reading can stand for


class _Doubt(NamedTuple):
    """{noun} stands for what is measured."""

    code: str
    message: str


_OFF_SCALE = {
    OffScale.ABOVE: _Doubt(
        "above-rating",
        "The river was above what the gauge can measure (ART, or >), so a mean would be too small. "
        "These days of high water are left out",
    ),
    OffScale.BELOW: _Doubt(
        "below-rating",
        "The river was below what the gauge can measure (BRT, or <), so a mean would be too large. "
        "These days of low water are left out",
    ),
}
_MISSING = _Doubt("missing-{noun}", "These days have no {noun}")
_TOO_FEW = _Doubt(
    "missing-{noun}", f"These days have under {_LEAST_HOURS} hours of readings, and are left out"
)
_PART = _Doubt("missing-{noun}", "These means are of only part of the day")
_NEGATIVE = _Doubt(
    "negative-flow", "These days have a flow below zero, which is right only on a tidal reach"
)


class _Day(NamedTuple):
    value: float | None
    hours: float = 0
    doubts: tuple[_Doubt, ...] = ()


def daily_means(download: Download) -> tuple[dict[tuple[str, date], float], list[Problem]]:
    stations = _grouped(download.readings, lambda reading: reading.station)
    means = {}
    doubted: dict[_Doubt, list[str]] = defaultdict(list)
    for station, readings in stations.items():
        for when, day in sorted(_days(readings, download).items()):
            if day.value is not None:
                means[station, when] = day.value
            for doubt in day.doubts:
                doubted[doubt].append(f"{when} at {station}" if len(stations) > 1 else str(when))
    noun = download.quantity.noun
    warnings = [
        Problem(code.replace("{noun}", noun), f"{message.replace('{noun}', noun)}: {some(days)}.")
        for (code, message), days in doubted.items()
    ]
    if download.ignored:
        counts = some(f"{count:,} of {what}" for what, count in download.ignored.items())
        message = f"Readings that are not daily {noun}s are left out: {counts}."
        warnings.append(Problem("ignored-rows", message))
    if not means:
        said = f"The file has no daily mean {noun}, in {download.quantity.units_in_words}."
        raise refusal(f"no-{noun}s", " ".join([said, *(w.message for w in warnings)]))
    return means, warnings + download.warnings


def _days(readings: list[Reading], download: Download) -> dict[date, _Day]:
    step = _hours_between(readings)
    days = {
        when: _day(found, step, download)
        for when, found in _grouped(readings, lambda reading: reading.day).items()
    }
    if all(day.hours < _WHOLE_DAY for day in days.values()):
        return days  # spot readings are all that this gauge gives
    return {
        when: _Day(None, doubts=(_TOO_FEW,)) if 0 < day.hours < _LEAST_HOURS else day
        for when, day in days.items()
    }


def _hours_between(readings: list[Reading]) -> float:
    hours = {24 * r.day.toordinal() + r.minute // 60 for r in readings if r.minute is not None}
    gaps = [later - earlier for earlier, later in pairwise(sorted(hours))]
    return min(median(gaps or [1]), _LONGEST_STEP)


def _day(readings: list[Reading], step: float, download: Download) -> _Day:
    for side, doubt in _OFF_SCALE.items():
        if any(reading.off_scale is side for reading in readings):
            return _Day(None, doubts=(doubt,))
    measured = [reading for reading in readings if reading.value is not None]
    if not measured:
        return _Day(None, doubts=(_MISSING,))
    # The service's own mean was made from every reading, so it outranks one made here.
    measured = [reading for reading in measured if reading.minute is None] or measured
    moments = _grouped(measured, lambda reading: reading.minute)
    by_hour = defaultdict(list)
    for minute, found in moments.items():
        by_hour[(minute or 0) // 60].append(_agreed(found, download))
    hours = 24 if None in moments else len(by_hour) * step
    # Hours count alike, since some gauges report more often in a flood.
    return _Day(fmean(map(fmean, by_hour.values())), hours, _doubts(measured, hours, download))


def _doubts(measured: list[Reading], hours: float, download: Download) -> tuple[_Doubt, ...]:
    remarks = sorted({remark for reading in measured for remark in reading.remarks})
    doubts = [_Doubt("qualified-{noun}", f"The gauge marks these {{noun}}s “{r}”") for r in remarks]
    if hours < _WHOLE_DAY:
        doubts.append(_PART)
    if download.quantity is FLOW and any((reading.value or 0) < 0 for reading in measured):
        doubts.append(_NEGATIVE)
    return tuple(doubts)


def _agreed(readings: list[Reading], download: Download) -> float:
    """The one value that readings of the same moment give."""
    values = [reading.value for reading in readings if reading.value is not None]
    if download.quantity.agree(min(values), max(values)):
        return values[0]
    if _is_repeated_hour(readings):
        return fmean(values)
    raise _disagreement(readings, download)


def _is_repeated_hour(readings: list[Reading]) -> bool:
    """One o'clock comes twice on the Sunday when the clocks go back."""
    day, minute = readings[0].day, readings[0].minute or 0
    is_one_series = len({reading.series for reading in readings}) == 1
    return is_one_series and day.month in (10, 11) and day.weekday() == 6 and minute // 60 == 1


def _disagreement(readings: list[Reading], download: Download) -> InputError:
    first, quantity = readings[0], download.quantity
    values = some(dict.fromkeys(f"{r.value:,.6g} {quantity.unit} in {r.series}" for r in readings))
    is_one_series = len({reading.series for reading in readings}) == 1
    remedy = (
        "Download it again, or delete the wrong one." if is_one_series else download.how_to_choose
    )
    found = f"{first.station} has different {quantity.noun}s for {first.day}: {values}."
    return refusal("which-series", f"{found} {remedy}")


def _grouped(
    readings: Iterable[Reading], key: Callable[[Reading], _Key]
) -> dict[_Key, list[Reading]]:
    groups = defaultdict(list)
    for reading in readings:
        groups[key(reading)].append(reading)
    return groups
