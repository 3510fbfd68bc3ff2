"""Rows of counts as one figure for each reach and day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from statistics import fmean
from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.live.settings import Settings
from estimates.methods.notices import EstimateError, Notice, few, listed

_DISAGREEMENT = 10  # fish: a smaller spread is not worth a word
_LONGEST_RUN = 366  # days


class Count(NamedTuple):
    """`day` is a date or a day's number. None was not counted. No reach means the whole stream."""

    day: dt.date | int
    live: float | None
    dead: float | None = None
    reach: str = ""
    observer: str = ""


class Visit(NamedTuple):
    """One reach on one day, with the mean of its observers."""

    reach: str
    day: int
    live: float | None
    dead: float | None
    rows: int


class Series(NamedTuple):
    """One reach's live counts, in order of day. A day that was missed is absent, and not 0."""

    reach: str
    days: Array
    live: Array

    def at(self, days: Array) -> Array:
        """On straight lines between the counts. Beyond them, the nearest count."""
        return np.asarray(np.interp(days, self.days, self.live))


@dataclass(frozen=True)
class Survey:
    """A season's visits, by reach and then by day."""

    visits: tuple[Visit, ...]
    is_dated: bool
    notices: tuple[Notice, ...] = ()

    @cached_property
    def reaches(self) -> list[str]:
        return list(dict.fromkeys(visit.reach for visit in self.visits))

    @cached_property
    def series(self) -> list[Series]:
        """Of the reaches that have a live count."""
        counted: dict[str, list[Visit]] = defaultdict(list)
        for visit in self.visits:
            if visit.live is not None:
                counted[visit.reach].append(visit)
        return [
            Series(reach, np.array([v.day for v in visits]), np.array([v.live for v in visits]))
            for reach, visits in counted.items()
        ]

    @cached_property
    def days(self) -> Array:
        """Those with a live count."""
        return np.unique([visit.day for visit in self.visits if visit.live is not None])

    def date_of(self, day: float) -> str | None:
        return dt.date.fromordinal(round(day)).isoformat() if self.is_dated else None

    def when(self, day: float, reach: str = "") -> str:
        """A day in words, to follow “on”."""
        return _when(round(day), self.is_dated, reach)


def gather(counts: Sequence[Count], settings: Settings) -> Survey:
    chosen = _in_reaches(counts, settings.reaches)
    counted = [count for count in chosen if count.live is not None or count.dead is not None]
    _check(counted)
    rows: dict[tuple[str, int], list[Count]] = defaultdict(list)
    for count in counted:
        rows[count.reach, _number(count.day)].append(count)
    visits = tuple(_visit(rows[key], settings.repeats) for key in sorted(rows))
    repeated = [rows[key] for key in sorted(rows) if len(rows[key]) > 1]
    notices = [
        *(() if settings.repeats else _question_repeats(repeated)),
        *_compare_observers(repeated, settings.repeats),
    ]
    if left_out := sorted({count.reach or "blank" for count in set(counts) - set(chosen)}):
        message = f"As asked, the estimate leaves out {listed('reach', left_out)}."
        notices.append(Notice("reaches-chosen", message, level="note"))
    return Survey(visits, isinstance(counted[0].day, dt.date), tuple(notices))


def _in_reaches(counts: Sequence[Count], reaches: Sequence[str]) -> Sequence[Count]:
    known = sorted({count.reach for count in counts} - {""})
    wanted = {reach.casefold() for reach in reaches}
    if unknown := [r for r in reaches if r.casefold() not in map(str.casefold, known)]:
        remedy = f"There are counts of {listed('reach', known)}." if known else ""
        raise EstimateError("no-counts", f"No count is of {listed('reach', unknown)}.", remedy)
    return [count for count in counts if count.reach.casefold() in wanted] if wanted else counts


