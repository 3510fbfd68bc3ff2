"""Several rows for one survey are added up. If only an unread column tells them apart, say so."""

from collections import defaultdict
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.rows.suspects import Columns
from surveys.intake.tables.signs import Unread, unread_columns
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem, some
from surveys.sheets.sheet import Sheet

_MOST_VALUES = 8  # with more, a column is more likely to number the rows than to sort them


def warn_of_splits(kind: SheetKind[Any], sheet: Sheet, rows: list[Row]) -> None:
    if not kind.rows_add_up:
        return
    if not (suspects := [c for c in _unheeded(sheet) if 1 < len(c.texts) <= _MOST_VALUES]):
        return
    columns = Columns(kind, sheet, rows)
    describing = sorted(columns.describing - {column.index for column in suspects})
    alike: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in columns.with_an_amount(rows):
        alike[tuple(row.cells[index] for index in describing)].append(row)
    # Rows of one fish each are different fish, whatever else they say.
    surveys = [g for g in alike.values() if len(g) > 1 and max(map(columns.amount_of, g)) > 1]
    for column in suspects:
        split = [group for group in surveys if _tells_apart(column.index, group)]
        if 2 * len(split) > len(surveys):
            values = some(dict.fromkeys(row.cells[column.index] for row in split[0]))
            message = (
                f"Rows of one survey are added up, whatever this column says ({values}). "
                "If they count the same fish, or different things, take only some of them."
            )
            numbers = tuple(sorted(row.number for group in split for row in group))
            sheet.warnings.append(
                Problem("added-across", message, numbers[0], column.header, rows=numbers)
            )
            return


def _unheeded(sheet: Sheet) -> list[Unread]:
    """A reader is stored, but two readers of one hour of video are still added up."""
    reader = [Unread(sheet, sheet.positions["reader"])] if "reader" in sheet.positions else []
    has_times = "time" in sheet.positions
    return [*(reader if has_times else ()), *filter(_sorts_rows, unread_columns(sheet))]


def _sorts_rows(column: Unread) -> bool:
    return len(column.texts) < column.texts.total() or not column.whole_numbers


def _tells_apart(index: int, group: list[Row]) -> bool:
    return len({row.cells[index] for row in group} - {""}) == len(group)
