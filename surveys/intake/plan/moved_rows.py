"""Notice a few stored rows that have moved, in a sheet that is otherwise new or unchanged."""

from collections import Counter
from collections.abc import Hashable, Iterator
from datetime import date
from functools import cached_property
from typing import Generic

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Item, Source, grouped
from surveys.intake.plan.pairing import Pairing
from surveys.intake.plan.shifts import Shift
from surveys.intake.plan.weights import WORTH_ASKING

_NEAR_DAYS = (1, -1, 2, -2, 3, -3, 4, -4, 5, -5)


class MovedRows(Generic[R]):
    def __init__(self, pairing: Pairing[R]) -> None:
        self.pairing, self.comparison = pairing, pairing.comparison
        self.when = self.comparison.identity.when
        self._given: dict[int, Counter[Hashable]] = {}

    def find(self, source: Source[R], is_related: bool) -> Shift[R] | None:
        """`is_related` says that other rows of the source are in the sheet as they stand."""
        olds = self.pairing.unclaimed(source)
        strays = [old for old in olds if old.survey not in self.comparison.surveys]
        moved_day = next(self._moved_days(source, olds, is_related), None)
        return moved_day or self._merged(source, strays)

    @cached_property
    def _new_by_day(self) -> dict[int, list[Item[R]]]:
        return grouped(self.pairing.left(self.comparison.new), self._day_number)

    def _day_number(self, item: Item[R]) -> int:
        """0 if it has no date."""
        day = self.comparison.day_of(item)
        return day.toordinal() if isinstance(day, date) else 0

    def _rows(self, items: list[Item[R]]) -> Counter[Hashable]:
        return Counter(self.comparison.apart_from(item, self.when) for item in items)

    def _rows_given_on(self, day: int) -> Counter[Hashable]:
        if day not in self._given:
            self._given[day] = self._rows(self._new_by_day[day])
        return self._given[day]

    def _moved_days(
        self, source: Source[R], olds: list[Item[R]], is_related: bool
    ) -> Iterator[Shift[R]]:
        """A stored day that the sheet lacks, whose rows it has as new ones on a day nearby."""
        for day, rows in grouped(olds, self._day_number).items():
            near = [day + gap for gap in _NEAR_DAYS if day and day + gap in self._new_by_day]
            if not near or any(old.survey in self.comparison.surveys for old in rows):
                continue
            stored = self._rows(rows)
            for other in near:
                moved = self._moved_to(other, source, rows, stored)
                is_moved = bool(moved) and self._is_telling(source, moved, other, is_related)
                if is_moved or self._may_be_a_share(rows, self._new_by_day[other]):
                    yield Shift(self.when, rows, self._new_by_day[other][0])

    def _moved_to(
        self, day: int, source: Source[R], rows: list[Item[R]], stored: Counter[Hashable]
    ) -> list[Item[R]]:
        """The rows that the sheet has on that day, if it has them all, or most under the same name."""
        given = self._rows_given_on(day)
        alike = {row for row, times in stored.items() if given[row] == times}
        is_most = source.has_same_name and 3 * len(alike) >= 2 * len(stored)
        if len(alike) < len(stored) and not is_most:
            return []
        return [old for old in rows if self.comparison.apart_from(old, self.when) in alike]

    def _may_be_a_share(self, olds: list[Item[R]], news: list[Item[R]]) -> bool:
        """One crew's share of a joint total is not stored apart, so its place is all that can match."""
        comparison, rest = self.comparison, slice(len(self.when), None)
        if not comparison.identity.one_a_survey:
            return False
        joint = {old.place[rest] for old in olds if comparison.is_joint_total(old)}
        return not joint.isdisjoint(new.place[rest] for new in news)

    def _is_telling(
        self, source: Source[R], rows: list[Item[R]], moved_to: int, is_related: bool
    ) -> bool:
        comparison = self.comparison
        weights = {comparison.apart_from(row, self.when): comparison.weight(row) for row in rows}
        if not is_related:
            return sum(map(bool, weights.values())) > 1 and sum(weights.values()) >= WORTH_ASKING
        # A file of the latest days drops its first ones as it gains new ones.
        rolls_on = not comparison.covers(rows[0]) and moved_to > max(
            map(self._day_number, source.items)
        )
        return any(weights.values()) and not rolls_on

    def _merged(self, source: Source[R], strays: list[Item[R]]) -> Shift[R] | None:
        """Where a survey has one total, a row that was put in its right place adds to that total."""
        if not self.comparison.identity.one_a_survey:
            return None
        own = {old.survey for old in source.items}
        moves = [
            Shift(columns, [stray], new)
            for stray in strays
            for new in self._grown_by.get(self._amount(stray), ())
            if len(columns := self._differences(stray, new)) == 1
            and (new.survey in own or self._is_next_door(stray, new, columns))
        ]
        if not moves:
            return None
        return moves[0]._replace(olds=list(dict.fromkeys(move.olds[0] for move in moves)))

    @cached_property
    def _grown_by(self) -> dict[float, list[Item[R]]]:
        """The sheet's rows that are larger than their stored totals, by how much."""
        stored: dict[Hashable, float] = {}
        for old in self.comparison.old:
            if not old.is_removed:
                stored[old.survey] = stored.get(old.survey, 0) + self._amount(old)
        news = self.pairing.new_in(stored)
        gains = grouped(news, lambda new: self._amount(new) - stored[new.survey])
        return {gain: rows for gain, rows in gains.items() if gain > 0}

    def _amount(self, item: Item[R]) -> float:
        return self.comparison.kind.amount_of(item.record) or 0

    def _differences(self, old: Item[R], new: Item[R]) -> tuple[str, ...]:
        places = zip(self.comparison.identity.survey, old.place, new.place, strict=True)
        return tuple(name for name, was, now in places if was != now)

    def _is_next_door(self, old: Item[R], new: Item[R], columns: tuple[str, ...]) -> bool:
        """A row joins another upload's total only from a day nearby, or from another reach."""
        if columns == self.when:
            return self._day_number(new) - self._day_number(old) in _NEAR_DAYS
        return columns != (self.comparison.identity.who,)
