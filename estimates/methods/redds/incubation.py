"""When a redd's eggs hatch and its fry emerge, by degree-days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError

HATCH, EMERGENCE = 417, 958  # degree-days, in °C
LONGEST_DAYS = 550  # no salmon's eggs are in the gravel for longer
RECENT_DAYS = 7


class Incubation(NamedTuple):
    """A date is None if the water never warms enough. The days are those up to emergence."""

    hatch: date | None
    emergence: date | None
    filled_days: int  # with no reading, before the last one
    projected_days: int  # after the last reading


@dataclass(frozen=True)
class _Days:
    """Running totals, from 0 on the day of the first redd."""

    degree_days: Array
    filled: Array
    projected: Array


def recent_mean(readings: Mapping[date, float]) -> float:
    """Of the week that ends with the last reading."""
    last = max(readings)
    return float(np.mean([c for day, c in readings.items() if (last - day).days < RECENT_DAYS]))


def incubate(
    spawned: Sequence[date],
    readings: Mapping[date, float],
    assumed: float | None = None,
    hatch: float = HATCH,
    emergence: float = EMERGENCE,
) -> list[Incubation]:
    """Each redd's dates of hatching and emergence.

    Parameters: `spawned` has each redd's first day, and `readings` the daily mean temperatures in
    °C. Days after the last reading are at `assumed`, or else at the last week's mean. A gap is
    filled by a straight line, and days before the first reading take that reading.

    Returns an Incubation for each redd. Accumulated temperature units are the sum of the daily means
    above 0 °C, from the day after spawning. A stage falls on the first day that reaches its sum.

    >>> (redd,) = incubate([date(2025, 10, 1)], {date(2025, 10, 1): 10, date(2025, 12, 31): 10})
    >>> str(redd.hatch), str(redd.emergence), redd.projected_days
    ('2025-11-12', '2026-01-05', 5)
    """
    if not readings and assumed is None:
        raise EstimateError(
            "no-temperatures",
            "There is no water temperature.",
            "Upload daily temperatures, or assume one.",
        )
    if not spawned:
        return []
    first = min(spawned)
    later = recent_mean(readings) if assumed is None else assumed
    days = _days(readings, later, first, (max(spawned) - first).days + LONGEST_DAYS)
    by_day = {day: _incubation(days, first, day, hatch, emergence) for day in set(spawned)}
    return [by_day[day] for day in spawned]


def share_emerged(emergences: Sequence[date | None], by: date) -> float | None:
    """Of the redds whose emergence is known, the share whose fry are out by the end of a day.

    >>> share_emerged([date(2026, 1, 5), date(2026, 2, 1), None], date(2026, 1, 5))
    0.5
    """
    known = [day for day in emergences if day]
    return sum(day <= by for day in known) / len(known) if known else None


def _days(readings: Mapping[date, float], later: float, first: date, length: int) -> _Days:
    wanted = first.toordinal() + np.arange(1, length + 1)
    read = np.array(sorted(day.toordinal() for day in readings), dtype=int)
    is_projected = wanted > read.max(initial=0)
    celsius = np.full(length, float(later))
    if readings:
        known = [readings[day] for day in sorted(readings)]
        celsius = np.where(is_projected, later, np.interp(wanted, read, known))
    is_filled = ~is_projected & ~np.isin(wanted, read)
    return _Days(*(np.append(0, np.cumsum(x)) for x in (celsius.clip(0), is_filled, is_projected)))


def _incubation(
    days: _Days, first: date, spawned: date, hatch: float, emergence: float
) -> Incubation:
    start = (spawned - first).days
    last = start + LONGEST_DAYS
    # A sum that is just reached must not miss by a rounding error.
    sums = days.degree_days[start] + np.array([hatch, emergence]) - 1e-6
    ends = np.searchsorted(days.degree_days, sums).tolist()
    hatched, emerged = (first + timedelta(days=end) if end <= last else None for end in ends)
    end = min(ends[1], last)
    filled, projected = (int(total[end] - total[start]) for total in (days.filled, days.projected))
    return Incubation(hatched, emerged, filled, projected)
