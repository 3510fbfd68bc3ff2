"""The bare mark-recovery table: period,examined,marked,from_1,from_2,…"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple, TypedDict

import numpy as np

from surveys.sheets import summaries
from surveys.sheets.account import ColumnFate, RowGroup
from surveys.sheets.bookkeeping import (
    ROW_NUMBERS,
    Books,
    cell,
    check_written,
    numbers_rows,
    settle_summary_row,
)
from surveys.sheets.columns import Column, Layout, Reading
from surveys.sheets.grid import Row
from surveys.sheets.problems import InputError, Problem, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import whole
from surveys.sheets.writing import to_csv

MOST_PERIODS = 120


class TableRow(TypedDict):
    """`recovered` has a count for each earlier row: its marks that were found in this period."""

    period: int
    examined: int | None
    marked: int
    recovered: list[int]


_LAYOUT = Layout(
    columns=(
        Column("period", "Period", whole(0, 366), "week surveyperiod recoveryperiod surveyweek"),
        Column("examined", "Examined", whole(), "carcassesexamined observed handled"),
        Column("marked", "Marked", whole(), "tagged carcassesmarked"),
        *(Column(f"from_{number}", f"From period {number}", whole()) for number in range(367)),
    ),
    required=(("period",), ("examined",), ("marked",)),
    most_rows=2 * MOST_PERIODS,  # with room for totals and notes
)


class Matrix(NamedTuple):
    periods: list[TableRow]
    warnings: list[Problem]
    row_numbers: dict[int, int]  # by period
    rows: tuple[RowGroup, ...] = ()
    columns: tuple[ColumnFate, ...] = ()


def read_table(content: bytes) -> list[TableRow]:
    return read_matrix(content).periods


def read_matrix(content: bytes) -> Matrix:
    """The table, with its warnings and its account. Raises InputError."""
    sheet = Sheet(content, _LAYOUT)
    if not any(name.startswith("from_") for name in sheet.positions):
        message = "There are no columns of recoveries: from_1, from_2, …"
        sheet.error("missing-column", message, sheet.header.number)
    if sheet.errors:
        raise InputError(*sheet.errors)
    books = Books(sheet.grid, sheet.header)
    lines, others = _lines(sheet, books)
    _settle_columns(sheet, books, [line.row for line in lines])
    _settle_other_rows(sheet, books, [line.row for line in lines], others)
    if sheet.errors:
        raise InputError(*sheet.errors)
    lines.sort(key=lambda line: line.period)
    periods = [_table_row(sheet, line, lines[:place]) for place, line in enumerate(lines)]
    if sheet.errors:
        raise InputError(*sheet.errors)
    books.close()
    check_table(periods, [line.row.number for line in lines])
    warnings = [*sheet.warnings, *books.warnings, *_blanks_read_as_zero(lines)]
    numbers = {line.period: line.row.number for line in lines}
    return Matrix(periods, warnings, numbers, books.rows, books.columns)


class _Line(NamedTuple):
    row: Row
    period: int
    counts: dict[str, int]  # by column, without those that are blank


def _lines(sheet: Sheet, books: Books) -> tuple[list[_Line], list[Row]]:
    """The rows that have a period, and the others."""
    lines, others = [], []
    for row in books.body(sheet.grid.rows()):
        try:
            period = _count(cell(row, sheet.positions["period"]), "period")
        except ValueError:
            period = None
        if period is None:
            others.append(row)
        else:
            lines.append(_Line(row, period, _counts(sheet, row)))
            books.take(row.number)
    return lines, others


def _count(text: str, column: str) -> int | None:
    count: int | None = _LAYOUT.by_name[column].read(check_written(text), Reading())
    return count


def _counts(sheet: Sheet, row: Row) -> dict[str, int]:
    counts = {}
    for name, index in sheet.positions.items():
        try:
            if (count := _count(cell(row, index), name)) is not None:
                counts[name] = count
        except ValueError as error:
            sheet.error("bad-value", str(error), row.number, name)
    return counts


def _figures(rows: list[Row], columns: list[int]) -> summaries.Figures:
    found = [summaries.figures(cell(row, index) for index in columns) for row in rows]
    return np.array(found).reshape(len(rows), len(columns))


def _settle_columns(sheet: Sheet, books: Books, rows: list[Row]) -> None:
    names = {index: name for name, index in sheet.positions.items()}
    for index in range(max(len(row.cells) for row in [sheet.header, *rows])):
        texts = [cell(row, index) for row in rows]
        if index in names:
            books.use(index, _LAYOUT.by_name[names[index]].label)
        elif not cell(sheet.header, index):
            books.ignore_unheaded(index, texts)
        elif index == 0 and numbers_rows(books.name(0), texts):
            books.ignore(index, ROW_NUMBERS)
        else:
            _settle_unknown_column(sheet, books, rows, index)


def _settle_unknown_column(sheet: Sheet, books: Books, rows: list[Row], index: int) -> None:
    header, places = books.name(index), sheet.positions
    recoveries = sorted(i for name, i in places.items() if name.startswith("from_"))
    handled = [places["examined"], places["marked"]]
    parts = [recoveries, [i for i in recoveries if i < index], handled, handled + recoveries]
    kind = summaries.kind_named(header)
    fit = summaries.best_fit(
        _figures(rows, [index])[:, 0], [_figures(rows, part).T for part in parts], kind
    )
    if kind or (fit.evidence and fit.agrees.sum() > fit.differs.sum()):
        books.ignore_summary(index, fit, [f"row {row.number}" for row in rows])
    elif any(map(str.isdigit, header)):
        message = "Is this a column of recoveries? Name those from_1, from_2, …"
        sheet.errors.append(Problem("ambiguous-column", message, sheet.header.number, header))
    else:
        books.ignore(index, "A table has no such column")
        books.warnings.append(Problem("ignored-columns", "It was not used.", column=header))


def _settle_other_rows(sheet: Sheet, books: Books, rows: list[Row], others: list[Row]) -> None:
    columns = sorted(index for name, index in sheet.positions.items() if name != "period")
    table, places = _figures(rows, columns), [row.number for row in others]
    for row in others:
        label = cell(row, sheet.positions["period"])
        label = label or next((text for text in row.cells if summaries.kind_named(text)), "")
        groups = [table[part] for part in summaries.groups_around(row.number, books.taken, places)]
        try:
            settle_summary_row(books, row, label, columns, groups, "period")
        except InputError as error:
            sheet.errors += [replace(p, column=sheet.heading("period")) for p in error.problems]
    if len(rows) > 2:
        fit = summaries.best_fit(table[-1], [table[:-1]], summaries.TOTAL)
        if fit.evidence > 1 and not fit.differs.any():
            message = "This row adds up those above it. Is it a total? Then label it so."
            sheet.error("unlabelled-total", message, rows[-1].number, "period")


def _table_row(sheet: Sheet, line: _Line, earlier: list[_Line]) -> TableRow:
    names = [f"from_{each.period}" for each in earlier]
    for name, count in line.counts.items():
        if name.startswith("from_") and name not in names and count:
            message = "Marks can only be recovered after their own period's row."
            sheet.error("bad-value", message, line.row.number, name)
    if earlier and names[-1] not in sheet.positions and earlier[-1].counts.get("marked"):
        sheet.error("missing-column", f"There is no column {names[-1]}.", sheet.header.number)
    return TableRow(
        period=line.period,
        examined=line.counts.get("examined"),
        marked=line.counts.get("marked", 0),
        recovered=[line.counts.get(name, 0) for name in names],
    )


def _blanks_read_as_zero(lines: list[_Line]) -> list[Problem]:
    """Only where a count could have been more: no marks are made last, or found before made."""
    blanks, marked = [], list[str]()
    for line in lines:
        needed = marked if line is lines[-1] else ["marked", *marked]
        blanks += [f"{name} in period {line.period}" for name in needed if name not in line.counts]
        if line.counts.get("marked"):
            marked.append(f"from_{line.period}")
    message = f"These have no number, and were read as 0: {some(blanks, 6)}."
    return [Problem("blank-value", message)] if blanks else []


def check_table(rows: list[TableRow], numbers: Iterable[int] | None = None) -> None:
    """Raises InputError. `numbers` are the rows' places in their file."""
    if not 2 <= len(rows) <= MOST_PERIODS:
        raise InputError(Problem("bad-layout", f"A table has from 2 to {MOST_PERIODS} periods."))
    places = list(numbers or range(1, len(rows) + 1))
    problems = [
        Problem(code, text, places[index], column) for index, code, column, text in _faults(rows)
    ]
    if problems:
        raise InputError(*problems)


def _faults(rows: list[TableRow]) -> Iterator[tuple[int, str, str, str]]:
    for index, row in enumerate(rows):
        period = row["period"]
        if index and period <= rows[index - 1]["period"]:
            yield index, "bad-value", "period", f"Period {period} is repeated or out of order."
        if index and row["examined"] is None:
            yield (
                index,
                "missing-value",
                "examined",
                f"Give the number examined in period {period}, even if 0.",
            )
        if len(row["recovered"]) != index:
            yield (
                index,
                "bad-layout",
                "recovered",
                f"Period {period} needs a count for each earlier period.",
            )
        found = sum(sum(later["recovered"][index : index + 1]) for later in rows[index + 1 :])
        if found > row["marked"]:
            yield (
                index,
                "bad-value",
                "marked",
                f"Period {period} has {row['marked']} marks, but {found} recoveries of them.",
            )


def write_table(rows: list[TableRow]) -> str:
    header: list[object] = [
        "period",
        "examined",
        "marked",
        *(f"from_{row['period']}" for row in rows[:-1]),
    ]
    lines = [[row["period"], row["examined"], row["marked"], *row["recovered"]] for row in rows]
    return to_csv([header, *(line + [None] * (len(header) - len(line)) for line in lines)])
