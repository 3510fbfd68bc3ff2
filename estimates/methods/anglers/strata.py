"""Sampled days expanded to their section, month and day type."""

import calendar
import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from estimates.methods.anglers.days import Day, spread
from estimates.methods.anglers.records import QUANTITIES, Records, Settings
from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError

_MOST_DAYS = 20 * 366


class Key(NamedTuple):
    section: str
    month: str
    day_type: str

    def __str__(self) -> str:
        return f"{self.section} {self.month} {self.day_type}s"


@dataclass(frozen=True)
class Stratum:
    """`totals` and `variances` follow QUANTITIES, and are NaN where they cannot be estimated."""

    key: Key
    days: int
    sampled: Sequence[Day]
    totals: Array
    variances: Array

    @property
    def status(self) -> str:
        if not self.sampled:
            return "not-sampled"
        if np.isnan(self.totals).any():
            return "no-interviews"
        return "one-day" if len(self.sampled) == 1 else "estimated"


def open_dates(records: Records, settings: Settings) -> tuple[dt.date, dt.date]:
    """Those of the settings, or else whole months around the counts and openings."""
    dates = [count.date for count in records.counts]
    dates += [date for opening in records.openings for date in (opening.start, opening.end)]
    last = max(dates)
    start = settings.start or min(dates).replace(day=1)
    end = settings.end or last.replace(day=calendar.monthrange(last.year, last.month)[1])
    if (end - start).days > _MOST_DAYS:
        raise EstimateError(
            "bad-record", f"The survey lasts from {start} to {end}.", "Look for a mistyped year."
        )
    return start, end


def frame(records: Records, settings: Settings) -> dict[tuple[str, dt.date], Key]:
    """The stratum of every open day of every section, sampled or not."""
    start, end = open_dates(records, settings)
    dates = [start + dt.timedelta(day) for day in range((end - start).days + 1)]
    named = (records.counts, records.interviews, records.openings)
    days = {}
    for section in sorted(settings.sections or {row.section for rows in named for row in rows}):
        spans = [(o.start, o.end) for o in records.openings if o.section == section]
        for date in dates:
            is_open = not spans or any(first <= date <= last for first, last in spans)
            if is_open and date not in settings.closed_dates:
                days[section, date] = Key(section, date.isoformat()[:7], settings.day_type(date))
    return days


def expand(key: Key, days: int, sampled: Sequence[Day], settings: Settings) -> Stratum:
    """Two-stage sampling: equations 11, 13, 15 and 17."""
    if not sampled:
        unknown = np.full(len(QUANTITIES), np.nan)
        return Stratum(key, days, sampled, unknown, unknown)
    effort = np.array([[day.effort] for day in sampled])
    totals = np.array([day.totals for day in sampled])
    within = np.array([day.variances for day in sampled])
    known = ~np.isnan(totals)
    for column in np.flatnonzero(~known.all(axis=0) & (effort * known).any(axis=0)):
        # Days with no interviews take the other days' catch per hour. Scaling up the other
        # days' departures from it gives the variance of that ratio estimator.
        have, hours = known[:, column], effort[:, 0]
        at_rate = hours * totals[have, column].sum() / hours[have].sum()
        departures = np.where(have, totals[:, column] - at_rate, 0)
        totals[:, column] = at_rate + departures * hours.sum() / hours[have].sum()
    count = len(sampled)
    between = spread(totals, settings.systematic_days)
    from_days = days * (days - count) / count * between if count < days else 0
    variances = from_days + days / count * within.sum(axis=0)
    # Where a day has no variance of its own, the spread between days holds both stages.
    variances = np.where(np.isnan(variances), days**2 / count * between, variances)
    return Stratum(key, days, sampled, days * totals.mean(axis=0), variances)
