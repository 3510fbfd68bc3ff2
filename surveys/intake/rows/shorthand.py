"""The ways in which people write "as above": ditto marks, merged cells and blanks.

Each is spelt out with a warning, so that none becomes a value in silence.
"""

from itertools import pairwise
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.sheets.grid import Row
from surveys.sheets.own_columns import is_own
from surveys.sheets.problems import Problem, rows_named
from surveys.sheets.sheet import Sheet

_DITTOS = frozenset(
    ['"', '""', "''", "“", "”", "“”", "„", "〃", "″", "’’", ",,", '-"-', "-//-", "^", "↑", "↓", "|"]
) | {"ditto", "do.", "idem", "same", "as above", "same as above"}


def spell_out_dittos(sheet: Sheet, rows: list[Row]) -> None:
    own = {index: name for name, index in sheet.positions.items() if is_own(name)}
    for index, texts in enumerate(sheet.cells):
        marks = {text for text in texts if len(text) < 14 and text.casefold() in _DITTOS}
        if index in own:  # “same” may be just what a program's own text or choice says
            marks = {text for text in marks if not sheet.can_read(own[index], text)}
        if marks and index != sheet.positions.get("comment"):
            _copy_for_marks(sheet, rows, index, marks)


def _copy_for_marks(sheet: Sheet, rows: list[Row], index: int, marks: set[str]) -> None:
    above, copied, is_read = "", [], index in sheet.positions.values()
    needed = {i for name, i in sheet.positions.items() if not sheet.layout.by_name[name].is_detail}
    for number, cells in rows:
        if cells[index] not in marks:
            above = cells[index]
        elif above:
            cells[index] = above
            copied.append(number)
        elif index in needed:
            message = "This ditto mark has no value above it."
            sheet.errors.append(Problem("bad-value", message, number, sheet.headers[index]))
    if is_read:
        _say(sheet, "ditto", "A ditto mark was read as the value above it", index, copied)


def spell_out_merges(kind: SheetKind[Any], sheet: Sheet, rows: list[Row]) -> None:
    """A merged cell's value holds for each of its rows. A merged count cannot be shared out."""
    spans = [span for span in sheet.grid.merged if span.bottom > span.top > sheet.header.number]
    by_number = {row.number: row.cells for row in rows} if spans else {}
    counts = {sheet.positions.get(name) for name in kind.amounts}
    filled: dict[int, list[int]] = {}
    for top, index, bottom, _ in spans:
        if top not in by_number or index >= len(sheet.headers) or not by_number[top][index]:
            continue
        for number in filter(
            by_number.__contains__, range(top + 1, min(bottom, rows[-1].number) + 1)
        ):
            if index in counts:
                message = f"This row shares one count with row {top}. Give each row its own."
                sheet.errors.append(Problem("merged-count", message, number, sheet.headers[index]))
            else:
                by_number[number][index] = by_number[top][index]
                filled.setdefault(index, []).append(number)
    for index in filled.keys() & sheet.positions.values():
        _say(sheet, "merged", "A merged cell was read for each of its rows", index, filled[index])


def fill_down(kind: SheetKind[Any], sheet: Sheet, rows: list[Row]) -> None:
    """Fill the blanks of a column that is written only where it changes."""
    days = [sheet.positions[name] for name in ("date", "period") if name in sheet.positions]
    for name in dict.fromkeys((*kind.written_once, *kind.belongs_by, "species")):
        if (index := sheet.positions.get(name)) is None:
            continue
        within = [] if index in days else days
        if all(cells[index] for _, cells in rows) or not _is_written_once(rows, index, within):
            continue
        if name == "date" and _dates_follow_periods(sheet, rows):
            continue
        if name not in kind.written_once and not _is_mostly_blank(rows, index):
            continue  # one blank species under a coho is not a coho
        filled = _fill(rows, index, within)
        _say(sheet, "filled-down", "A blank was read as the value above it", index, filled)
        if name == "date" and "time" in sheet.positions:
            _warn_of_midnights(sheet, rows, set(filled))


def _warn_of_midnights(sheet: Sheet, rows: list[Row], filled: set[int]) -> None:
    for above, row in pairwise(rows):
        before, time = (sheet.value_of("time", sheet.text_of(r, "time")) for r in (above, row))
        if row.number in filled and before and time and before.hour - time.hour > 12:
            message = "The time passes midnight, but the row has the date above. Write its own."
            sheet.warn("past-midnight", message, row.number, "date")


def _is_written_once(rows: list[Row], index: int, days: list[int]) -> bool:
    """Someone who writes R1 twice running does not mean R1 by a blank."""
    return bool(rows[0].cells[index]) and not any(
        above[index] and above[index] == cells[index] and _same(above, cells, days)
        for (_, above), (_, cells) in pairwise(rows)
    )


def _dates_follow_periods(sheet: Sheet, rows: list[Row]) -> bool:
    """A row that opens a new period with no date has none: the date above is not its own."""
    if (period := sheet.positions.get("period")) is None:
        return False
    day = sheet.positions["date"]
    return any(
        not cells[day] and cells[period] not in ("", above[period]) and above[period]
        for (_, above), (_, cells) in pairwise(rows)
    )


def _fill(rows: list[Row], index: int, days: list[int]) -> list[int]:
    """A value runs on into the next day only where blanks are the column's habit."""
    is_habit, filled = _is_mostly_blank(rows, index), []
    for (_, above), (number, cells) in pairwise(rows):
        if above[index] and not cells[index] and (is_habit or _same(above, cells, days)):
            cells[index] = above[index]
            filled.append(number)
    return filled


def _is_mostly_blank(rows: list[Row], index: int) -> bool:
    return 2 * sum(not cells[index] for _, cells in rows) >= len(rows)


def _same(first: list[str], second: list[str], indexes: list[int]) -> bool:
    return all(first[index] == second[index] for index in indexes)


def _say(sheet: Sheet, code: str, what: str, index: int, rows: list[int]) -> None:
    if rows:
        message, header = f"{what}, in {rows_named(rows)}.", sheet.headers[index]
        sheet.warnings.append(Problem(code, message, min(rows), header, rows=tuple(sorted(rows))))
