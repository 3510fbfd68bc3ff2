"""Whether a row's figures are the sum or the mean of some other rows."""

from bisect import bisect
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from surveys.sheets.grid import Row
from surveys.sheets.values import number


@lru_cache(maxsize=4096)
def _number(text: str) -> float | None:
    try:
        return number(text)
    except ValueError:
        return None


def number_in(text: str) -> float | None:
    return _number(text) if text and text[-1].isdigit() and len(text) < 20 else None


class Figures(NamedTuple):
    """What one column of some rows comes to."""

    total: float
    filled: int  # rows that have a number
    rows: int

    @classmethod
    def of(cls, rows: Sequence[Row], index: int) -> "Figures":
        found = [value for _, cells in rows if (value := number_in(cells[index])) is not None]
        return cls(sum(found), len(found), len(rows))

    @property
    def handled(self) -> float:
        """The total, where a row with no count is one fish."""
        return self.total + self.rows - self.filled

    @property
    def mean(self) -> float:
        return self.total / max(self.filled, 1)

    def gives(self, text: str, is_mean: bool) -> bool:
        """Whether a spreadsheet could show one of these figures as this text."""
        stated = number_in(text) or 0
        rounding = 0.5001 * 10 ** -len(text.partition(".")[2])
        figures = [self.mean] if is_mean else [self.total, self.handled, self.rows]
        return any(abs(stated - figure) <= rounding for figure in figures)


class Summable:
    """A sheet's records, and the sets of them that a total row could stand for."""

    def __init__(self, records: list[Row], totals: Collection[int]) -> None:
        self.records = records
        self._numbers = [row.number for row in records]
        self._totals = sorted(totals)
        self._groups: dict[tuple[int, ...], dict[tuple[str, ...], list[Row]]] = {}
        self._figures: dict[tuple[int, int], tuple[Sequence[Row], Figures]] = {}

    def figures(self, rows: Sequence[Row], index: int) -> Figures:
        """Many totals may be tried against one large set, so its figures are kept."""
        if (key := (id(rows), index)) not in self._figures:
            self._figures[key] = rows, Figures.of(rows, index)
        return self._figures[key][1]

    def block_above(self, total: Row) -> list[Row]:
        at = bisect(self._totals, total.number - 1)
        start = bisect(self._numbers, self._totals[at - 1]) if at else 0
        return self.records[start : bisect(self._numbers, total.number)]

    def block_below(self, total: Row) -> list[Row]:
        at = bisect(self._totals, total.number)
        end = bisect(self._numbers, self._totals[at]) if at < len(self._totals) else None
        return self.records[bisect(self._numbers, total.number) : end]

    def having(self, indexes: tuple[int, ...], texts: tuple[str, ...]) -> list[Row]:
        if indexes not in self._groups:
            self._groups[indexes] = _grouped(self.records, indexes)
        return self._groups[indexes].get(tuple(text.casefold() for text in texts), [])

    def agreeing(self, total: Row, indexes: Collection[int]) -> Iterator[list[Row]]:
        """Rows that have what the total row has in these columns: nearby, and then anywhere."""
        given = tuple(index for index in sorted(indexes) if total.cells[index])
        for block in (self.block_above(total), self.block_below(total)):
            yield [row for row in block if all(row.cells[i] in ("", total.cells[i]) for i in given)]
        yield self.having(given, tuple(total.cells[index] for index in given))

    def any_set(self, total: Row, indexes: Collection[int], label: str) -> Iterator[list[Row]]:
        """Every set that a row could stand for, once its label has shown it to be a total."""
        above = self.block_above(total)
        yield above
        yield from self.agreeing(total, indexes)
        yield self.records
        yield self.block_below(total)
        for index in indexes:
            for named in _phrases(label):
                yield self.having((index,), (named,))
            last = [row for row in above if row.cells[index] == above[-1].cells[index]]
            if len(last) > 1:  # a total that only repeats the last row shows a running count
                yield last
        yield from self._since_an_earlier_total(total)

    def _since_an_earlier_total(self, total: Row) -> Iterator[list[Row]]:
        """A month's total follows several weeks' own. A running total goes back to the top."""
        end, at = bisect(self._numbers, total.number), bisect(self._totals, total.number - 1)
        for earlier in self._totals[max(at - 40, 0) : at]:
            yield self.records[bisect(self._numbers, earlier) : end]
        if len(self._totals) * end < 10**7:  # or else checking would take longer than importing
            yield self.records[:end]


def _grouped(rows: list[Row], indexes: tuple[int, ...]) -> dict[tuple[str, ...], list[Row]]:
    """By their texts in these columns, whatever the letter case."""
    if not indexes:
        return {(): rows}
    columns = ([row.cells[index].casefold() for row in rows] for index in indexes)
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row, texts in zip(rows, zip(*columns, strict=True), strict=True):
        groups.setdefault(texts, []).append(row)
    return groups


def _phrases(label: str) -> set[str]:
    """The parts of “Total Alder Riffle” that could be a reach or a week."""
    words = label.replace(":", " ").split()[:8]
    return {" ".join(words[a:b]) for a in range(len(words)) for b in range(a + 1, len(words) + 1)}
