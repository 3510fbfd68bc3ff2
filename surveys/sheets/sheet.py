"""A file read against a Layout: find its header, match its columns, and parse its cells."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any

from surveys.sheets import date_order
from surveys.sheets.account import Account, ColumnFate, Use
from surveys.sheets.columns import (
    Column,
    Layout,
    Reading,
    Remark,
    Target,
    UnknownCodeError,
    header_key,
)
from surveys.sheets.date_order import Calendar
from surveys.sheets.derived import Derived, Maker, Side
from surveys.sheets.grid import Grid, Row, read_grids, too_many_rows
from surveys.sheets.headers import TITLE_ROWS, find_header, recognised, target_of
from surveys.sheets.own_columns import is_own
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.tables import Table
from surveys.sheets.values import simplified

_FAILED, _LEFT_BLANK = object(), object()


class Sheet:
    """Problems gather in `errors` and `warnings`, so that the user hears of them all at once.

    A caller that will `claim` or `derive` more columns passes `settled=False`, and calls `settle`
    afterwards.
    """

    def __init__(
        self,
        content: bytes | Grid,
        layout: Layout,
        reading: Reading | None = None,
        settled: bool = True,
    ) -> None:
        self.layout = layout
        self.reading = (reading or Reading()).over(Reading())
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []
        self.unknown_codes: dict[str, dict[str, None]] = {}
        self.notes: dict[int, str] = {}  # by column index: why it is read so, or is ignored
        self.grid = content if isinstance(content, Grid) else self._choose(content)
        self.warnings += self.grid.warnings
        table = self.grid if isinstance(self.grid, Table) else Table("")
        self.is_joined, self.inherited, self.keys = table.is_joined, table.inherited, table.keys
        self.faults = dict(table.faults)  # by row: errors, unless the row is left out first
        self.header = self._given_header = find_header(self.grid, layout, self.reading)
        self.feeds: dict[int, Target] = {}  # the columns that derived ones are made from
        self.sides: list[Side] = []
        self.species_in_headers: set[str] = set()  # where each species has a column of its own
        self.unchosen_dates: set[str] = set()  # of the rows that a filter or the season left out
        self._derived: list[Derived] = []
        self._body: list[Row] | None = None
        self._take_stock()
        self.shared: dict[str, dict[int, Target]] = {}  # headers that were mapped to one column
        self.rivals: dict[str, list[int]] = {}  # headers that could each be one column
        self.positions = self._match_columns()
        if settled:
            self.settle()

    def claim(self, name: str, index: int, note: str) -> None:
        """Read a column whose header was not recognised."""
        self.positions[name], self.notes[index] = index, note

    def add_to_layout(self, column: Column) -> None:
        others = (each for each in self.layout.columns if each.name != column.name)
        self.layout = replace(self.layout, columns=(*others, column))

    def derive(self, name: str, make: Maker, sources: Sequence[int], note: str) -> None:
        """Read one of our columns from a new one, which is made from each row's other cells."""
        headers = self.headers
        header = " and ".join(dict.fromkeys(headers[index] for index in sources[:3]))
        header = header or self.layout.by_name[name].label.split(" (")[0]
        if name in self.positions:
            self.notes.setdefault(self.positions[name], f"“{header}” is read in its place")
        for index in sources:
            self.feeds.setdefault(index, Target(name))
            self.notes[index] = note
        self._derived.append(derived := Derived(len(self.header.cells), make))
        self.header = Row(self.header.number, [*self.header.cells, header])
        headers.append(header)
        self.positions[name] = derived.index_at
        self.rivals.pop(name, None)
        self._add_column(derived)

    def derive_again(self, rows: list[Row]) -> None:
        """Once dittos are spelt out. A row whose new cell cannot be made now has a fault."""
        for index, make in self._derived:
            for number, cells in rows:
                try:
                    cells[index] = make(cells)
                except ValueError as error:
                    problem = Problem("bad-value", str(error), number, self.headers[index])
                    self.faults.setdefault(number, problem)

    def _add_column(self, derived: Derived) -> None:
        index, make = derived
        texts: Counter[str] = Counter()
        for _, cells in self._body or ():
            cells += [""] * (index - len(cells))
            cells.insert(index, "")
            with suppress(ValueError):  # it is noted when the column is derived again
                cells[index] = make(cells)
            texts[cells[index]] += 1
        self.cells.append(texts)

    def settle(self, calendar: Calendar | None = None) -> None:
        """Check that the needed columns are there, and find the order of day and month."""
        self.errors += [self._choice_among(name, rivals) for name, rivals in self.rivals.items()]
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
    def given_headers(self) -> list[str]:
        """Without those of derived columns."""
        return self.headers[: len(self.headers) - len(self._derived)]

    @cached_property
    def cell_keys(self) -> dict[str, int]:
        """The cells that say all that is read of a row, each under a name that a held row keeps."""
        of_sides = {name for side in self.sides for name in side.cells}
        keys = {name: index for name, index in self.positions.items() if name not in of_sides}
        for side in self.sides:
            keys |= {f"{self.feeds[index]} #{index}": index for index in side.cells.values()}
        return keys

    @property
    def texts(self) -> dict[str, Counter[str]]:
        """What each column that is read holds: units and date orders are judged on whole columns."""
        return {name: self.cells[index] for name, index in self.positions.items()}

    @property
    def ignored(self) -> list[str]:
        unused = (fate.header for fate in self.column_fates() if fate.use is Use.IGNORED)
        return [header for header in unused if header in self.header.cells]

    def column_fates(self) -> list[ColumnFate]:
        targets = self.targets
        return [
            self._column_fate(index, header, targets[index].name if index in targets else "")
            for index, header in enumerate(self.given_headers)
            if header
        ]

    @property
    def targets(self) -> dict[int, Target]:
        """What each column that is used goes into."""
        return {index: Target(name) for name, index in self.positions.items()} | self.feeds

    @property
    def given_targets(self) -> list[Target]:
        """Of the file's own columns."""
        return [target for index, target in self.targets.items() if index < len(self.given_headers)]

    def _column_fate(self, index: int, header: str, name: str) -> ColumnFate:
        note = self.notes.get(index, "")
        if name:
            label = self.layout.by_name[name].label
            use = Use.KEPT if is_own(name) else Use.USED
            return ColumnFate(header, use, f"{label}, {note}" if note else label)
        if index in self.keys:
            return ColumnFate(header, Use.USED, note)
        if header_key(header) in self.reading.only:
            return ColumnFate(header, Use.USED, "Chooses the rows")
        if header_key(header) in self.reading.columns:
            return ColumnFate(header, Use.IGNORED, note or "It is set to be ignored")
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

    def problem_in(self, index: int, code: str, message: str) -> Problem:
        """A problem with the whole of one of the file's columns."""
        return Problem(code, message, self.header.number, self.headers[index])

    def padded_rows(self) -> Iterator[Row]:
        padding = [""] * len(self.header.cells)
        return (Row(number, cells + padding) for number, cells in self.rows())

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
                    value = self._read(name, text, number)
                    if value is _LEFT_BLANK:
                        continue
                    known[text] = value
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
            found = self.layout.by_name[column].read(text, self.reading) if text else None
        except ValueError:
            return None
        return found.value if isinstance(found, Remark) else found

    def can_read(self, column: str, text: str) -> bool:
        try:
            self.layout.by_name[column].read(text, self.reading)
        except ValueError:
            return False
        return True

    def text_of(self, row: Row, column: str) -> str:
        return self.cell(row, self.positions.get(column, len(row.cells)))

    @staticmethod
    def cell(row: Row, index: int) -> str:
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
        column = self.layout.by_name[name]
        try:
            return column.read(text, self.reading)
        except UnknownCodeError as error:
            self.unknown_codes.setdefault(name, {})[" ".join(text.casefold().split())] = None
            code, message = "unknown-code", str(error)
        except ValueError as error:
            code, message = "bad-value", str(error)
        if column.is_detail:
            self.warn(code, f"{message} The row is kept without it.", number, name)
            return _LEFT_BLANK
        self.error(code, message, number, name)
        return _FAILED

    def is_incidental(self, name: str) -> bool:
        """Whether a column only describes a record: a detail, or a field of the program's own."""
        return is_own(name) or self.layout.by_name[name].is_detail

    def _choose(self, content: bytes) -> Grid:
        """For a reader that takes one table, and joins none."""
        grids = read_grids(content, self.reading.encoding)
        if len(grids) == 1:
            return grids[0]
        fitting = [grid for grid in grids if grid.name == self.reading.sheet]
        if not self.reading.sheet:
            fitting = list(filter(self._has_required_columns, grids))
        if len(fitting) != 1:
            names = ", ".join(grid.name for grid in grids)
            self.errors.append(Problem("which-sheet", f"Choose one of the sheets: {names}."))
            return (fitting or grids)[0]
        others = ", ".join(grid.name for grid in grids if grid is not fitting[0])
        self.warnings.append(
            Problem("ignored-sheets", f"Only “{fitting[0].name}” was read, not: {others}.")
        )
        return fitting[0]

    def _has_required_columns(self, grid: Grid) -> bool:
        names = recognised(find_header(grid, self.layout, self.reading), self.layout, self.reading)
        return all(names & set(group) for group in self.layout.required)

    def _match_columns(self) -> dict[str, int]:
        claims: dict[str, dict[int, Target]] = {}
        for index in range(len(self.header.cells)):
            target = target_of(self._name_to_map(index), self.layout, self.reading)
            if target.name:
                claims.setdefault(target.name, {})[index] = target
        return {name: self._best_claim(name, targets) for name, targets in claims.items()}

    def is_mapped(self, index: int) -> bool:
        """Whether an answer or a profile says what the column is."""
        return (
            index < len(self.given_headers)
            and header_key(self._name_to_map(index)) in self.reading.columns
        )

    def _best_claim(self, name: str, targets: dict[int, Target]) -> int:
        """A table's own column prevails, then one that was mapped, then one with our name for it."""

        def rank_of(index: int) -> tuple[bool, bool, bool]:
            key = header_key(self._name_to_map(index))
            is_mapped = key in self.reading.columns
            return index not in self.inherited, is_mapped, not is_mapped and key == simplified(name)

        ranks = {index: rank_of(index) for index in targets}
        highest = max(ranks.values())
        best = [index for index, rank in ranks.items() if rank == highest]
        instead = f"“{self.header.cells[best[0]]}” is read in its place"
        self.notes |= {index: instead for index in targets if index != best[0]}
        if all(targets[index].shared for index in best):
            self.shared[name] = {index: targets[index] for index in best}
        elif len(best) > 1:
            self.rivals[name] = best
        return best[0]

    def _choice_among(self, name: str, indexes: list[int]) -> Problem:
        headers = [self._name_to_map(index) for index in indexes]
        label = self.layout.by_name[name].label.lower()
        message = (
            f"“{'” and “'.join(headers)}” could each be the {label}. Choose one, or map both to it."
        )
        if len(set(headers)) == 1:
            message += f" Call them “column {indexes[0] + 1}” and “column {indexes[1] + 1}”."
        return Problem("ambiguous-column", message, self.header.number, headers[0])

    def _name_to_map(self, index: int) -> str:
        """A column goes by its number if it has no header, or shares it and was mapped so."""
        text, numbered = self.header.cells[index], f"column {index + 1}"
        is_shared = self._given_header.cells.count(text) > 1
        return (
            numbered
            if not text or (is_shared and header_key(numbered) in self.reading.columns)
            else text
        )

    def _is_body(self, row: Row) -> bool:
        return row.number > self.header.number and row.cells != self._given_header.cells

    def _take_stock(self) -> None:
        """Read the rows once, open their account, and count each column's texts."""
        rows = list(islice(self.grid.rows(), self.layout.most_rows + TITLE_ROWS + 1))
        self._body = body = [row for row in rows if self._is_body(row)]
        self.size = len(body)
        if self.size > self.layout.most_rows or len(rows) > self.layout.most_rows + TITLE_ROWS:
            raise too_many_rows(self.layout.most_rows)
        self.account = Account(row.number for row in rows if row.number != self.header.number)
        others = self.account.unsettled.difference(row.number for row in body)
        self.account.leave_out((n for n in others if n < self.header.number), "above the header")
        self.account.leave_out((n for n in others if n > self.header.number), "the header again")
        if not self.grid.typed and not self._derived:
            # In a workbook no comma can stray, so cells beyond the header are columns with no name.
            width = max(len(row.cells) for row in (self.header, *body))
            padding = [""] * (width - len(self.header.cells))
            self.header = Row(self.header.number, [*self.header.cells, *padding])
        width = len(self.header.cells) - len(self._derived)
        self.cells: list[Counter[str]] = [Counter() for _ in range(width)]
        for start in range(0, len(body), 5000):
            columns = zip_longest(*(row.cells for row in body[start : start + 5000]), fillvalue="")
            for texts, column in zip(self.cells, columns, strict=False):
                texts.update(column)
        for derived in self._derived:
            self._add_column(derived)

    def _settle_date_order(self, calendar: Calendar | None) -> None:
        indexes = [i for name, i in self.positions.items() if self.layout.by_name[name].is_date]
        if self.reading.date_order:
            return  # a stated order is never overridden: a date against it is an error in its row
        # An incidental date need not be in the season, so it can only prove.
        own = [i for name, i in self.positions.items() if self.is_incidental(name) and i in indexes]
        texts = [text for i in indexes if i not in own for text in self.cells[i]]
        verdict = date_order.decide(texts, calendar)
        if own and not verdict.order:
            verdict = date_order.decide(texts + [t for i in own for t in self.cells[i]], None)
        self.reading = replace(self.reading, date_order=verdict.order)
        if verdict.why:
            self.notes |= dict.fromkeys(indexes, verdict.why)
        if verdict.question:
            index = next(i for i in indexes if verdict.example in self.cells[i])
            row = next(r.number for r in self.rows() if r.cells[index:][:1] == [verdict.example])
            self.errors.append(
                Problem("ambiguous-date", verdict.question, row, self.headers[index])
            )
