"""The rows that are paired so far, one to one, and those that still wait."""

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, NamedTuple

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Comparison, Item, Source, agree, grouped
from surveys.intake.plan.types import Doubt, Matches
from surveys.sheets.digests import FIRST_COLUMNS

_MOST_TRIED = 200  # candidates for one row, which keeps the work linear


class Pair(NamedTuple, Generic[R]):
    old: Item[R]
    new: Item[R]


class Pairing(Generic[R]):
    def __init__(self, comparison: Comparison[R]) -> None:
        self.comparison, self.kind = comparison, comparison.kind
        self.waiting = dict.fromkeys([*comparison.new, *comparison.old])
        self.matches: Matches[R] = Matches()
        self.goes_by_ids = False  # whether the sheet has record IDs, as exports and outboxes do
        self.overwriting: list[Pair[R]] = []  # settled, and at odds in their own values alone
        self._by_survey = grouped(comparison.new, lambda item: item.survey)

    def left(self, items: Iterable[Item[R]]) -> list[Item[R]]:
        return list(filter(self.waiting.__contains__, items))

    def unclaimed(self, source: Source[R]) -> list[Item[R]]:
        """The source's records that are still stored, and that no row has been paired with."""
        return [item for item in self.left(source.items) if not item.is_removed]

    def new_in(self, surveys: Iterable[Hashable]) -> list[Item[R]]:
        """The sheet's rows that still wait in these surveys."""
        return self.left(item for survey in surveys for item in self._by_survey.get(survey, ()))  # type: ignore[call-overload]

    def pair(
        self,
        olds: Iterable[Item[R]],
        news: Iterable[Item[R]],
        key: Callable[[Item[R]], Hashable],
        allowed: Callable[[Item[R], Item[R]], bool] = agree,
    ) -> list[Pair[R]]:
        """Take waiting records whose keys are equal, and not None, in the order of their rows."""
        own = self.comparison.own
        if not own.names:
            return self._pair(olds, news, key, allowed)

        def with_own(item: Item[R]) -> Hashable:
            return None if (found := key(item)) is None else (found, own.given(item.record.own))

        def is_no_clash(old: Item[R], new: Item[R]) -> bool:
            return not old.record.own.at_odds_with(new.record.own) and allowed(old, new)

        # Records that are otherwise alike are told apart by their own values, where they can be.
        olds, news = list(olds), list(news)
        same = self._pair(olds, news, with_own, allowed)
        filled = self._pair((old for old in olds if old.record.own), news, key, is_no_clash)
        return same + filled + self._pair(olds, news, key, allowed)

    def _pair(
        self,
        olds: Iterable[Item[R]],
        news: Iterable[Item[R]],
        key: Callable[[Item[R]], Hashable],
        allowed: Callable[[Item[R], Item[R]], bool],
    ) -> list[Pair[R]]:
        queues = grouped(reversed(self.left(olds)), key)
        queues.pop(None, None)
        pairs = []
        for new in self.left(news) if queues else ():
            queue = queues.get(key(new), ())
            for index in range(len(queue) - 1, max(len(queue) - _MOST_TRIED, -1), -1):
                if allowed(queue[index], new):
                    pairs.append(Pair(queue.pop(index), new))  # type: ignore[union-attr]
                    self.take(pairs[-1])
                    break
        return pairs

    def take(self, items: Iterable[Item[R]]) -> None:
        for item in items:
            del self.waiting[item]

    def put_back(self, items: Iterable[Item[R]]) -> None:
        self.waiting.update(dict.fromkeys(items))

    def differs(self, pair: Pair[R]) -> bool:
        return self._corrected(pair) is not None

    def overwrites(self, pair: Pair[R]) -> bool:
        """Whether the row would change one of the record's own values."""
        old, new = pair
        return not old.is_outdated and self.comparison.own.overwrites(old.record, new.record)

    def settle(self, pairs: Iterable[Pair[R]]) -> None:
        """Enter each pair as unchanged, or as a correction."""
        matches = self.matches
        for pair in pairs:
            old, new = pair
            self.builds_on(old)
            if old.is_removed:
                matches.withdrawn.append(new.record)
            elif (corrected := self._corrected(pair)) is not None:
                matches.changed.append((old.record, corrected))
                matches.digests[corrected] = new.digests[0]
                corrected.own = self.comparison.own.after(old.record, new.record)
            elif self.comparison.own.names:
                self.settle_own_values(pair)
            else:
                matches.unchanged.append(new.record)
                if old.is_outdated:
                    matches.outdated.append(new.record)

    def settle_own_values(self, pair: Pair[R]) -> None:
        """Enter a pair whose standard columns change nothing. The record keeps its digest."""
        matches, columns = self.matches, self.comparison.own
        old, new = pair.old.record, pair.new.record
        # A row that a later sheet has corrected only fills blanks.
        kept = [*columns.outdated(old, new), *(old.own.values if pair.old.is_outdated else ())]
        if kept or pair.old.is_outdated:
            matches.outdated.append(new)
        if (own := columns.after(old, new, leaving=kept)) == old.own:
            matches.unchanged.append(new)
            return
        restated = self.kind.restated(old, new)
        restated.own = own
        matches.changed.append((old, restated))
        matches.digests[restated] = self.kind.origin_of(old).digest
        if self.overwrites(pair):
            self.overwriting.append(pair)

    def builds_on(self, old: Item[R]) -> None:
        """Undoing any upload that made a record what it is would undo part of this sheet too."""
        if old.source and old.source.upload:
            uploads, past = self.matches.uploads, self.comparison.past
            if old.source.upload not in uploads:
                uploads |= {old.source.upload, *past.thinned_by.get(old.source.upload, ())}
            if old.record.uuid in past.corrected_by:
                uploads.update(past.corrected_by[old.record.uuid])

    def doubt(self, old: Item[R], new: Item[R] | None) -> Doubt[R]:
        return Doubt(
            old.source.upload if old.source else None, old.record, new.record if new else None
        )

    def _corrected(self, pair: Pair[R]) -> R | None:
        """The stored record with the sheet's values, if that changes it."""
        old, new = pair
        kind, stated = self.kind, self.comparison.terms.stated
        if old.is_removed:
            return None
        if old.twin and old.twin.digests == new.digests:
            if old.is_outdated or kind.origin_of(old.record).digest == new.digests[0]:
                return None
            # The record arrived before some of the sheet's columns were read. Only those are new.
            stated = stated.difference(FIRST_COLUMNS[kind.kind])
        given = {name: v for name, v in kind.values_of(new.record).items() if name in stated}
        for name, was, now in zip(kind.identity.survey, old.place, new.place, strict=True):
            if now is None or (now == was and not old.twin):
                given.pop(name, None)  # a blank is no other reach, and nor is another spelling
        if old.source and old.source.upload is None:  # a blank never erases what a crew entered
            given = {name: value for name, value in given.items() if value not in ("", None)}
        corrected = kind.corrected(old.record, new.record, given)
        return None if kind.values_of(corrected) == kind.values_of(old.record) else corrected
