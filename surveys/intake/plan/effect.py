"""The season's total before and after a plan, by period and reach."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from surveys.intake.kind import R, Spot
from surveys.intake.plan.types import Matches, Plan
from surveys.sheets.dates import in_words

_MOST_DAYS = 40  # beyond this many lines, days are gathered into months


class Line(NamedTuple):
    when: str
    where: str
    before: float
    after: float


@dataclass(frozen=True)
class Effect:
    label: str
    before: float
    after: float
    lines: list[Line]  # where the total changes


def total_after(plan: Plan[R], matches: Matches[R]) -> float:
    return sum(_by_spot(plan, _records_after(plan.stored, matches)).values())


def effect_of(plan: Plan[R]) -> Effect:
    before = _by_spot(plan, plan.stored)
    is_same = not (plan.added or plan.changed or plan.removed)
    after = before if is_same else _by_spot(plan, _records_after(plan.stored, plan.matches))
    changed = [spot for spot in {*before, *after} if before.get(spot) != after.get(spot)]
    by_month = len(changed) > _MOST_DAYS
    groups: dict[Hashable, list[Spot]] = {_line_of(spot, by_month): [] for spot in changed}
    for spot in sorted({*before, *after}, key=_in_order):
        groups.get(_line_of(spot, by_month), []).append(spot)
    lines = [
        Line(
            _when(spots),
            spots[0].where,
            round(sum(before[spot] for spot in spots), 2),
            round(sum(after[spot] for spot in spots), 2),
        )
        for spots in sorted(groups.values(), key=lambda spots: _in_order(spots[0]))
    ]
    total_before, total_now = (round(sum(side.values()), 2) for side in (before, after))
    return Effect(plan.kind.total_label, total_before, total_now, lines)


def _records_after(stored: list[R], matches: Matches[R]) -> list[R]:
    outgoing = {*matches.removed, *(old for old, _ in matches.changed)}
    kept = [record for record in stored if record not in outgoing]
    return [*kept, *(new for _, new in matches.changed), *matches.added]


def _by_spot(plan: Plan[R], records: list[R]) -> Counter[Spot]:
    totals: Counter[Spot] = Counter()
    for spot, amount in plan.kind.counted(records, plan.season):
        totals[spot] += amount  # type: ignore[assignment]
    return totals


def _line_of(spot: Spot, by_month: bool) -> Hashable:
    if spot.period is not None or spot.day is None:
        return spot.period, spot.where
    return spot.day.replace(day=1) if by_month else spot.day, spot.where


def _in_order(spot: Spot) -> tuple[int, date, str]:
    return spot.period or 0, spot.day or date.min, spot.where


def _when(spots: list[Spot]) -> str:
    days = [spot.day for spot in spots if spot.day]
    dates = " to ".join(dict.fromkeys(map(in_words, days[:1] + days[-1:])))
    period = "" if spots[0].period is None else f"Period {spots[0].period}"
    return ", ".join(filter(None, (period, dates)))
