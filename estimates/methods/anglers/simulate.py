"""A simulated fishery, trip by trip, and a survey of it."""

import datetime as dt
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import stats

from estimates.methods.anglers.records import Count, EffortShare, Interview, Records, Settings

_DAWN, _DAY_HOURS = 6, 14
_TARGETING, _KEEPING = 0.8, 0.7
_TRIP_HOURS = 1, 7
_START_SHAPE = 1.2, 2.0  # most trips start early


@dataclass(frozen=True)
class FisheryDesign:
    """`trips` is the mean on a weekday in one section. Weekends have twice as many."""

    start: dt.date = dt.date(2024, 8, 1)
    end: dt.date = dt.date(2024, 10, 31)
    holidays: tuple[dt.date, ...] = (dt.date(2024, 9, 2),)
    sections: tuple[str, ...] = ("Lower", "Middle", "Upper")
    trips: float = 40
    catch_per_hour: float = 0.08
    days_sampled: int = 4
    counts: int = 2
    roving: float = 0.8  # the chance of an interview for an angler met on the roving pass
    access: float = 0.2  # and for one who is leaving
    bag_limit: int | None = None  # anglers leave on reaching it


class Fishery(NamedTuple):
    records: Records
    settings: Settings
    truth: dict[str, float]


def simulate_fishery(design: FisheryDesign, seed: int) -> Fishery:
    """With one count a day, the records include the fishery's effort table."""
    rng = np.random.default_rng(seed)
    settings = Settings(design.start, design.end, design.holidays, day_hours=_DAY_HOURS)
    dates = [
        design.start + dt.timedelta(day) for day in range((design.end - design.start).days + 1)
    ]
    strata = defaultdict(list)
    for date in dates:
        strata[date.year, date.month, settings.day_type(date)].append(date)
    counts: list[Count] = []
    interviews: list[Interview] = []
    truth: Counter[str] = Counter()
    for section in design.sections:
        for (_, _, day_type), days in strata.items():
            for turn, index in enumerate(rng.permutation(len(days))):
                date = days[index]
                run = 0.5 + np.sin(np.pi * (date - design.start).days / len(dates)) * np.pi / 4
                crowd = design.trips * run * (2 if day_type == "weekend" else 1)
                day = _Day(design, crowd, design.catch_per_hour * run, rng)
                truth.update(day.truth())
                if turn < design.days_sampled:
                    counts += day.counts(date, section)
                    interviews += day.interviews(date, section)
    table = _effort_table() if design.counts == 1 else []
    return Fishery(Records(counts, interviews, table), settings, dict(truth))


class _Day:
    """Times are hours after dawn. Fish bite at random, at each angler's own steady rate."""

    def __init__(
        self, design: FisheryDesign, crowd: float, rate: float, rng: np.random.Generator
    ) -> None:
        self._design, self._rng = design, rng
        size = rng.poisson(crowd * rng.gamma(10, 0.1))
        self._hours = rng.uniform(*_TRIP_HOURS, size)
        self._start = rng.beta(*_START_SHAPE, size) * (_DAY_HOURS - self._hours)
        self._targeting = rng.random(size) < _TARGETING
        skill = rate * rng.gamma(6, 1 / 6) * rng.gamma(2, 0.5, size) * self._targeting
        self._catcher = np.repeat(np.arange(size), rng.poisson(skill * self._hours))
        self._caught_after = rng.random(len(self._catcher)) * self._hours[self._catcher]
        self._kept = rng.random(len(self._catcher)) < _KEEPING
        if limit := design.bag_limit:
            for angler in np.flatnonzero(np.bincount(self._catcher[self._kept]) >= limit):
                own = self._caught_after[(self._catcher == angler) & self._kept]
                self._hours[angler] = np.sort(own)[limit - 1]

    def truth(self) -> dict[str, float]:
        landed = self._caught_after <= self._hours[self._catcher]
        return {
            "effort": float(self._hours.sum()),
            "target_effort": float(self._hours @ self._targeting),
            "kept": int((landed & self._kept).sum()),
            "released": int((landed & ~self._kept).sum()),
        }

    def counts(self, date: dt.date, section: str) -> list[Count]:
        minutes = self._rng.choice(_DAY_HOURS * 60, self._design.counts, replace=False)
        fished = (minutes[:, None] + 0.5) / 60 - self._start
        present = ((fished > 0) & (fished < self._hours)).sum(axis=1)
        return [
            Count(date, section, int(anglers), _clock(minute / 60))
            for minute, anglers in zip(minutes, present, strict=True)
        ]

    def interviews(self, date: dt.date, section: str) -> list[Interview]:
        rng, design = self._rng, self._design
        so_far = rng.uniform(1, _DAY_HOURS - 3) - self._start
        met = (so_far > 0) & (so_far < self._hours) & (rng.random(len(so_far)) < design.roving)
        leaving = rng.random(len(so_far)) < design.access
        trips = []
        for kind, asked, hours in (("roving", met, so_far), ("access", leaving, self._hours)):
            for angler in np.flatnonzero(asked):
                kept = self._kept[(self._catcher == angler) & (self._caught_after <= hours[angler])]
                fished = max(round(float(hours[angler]), 2), 0.01)
                trip = Interview(date, section, kind, fished, int(kept.sum()), int((~kept).sum()))
                when = _clock(self._start[angler] + hours[angler])
                trips.append(trip._replace(targeting=bool(self._targeting[angler]), time=when))
        return trips


def _clock(hours: float) -> dt.time:
    return dt.time(*divmod(round((_DAWN + hours) * 60), 60))


def _effort_table() -> list[EffortShare]:
    hours = np.linspace(*_TRIP_HOURS, 61)[:, None]
    times = (np.arange(_DAY_HOURS * 12) + 0.5) / 12
    started = stats.beta(*_START_SHAPE, scale=_DAY_HOURS - hours).cdf
    present = (started(times) - started(times - hours)).sum(axis=0).reshape(-1, 12).sum(axis=1)
    return [EffortShare(_DAWN + hour, float(x / present.sum())) for hour, x in enumerate(present)]
