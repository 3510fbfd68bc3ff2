"""Notice a sheet that is an earlier one again, with a whole column corrected, such as its date."""

from collections import Counter
from collections.abc import Hashable
from typing import Generic

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Item, Source, grouped
from surveys.intake.plan.pairing import Pairing
from surveys.intake.plan.shifts import Shift
from surveys.intake.plan.weights import A_LONG_RUN, LARGE_COUNT, MANY_ROWS, WORTH_ASKING

_FEW_DAYS = 4


class ShiftedColumns(Generic[R]):
    """Compares each source's unclaimed records with the sheet's, one column at a time."""

    def __init__(self, pairing: Pairing[R]) -> None:
        self.pairing, self.comparison = pairing, pairing.comparison
        self.news = sorted(pairing.left(self.comparison.new), key=self._in_date_order)
        name = self.comparison.identity.name
        renamed = [(name,)] if name in self.comparison.content_columns else []
        self.columns = [*self.comparison.survey_columns, *renamed]
        self._groups: dict[tuple[str, ...], dict[Hashable, list[Item[R]]]] = {}

    def find(self, source: Source[R], is_related: bool) -> Shift[R] | None:
        """`is_related` says that other rows of the source are in the sheet as they stand."""
        olds = sorted(self.pairing.unclaimed(source), key=self._in_date_order)
        if not olds or not self.news:
            return None
        days = grouped(olds, self.comparison.day_of).values()
        parts = [olds] if 2 * len(olds) <= 3 * len(self.news) else []
        parts += [day for day in days if len(olds) > len(day) == len(self.news) > 1]
        shifts = (
            self._shift(source, part, columns, is_related and part is olds, part is olds)
            for part in parts
            for columns in (*self.columns, *self._with_a_name_filled_in(olds))
        )
        return min(filter(None, shifts), key=lambda shift: shift.is_slight, default=None)

    def _with_a_name_filled_in(self, olds: list[Item[R]]) -> list[tuple[str, ...]]:
        """A sheet that gains its observer may have another column corrected too, such as the method."""
        identity = self.comparison.identity
        if not (identity.who and identity.one_a_survey):
            return []
        at = identity.survey.index(identity.who)
        if any(old.place[at] for old in olds) or not self.news[0].place[at]:
            return []
        return [(name, identity.who) for name in identity.survey[len(identity.when) : at]]

    def _in_date_order(self, item: Item[R]) -> str:
        return str(self.comparison.day_of(item)).zfill(3)

    def _sheet_without(self, columns: tuple[str, ...]) -> dict[Hashable, list[Item[R]]]:
        if columns not in self._groups:
            apart_from = self.comparison.apart_from
            self._groups[columns] = grouped(self.news, lambda item: apart_from(item, columns))
        return self._groups[columns]

    def _shift(
        self,
        source: Source[R],
        olds: list[Item[R]],
        columns: tuple[str, ...],
        is_related: bool,
        is_whole: bool,
    ) -> Shift[R] | None:
        comparison, sheet = self.comparison, self._sheet_without(columns)
        used: Counter[Hashable] = Counter()
        pairs = []
        for old in olds:
            rows = sheet.get(key := comparison.apart_from(old, columns), [])
            if used[key] < len(rows) and _is_changed(old, rows[used[key]]):
                pairs.append((old, rows[used[key]]))
                used[key] += 1
        weights = self._weights(pairs, columns, is_related)
        if not any(weights) or (is_related and self._only_rolls_on(pairs, columns)):
            return None
        is_all = len(pairs) == len(olds) and (is_related or len(pairs) == len(self.news))
        if is_all and (is_whole or sum(weights) >= 2 * LARGE_COUNT - 2):
            is_slight = not is_related and self._is_slight(source, pairs, weights, columns)
        elif self._is_most(olds, pairs, weights, columns):
            is_slight = False
        else:
            return None
        if not is_related and self._is_another_site(source, *pairs[0], columns):
            is_slight = sum(weights) < A_LONG_RUN
        gap = self._gap(*pairs[0])
        return Shift(columns, olds, pairs[0][1], is_slight, gap is None or 0 < abs(gap) < _FEW_DAYS)

    def _is_another_site(
        self, source: Source[R], old: Item[R], new: Item[R], columns: tuple[str, ...]
    ) -> bool:
        """Whether both name their ladder or device, and nothing says that one name mends the other."""
        identity = self.comparison.identity
        if columns != (identity.site,):
            return False
        at = identity.survey.index(identity.site)
        if not (old.place[at] and new.place[at]):
            return False
        is_known = any(item.place[at] == new.place[at] for item in self.comparison.old)
        return is_known or not (source.has_same_name or _is_respelt(old.place[at], new.place[at]))

    def _gap(self, old: Item[R], new: Item[R]) -> int | None:
        """Days from one record to the other, counting a period as a week."""
        first, second = self.comparison.day_of(old), self.comparison.day_of(new)
        if first is None or second is None:
            return None
        return int((second - first) * 7 if isinstance(first, int) else (second - first).days)

    def _weights(
        self, pairs: list[tuple[Item[R], Item[R]]], columns: tuple[str, ...], is_related: bool
    ) -> list[int]:
        """Readings such as flows count nothing, and show a shift only by their pattern over the days."""
        comparison = self.comparison
        if columns == (comparison.identity.name,) and self._are_all_alike(pairs):
            return [0] * len(pairs)  # only the tags tell these rows apart, and the tags differ
        if not pairs or comparison.kind.amount_of(pairs[0][0].record) is not None:
            return [comparison.weight(old) for old, _ in pairs]
        has_pattern = len({comparison.content(old) for old, _ in pairs}) > 1
        gaps = {self._gap(*pair) for pair in pairs}
        moved_days = columns == comparison.identity.when and has_pattern and len(gaps) == 1
        return [2 if is_related or moved_days else 0] * len(pairs)

    def _are_all_alike(self, pairs: list[tuple[Item[R], Item[R]]]) -> bool:
        columns = (self.comparison.identity.name,)
        rows = {self.comparison.apart_from(old, columns) for old, _ in pairs}
        return len(pairs) > len(rows) == 1 and self.comparison.weight(pairs[0][0]) < 2

    def _is_most(
        self,
        olds: list[Item[R]],
        pairs: list[tuple[Item[R], Item[R]]],
        weights: list[int],
        columns: tuple[str, ...],
    ) -> bool:
        """Whether most rows moved together, in a sheet that has other changes too."""
        moves: Counter[int | None] = Counter()
        for (old, new), weight in zip(pairs, weights, strict=True):
            # Any week has rows of one fish or redd with nothing measured, as the last had.
            if not old.name and weight < 2 and abs(self._gap(old, new) or 0) > _FEW_DAYS:
                continue
            # Most of last week's tags may truly be seen again.
            if not old.name or self.comparison.kind.is_named_once(old.record):
                moves[self._gap(old, new)] += weight
        together = max(moves.values(), default=0)
        whole = max(sum(map(self.comparison.weight, olds)), sum(weights) * len(olds) / len(pairs))
        least = MANY_ROWS if columns == (self.comparison.identity.who,) else 2 * LARGE_COUNT
        return together >= least and 3 * together >= 2 * whole

    def _is_slight(
        self,
        source: Source[R],
        pairs: list[tuple[Item[R], Item[R]]],
        weights: list[int],
        columns: tuple[str, ...],
    ) -> bool:
        identity = self.comparison.identity
        if columns == (identity.who,) and not source.has_same_name:
            return sum(weights) < MANY_ROWS  # observers repeat each other's counts on purpose
        if sum(map(bool, weights)) > 1:
            return not source.has_same_name and sum(weights) < WORTH_ASKING
        is_next_week = abs(self._gap(*pairs[0]) or 0) >= 7
        return sum(weights) < WORTH_ASKING or (columns == identity.when and is_next_week)

    def _only_rolls_on(
        self, pairs: list[tuple[Item[R], Item[R]]], columns: tuple[str, ...]
    ) -> bool:
        """A file of the latest days drops its first ones as it gains new ones."""
        day_of = self.comparison.day_of
        return (
            columns == self.comparison.identity.when
            and len({day_of(old) for old, _ in pairs}) > 1
            and not any(self.comparison.covers(old) for old, _ in pairs)
            and all(day_of(old) and day_of(new) and day_of(old) < day_of(new) for old, new in pairs)
        )


def _is_respelt(first: str, second: str) -> bool:
    """“North” may become “North ladder”, and “Nroth” “North”. “Ladder 1” is not “Ladder 2”."""
    first_letters, second_letters = (Counter(filter(str.isalnum, n)) for n in (first, second))
    return first_letters <= second_letters or second_letters <= first_letters


def _is_changed(old: Item[R], new: Item[R]) -> bool:
    return old.survey != new.survey or old.name != new.name
