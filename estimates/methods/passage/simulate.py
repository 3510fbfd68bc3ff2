"""Simulated counter seasons with a known run."""

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.signal import lfilter

from estimates.methods.arrays import Array
from estimates.methods.passage.records import Count, Operation, Reading, Records, Trial

_READERS = {"Reader A": 0.98, "Reader B": 0.92}  # the share of visible fish that each one counts
_CORRELATION, _DAY_SD = 0.6, 0.5


@dataclass(frozen=True)
class CounterDesign:
    """With no `trials`, the counter is perfect while it runs."""

    start: dt.date = dt.date(2024, 9, 1)
    days: int = 120
    fish: int = 4000
    counters: tuple[str, ...] = ("",)
    outages: int = 3
    longest_outage: int = 7
    part_days: int = 4
    trials: int = 30
    clipped: float = 0.25
    clip_unknown: float = 0.15
    fallback: float = 0.04


class CounterSeason(NamedTuple):
    records: Records
    passage: int
    clipped: int


def simulate_counter(design: CounterDesign, seed: int) -> CounterSeason:
    """Daily counts by ad-clip, with an operating log, trials and two readers' test files."""
    rng = np.random.default_rng(seed)
    dates = [design.start + dt.timedelta(day) for day in range(design.days)]
    pulses = lfilter([1], [1, -_CORRELATION], rng.standard_normal(design.days))
    timing = -0.5 * ((np.linspace(0, 1, design.days) - 0.5) / 0.16) ** 2
    weight = np.exp(timing + pulses * _DAY_SD * np.sqrt(1 - _CORRELATION**2))
    storms = lfilter(
        [1], [1, -0.7], rng.exponential(12, design.days) * (rng.random(design.days) < 0.15)
    )
    turbidity = np.minimum(1 + storms, 30).round(1)
    flow = (300 + 15 * storms + rng.normal(0, 40, design.days)).round()
    readers = [str(name) for name in rng.choice(list(_READERS), design.days)]
    rate = np.array([_READERS[name] for name in readers]) * (1 - 0.01 * turbidity)
    counts, log, truth = [], [], np.zeros(2, dtype=int)
    for counter in design.counters:
        arrivals = rng.poisson(weight / weight.sum() * design.fish / len(design.counters))
        clipped = rng.binomial(arrivals, design.clipped)
        truth += arrivals.sum(), clipped.sum()
        operated = _operated(design, rng)
        seen = operated * (rate if design.trials else 1)
        net = np.array([clipped, arrivals - clipped])
        down = rng.binomial(net, design.fallback)
        passes = rng.binomial(np.array([net + down, down]), seen)  # [way, clip, day]
        unknown = rng.binomial(passes, design.clip_unknown)
        known = passes - unknown
        by_clip = {True: known[:, 0], False: known[:, 1], None: unknown.sum(axis=1)}
        for day, date in enumerate(dates):
            water = float(flow[day]), float(turbidity[day])
            hours = float(24 * operated[day])
            log.append(Operation(date, counter, hours, flow=water[0], turbidity=water[1]))
            row = Count(date, 0, counter=counter, species="chinook", reader=readers[day])
            counts += [
                row._replace(up=int(fish[0, day]), down=int(fish[1, day]), clipped=clip)
                for clip, fish in by_clip.items()
                if clip is False or fish[:, day].any()
            ]
    trials = []
    for day in rng.integers(design.days, size=design.trials):
        true = int(rng.integers(15, 60))
        device = int(rng.binomial(true, rate[day]))
        trials.append(
            Trial(device, true, "", float(flow[day]), float(turbidity[day]), readers[day])
        )
    readings = [
        Reading(reader, f"Test file {file + 1}", int(count))
        for file, fish in enumerate(rng.integers(15, 50, 10))
        for reader, share in _READERS.items()
        for count in rng.binomial(fish, share, 5)
    ]
    return CounterSeason(Records(counts, log, trials, readings=readings), *truth.tolist())


def _operated(design: CounterDesign, rng: np.random.Generator) -> Array:
    operated = np.ones(design.days)
    part = rng.integers(design.days, size=design.part_days)
    operated[part] = rng.integers(2, 8, design.part_days) / 8
    for start in rng.integers(1, design.days - design.longest_outage, design.outages):
        operated[start : start + rng.integers(1, design.longest_outage + 1)] = 0
    return operated


def half_hours(start: dt.date, days: int, seed: int) -> tuple[list[Count], int]:
    """A block for every half hour, with a run each autumn and outages; and the true passage."""
    rng = np.random.default_rng(seed)
    times = [dt.time(block // 2, block % 2 * 30) for block in range(48)]
    counts, truth, off = [], 0, 0
    for date in (start + dt.timedelta(day) for day in range(days)):
        mean = 0.2 + 80 * np.exp(-0.5 * ((date.timetuple().tm_yday - 295) / 22) ** 2)
        fish = rng.poisson(mean * rng.gamma(4, 1 / 4) / 48, 48).tolist()
        truth += sum(fish)
        if rng.random() < 0.015:
            off += int(rng.integers(10, 300))
        counts += [
            Count(date, up * (block >= off), 0, times[block], 30, hours=0.5 * (block >= off))
            for block, up in enumerate(fish)
        ]
        off = max(off - 48, 0)
    return counts, truth
