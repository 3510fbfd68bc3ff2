"""Stage 3: rows of text as typed records."""

from collections.abc import Callable

from surveys.intake.kind import LeftOut, R, RowReader, SheetKind, Values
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
    records: list[R] = []
    for done, row in enumerate(rows):
        if row.number in faulty or (values := sheet.values_of(row)) is None:
            continue
        try:
            if not values:
                raise _NOTHING_READ.with_traceback(None)
            records += read_row(row, values)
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