def _check(counts: Sequence[Count]) -> None:
    if not counts:
        raise EstimateError(
            "no-counts", "There are no live or dead counts.", "Enter some, or widen the dates."
        )
    if not all(0 <= fish < inf for c in counts for fish in (c.live or 0, c.dead or 0)):
        raise EstimateError("bad-record", "A count is not 0 or more.", "Correct it.")
    if len({isinstance(count.day, dt.date) for count in counts}) > 1:
        raise EstimateError("bad-record", "Some counts have dates, and others days' numbers.")
    first, last = (end(counts, key=lambda count: _number(count.day)) for end in (min, max))
    if _number(last.day) - _number(first.day) > _LONGEST_RUN:
        raise EstimateError(
            "several-years",
            f"The counts go from {first.day} to {last.day}, which is more than one run.",
            "Choose one year's rows, or correct the mistyped year.",
        )
    unplaced = [count for count in counts if not count.reach]
    if 0 < len(unplaced) < len(counts):
        raise EstimateError(
            "reach-missing",
            f"The count on {_where(unplaced)} has no reach, and others have one, so the same "
            "fish may be in both.",
            "Give every count its reach, or choose the reaches to use.",
        )


def _by_observer(rows: Sequence[Count]) -> list[list[Count]]:
    groups: dict[str, list[Count]] = defaultdict(list)
    for row in rows:
        groups[row.observer.casefold()].append(row)
    return list(groups.values())


def _visit(rows: list[Count], repeats: str) -> Visit:
    observers = _by_observer(rows)
    live = _observers_figures([[row.live for row in own] for own in observers], repeats)
    dead = _observers_figures([[row.dead for row in own] for own in observers], repeats)
    means = (fmean(figures) if figures else None for figures in (live, dead))
    return Visit(rows[0].reach, _number(rows[0].day), next(means), next(means), len(rows))


def _observers_figures(counts: list[list[float | None]], repeats: str) -> list[float]:
    known = ([fish for fish in own if fish is not None] for own in counts)
    return [sum(own) if repeats == "sum" else fmean(own) for own in known if own]


def _question_repeats(repeated: list[list[Count]]) -> Iterator[Notice]:
    """Rows that nothing tells apart may be repeats, or may be parts of the stream."""
    alike = [own for rows in repeated for own in _by_observer(rows) if len(own) > 1]
    apart = [own for own in alike if _disagree([r.live for r in own if r.live is not None])]
    remedy = (
        "If they are parts of the stream, give each its reach, or set repeats to “sum”. "
        "If they are counts of the same fish, set repeats to “mean”."
    )
    if sum(len(own) - 1 for own in apart) > 1:  # one odd pair is more likely a slip
        example = ", ".join(f"{row.live:,.0f}" for row in apart[0][:6] if row.live is not None)
        raise EstimateError(
            "repeated-count",
            f"Nothing tells apart the counts on {_where(apart[0])} ({example}), and they differ "
            "too much to be taken for repeats.",
            remedy,
        )
    if alike:
        message = (
            f"Rows of the same day, reach and observer were averaged as repeats, and not added: "
            f"on {_several(alike)}."
        )
        yield Notice("repeated-count", message, remedy)


def _compare_observers(repeated: list[list[Count]], repeats: str) -> Iterator[Notice]:
    shared = [rows for rows in repeated if len(_by_observer(rows)) > 1]
    if shared:
        message = f"Observers' counts of the same fish were averaged: on {_several(shared)}."
        yield Notice("observers-averaged", message, level="note")
    lives = ([[row.live for row in own] for own in _by_observer(rows)] for rows in shared)
    figures = (_observers_figures(each, repeats) for each in lives)
    if apart := [rows for rows, each in zip(shared, figures, strict=True) if _disagree(each)]:
        yield Notice(
            "observers-disagree",
            f"One observer's count is more than double another's: on {_several(apart)}.",
            "Check the counts. If they counted different parts of the stream, give each its reach.",
        )


def _disagree(fish: Sequence[float]) -> bool:
    return bool(fish) and max(fish) > max(2 * min(fish), min(fish) + _DISAGREEMENT)


def _number(day: dt.date | int) -> int:
    return day.toordinal() if isinstance(day, dt.date) else day


def _when(day: int, is_dated: bool, reach: str) -> str:
    words = dt.date.fromordinal(day).isoformat() if is_dated else f"day {day}"
    return f"{words} in reach {reach}" if reach else words


def _where(rows: Sequence[Count]) -> str:
    return _when(_number(rows[0].day), isinstance(rows[0].day, dt.date), rows[0].reach)


def _several(groups: list[list[Count]]) -> str:
    return few([_where(rows) for rows in groups])
