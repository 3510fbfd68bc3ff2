"""Stage 2: the rows that are this season's records, with every cell spelt out."""

from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.rows import (
    choosing,
    doubles,
    headings,
    missing_codes,
    shorthand,
    splits,
    totals,
)
from surveys.intake.scope import Scope
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem
from surveys.sheets.sheet import Sheet

_FEWEST_WORDS_IN_A_NOTE = 4


def shape_rows(
    kind: SheetKind[Any],
    sheet: Sheet,
    scope: Scope | None = None,
    elsewhere: list[Row] | None = None,
) -> list[Row]:
    """Those that are left out are entered in the account. One with an error goes on, to be held.

    The rows of other species, runs and years are added to `elsewhere`.
    """
    if sheet.errors:
        return []  # rows cannot be judged until the columns are settled
    rows = _padded(sheet)
    _question_rows_above_header(sheet)
    headings.question(kind, sheet, rows, scope)
    rows = _without_notes(sheet, rows)
    shorthand.spell_out_dittos(sheet, rows)
    shorthand.spell_out_merges(kind, sheet, rows)
    sheet.derive_again(rows)
    # A row that names its header is a record, and takes nothing from the row above.
    if not sheet.is_joined:
        rows = totals.without_totals(kind, sheet, rows, scope)
    if not (sheet.is_joined or kind.is_export(sheet)):
        shorthand.fill_down(kind, sheet, rows)
    records, wanted = rows, choosing.as_filtered(sheet, rows)
    rows = choosing.of_the_season(kind, sheet, wanted, scope)
    if len(rows) < len(records):
        unchosen = (row for row in records if row.number not in sheet.account.unsettled)
        sheet.unchosen_dates = {sheet.text_of(row, "date") for row in unchosen}
    if elsewhere is not None and len(rows) < len(wanted):
        elsewhere += [row for row in wanted if row.number not in sheet.account.unsettled]
    if not kind.is_export(sheet):
        missing_codes.question_missing_codes(kind, sheet, rows)
        splits.warn_of_splits(kind, sheet, rows)
    if scope and not sheet.is_joined:  # with no season, the estimate itself warns of these
        doubles.warn_of_doubles(kind, sheet, rows)
    sheet.errors += [fault for row, fault in sheet.faults.items() if row in sheet.account.unsettled]
    return rows


def _padded(sheet: Sheet) -> list[Row]:
    rows, width = sheet.hand_over(), len(sheet.header.cells)
    for _, cells in rows:
        if len(cells) < width:
            cells += [""] * (width - len(cells))
    return rows


def _question_rows_above_header(sheet: Sheet) -> None:
    """A title is a cell or two. A full row up there may be a record that was sorted to the top."""
    for number, cells in sheet.grid.rows():
        if number >= sheet.header.number:
            return
        filled = [text for text in cells if text]
        if len(filled) >= len(sheet.positions) / 2 + 1 and any(t[0].isdigit() for t in filled):
            message = "This row stands above the header, so it was left out. Is it a record?"
            sheet.warn("above-header", message, number)


def _without_notes(sheet: Sheet, rows: list[Row]) -> list[Row]:
    """A sentence on a line of its own, where a date belongs or among the comments, is a footnote."""
    notes: dict[int, str] = {}
    for name, index in sheet.positions.items():
        if not (name == "comment" or (name in ("date", "period") and index == 0)):
            continue
        sentences = {
            text
            for text in sheet.cells[index]
            if len(text.split()) >= _FEWEST_WORDS_IN_A_NOTE
            and (name == "comment" or not sheet.can_read(name, text))
        }
        for number, cells in rows if sentences else ():
            written = cells[: len(sheet.given_headers)]
            if cells[index] in sentences and set(written) <= {"", cells[index]}:
                notes[number] = cells[index]
    if not notes:
        return rows
    sheet.account.leave_out(notes, "a note")
    sheet.warnings += [
        Problem("note-row", f"“{text[:80]}” was left out as a note.", number)
        for number, text in notes.items()
    ]
    return [row for row in rows if row.number not in notes]
