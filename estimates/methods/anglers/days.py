"""One section on one sampled day: its effort, and its anglers' catch per hour."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estimates.methods.anglers.records import INTERVIEWS, Count, EffortShare, Interview, Settings
from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError


@dataclass(frozen=True)
class Day:
    """`rates` are per angler-hour, in the order of QUANTITIES. An unknown value is NaN."""

    date: dt.date
    section: str
    counts: int
    interviews: int
    source: str
    effort: float
    effort_variance: float
    rates: Array
    rate_variances: Array

    @property
    def totals(self) -> Array:
        return self.effort * self.rates if self.effort else np.zeros(len(self.rates))

    @property
    def variances(self) -> Array:
        """Goodman's variance of a product (equation 16)."""
        if not self.effort:
            return np.full(len(self.rates), self.effort_variance)
        from_rate = (self.effort**2 - self.effort_variance) * self.rate_variances
        return np.asarray(np.maximum(from_rate + self.rates**2 * self.effort_variance, 0))


def spread(values: Array, systematic: bool) -> Array:
    """Each column's variance. A systematic sample's comes from successive differences."""
    if len(values) < 2:
        return np.full(values.shape[1], np.nan)
    if systematic:
        return np.asarray((np.diff(values, axis=0) ** 2).mean(axis=0) / 2)
    return np.asarray(values.var(axis=0, ddof=1))


def sampled_day(
    counts: Sequence[Count],
    trips: Sequence[Interview],
    table: Sequence[EffortShare],
    settings: Settings,
) -> Day:
    usable = sorted(
        (trip for trip in trips if not too_short(trip, settings)),
        key=lambda trip: (trip.time or dt.time.min, trip[:-1]),
    )
    if settings.systematic_interviews and any(trip.time is None for trip in usable):
        raise EstimateError(
            "no-interview-time",
            f"Systematic interviews need their times, which are missing on {counts[0].date}.",
            "Enter the times, or treat the interviews as a random sample.",
        )
    rates, variances = np.zeros((2, 3)) if usable else np.full((2, 3), np.nan)
    for kind in INTERVIEWS:
        if own := [trip for trip in usable if trip.kind == kind]:
            rate, variance = _rates(own, settings.systematic_interviews)
            weight = len(own) / len(usable)
            rates += weight * rate
            variances += weight**2 * variance
    return Day(
        counts[0].date,
        counts[0].section,
        len(counts),
        len(usable),
        *_effort(counts, table, settings),
        np.append(1, rates),
        np.append(0, variances),
    )


def too_short(trip: Interview, settings: Settings) -> bool:
    return trip.kind == "roving" and (trip.hours < settings.shortest_trip or trip.hours == 0)


def _rates(trips: Sequence[Interview], systematic: bool) -> tuple[Array, Array]:
    """The mean of ratios over anglers for roving interviews, or else the ratio of means."""
    caught = np.array(
        [(t.hours * t.anglers * t.targeting, t.kept, t.released) for t in trips], float
    )
    hours, size = np.array([(t.hours, t.anglers) for t in trips], float).T[..., None]
    if trips[0].kind == "roving":
        caught /= hours
    else:
        size = size * hours
    rates = caught.sum(axis=0) / size.sum()
    return rates, spread(caught - rates * size, systematic) / (len(trips) * size.mean() ** 2)


def _effort(
    counts: Sequence[Count], table: Sequence[EffortShare], settings: Settings
) -> tuple[str, float, float]:
    where = f"{counts[0].section} on {counts[0].date}"
    times = [count.time for count in counts if count.time is not None]
    if len(set(times)) < len(times):
        raise EstimateError(
            "repeated-count",
            f"Two counts of {where} have the same time.",
            "Enter one count for each pass of the whole section.",
        )
    if len(counts) == 1 and (share := _share(counts[0], table, settings)):
        return "table", counts[0].anglers / share, np.nan
    lengths = {count.day_hours for count in counts if count.day_hours}
    hours = max(lengths) if lengths else settings.day_hours
    if len(lengths) > 1 or hours is None:
        raise EstimateError(
            "no-day-length",
            f"The counts of {where} need one length for the fishing day.",
            "Set the hours of the day within which count times were drawn.",
        )
    efforts = hours * np.sort([[float(count.anglers)] for count in counts], axis=0)
    variance = float(spread(efforts, systematic=False)[0]) / len(counts)
    return "counts" if len(counts) > 1 else "one-count", float(efforts.mean()), variance


def _share(count: Count, table: Sequence[EffortShare], settings: Settings) -> float | None:
    """From the table that fits most closely: by section first, then month, then day type."""
    fitting = [
        ((bool(row.section), bool(row.month), bool(row.day_type)), row.hour, row.share)
        for row in table
        if row.section in ("", count.section)
        and row.month in (None, count.date.month)
        and row.day_type in ("", settings.day_type(count.date))
    ]
    if not fitting:
        return None
    closest = max(fitting)[0]
    rows = {(hour, share) for fit, hour, share in fitting if fit == closest}
    shares = dict(rows)
    where = f"{count.section} on {count.date}"
    if len(shares) < len(rows) or sum(shares.values()) > 1.05:
        raise EstimateError(
            "bad-effort-table",
            f"The effort table for {where} repeats an hour, or adds up to more than 1.",
            "Give each hour its share of the day's angler-hours.",
        )
    if count.time is None or not shares.get(count.time.hour):
        raise EstimateError(
            "no-effort-share",
            f"The count of {where} has no time, or the effort table has no share for its hour.",
            "Enter the time of the count, and that hour's share.",
        )
    return shares[count.time.hour]
