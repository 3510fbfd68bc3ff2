"""When in the year a stream's fish usually pass, for filling outages too long to bridge."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy  # each part of it loads when it is first used

from estimates.methods.arrays import Array, divide
from estimates.methods.passage.days import UNIDENTIFIED, Days, gather
from estimates.methods.passage.records import Count, Records, Settings

LONG_OUTAGE = 14  # days
_YEAR = 365
_SMOOTHING = 7.0  # days
_LEAST_FISH = 30  # in a counter's year
_LEAST_COVER = 0.1  # of one year's days near a date, for that date's timing to be known
_FLOOR = 0.02  # of the mean day: no date is taken to be impossible
_ROUNDS = 20


class Timing(NamedTuple):
    log_shares: Array  # [day, counter], where 0 is the mean day
    years: int  # other than the one being filled


class _Year(NamedTuple):
    """One counter's, by the day of the year."""

    counter: str
    number: int
    fish: Array
    operated: Array


def has_long_outage(days: Days, wanted: Array | None = None) -> bool:
    """Among the cells that are `wanted`, or all."""
    off = (days.operated == 0) & (days.missed > 0)
    for column in range(off.shape[1]):
        edges = np.flatnonzero(np.diff(off[:, column], prepend=False, append=False))
        for start, end in edges.reshape(-1, 2):
            if end - start > LONG_OUTAGE and (wanted is None or wanted[start:end, column].any()):
                return True
    return False


def daily_totals(days: Days) -> list[Count]:
    """A row for each counter's day that was watched: all that another year's fill needs of it."""
    fish = _watched(days)
    return [
        Count(
            days.date(day),
            float(fish[day, column]),
            counter=days.counters[column],
            fraction=float(days.operated[day, column]),
        )
        for day, column in np.argwhere(days.operated > 0).tolist()
    ]


def usual_timing(days: Days, other_years: Sequence[Count], settings: Settings) -> Timing | None:
    """From `other_years`, and from the records themselves where they run over several years."""
    last = days.date(len(days.operated) - 1)
    others = [count for count in other_years if not days.first <= count.date <= last]
    sources = [gather(Records(others), settings)] if others else []
    is_long = len(days.operated) > 1.5 * _YEAR
    years = [year for each in sources + [days] * is_long for year in _years(each, days.first)]
    if (count := len({year.number for year in years}) - is_long) < 1:
        return None
    of_day = _day_of_year(days, days.first)[1]
    shapes = [
        _log_shape([year for year in years if year.counter == name] or years)[of_day]
        for name in days.counters
    ]
    return Timing(np.column_stack(shapes), count)


def _watched(days: Days) -> Array:
    return np.asarray((days.net - days.net_while_off)[..., : UNIDENTIFIED + 1].sum(axis=-1))


def _day_of_year(days: Days, start: dt.date) -> tuple[Array, Array]:
    """Each day's year and place in it, in years that begin as `start` does."""
    years = (np.arange(len(days.operated)) + (days.first - start).days + 0.5) / 365.25
    return np.floor(years).astype(int), (years % 1 * _YEAR).astype(int)


def _years(days: Days, start: dt.date) -> list[_Year]:
    numbers, of_day = _day_of_year(days, start)
    fish = np.maximum(_watched(days), 0) * (days.operated > 0)
    years = [
        _Year(
            counter,
            int(number),
            *(
                np.bincount(of_day, values[:, column] * (numbers == number), _YEAR)
                for values in (fish, days.operated)
            ),
        )
        for number in np.unique(numbers)
        for column, counter in enumerate(days.counters)
    ]
    return [year for year in years if year.fish.sum() >= _LEAST_FISH]


def _log_shape(years: list[_Year]) -> Array:
    """Fish = the year's size × the date's share × time watched. Every year counts alike."""
    fish, operated = np.array([(year.fish, year.operated) for year in years]).transpose(1, 0, 2)
    cover = scipy.ndimage.gaussian_filter1d(operated.sum(axis=0), _SMOOTHING, mode="wrap")
    known = np.flatnonzero(cover >= min(_LEAST_COVER, cover.max()))
    shape = np.ones(_YEAR)
    for _ in range(_ROUNDS):
        sizes = fish.sum(axis=1) / (operated @ shape)
        passed = scipy.ndimage.gaussian_filter1d(
            (fish / sizes[:, None]).sum(axis=0), _SMOOTHING, mode="wrap"
        )
        rates = divide(passed, cover)[known]
        logs = np.log(rates / rates.mean() + _FLOOR)
        shape = np.exp(np.interp(np.arange(_YEAR), known, logs, period=_YEAR))
    return np.asarray(np.log(shape))
