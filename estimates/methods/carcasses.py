"""Capture histories, collapsed to distinct rows with counts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from estimates.methods.arrays import Array, group_rows, history_keys
from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.schedule import Schedule, plain_list, vector
from estimates.methods.tag_loss import TagChecks

RELEASED, CHOPPED = 1, 2

# Each is a float column, NaN where unknown. Yes is 1: female, fresh, clipped, taken, adult, two tags.
# Length is in mm, and reach is an index into `reaches`, for the first sighting.
TRAITS = ("sex", "length", "freshness", "ad-clip", "otolith", "adult", "reach", "second-tag")

_SEXES = {"f": 1.0, "female": 1.0, "m": 0.0, "male": 0.0}
_UNKNOWN = {"", "u", "unk", "unknown", "na", "<na>", "nan", "none"}


@dataclass(frozen=True, eq=False)
class Carcasses:
    histories: Array  # rows by periods: 0 not seen, 1 released, 2 chopped
    counts: Array
    traits: Mapping[str, Array]
    schedule: Schedule
    reaches: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    share_cv: float = 0.0  # a subset's relative error from sharing out carcasses of unknown kind
    tag_checks: TagChecks | None = None  # the whole season's, even in a subset

    @classmethod
    def build(
        cls,
        histories: ArrayLike,
        *,
        chops: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        traits: Mapping[str, ArrayLike | None] | None = None,
        tags: Sequence[str] | None = None,
        schedule: Schedule | None = None,
        reaches: Sequence[str] = (),
        notices: Iterable[Notice] = (),
    ) -> Self:
        """Check and collapse raw rows. A row whose tag is blank is a tally, and raises no notice."""
        cells = history_matrix(histories)
        rows, periods = cells.shape
        given = traits or {}
        columns = {name: vector(f"{name} values", given.get(name), rows) for name in TRAITS}
        if np.any(np.isinf(columns["length"]) | (columns["length"] <= 0)):
            raise EstimateError("bad-input", "Every length must be above zero, or NaN if unknown.")
        if schedule is not None and len(schedule) != periods:
            raise EstimateError("bad-input", "The schedule and the histories differ in periods.")
        weights = np.append(
            _amounts("counts", counts, rows, 1), _amounts("chops", chops, periods, 0)
        )
        tallied = {name: np.full(periods, np.nan) for name in TRAITS}
        if not np.isnan(columns["freshness"]).all():
            tallied["freshness"][:] = 0  # a carcass too far gone to measure is not fresh
        return cls(
            histories=np.vstack([cells, CHOPPED * np.eye(periods, dtype=np.int8)]),
            counts=weights,
            traits={name: np.append(columns[name], tallied[name]) for name in TRAITS},
            schedule=Schedule.build(periods) if schedule is None else schedule,
            reaches=tuple(reaches),
            notices=(*notices, *_row_notices(cells, columns, tags)),
        ).collapsed()

    def collapsed(self, by: Iterable[str] = TRAITS) -> Self:
        """Merge rows that agree in history and in the traits `by`. Other traits are forgotten."""
        rows = np.flatnonzero((self.counts > 0) & self.histories.any(axis=1))
        names = [name for name in by if self.records(name)]
        keys = [*history_keys(self.histories[rows]), *(self.traits[name][rows] for name in names)]
        first, group = group_rows(keys, len(rows))
        unknown = np.full(len(first), np.nan)
        return replace(
            self,
            histories=self.histories[rows[first]],
            counts=np.bincount(group, self.counts[rows], len(first)).astype(float),
            traits={t: self.traits[t][rows[first]] if t in names else unknown for t in TRAITS},
        )

    def records(self, trait: str) -> bool:
        return not np.isnan(self.traits[trait]).all()

    def mean(self, trait: str, among: Array | None = None) -> float:
        """The mean of a trait over the carcasses in which it is known, or NaN."""
        known = (
            ~np.isnan(self.traits[trait])
            if among is None
            else among & ~np.isnan(self.traits[trait])
        )
        total = self.counts[known].sum()
        return float(self.counts[known] @ self.traits[trait][known] / total) if total else np.nan

    @property
    def handled(self) -> float:
        return float(self.counts.sum())

    @cached_property
    def seen(self) -> Array:
        return self.histories > 0

    @cached_property
    def first(self) -> Array:
        return np.asarray(self.seen.argmax(axis=1))

    @cached_property
    def last(self) -> Array:
        return np.asarray(self.seen.shape[1] - 1 - self.seen[:, ::-1].argmax(axis=1))

    @cached_property
    def recaptures(self) -> tuple[Array, Array, Array]:
        """For every sighting but a first: its row, the period last seen before, and its period."""
        rows, periods = np.nonzero(self.seen)
        again = np.flatnonzero(rows[1:] == rows[:-1])
        return rows[again], periods[again], periods[again + 1]

    @property
    def released_again(self) -> float:
        """Recaptures that were put back while there was still a survey to find them."""
        rows, _, found = self.recaptures
        back = (self.histories[rows, found] == RELEASED) & (found < len(self.schedule) - 1)
        return float(self.counts[rows] @ back)

    def with_two_tags(self, one_left: float) -> Self:
        """Every tagged carcass had two tags, and `one_left` of all recaptures had lost one."""
        rows, _, found = self.recaptures
        counts, times = self.counts[rows], self.schedule.times
        if not 0 <= one_left <= counts.sum() or not len(rows):
            raise EstimateError(
                "bad-input",
                f"The recaptures with one tag left must be from 0 to the {counts.sum():,.0f} "
                "recaptures in the histories.",
            )
        repeats = float(np.average(np.bincount(rows)[rows], weights=counts))
        checks = TagChecks.count(times[found] - times[self.first[rows]], counts, one_left, repeats)
        traits = {**self.traits, "second-tag": np.ones(len(self.counts))}
        return replace(self, traits=traits, tag_checks=checks)

    def fresh_finds(self) -> Array:
        """New fresh carcasses by period. Where condition is unknown, a tagged one counts as fresh."""
        tagged = self.histories[np.arange(len(self.counts)), self.first] == RELEASED
        fresh = np.where(np.isnan(self.traits["freshness"]), tagged, self.traits["freshness"])
        return np.bincount(self.first, self.counts * fresh, len(self.schedule))

    def to_dict(self) -> dict[str, Any]:
        return {
            "histories": [row.tobytes().decode() for row in self.histories + np.int8(ord("0"))],
            "counts": self.counts.tolist(),
            "traits": {t: plain_list(self.traits[t]) for t in TRAITS if self.records(t)},
            "schedule": self.schedule.to_dict(),
            "reaches": list(self.reaches),
            "notices": [
                {name: value for name, value in vars(notice).items() if value is not None}
                for notice in self.notices
            ],
            "share_cv": self.share_cv,
        } | ({"tag_checks": vars(self.tag_checks)} if self.tag_checks else {})

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        schedule = Schedule.from_dict(data["schedule"])
        rows = len(data["counts"])
        cells = np.frombuffer("".join(data["histories"]).encode(), dtype=np.int8) - np.int8(
            ord("0")
        )
        return cls(
            histories=cells.reshape(rows, len(schedule)),
            counts=np.array(data["counts"], dtype=float),
            traits={name: vector(name, data["traits"].get(name), rows) for name in TRAITS},
            schedule=schedule,
            reaches=tuple(data["reaches"]),
            notices=tuple(Notice(**notice) for notice in data["notices"]),
            share_cv=data["share_cv"],
            tag_checks=TagChecks.from_dict(data["tag_checks"]) if "tag_checks" in data else None,
        )


def history_matrix(histories: ArrayLike) -> Array:
    try:
        cells = np.asarray(histories)
    except ValueError:
        raise EstimateError("bad-input", "Every history must have one cell a period.") from None
    if cells.ndim != 2 or cells.shape[1] == 0:
        raise EstimateError(
            "bad-input", "Histories need one row a carcass and one column a period."
        )
    if not ((cells == 0) | (cells == RELEASED) | (cells == CHOPPED)).all():
        raise EstimateError("bad-input", "A history's cells must each be 0, 1 or 2.")
    return cells.astype(np.int8, copy=False)


def female_flags(sex: ArrayLike) -> Array:
    """Sex as 1 (female), 0 (male) or NaN, from labels such as F and M, or from those numbers."""
    labels, codes = np.unique(np.asarray(sex).astype(str), return_inverse=True)
    known = _SEXES | {"1": 1.0, "1.0": 1.0, "true": 1.0, "0": 0.0, "0.0": 0.0, "false": 0.0}
    words = [label.strip().lower() for label in labels]
    for label, word in zip(labels, words, strict=True):
        if word not in known and word not in _UNKNOWN:
            raise EstimateError("bad-input", f"Sex must be F, M or blank, not “{label}”.")
    return np.array([known.get(word, np.nan) for word in words])[codes]


def _amounts(name: str, values: ArrayLike | None, size: int, default: float) -> Array:
    amounts = vector(name, values, size, default)
    if not np.all(np.isfinite(amounts) & (amounts >= 0)):
        raise EstimateError("bad-input", f"The {name} must be zero or more.")
    return amounts


def _row_notices(
    cells: Array, traits: Mapping[str, Array], tags: Sequence[str] | None
) -> Iterable[Notice]:
    seen = cells > 0
    ever = seen.any(axis=1)
    chopped_before = np.logical_or.accumulate(cells == CHOPPED, axis=1)[:, :-1]

    def unknown(trait: str) -> Array:
        missing = np.isnan(traits[trait])
        return np.asarray(missing & ever & (not missing.all()))

    cases = [
        (~ever, "empty-history", "Left out, because the history is all zeros: {}.",
         "Check whether a sighting was lost."),
        ((chopped_before & seen[:, 1:]).any(axis=1), "seen-after-chop",
         "Seen again after a chop, and used as recorded: {}.",
         "Check the data sheets for a misread tag or a wrong chop."),
        (unknown("sex"), "unknown-sex",
         "Sex is unknown for {}. Each is split between the sexes in the observed proportion.",
         "Fill it in from the data sheets if you can."),
        (unknown("length"), "unknown-length",
         "Length is unknown for {}. Each takes the mean length of its sex.",
         "Fill it in from the data sheets if you can."),
    ]  # fmt: skip
    for found, code, message, remedy in cases:
        rows = np.flatnonzero(found).tolist()
        names = (
            [row + 1 for row in rows] if tags is None else [tags[row] for row in rows if tags[row]]
        )
        if names:
            text = message.format(listed("row" if tags is None else "tag", names))
            yield Notice(code, text, remedy, "note" if code.startswith("unknown") else "warning")
