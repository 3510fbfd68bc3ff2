"""A stream's figure for a year, from the cells that hold its parts."""

from typing import NamedTuple

from surveys.sheets.bookkeeping import Books, cell, check_written
from surveys.sheets.grandtab_words import ALONE, HATCHERY, IN_RIVER, TOTAL, says_no_figure
from surveys.sheets.grid import Row
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.values import whole

_fish = whole(0, 100_000_000)


# A stream, run and year, and then the extent if one is stated.
SourceKey = tuple[str, str, int] | tuple[str, str, int, str]


class Place(NamedTuple):
    """What a figure is of."""

    stream: str
    run: str
    year: int
    extent: str = ""  # blank where the table does not say

    @property
    def source_key(self) -> SourceKey:
        return self if self.extent else (self.stream, self.run, self.year)


class _Figure(NamedTuple):
    stream: str
    run: str
    year: int
    is_preliminary: bool
    total: int
    in_river: int | None
    hatchery: int | None


class PastFigure(_Figure):
    """It unpacks into seven names, as it always has. Its extent is an attribute beside them."""

    extent = ""

    @property
    def place(self) -> Place:
        return Place(self.stream, self.run, self.year, self.extent)


class FigureReader:
    """Gathers a table's problems, so that the user hears of them all at once."""

    def __init__(self, books: Books) -> None:
        self.books = books
        self.problems: list[Problem] = []
        self._dashes: set[int] = set()

    def count(self, row: Row, index: int) -> int | None:
        """None where there is no estimate, which is not zero."""
        text = cell(row, index)
        if says_no_figure(text):
            if text and not text.strip("-–—"):
                self._dashes.add(row.number)
            return None
        try:
            return _fish(check_written(text).strip("[]"))
        except ValueError as error:
            raise refusal("bad-value", str(error), row.number, self.books.name(index)) from None

    def figure(
        self, place: Place, parts: dict[str, int], is_preliminary: bool, row: int
    ) -> PastFigure:
        in_river, hatchery = parts.get(IN_RIVER, parts.get(ALONE)), parts.get(HATCHERY)
        added = (in_river or 0) + (hatchery or 0)
        total = parts.get(TOTAL, added)
        if len(parts) > 1 and total != added:
            message = (
                f"{place.stream} {place.run} {place.year}: the parts add to {added:,}, but the "
                f"total, which is used, is {total:,}."
            )
            self.books.warnings.append(Problem("parts-differ", message, row))
        stream, run, year, extent = place
        figure = PastFigure(stream, run, year, is_preliminary, total, in_river, hatchery)
        figure.extent = extent
        return figure

    def finish(self, figures: list[PastFigure]) -> list[PastFigure]:
        if self.problems or not figures:
            empty = Problem("empty-file", "The table has no figures.")
            raise InputError(*sorted(self.problems, key=lambda p: p.row or 0) or [empty])
        if self._dashes:
            message = f"A dash was read as no estimate, and not as zero: rows {some(sorted(self._dashes))}."
            self.books.warnings.append(Problem("blank-value", message))
        return figures
