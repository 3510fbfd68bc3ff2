"""escapeMR's files of one row, with a value for each period: chops, intervals, sampling rates."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from surveys.sheets import summaries
from surveys.sheets.bookkeeping import Books, cell, check_written
from surveys.sheets.grid import Row, read_grid
from surveys.sheets.period_columns import find_periods
from surveys.sheets.problems import Problem, refusal, some

T = TypeVar("T")


class PeriodRow(NamedTuple, Generic[T]):
    values: list[T]
    numbers: list[int]  # of the periods, as the headers give them
    books: Books


def read_period_row(
    content: bytes, file: str, size: int, parse: Callable[[str], T], what: str
) -> PeriodRow[T]:
    """`what` says what the row should hold. Raises InputError."""
    grid = read_grid(content)
    rows = list(grid.rows(50))
    wide = [row for row in rows if sum(map(bool, row.cells)) >= min(size, 2)]
    books = Books(grid, (wide or rows)[0], file)
    columns, numbers, books.warnings = find_periods(books.header)
    row = _only_row(books, list(books.body(rows)), columns, what)
    if len(columns) != size or len(row.cells) > len(books.header.cells):
        found = len(columns) + max(len(row.cells) - len(books.header.cells), 0)
        message = f"The histories call for {size} values ({what}), but there are {found}."
        others = [text for i, text in enumerate(books.header.cells) if text and i not in columns]
        hint = f" Not read as periods: {some(others)}." if others else ""
        raise refusal("bad-layout", message + hint, row.number)
    parsed = [_value(books, row, index, parse, what) for index in columns]
    _settle_columns(books, row, columns)
    books.close()
    books.warnings += grid.warnings
    return PeriodRow(parsed, numbers, books)


def _only_row(books: Books, body: list[Row], columns: list[int], what: str) -> Row:
    """The row of values. Any other must be a note, or that row's total."""
    given = {row.number: summaries.figures(cell(row, i) for i in columns) for row in body}
    data = [row for row in body if not np.isnan(given[row.number]).all()] or body[:1]
    plain = [row for row in data if not summaries.kind_named(row.cells[0])] or data
    if len(plain) != 1:
        message = f"Expected a header and one row, with {what}, but found {len(plain) + 1} rows."
        raise refusal("bad-layout", message, (plain[1] if plain else books.header).number)
    books.take(plain[0].number)
    for row in body:
        if row not in data:
            books.leave_out(row.number, "a note")
        elif row not in plain:
            label, parts = row.cells[0], np.array([given[plain[0].number]])
            fit = summaries.best_fit(given[row.number], [parts], summaries.kind_named(label))
            books.leave_out_summary(row.number, label, fit, [books.name(i) for i in columns])
    return plain[0]


def _value(books: Books, row: Row, index: int, parse: Callable[[str], T], what: str) -> T:
    try:
        if not cell(row, index):
            raise ValueError(f"The cell is empty. Give {what}.")
        return parse(check_written(row.cells[index]))
    except ValueError as error:
        raise refusal("bad-value", str(error), row.number, books.name(index)) from None


def _settle_columns(books: Books, row: Row, columns: list[int]) -> None:
    parts = summaries.figures(row.cells[index] for index in columns).reshape(-1, 1)
    named = []
    for index, name in enumerate(books.header.cells):
        if index in columns:
            books.use(index, f"Period {columns.index(index) + 1}")
        elif kind := summaries.kind_named(name):
            fit = summaries.best_fit(summaries.figures([cell(row, index)]), [parts], kind)
            books.ignore_summary(index, fit, ["it"])
            named.append(name)
        elif index == 0 or (index == 1 < min(columns) and not books.header.cells[0]):
            books.ignore(index, "It names the row")
        elif name:
            books.ignore(index, "It is not headed as a period")
            named.append(name)
        else:
            books.ignore_unheaded(index, [cell(row, index)])
    if named:
        books.warnings.append(Problem("ignored-columns", f"Not read as periods: {some(named)}."))
