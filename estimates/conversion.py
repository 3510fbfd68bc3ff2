"""From capture histories and tables to the arrays that the methods take. It needs no database."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import Notice
from estimates.methods.schedule import Schedule
from estimates.methods.table import RecoveryTable
from estimates.second_tags import with_tag_checks
from surveys.sheets.entries import Traits
from surveys.sheets.histories import Histories
from surveys.sheets.matrix import TableRow
from surveys.sheets.problems import Problem

_YES_OR_NO = {
    "F": 1,
    "M": 0,
    "fresh": 1,
    "decayed": 0,
    "skeleton": 0,
    "yes": 1,
    "no": 0,
    "adult": 1,
    "grilse": 0,
}
_NAMES = ("sex", "length", "freshness", "ad-clip", "otolith", "adult", "second-tag")
_NOTES = {"ignored-columns", "assumed-unit", "assumed-encoding", "gauged-flow"}


def from_histories(found: Histories) -> Carcasses:
    kinds: dict[Traits, int] = {}
    index = np.array([kinds.setdefault(traits, len(kinds)) for traits in found.traits], dtype=int)
    table = np.array([_numbers(traits, found.cutoffs) for traits in kinds], dtype=float).reshape(
        -1, len(_NAMES)
    )
    traits: dict[str, Any] = {name: table[index, column] for column, name in enumerate(_NAMES)}
    for name in ("otolith", "second-tag"):
        if not traits[name].any():
            del traits[name]
    if not np.isnan(traits["freshness"]).all():
        # An untagged chop that was not measured was too far gone to be fresh.
        unmeasured = (
            np.isnan(traits["length"])
            & np.array([not tag for tag in found.tags])
            & (found.cells != 1).all(axis=1)
        )
        traits["freshness"][unmeasured & np.isnan(traits["freshness"])] = 0
    reaches = sorted(set(found.reaches or ()) - {""})
    if reaches:
        positions = {code: position for position, code in enumerate(reaches)}
        traits["reach"] = [positions.get(code, np.nan) for code in found.reaches or ()]
    by_period: dict[str, Any] = {
        name: getattr(found, name)
        for name in ("numbers", "intervals", "sampling", "days", "flow", "clarity")
    }
    data = Carcasses.build(
        found.cells,
        chops=found.chops,
        counts=found.counts,
        traits=traits,
        tags=found.tags,
        schedule=Schedule.build(found.periods, **by_period),
        reaches=reaches,
        notices=_notices(found.warnings),
    )
    return with_tag_checks(data, found) if "second-tag" in traits else data


def is_adult(traits: Traits, cutoffs: dict[tuple[str, str], float]) -> bool | None:
    """By length where it decides, and otherwise as the crew judged."""
    length = traits.fork_length_mm
    sexes = [traits.sex] if traits.sex else ["F", "M"]
    limits = [cutoffs.get((sex, traits.ad_clip), cutoffs.get((sex, ""))) for sex in sexes]
    verdicts = {length >= limit if length and limit else None for limit in limits}
    if len(verdicts) == 1 and None not in verdicts:
        return verdicts.pop()
    return traits.size == "adult" if traits.size else None


def _numbers(traits: Traits, cutoffs: dict[tuple[str, str], float]) -> list[float | None]:
    code = _YES_OR_NO.get
    return [
        code(traits.sex),
        traits.fork_length_mm,
        code(traits.condition),
        code(traits.ad_clip),
        bool(traits.otolith_sample),
        is_adult(traits, cutoffs),
        bool(traits.second_tag),
    ]


def from_table(rows: list[TableRow], warnings: Iterable[Problem] = ()) -> RecoveryTable:
    recoveries = np.zeros((len(rows), len(rows)))
    for index, row in enumerate(rows):
        recoveries[:index, index] = row["recovered"]
    numbers = [row["period"] for row in rows]
    table = RecoveryTable.build(
        np.array([row["examined"] for row in rows], dtype=float),
        [row["marked"] for row in rows],
        recoveries,
        Schedule.build(len(rows), numbers=numbers, intervals=np.diff(numbers)),
    )
    return replace(table, notices=(*_notices(warnings), *table.notices))


def _notices(warnings: Iterable[Problem]) -> list[Notice]:
    return [
        Notice(p.code, str(p), level="note" if p.code in _NOTES else "warning") for p in warnings
    ]
