"""escapeMR's capture histories: a row for each tag, and a column for each period."""

import re
from itertools import chain, dropwhile, islice

import numpy as np
from numpy.typing import NDArray

from surveys.sheets import summaries, values
from surveys.sheets.bookkeeping import (
    ROW_NUMBERS,
    Books,
    cell,
    check_written,
    is_ditto,
    may_number_rows,
    numbers_rows,
    settle_summary_row,
)
from surveys.sheets.carcass_columns import TAG
from surveys.sheets.columns import Column, Reading
from surveys.sheets.entries import NO_TRAITS
from surveys.sheets.grid import ERROR, Grid, Row, read_grid
from surveys.sheets.histories import Histories
from surveys.sheets.period_columns import find_periods, names_no_period
from surveys.sheets.problems import InputError, Problem, refusal, some

MOST_ROWS = 1_000_000
ID = Column("tag", "Tag", values.tag, TAG.aliases + " id fishid carcassid")

_TAG_HEADERS = frozenset({"tag", *ID.aliases.split()})
_COUNT_HEADERS = ("count", "n", "freq", "frequency", "fish", "number", "carcasses")
_SCOPE_HEADERS = ("species", "run", "year", "stream", "river")
_CODES = frozenset("012")
_SPREADSHEET_ENDING = re.compile(r"([.,]0+)?([eE]\+?0+)?$")
_DIGIT = re.compile(r"\d")
_MOST_PROBLEMS = 200
_TITLE_ROWS = 30
_READING = Reading()


