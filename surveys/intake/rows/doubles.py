"""Identical rows are separate fish, but two identical large counts may be one that was pasted twice."""

from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.rows.suspects import LEAST_TO_ASK, Columns
from surveys.sheets.grid import Row
from surveys.sheets.sheet import Sheet


def warn_of_doubles(kind: SheetKind[Any], sheet: Sheet, rows: list[Row]) -> None:
    if "date" not in sheet.positions or not kind.rows_add_up:
        return
    columns, first_of = Columns(kind, sheet, rows), dict[tuple[str, ...], int]()
    for row in columns.with_an_amount(rows):
        is_large = any(len(row.cells[i]) > 1 for i in columns.amounts)
        if is_large and columns.amount_of(row) >= LEAST_TO_ASK:
            first = first_of.setdefault(tuple(row.cells), row.number)
            if first != row.number:
                message = (
                    f"This row is the same as row {first}, and both count. Was it entered twice?"
                )
                sheet.warn("same-count-twice", message, row.number)
