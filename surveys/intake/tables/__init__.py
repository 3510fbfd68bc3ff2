"""Stage 1: a file as a table, in which every column has a fate."""

from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.scope import Scope
from surveys.intake.tables import combining, dating, given, keeping, positions, season_signs, signs
from surveys.intake.tables.header_signs import adipose_sign
from surveys.intake.tables.row_signs import unlike_rows_sign
from surveys.sheets.columns import Reading, header_key
from surveys.sheets.grid import Grid
from surveys.sheets.own_columns import extended
from surveys.sheets.problems import Problem, rows_named, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.template import LISTS


def open_table(
    kind: SheetKind[Any], content: bytes | Grid, reading: Reading | None, scope: Scope | None = None
) -> Sheet:
    layout = extended(kind.layout, scope.own_columns if scope else ())
    if isinstance(content, bytes) and (converted := kind.as_sheet(content)):
        sheet = Sheet(converted[0], layout, settled=False)
        sheet.warnings += converted[1]
    else:
        sheet = Sheet(content, layout, reading, settled=False)
    _check_filters(sheet)
    keeping.read_kept(sheet)
    combining.combine(kind, sheet, scope)
    positions.read_positions(sheet)
    season_signs.read_own_fields(sheet, kind)
    season_signs.drop_unreadable_constants(sheet, kind)
    second_block = signs.second_block_sign(kind.amounts)
    last_signs = [adipose_sign, second_block, season_signs.own_species_codes]
    last_signs += [unlike_rows_sign] if kind.amounts or kind.surveys_spawning else []
    signs.recognise(sheet, [*season_signs.signs_for(kind, scope), *kind.signs, *last_signs])
    calendar = scope.calendar(kind.surveys_spawning) if scope else None
    dating.complete_dates(sheet, scope, calendar)
    given.fill_in(sheet)
    sheet.settle(calendar)
    kind.question_columns(sheet)
    _name_hidden_parts(sheet)
    return sheet


def _check_filters(sheet: Sheet) -> None:
    for key in sheet.reading.only.keys() - map(header_key, sheet.headers):
        message = f"There is no column “{key}” to choose rows by. The columns are: {some(filter(None, sheet.headers))}."
        sheet.errors.append(Problem("unknown-filter", message, sheet.header.number))


def _name_hidden_parts(sheet: Sheet) -> None:
    grid = sheet.grid
    if rows := sorted(number for number in grid.hidden_rows if number > sheet.header.number):
        message = f"The workbook hides {rows_named(rows)}. Hidden rows are read like any others."
        sheet.warnings.append(Problem("hidden-rows", message, rows[0], rows=tuple(rows)))
    if hidden := grid.hidden_columns & set(sheet.positions.values()):
        headers = some(f"“{sheet.headers[index]}”" for index in sorted(hidden))
        sheet.warn("hidden-columns", f"These columns are hidden, and were read: {headers}.")
    if unread := [name for name in grid.hidden_sheets if name != LISTS]:  # the template has that
        message = f"These sheets are hidden, and were not read: {some(unread)}."
        sheet.warn("hidden-sheets", message)
