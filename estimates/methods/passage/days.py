"""Records of any grain, gathered into one cell for each counter and day."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimates.methods.arrays import Array, divide, group_rows
from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.passage.records import (
    UNKNOWN_SPECIES,
    Count,
    Operation,
    Records,
    Settings,
    folded,
)

# The kinds of fish in a cell. The first three are of the target species, or taken to be.
CLIPPED, UNCLIPPED, CLIP_UNKNOWN, UNIDENTIFIED, OTHER_SPECIES, OTHER_RUN = range(6)
_KINDS = 6
_MOST_DAYS = 50 * 366
_ROUNDING = 1e-3  # of a day: hours are often typed to two places


@dataclass(frozen=True)
class Days:
    """Arrays are [day, counter], then kind of fish. Times are fractions of a day."""

    first: dt.date
    counters: tuple[str, ...]
    net: Array
    sightings: Array  # up plus down
    net_while_off: Array  # the part of `net` that was counted outside operating time
    operated: Array
    missed: Array  # open to fish, and not watched
    flow: Array
    turbidity: Array
    readers: dict[str, Array]  # each reader's share of the cell
    notices: tuple[Notice, ...]

    def date(self, day: int) -> dt.date:
        return self.first + dt.timedelta(int(day))

    def named(self, days: Array) -> str:
        """The days of a [day] or [day, counter] mask, for a message."""
        found = np.flatnonzero(days.reshape(len(days), -1).any(axis=1))
        return listed("day", map(self.date, found.tolist()), 5)


def clip_kind(clipped: bool | None) -> int:
    return CLIP_UNKNOWN if clipped is None else CLIPPED if clipped else UNCLIPPED


def in_run(run: str, settings: Settings) -> bool:
    return not (settings.run and run.strip()) or folded(run) == folded(settings.run)


def gather(records: Records, settings: Settings) -> Days:
    if not records.counts:
        raise EstimateError("no-counts", "There are no counts.", "Enter or upload the counts.")
    counters = tuple(sorted({count.counter for count in records.counts}))
    watched = {count.date for count in records.counts} | {log.date for log in records.operations}
    dates = watched | {catch.date for catch in records.traps}
    first, last = min(dates), max(dates)
    if (last - first).days > _MOST_DAYS:
        raise EstimateError(
            "bad-record", f"The records go from {first} to {last}.", "Look for a mistyped year."
        )
    shape = ((last - first).days + 1, len(counters))
    readers = sorted({count.reader for count in records.counts})
    rows = _columns(records, settings, first, counters, readers)
    cell = rows["cell"].astype(np.intp)

    def total(values: Array) -> Array:
        return np.bincount(cell, values, shape[0] * shape[1]).reshape(shape)

    def by_kind(values: Array) -> Array:
        return np.stack([total(values * (rows["kind"] == k)) for k in range(_KINDS)], axis=-1)

    stated, off = _operating_time(rows, shape, first)
    log = _log(records.operations, settings, first, counters, shape)
    by_fish = ~np.isnan(rows["time"]) & np.isnan(rows["minutes"])
    recorded = total(np.ones(len(cell))) > 0
    lists_fish = total(~by_fish).sum(axis=0) == 0
    rule = settings.unrecorded
    silent_is_zero = (rule == "zero") | (
        lists_fish & ((rule == "auto") | ~np.isnan(log["operated"]))
    )
    span = np.zeros((shape[0], 1))
    span[(min(watched) - first).days : (max(watched) - first).days + 1] = 1
    is_open = span * (1 - log["closed"])
    operated = np.fmin(np.fmin(stated, log["operated"]), is_open) * (recorded | silent_is_zero)
    missed = np.where(is_open - operated > _ROUNDING, is_open - operated, 0.0)
    off |= operated.ravel()[cell] == 0

    up = np.nan_to_num(rows["up"])
    net, sightings = up - rows["down"], np.abs(up) + rows["down"]
    # Conditions are averaged over the fish that they affected, or over rows on a day with none.
    weight = sightings + 1e-9

    def mean(values: Array) -> Array:
        known = weight * ~np.isnan(values)
        return divide(total(np.nan_to_num(values) * known), total(known), np.nan)

    flow, turbidity = mean(rows["flow"]), mean(rows["turbidity"])
    unlisted = ~recorded & np.isnan(log["operated"]) & (is_open > 0)
    doubtful = by_fish & (np.isnan(rows["up"]) | (rows["unusable"] > 0))
    return Days(
        first,
        counters,
        by_kind(net),
        by_kind(sightings),
        by_kind(net * off),
        operated,
        missed,
        np.where(np.isnan(flow), log["flow"], flow),
        np.where(np.isnan(turbidity), log["turbidity"], turbidity),
        {name: np.nan_to_num(mean(1.0 * (rows["reader"] == i))) for i, name in enumerate(readers)},
        _notices(unlisted & silent_is_zero, unlisted & ~silent_is_zero, int(doubtful.sum())),
    )


def _columns(
    records: Records,
    settings: Settings,
    first: dt.date,
    counters: Sequence[str],
    readers: list[str],
) -> dict[str, Array]:
    """The counts as numbers, sorted so that their order cannot change a sum."""
    unusable = set(map(folded, settings.unusable_viewing))
    target = folded(settings.species)
    # Paired checks exist to split what the device could not name.
    blank = UNKNOWN_SPECIES if records.species_checks else target
    counter = {name: index for index, name in enumerate(counters)}
    reader = {name: index for index, name in enumerate(readers)}

    def kind(count: Count) -> int:
        species = folded(count.species) or blank
        if species not in (target, UNKNOWN_SPECIES):
            return OTHER_SPECIES
        if not in_run(count.run, settings):
            return OTHER_RUN
        return clip_kind(count.clipped) if species == target else UNIDENTIFIED

    counts = records.counts
    plain = ("up", "down", "minutes", "hours", "fraction", "flow", "turbidity")
    lists: dict[str, list[Any]] = {
        "cell": [(c.date - first).days * len(counters) + counter[c.counter] for c in counts],
        "time": [c.time and c.time.hour * 60 + c.time.minute + c.time.second / 60 for c in counts],
        "kind": [kind(c) for c in counts],
        "reader": [reader[c.reader] for c in counts],
        "unusable": [folded(c.viewing) in unusable for c in counts],
    }
    lists |= {name: [getattr(c, name) for c in counts] for name in plain}
    rows = {name: np.array(values, dtype=float) for name, values in lists.items()}
    _check(rows, counts)
    if not np.isin(rows["kind"], (CLIPPED, UNCLIPPED, CLIP_UNKNOWN, UNIDENTIFIED)).any():
        found = sorted({f"{c.run} {c.species}".strip() for c in counts})
        raise EstimateError(
            "no-target-fish",
            f"No count is of {f'{settings.run} {settings.species}'.strip()}. "
            f"The counts are of: {', '.join(found[:10])}.",
            "Check the species and run in the settings.",
        )
    order = np.lexsort(list(rows.values()))
    return {name: values[order] for name, values in rows.items()}


def _check(rows: dict[str, Array], counts: Sequence[Count]) -> None:
    timed, block = ~np.isnan(rows["time"]), ~np.isnan(rows["minutes"])
    length = np.where(block, rows["minutes"] / 60, 24)
    faults = {
        "a number is infinite": np.isinf(list(rows.values())).any(axis=0),
        "the downstream count is not 0 or more": ~(rows["down"] >= 0),
        "the fraction operated is not from 0 to 1": (rows["fraction"] < 0) | (rows["fraction"] > 1),
        "a block is not from 0 to 24 hours long": (length <= 0) | (length > 24),
        "a block has a length but no start time": block & ~timed,
        "a timed count has hours operated but no block length": (
            timed & ~block & ~np.isnan(rows["hours"])
        ),
        "the hours operated do not fit in the day or block": (
            (rows["hours"] < 0) | (rows["hours"] > length + 24 * _ROUNDING)
        ),
    }
    for fault, found in faults.items():
        if found.any():
            days = listed("day", sorted({counts[int(i)].date for i in np.flatnonzero(found)}), 5)
            raise EstimateError("bad-record", f"On {days}, {fault}.", "Correct those counts.")


def _operating_time(
    rows: dict[str, Array], shape: tuple[int, int], first: dt.date
) -> tuple[Array, Array]:
    """Each cell's fraction operated by its own rows (NaN if unsaid), and the rows that were off."""
    cell, size = rows["cell"].astype(np.intp), shape[0] * shape[1]
    block = ~np.isnan(rows["minutes"])
    by_fish = ~np.isnan(rows["time"]) & ~block
    length = np.where(block, rows["minutes"] / 1440, 1.0)
    share = np.fmin(rows["hours"] / 24, rows["fraction"] * length)
    share[~by_fish & (np.isnan(rows["up"]) | (rows["unusable"] > 0))] = 0
    heads, slot = group_rows([cell, rows["time"], block], len(cell))
    slots = np.where(by_fish, np.nan, length)[heads]
    np.fmin.at(slots, slot, share)

    def by_cell(chosen: Array) -> tuple[Array, Array]:
        chosen = chosen[heads] & ~np.isnan(slots)
        cells = cell[heads][chosen]
        return np.bincount(cells, slots[chosen], size), np.bincount(cells, minlength=size)

    (in_day, days), (in_blocks, blocks) = by_cell(~block & ~by_fish), by_cell(block)
    covered = np.bincount(cell[heads], (length * block)[heads], size)
    # A clock change makes one day 25 hours long.
    if (clash := (covered > 25 / 24 + _ROUNDING) | ((days > 0) & (blocks > 0))).any():
        dates = sorted({first + dt.timedelta(int(i) // shape[1]) for i in np.flatnonzero(clash)})
        raise EstimateError(
            "overlapping-counts",
            f"One counter's counts overlap in time on {listed('day', dates, 5)}.",
            "Keep the daily total or the blocks, and check the blocks' length and counter.",
        )
    stated = np.where(days + blocks > 0, in_day + in_blocks, divide(*by_cell(by_fish), np.nan))
    return stated.reshape(shape), slots[slot] == 0


def _log(
    operations: Sequence[Operation],
    settings: Settings,
    first: dt.date,
    counters: Sequence[str],
    shape: tuple[int, int],
) -> dict[str, Array]:
    """An entry that names no counter serves every counter without one of its own that day."""
    log = {name: np.full(shape, np.nan) for name in ("operated", "flow", "turbidity")}
    log["closed"] = np.zeros(shape)
    unusable = set(map(folded, settings.unusable_viewing))
    seen = set()
    for entry in sorted(set(operations), key=lambda entry: (entry.counter, entry.date)):
        shares = [entry.fraction, None if entry.hours is None else entry.hours / 24]
        given = [share for share in shares if share is not None]
        faults = {
            f"names a counter with no counts, {entry.counter}": (
                entry.counter not in ("", *counters)
            ),
            "has two different entries for one counter": (entry.date, entry.counter) in seen,
            "has a time that does not fit in a day": not all(
                0 <= share <= 1 for share in [*given, entry.closed_hours / 24]
            ),
        }
        for fault, found in faults.items():
            if found:
                raise EstimateError(
                    "bad-record", f"The operating log for {entry.date} {fault}.", "Correct the log."
                )
        seen.add((entry.date, entry.counter))
        column = counters.index(entry.counter) if entry.counter in counters else slice(None)
        at = (entry.date - first).days, column
        log["operated"][at] = 0 if folded(entry.viewing) in unusable else min(given, default=1)
        log["closed"][at] = entry.closed_hours / 24
        log["flow"][at], log["turbidity"][at] = entry.flow, entry.turbidity
    return log


def _notices(as_zero: Array, as_missing: Array, doubtful: int) -> tuple[Notice, ...]:
    notices = []
    if days := int(as_zero.any(axis=1).sum()):
        notices.append(
            Notice(
                "unrecorded-as-zero",
                f"Days with no record of a counter ({days:,}) were taken as watched, with no fish.",
                "If the counter was off on any of them, enter that in its operating log.",
            )
        )
    if days := int(as_missing.any(axis=1).sum()):
        notices.append(
            Notice(
                "unrecorded-as-missing",
                f"Days with no record of a counter ({days:,}) were taken as outages.",
                "If it ran and saw no fish, set days with no record to zero. If the ladder was "
                "shut, enter the closed hours in its operating log.",
            )
        )
    if doubtful:
        notices.append(
            Notice(
                "unreadable-fish",
                f"Fish records with no count, or with unusable viewing ({doubtful:,}), do not say "
                "how long the view was lost. Nothing was filled for them.",
                "Enter the usable hours of those days in the operating log.",
            )
        )
    return tuple(notices)
