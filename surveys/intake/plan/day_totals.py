"""A day's total and that day's timed rows count the same fish, whichever of them came first."""

from collections import Counter
from collections.abc import Iterator
from typing import Generic

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Item, grouped
from surveys.intake.plan.verdicts import FURTHER_WORK, OVERRULING, Standing, Verdicts


class DayTotals(Generic[R]):
    """Looks at the rows that no other pass has claimed."""

    def __init__(self, verdicts: Verdicts[R]) -> None:
        self.verdicts, self.pairing = verdicts, verdicts.pairing
        self.comparison, self.kind = verdicts.comparison, verdicts.comparison.kind

    def settle(self) -> None:
        if not self.kind.timed_by:
            return
        for olds, news in self._days_in_both_forms():
            if self._is_checked_total(olds, news):
                self._leave_out(olds, news)
            else:
                self._replace_or_ask(olds, news)

    def _days_in_both_forms(self) -> Iterator[tuple[list[Item[R]], list[Item[R]]]]:
        """Stored rows of one form, with the sheet's rows of the other that may be the same fish."""
        news = grouped(self._with_fish(self.comparison.new), self._day_and_form)
        if not news:
            return
        stored = [old for old in self._with_fish(self.comparison.old) if self._is_open(old)]
        for (survey, is_timed), rows in grouped(stored, self._day_and_form).items():
            others = self._of_the_species_of(rows, news.get((survey, not is_timed), []))
            if others:
                yield self._of_the_species_of(others, rows), others

    def _with_fish(self, items: list[Item[R]]) -> list[Item[R]]:
        return [item for item in self.pairing.left(items) if self.kind.amount_of(item.record)]

    def _is_open(self, old: Item[R]) -> bool:
        """Someone may have said that the sheet is further work."""
        return not old.is_removed and self._standing_of(old) not in FURTHER_WORK

    def _standing_of(self, old: Item[R]) -> Standing:
        assert old.source is not None
        return self.verdicts.standings[old.source]

    def _day_and_form(self, item: Item[R]) -> tuple[tuple[object, ...], bool]:
        return item.survey, self._is_timed(item)

    def _is_timed(self, item: Item[R]) -> bool:
        return self.kind.values_of(item.record)[self.kind.timed_by] is not None

    def _of_the_species_of(self, others: list[Item[R]], items: list[Item[R]]) -> list[Item[R]]:
        """A row that names no species could be of any."""
        species = self._net(others).keys()
        return [
            item
            for item in items
            if "" in species or self.kind.net_of(item.record).species in ("", *species)
        ]

    def _net(self, items: list[Item[R]]) -> Counter[str]:
        net: Counter[str] = Counter()
        for species, fish in (self.kind.net_of(item.record) for item in items):
            net[species] += fish  # type: ignore[assignment]
        return net

    def _is_checked_total(self, olds: list[Item[R]], news: list[Item[R]]) -> bool:
        """A stored total is never dropped unasked, so only the sheet's can be."""
        if self._is_timed(news[0]) or Standing.REPLACED_WHOLE in map(self._standing_of, olds):
            return False
        stored, given = self._net(olds), self._net(news)
        return stored.total() == given.total() if "" in {*stored, *given} else stored == given

    def _leave_out(self, olds: list[Item[R]], news: list[Item[R]]) -> None:
        self.pairing.take([*olds, *news])
        self.pairing.matches.day_totals += [new.record for new in news]
        for old in olds:
            self.pairing.builds_on(old)

    def _replace_or_ask(self, olds: list[Item[R]], news: list[Item[R]]) -> None:
        for old in olds:
            assert old.source is not None
            if self._standing_of(old) in OVERRULING:
                self.pairing.take([old])
                self.pairing.matches.removed.append(old.record)
            else:
                self.verdicts.doubt(old.source, old, news[0])
