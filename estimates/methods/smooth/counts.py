"""A season collapsed to the counts that the smooth model fits."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from estimates.methods.arrays import Array, group_rows
from estimates.methods.carcasses import RELEASED, Carcasses
from estimates.methods.diagnostics import seem_unsurveyed
from estimates.methods.table import RecoveryTable

LENGTH_CLASSES = 3
_LEAST_MEASURED = 30


@dataclass(frozen=True, eq=False)
class Releases:
    """One row for each kind of carcass that was put back with a tag in one period."""

    length: Array  # its class's standard length, or 0 if it was not measured
    has_two_tags: Array
    tagged_in: Array
    released_in: Array
    found: Array  # [row, period of the next sighting]
    never_found: Array

    @property
    def released(self) -> Array:
        return np.asarray(self.found.sum(axis=1) + self.never_found)


@dataclass(frozen=True, eq=False)
class SeasonCounts:
    """Time is in usual intervals, from one such interval before the first survey."""

    times: Array  # of that start, and then of each survey
    effort: Array  # the share of carcasses in view that the crews handled
    flow: Array  # in standard deviations, and 0 where there is no reading
    new: Array  # untagged carcasses found, by period
    measured: Array  # those with a length: [class, period]
    lengths: Array  # each class's mean, in standard deviations
    fresh_share: float  # of the new carcasses
    releases: Releases

    @classmethod
    def of(cls, carcasses: Carcasses, table: RecoveryTable) -> Self:
        data = carcasses.collapsed(by=("length", "second-tag"))
        schedule, periods = data.schedule, len(data.schedule)
        classes, lengths = _length_classes(data)
        cell = classes * periods + data.first
        new = np.bincount(cell, data.counts, (len(lengths) + 1) * periods).reshape(-1, periods)
        was_tagged = (data.histories == RELEASED).any(axis=1) | (data.last > data.first)
        tagged = data.counts @ was_tagged
        return cls(
            times=np.append(0, 1 + schedule.times),
            # A survey that missed every one of many tags, and found nothing else, was not made.
            effort=~seem_unsurveyed(table.observed) / schedule.sampling,
            flow=_standard(schedule.flow),
            new=new.sum(axis=0),
            measured=new[:-1],
            lengths=lengths,
            fresh_share=float(max(tagged, carcasses.fresh_finds().sum()) / data.handled),
            releases=_releases(data, np.append(lengths, 0)[classes]),
        )

    @property
    def periods(self) -> int:
        return len(self.new)


def _standard(readings: Array) -> Array:
    known = readings[~np.isnan(readings)]
    if len(np.unique(known)) < 2:
        return np.zeros(len(readings))
    return np.asarray(np.nan_to_num((readings - known.mean()) / known.std()))


def _length_classes(data: Carcasses) -> tuple[Array, Array]:
    """Each row's class, with one past the last for the unmeasured, and each class's mean."""
    length = data.traits["length"]
    known = ~np.isnan(length)
    values, group = np.unique(length[known], return_inverse=True)
    counts = np.bincount(group, data.counts[known], len(values))
    if counts.sum() < _LEAST_MEASURED or len(values) < 2:
        return np.ones(len(length), dtype=int), np.zeros(1)
    rank = (np.cumsum(counts) - counts / 2) / counts.sum()
    of_value = np.unique((rank * LENGTH_CLASSES).astype(int), return_inverse=True)[1]
    centred = values - np.average(values, weights=counts)
    standard = centred / np.sqrt(np.average(centred**2, weights=counts))
    means = np.bincount(of_value, counts * standard) / np.bincount(of_value, counts)
    classes = np.full(len(length), len(means))
    classes[known] = of_value[group]
    return classes, means


def _releases(data: Carcasses, length: Array) -> Releases:
    """A carcass that was seen after its chop was in truth released."""
    periods = len(data.schedule)
    again, before, found_in = data.recaptures
    ends_released = data.histories[np.arange(len(data.counts)), data.last] == RELEASED
    lost = np.flatnonzero(ends_released & (data.last < periods - 1))
    rows = np.append(again, lost)
    kinds = [
        length[rows],
        data.traits["second-tag"][rows] == 1,
        data.first[rows],
        np.append(before, data.last[lost]),
    ]
    first, group = group_rows(kinds, len(rows))
    fate = np.append(found_in, np.full(len(lost), periods))
    fates = np.bincount(group * (periods + 1) + fate, data.counts[rows], len(first) * (periods + 1))
    fates = fates.reshape(-1, periods + 1)
    length, has_two_tags, tagged_in, released_in = (kind[first] for kind in kinds)
    return Releases(length, has_two_tags, tagged_in, released_in, fates[:, :-1], fates[:, -1])
