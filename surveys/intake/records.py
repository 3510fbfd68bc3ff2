"""Stage 3: rows of text as typed records."""

from collections.abc import Callable, Iterable

from surveys.intake.kind import LeftOut, R, RowReader, SheetKind, Values
from surveys.intake.sides import Splitter
from surveys.sheets.grid import Row
from surveys.sheets.own_columns import is_own
from surveys.sheets.own_values import take_from_row
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.sheet import Sheet

_NOTHING_READ = LeftOut(
    "nothing in the columns that are read",
    Problem("empty-row", "The row has nothing in the columns that are read, so it was left out."),
)


def read_records(
    kind: SheetKind[R],
    sheet: Sheet,
    rows: list[Row],
    file: str = "",
    progress: Callable[[float], None] = lambda share: None,
) -> list[R]:
    """The sound rows' records. The sheet gathers what is wrong with the others."""
    read_row = _with_own_values(kind.row_reader(sheet, file), sheet)
    if any(stops_reading(problem, sheet) for problem in sheet.errors):
        return []
    faulty = {problem.row for problem in sheet.errors}
    split = Splitter(kind, sheet) if sheet.sides else None
    records: list[R] = []
    for done, row in enumerate(rows):
        if row.number in faulty:
            continue
        try:
            records += (
                _read_sides(sheet, split(row), read_row) if split else _read(sheet, row, read_row)
            )
        except LeftOut as left_out:
            sheet.account.leave_out([row.number], left_out.reason)
            if warning := left_out.warning:
                sheet.warn(warning.code, warning.message, row.number, warning.column)
        except InputError as error:
            for problem in error.problems:
                sheet.error(problem.code, problem.message, row.number, problem.column)
        if done % 5000 == 0:
            progress(done / len(rows))
    _warn_of_slips(sheet, rows)
    return kind.combined(records, sheet)


def _with_own_values(read_row: RowReader[R], sheet: Sheet) -> RowReader[R]:
    """A kind's reader never sees the program's own columns, so they cannot change a row's meaning."""
    labels = {name: sheet.layout.by_name[name].label for name in sheet.positions if is_own(name)}

    def read(row: Row, values: Values) -> list[R]:
        own = take_from_row(values, labels)
        if not values:
            raise _NOTHING_READ.with_traceback(None)
        records = list(read_row(row, values))
        for record in records:
            record.own = own
        return records

    return read if labels else read_row


def _read(sheet: Sheet, row: Row, read_row: RowReader[R]) -> Iterable[R]:
    if (values := sheet.values_of(row)) is None:
        return ()
    if not values:
        raise _NOTHING_READ.with_traceback(None)
    return read_row(row, values)


def _read_sides(sheet: Sheet, sides: list[Row], read_row: RowReader[R]) -> list[R]:
    """A row goes in whole or not at all. It is left out only if every side of it is."""
    errors_before, left_out = len(sheet.errors), []
    records: list[R] = []
    for side in sides:
        try:
            records += _read(sheet, side, read_row)
        except LeftOut as reason:
            left_out.append(reason)
        if len(sheet.errors) > errors_before:
            return []
    if len(left_out) == len(sides):
        raise left_out[0]
    return records


def stops_reading(problem: Problem, sheet: Sheet) -> bool:
    """Whether an error is the whole file's, and not one row's."""
    return (problem.row or 0) <= sheet.header.number or problem.code == "ambiguous-date"


def _warn_of_slips(sheet: Sheet, rows: list[Row]) -> None:
    for name, index in sheet.positions.items():
        if (doubt := sheet.layout.by_name[name].doubt) is None:
            continue
        slips = {text: found for text in sheet.cells[index] if text and (found := doubt(text))}
        for number, cells in rows if slips else ():
            if cells[index] in slips:
                sheet.warn(*slips[cells[index]], number, name)
