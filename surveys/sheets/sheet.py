"""A file read against a Layout: find its header, match its columns, and parse its cells."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from surveys.sheets.columns import Layout, Reading, UnknownCodeError, header_key
from surveys.sheets.dates import ORDERS, orders_that_fit
from surveys.sheets.grid import Grid, Row, read_grids, too_many_rows
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.values import simplified

_TITLE_ROWS = 30
_FAILED = object()


class Sheet:
    """Problems gather in `errors` and `warnings`, so that the user hears of them all at once."""

    def __init__(self, content: bytes, layout: Layout, reading: Reading | None = None) -> None:
        self.layout = layout
        self.reading = (reading or Reading()).over(Reading())
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self.unknown_codes: dict[str, dict[str, None]] = {}
        grids = read_grids(content, self.reading.encoding)
        self.worksheets = [grid.name for grid in grids if grid.name]
        self.grid = self._choose(grids)
        self.warnings += self.grid.warnings
        self.header = self._header(self.grid)
        self.positions = self._match_columns()
        self.size = 0
        self.texts = self._survey_cells()
        self._settle_date_order()

    def heading(self, column: str | None) -> str | None:
        """The file's own header for one of our columns."""
        return self.header.cells[self.positions[column]] if column in self.positions else column

    @property
    def ignored(self) -> list[str]:
        used = set(self.positions.values())
        return [text for index, text in enumerate(self.header.cells) if text and index not in used]

    def error(
        self, code: str, message: str, row: int | None = None, column: str | None = None
    ) -> None:
        self.errors.append(Problem(code, message, row, self.heading(column)))

    def warn(
        self, code: str, message: str, row: int | None = None, column: str | None = None
    ) -> None:
        self.warnings.append(Problem(code, message, row, self.heading(column)))

    def rows(self) -> Iterator[Row]:
        """The rows below the header, without repeats of it."""
        for row in self.grid.rows():
            if row.number > self.header.number and row.cells != self.header.cells:
                yield row

    def records(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each sound row's number and values. Blank and unknown cells are left out."""
        readers: list[tuple[str, int, dict[str, Any]]] = [
            (n, i, {}) for n, i in self.positions.items()
        ]
        width = len(self.header.cells)
        for number, cells in self.rows():
            if len(cells) > width:
                self.error(
                    "extra-cells",
                    "This row has more cells than the header. Is a comma astray?",
                    number,
                )
                continue
            values, sound = {}, True
            for name, index, known in readers:
                if index < len(cells) and (text := cells[index]):
                    if (value := known.get(text, _FAILED)) is _FAILED:
                        value = known[text] = self._read(name, text, number)
                    if value is _FAILED:
                        sound = False
                    elif value is not None:
                        values[name] = value
            if sound and values:
                yield number, values

    @property
    def taught_codes(self) -> dict[str, dict[str, str]]:
        """The file's codes that a user, now or earlier, has given a meaning."""
        found = {
            name: {
                text: taught[text]
                for text in (" ".join(cell.casefold().split()) for cell in self.texts.get(name, ()))
                if text in taught
            }
            for name, taught in self.reading.codes.items()
        }
        return {name: codes for name, codes in found.items() if codes}

    def _read(self, name: str, text: str, number: int) -> Any:
        try:
            return self.layout.by_name[name].read(text, self.reading)
        except UnknownCodeError as error:
            self.unknown_codes.setdefault(name, {})[" ".join(text.casefold().split())] = None
            self.error("unknown-code", str(error), number, name)
        except ValueError as error:
            self.error("bad-value", str(error), number, name)
        return _FAILED

    def _column_for(self, header: str) -> str:
        name = self.reading.columns.get(
            header_key(header), self.layout.by_header.get(simplified(header), "")
        )
        return name if name in self.layout.by_name else ""

    def _recognised(self, row: Row) -> set[str]:
        return {self._column_for(text) for text in row.cells} - {""}

    def _header(self, grid: Grid) -> Row:
        top = list(islice(grid.rows(), _TITLE_ROWS))
        best = max(top, key=lambda row: len(self._recognised(row)))
        if len(self._recognised(best)) >= 2:
            return best
        widest = max(sum(map(bool, row.cells)) for row in top)
        return next(row for row in top if sum(map(bool, row.cells)) >= 0.8 * widest)

    def _choose(self, grids: list[Grid]) -> Grid:
        if len(grids) == 1:
            return grids[0]
        fitting = [grid for grid in grids if grid.name == self.reading.sheet]
        if not self.reading.sheet:
            found = [(grid, self._recognised(self._header(grid))) for grid in grids]
            fitting = [
                g for g, names in found if all(names & set(group) for group in self.layout.required)
            ]
        if len(fitting) != 1:
            self.errors.append(
                Problem("which-sheet", f"Choose one of the sheets: {', '.join(self.worksheets)}.")
            )
            return (fitting or grids)[0]
        others = ", ".join(grid.name for grid in grids if grid is not fitting[0])
        self.warnings.append(
            Problem("ignored-sheets", f"Only “{fitting[0].name}” was read, not: {others}.")
        )
        return fitting[0]

    def _match_columns(self) -> dict[str, int]:
        claims: dict[str, list[int]] = {}
        for index, text in enumerate(self.header.cells):
            if name := self._column_for(text):
                claims.setdefault(name, []).append(index)
        positions = {}
        for name, indexes in claims.items():
            headers = [self.header.cells[index] for index in indexes]
            ranks = [
                (header_key(h) in self.reading.columns, simplified(h) == simplified(name))
                for h in headers
            ]
            positions[name] = indexes[ranks.index(max(ranks))]
            if ranks.count(max(ranks)) > 1:
                label = self.layout.by_name[name].label.lower()
                message = f"“{'” and “'.join(headers)}” could each be the {label}. Choose one."
                self.errors.append(
                    Problem("ambiguous-column", message, self.header.number, headers[0])
                )
        for group in self.layout.required:
            if not positions.keys() & set(group):
                message = f"No column was recognised as {' or '.join(group[:3])}. Say which it is, or add one."
                self.errors.append(Problem("missing-column", message, self.header.number, group[0]))
        return positions

    def _survey_cells(self) -> dict[str, Counter[str]]:
        """What each column holds: units and date orders are judged on whole columns."""
        texts: dict[str, Counter[str]] = {name: Counter() for name in self.positions}
        rows = self.rows()
        while batch := [row.cells for row in islice(rows, 5000)]:
            self.size += len(batch)
            if self.size > self.layout.most_rows:
                raise too_many_rows(self.layout.most_rows)
            for name, index in self.positions.items():
                texts[name].update([cells[index] for cells in batch if index < len(cells)])
        if not self.size and not self.errors:
            raise InputError(Problem("empty-file", "The file has a header but no rows."))
        return texts

    def _settle_date_order(self) -> None:
        names = [name for name in self.positions if self.layout.by_name[name].is_date]
        orders, example = orders_that_fit(text for name in names for text in self.texts[name])
        if len(orders) == 1:
            self.reading = replace(self.reading, date_order=orders.pop())
        elif example and not (orders and self.reading.date_order):
            index = next(self.positions[name] for name in names if example in self.texts[name])
            row = next(
                row.number for row in self.rows() if row.cells[index : index + 1] == [example]
            )
            problem = f"“{example}” could be {' or '.join(ORDERS.values())}. Choose the date order."
            mixed = "Some dates have the month first and some the day. Write them as 2025-10-14."
            self.errors.append(
                Problem(
                    "ambiguous-date", problem if orders else mixed, row, self.header.cells[index]
                )
            )