class HistorySheet:
    """Reads `season`, with its account in `books`, or raises InputError."""

    def __init__(self, content: bytes, file: str = "") -> None:
        grid = read_grid(content)
        header = _header(grid)
        self.books = Books(grid, header, file)
        self.periods, self.numbers, self.books.warnings = find_periods(header)
        self.books.warnings += grid.warnings
        self.tag_column = self._find_tag_column()
        others = set(range(len(header.cells))) - {self.tag_column, *self.periods}
        self.others: dict[int, list[str]] = {index: [] for index in sorted(others)}
        self.codes = bytearray()
        self.tags: list[str] = []
        self.tag_rows: dict[str, int] = {}
        self.row_numbers: list[int] = []
        self.problems: list[Problem] = []
        self.season = self._read(grid)

    def _find_tag_column(self) -> int:
        header = self.books.header
        others = [(i, name) for i, name in enumerate(header.cells) if i not in self.periods]
        named = [i for i, name in others if values.simplified(name) in _TAG_HEADERS]
        leading = [
            (i, name)
            for i, name in others
            if i < min(self.periods, default=0)
            and (not names_no_period(name) or re.search("tag|id", name.casefold()))
        ]
        found = named or [i for i, name in leading if not may_number_rows(name)]
        found = found or [i for i, _ in reversed(leading)]
        if not found or len(self.periods) < 2:
            raise refusal(
                "bad-layout",
                "Expected a tag column and then a column for each period, headed by its number or "
                "date, like DiscTag,1,2,3.",
                header.number,
            )
        return found[0]

    def _read(self, grid: Grid) -> Histories:
        doubtful = self._read_rows(grid)
        if self.tags and not self.problems and len(doubtful) < _MOST_PROBLEMS:
            self._settle_rows(doubtful)
        else:
            self._refuse_all(doubtful)
        if self.problems or not self.tags:
            empty = Problem("empty-file", "The file has a header but no histories.")
            raise InputError(*sorted(self.problems, key=lambda p: p.row or 0) or [empty])
        cells = self._cells()
        self._settle_columns(cells)
        self.books.close()
        size = len(self.tags)
        return Histories(cells, self.tags, [NO_TRAITS] * size, np.ones(size), [0] * cells.shape[1])

    def _cells(self) -> NDArray[np.int8]:
        codes = np.frombuffer(bytes(self.codes), dtype=np.int8)
        return (codes - np.int8(ord("0"))).reshape(len(self.tags), -1)

    def _read_rows(self, grid: Grid) -> list[Row]:
        """Takes the plain histories, and gives back the rows that may be totals or notes."""
        doubtful = []
        for row in self.books.body(grid.rows(MOST_ROWS)):
            label = cell(row, self.tag_column)
            if not label.isdigit() and says_summary(label):
                doubtful.append(row)
            elif problem := self._add(row):
                if label.isdigit():
                    self.problems.append(problem)
                else:
                    doubtful.append(row)
            if max(len(self.problems), len(doubtful)) >= _MOST_PROBLEMS:
                break
        return doubtful

    def _refuse_all(self, rows: list[Row]) -> None:
        unnamed = (row for row in rows if not says_summary(cell(row, self.tag_column)))
        self.problems += [problem for row in unnamed if (problem := self._fault(row))]
        if len(rows) >= _MOST_PROBLEMS and not self.problems:
            message = "Too many rows are labelled as totals. Remove them."
            self.problems.append(Problem("bad-layout", message, rows[0].number))

    def _settle_rows(self, doubtful: list[Row]) -> None:
        if hidden := self._total_that_looks_like_a_history():
            doubtful = [*doubtful, hidden]
        cells, places = self._cells(), sorted(row.number for row in doubtful)
        for number, is_seen in zip(self.row_numbers, cells.max(axis=1).tolist(), strict=True):
            if is_seen:
                self.books.take(number)
            else:
                self.books.leave_out(number, "never seen")
        for row in doubtful:
            parts = [
                cells[s] for s in summaries.groups_around(row.number, self.row_numbers, places)
            ]
            # People add up the codes, or count the carcasses that were seen.
            groups = [g for part in parts if len(part) for g in (part, part > 0)]
            if problem := self._leave_out(row, groups):
                self.problems.append(problem)

    def _leave_out(self, row: Row, groups: list[summaries.Figures]) -> Problem | None:
        label = cell(row, self.tag_column)
        given = summaries.figures(cell(row, index) for index in self.periods)
        fit = summaries.best_fit(given, groups, summaries.TOTAL)
        is_note = np.isnan(given).all() and (" " in label or not _DIGIT.search(label))
        is_sum = fit.evidence and fit.agrees.sum() > fit.differs.sum()
        is_words = label and not _DIGIT.search(label) and np.nanmax([0, *given]) > 2
        if not (says_summary(label) or is_note or is_sum or (is_words and self._is_last(row))):
            return self._fault(row)
        try:
            settle_summary_row(self.books, row, label, self.periods, groups, "tag")
        except InputError as error:
            return error.problems[0]
        message = f"“{label or row.cells[-1]}” is not a carcass, and its row was left out."
        self.books.warnings.append(Problem("ignored-rows", message, row.number))
        return None

    def _is_last(self, row: Row) -> bool:
        return row.number > self.row_numbers[-1] and bool(_DIGIT.search(self.tags[-1]))

    def _total_that_looks_like_a_history(self) -> Row | None:
        """Under a few fish, a total holds no more than 2. It is taken back from those read."""
        cells, label = self._cells(), self.tags[-1]
        if len(cells) < 3 or _DIGIT.search(label) or not all(map(_DIGIT.search, self.tags[:-1])):
            return None
        if not cells[-1].any() or (cells[:-1].sum(axis=0) != cells[-1]).any():
            return None
        del self.codes[-len(self.periods) :], self.tags[-1]
        for texts in self.others.values():
            texts.pop()
        number = self.row_numbers.pop()
        return next(row for row in self.books.grid.rows() if row.number == number)

    def _fault(self, row: Row) -> Problem | None:
        try:
            self._parse(row)
        except InputError as error:
            return error.problems[0]
        return None

    def _add(self, row: Row) -> Problem | None:
        try:
            tag, history = self._parse(row)
        except InputError as error:
            return error.problems[0]
        if tag:
            self.tag_rows[values.tag_key(tag)] = row.number
        self.codes += history.encode()
        self.tags.append(tag)
        self.row_numbers.append(row.number)
        for index, texts in self.others.items():
            texts.append(cell(row, index))
        return None

    def _parse(self, row: Row) -> tuple[str, str]:
        history, column = self._history(row), self.books.name(self.tag_column)
        try:
            tag = str(ID.read(check_written(cell(row, self.tag_column)), _READING) or "")
        except ValueError as error:
            raise refusal("bad-value", str(error), row.number, column) from None
        if not tag and history.strip("0") != "2":
            message = "The row has no tag. Is it a total? Then label it so. If not, give its tag."
            raise refusal("missing-tag", message, row.number, column)
        if tag and (first := self.tag_rows.get(values.tag_key(tag))):
            raise refusal("reused-tag", f"Tag {tag} is also in row {first}.", row.number)
        return tag, history

    def _history(self, row: Row) -> str:
        names = self.books.header.cells
        if not max(self.periods) < len(row.cells) <= len(names):
            message = f"The header has {len(names)} cells, but this row has {len(row.cells)}."
            raise refusal("bad-layout", message, row.number)
        cells = [row.cells[index] for index in self.periods]
        if not _CODES.issuperset(cells):
            cells = [_code(row, index, names[index]) for index in self.periods]
        return "".join(cells)

    def _settle_columns(self, cells: NDArray[np.int8]) -> None:
        books = self.books
        books.use(self.tag_column, "Tag")
        for period, index in enumerate(self.periods, 1):
            books.use(index, f"Period {period}")
        for index, texts in self.others.items():
            self._settle_column(index, texts, cells)
        if named := [books.header.cells[i] for i in self.others if books.header.cells[i]]:
            books.warnings.append(
                Problem("ignored-columns", f"Not read as periods: {some(named)}.")
            )
        if not books.header.number:
            self._warn_of_no_header(cells)

    def _settle_column(self, index: int, texts: list[str], cells: NDArray[np.int8]) -> None:
        books, name = self.books, self.books.header.cells[index]
        kind, key = summaries.kind_named(name), values.simplified(name)
        if index == 0 and may_number_rows(name) and (not name or numbers_rows(name, texts)):
            books.ignore(index, ROW_NUMBERS)
        elif not name:
            books.ignore_unheaded(index, texts)
        elif kind or (key in _COUNT_HEADERS and set(texts) != {"1"}):
            fit = self._fit_column(index, texts, cells, kind)
            if not kind and fit.differs.any():
                raise self._doubt(index, "Does this column count fish? Give each fish its own row.")
            books.ignore_summary(index, fit, [f"row {number}" for number in self.row_numbers])
        elif key in _SCOPE_HEADERS and len(found := {t.casefold() for t in texts} - {""}) > 1:
            raise self._doubt(
                index, f"The rows differ here ({some(sorted(found))}). Keep only one's."
            )
        elif min(self.periods) < index < max(self.periods):
            raise self._doubt(
                index, "This column stands among the periods, but is not numbered so."
            )
        elif _CODES.issuperset(texts) and self._may_be_a_period(index, name):
            raise self._doubt(
                index,
                "Is this a period? Then head it like the others. If not, head it with a word.",
            )
        else:
            books.ignore(index, "It is not headed as a period. Traits go in the covariates' file")

    def _may_be_a_period(self, index: int, name: str) -> bool:
        """Its header has a number or is spoilt, or it stands where period 1 is missing."""
        is_spoilt = name == ERROR or is_ditto(name) or values.is_unknown(name)
        fills_gap = self.numbers[:1] == [2] and index == min(self.periods) - 1
        return not names_no_period(name) and (is_spoilt or fills_gap or bool(_DIGIT.search(name)))

    def _fit_column(
        self, index: int, texts: list[str], cells: NDArray[np.int8], kind: str
    ) -> summaries.Fit:
        before = np.array(self.periods) < index
        parts = [cells.T, cells.T[before]]
        groups = [g for part in parts for g in (part, part > 0, part == 1, part == 2) if len(g)]
        known = {text: summaries.figure(text) for text in set(texts)}
        given = np.array([known[text] for text in texts])
        return summaries.best_fit(given, groups, kind or summaries.TOTAL)

    def _warn_of_no_header(self, cells: NDArray[np.int8]) -> None:
        rest, last = cells[:, :-1], cells[:, -1]
        sums = (rest.sum(axis=1), (rest > 0).sum(axis=1))
        if len(cells) > 2 and any((last == each).all() for each in sums):
            raise refusal(
                "ambiguous-column",
                "The file has no header, and its last column adds up the others. Is it a total? "
                "Add a header, like DiscTag,1,2,3,Total.",
            )
        message = (
            f"The file has no header, so all {len(self.periods)} columns after the tag were read "
            f"as periods. If one is a total or a trait, add a header."
        )
        self.books.warnings.append(Problem("no-header", message))

    def _doubt(self, index: int, message: str) -> InputError:
        return refusal(
            "ambiguous-column", message, self.books.header.number, self.books.name(index)
        )


