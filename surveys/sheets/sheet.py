"""A file read against a Layout: find its header, match its columns, and parse its cells."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any

from surveys.sheets import date_order
from surveys.sheets.account import Account, ColumnFate, Use
from surveys.sheets.columns import Layout, Reading, UnknownCodeError, header_key
from surveys.sheets.date_order import Calendar
from surveys.sheets.grid import Grid, Row, read_grids, too_many_rows
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.values import simplified

_TITLE_ROWS = 30
_FAILED = object()


class Sheet:
    """Problems gather in `errors` and `warnings`, so that the user hears of them all at once.

    A caller that will `claim` more columns passes `settled=False`, and calls `settle` afterwards.
    """

    def __init__(
        self, content: bytes, layout: Layout, reading: Reading | None = None, settled: bool = True
    ) -> None:
        self.layout = layout
        self.reading = (reading or Reading()).over(Reading())
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self.unknown_codes: dict[str, dict[str, None]] = {}
        self.notes: dict[int, str] = {}  # by column index: why it is read so, or is ignored
        grids = read_grids(content, self.reading.encoding)
        self.worksheets = [grid.name for grid in grids if grid.name]
        self.grid = self._choose(grids)
        self.warnings += self.grid.warnings
        self.header = self._header(self.grid)
        self.positions = self._match_columns()
        self._body: list[Row] | None = None
        self._take_stock()
        if settled:
            self.settle()

    def claim(self, name: str, index: int, note: str) -> None:
        """Read a column whose header was not recognised."""
        self.positions[name], self.notes[index] = index, note

    def settle(self, calendar: Calendar | None = None) -> None:
        """Check that the needed columns are there, and find the order of day and month."""
        for group in self.layout.required:
            if not self.positions.keys() & set(group):
                message = f"No column was recognised as {' or '.join(group[:3])}. Say which it is, or add one."
                self.errors.append(Problem("missing-column", message, self.header.number, group[0]))
        if not self.size and not self.errors:
            raise InputError(Problem("empty-file", "The file has a header but no rows."))
        self._settle_date_order(calendar)

    def heading(self, column: str | None) -> str | None:
        """The file's own header for one of our columns."""
        return self.headers[self.positions[column]] if column in self.positions else column

    @cached_property
    def headers(self) -> list[str]:
        """A column that has cells and no header is named by its place."""
        return [
            text or (f"column {index + 1}" if any(self.cells[index]) else "")
            for index, text in enumerate(self.header.cells)
        ]

    @property
    def texts(self) -> dict[str, Counter[str]]:
        """What each column that is read holds: units and date orders are judged on whole columns."""
        return {name: self.cells[index] for name, index in self.positions.items()}

    @property
    def ignored(self) -> list[str]:
        unused = (fate.header for fate in self.column_fates() if fate.use is Use.IGNORED)
        return [header for header in unused if header in self.header.cells]

    def column_fates(self) -> list[ColumnFate]:
        names = {index: name for name, index in self.positions.items()}
        return [
            self._column_fate(index, header, names.get(index, ""))
            for index, header in enumerate(self.headers)
            if header
        ]

    def _column_fate(self, index: int, header: str, name: str) -> ColumnFate:
        note = self.notes.get(index, "")
        if name:
            label = self.layout.by_name[name].label
            return ColumnFate(header, Use.USED, f"{label}, {note}" if note else label)
        if header_key(header) in self.reading.only:
            return ColumnFate(header, Use.USED, "Chooses the rows")
        if header_key(header) in self.reading.columns:
            return ColumnFate(header, Use.IGNORED, "As you said")
        unused = "There is no field for it" if any(self.cells[index]) else "It is empty"
        return ColumnFate(header, Use.IGNORED, note or unused)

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
        if self._body is not None:
            return iter(self._body)
        return (row for row in self.grid.rows() if self._is_body(row))

    def hand_over(self) -> list[Row]:
        """The rows, for the caller to change. The sheet forgets them, so that they can be freed."""
        if self._body is None:
            self._take_stock()  # a second reading starts a new account
        rows, self._body = list(self.rows()), None
        return rows

    def records(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each sound row's number and values. Blank and unknown cells are left out."""
        for row in self.rows():
            if values := self.values_of(row):
                yield row.number, values

    def values_of(self, row: Row) -> dict[str, Any] | None:
        """The row's known values by column name, or None after noting its errors."""
        number, cells = row
        width = len(cells)
        if width > len(self.header.cells):
            message = "This row has more cells than the header. Is a comma astray?"
            self.error("extra-cells", message, number)
            return None
        values, sound = {}, True
        for name, index, known in self._readers:
            if index < width and (text := cells[index]):
                if (value := known.get(text, _FAILED)) is _FAILED:
                    value = known[text] = self._read(name, text, number)
                if value is _FAILED:
                    sound = False
                elif value is not None:
                    values[name] = value
        return values if sound else None

    @cached_property
    def _readers(self) -> list[tuple[str, int, dict[str, Any]]]:
        """Each column, with the texts that have been parsed already."""
        return [(name, index, {}) for name, index in self.positions.items()]

    def value_of(self, column: str, text: str) -> Any:
        """What a cell comes to, or None if it is unknown or cannot be read. No error is noted."""
        try:
            return self.layout.by_name[column].read(text, self.reading) if text else None
        except ValueError:
            return None

    def can_read(self, column: str, text: str) -> bool:
        try:
            self.layout.by_name[column].read(text, self.reading)
        except ValueError:
            return False
        return True

    def text_of(self, row: Row, column: str) -> str:
        index = self.positions.get(column, len(row.cells))
        return row.cells[index] if index < len(row.cells) else ""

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
        for index in range(len(self.header.cells)):
            if name := self._column_for(self._name_to_map(index)):
                claims.setdefault(name, []).append(index)
        positions = {}
        for name, indexes in claims.items():
            headers = [self._name_to_map(index) for index in indexes]
            ranks = [
                (header_key(h) in self.reading.columns, simplified(h) == simplified(name))
                for h in headers
            ]
            positions[name] = best = indexes[ranks.index(max(ranks))]
            instead = f"“{self.header.cells[best]}” is read in its place"
            self.notes |= {index: instead for index in indexes if index != best}
            if ranks.count(max(ranks)) > 1:
                label = self.layout.by_name[name].label.lower()
                message = f"“{'” and “'.join(headers)}” could each be the {label}. Choose one."
                if len(set(headers)) == 1:
                    message += (
                        f" Call them “column {indexes[0] + 1}” and “column {indexes[1] + 1}”."
                    )
                self.errors.append(
                    Problem("ambiguous-column", message, self.header.number, headers[0])
                )
        return positions

    def _name_to_map(self, index: int) -> str:
        """A column goes by its number if it has no header, or shares it and was mapped so."""
        text, numbered = self.header.cells[index], f"column {index + 1}"
        is_shared = self.header.cells.count(text) > 1
        return (
            numbered
            if not text or (is_shared and header_key(numbered) in self.reading.columns)
            else text
        )

    def _is_body(self, row: Row) -> bool:
        return row.number > self.header.number and row.cells != self.header.cells

    def _take_stock(self) -> None:
        """Read the rows once, open their account, and count each column's texts."""
        rows = list(islice(self.grid.rows(), self.layout.most_rows + _TITLE_ROWS + 1))
        self._body = body = [row for row in rows if self._is_body(row)]
        self.size = len(body)
        if self.size > self.layout.most_rows or len(rows) > self.layout.most_rows + _TITLE_ROWS:
            raise too_many_rows(self.layout.most_rows)
        self.account = Account(row.number for row in rows if row.number != self.header.number)
        others = self.account.unsettled.difference(row.number for row in body)
        self.account.leave_out((n for n in others if n < self.header.number), "above the header")
        self.account.leave_out((n for n in others if n > self.header.number), "the header again")
        self.cells: list[Counter[str]] = [Counter() for _ in self.header.cells]
        for start in range(0, len(body), 5000):
            columns = zip_longest(*(row.cells for row in body[start : start + 5000]), fillvalue="")
            for texts, column in zip(self.cells, columns, strict=False):
                texts.update(column)

    def _settle_date_order(self, calendar: Calendar | None) -> None:
        indexes = [i for name, i in self.positions.items() if self.layout.by_name[name].is_date]
        if self.reading.date_order:
            return  # a stated order is never overridden: a date against it is an error in its row
        verdict = date_order.decide([text for i in indexes for text in self.cells[i]], calendar)
        self.reading = replace(self.reading, date_order=verdict.order)
        if verdict.why:
            self.notes |= dict.fromkeys(indexes, verdict.why)
        if verdict.question:
            index = next(i for i in indexes if verdict.example in self.cells[i])
            row = next(r.number for r in self.rows() if r.cells[index:][:1] == [verdict.example])
            self.errors.append(
                Problem("ambiguous-date", verdict.question, row, self.headers[index])
            )