def _header(grid: Grid) -> Row:
    """A file with none is given one, as row 0."""
    rows = dropwhile(lambda row: sum(map(bool, row.cells)) < 2, grid.rows(MOST_ROWS))
    first = next(rows, None)
    if first is None:
        raise refusal(
            "bad-layout", "Expected a header like DiscTag,1,2,3 and then a row for each tag."
        )
    tag, *rest = first.cells
    is_header = values.simplified(tag) in _TAG_HEADERS or (
        rest in (["1", "2"], ["0", "1", "2"]) and not _DIGIT.search(tag)
    )
    if set(rest) <= _CODES and not is_header:
        return Row(0, ["DiscTag", *map(str, range(1, len(first.cells)))])
    top = chain([first], islice(rows, _TITLE_ROWS))
    return next(
        (row for row in top if _TAG_HEADERS & set(map(values.simplified, row.cells))), first
    )


def says_summary(label: str) -> bool:
    """SUM-412 and MAX12 are tags."""
    is_words = not _DIGIT.search(label) or "total" in label.casefold()
    return is_words and bool(summaries.kind_named(label))


def _code(row: Row, index: int, column: str) -> str:
    try:
        text = check_written(row.cells[index])
    except ValueError as error:
        raise refusal("bad-value", str(error), row.number, column) from None
    if (code := _SPREADSHEET_ENDING.sub("", text)) not in _CODES:
        what = f"“{text}”" if text else "An empty cell"
        message = f"{what} is not 0 (not seen), 1 (released) or 2 (chopped)."
        raise refusal("bad-value", message, row.number, column)
    return code
