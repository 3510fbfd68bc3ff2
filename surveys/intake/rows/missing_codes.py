"""Loggers and databases write -99 or 9999 for a count that is missing."""

from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.rows.sums import number_in
from surveys.sheets.grid import Row
from surveys.sheets.sheet import Sheet

_CODES = frozenset({-99, -999, -9999, -99999, 999, 9999, 99999})
_STANDS_OUT = 4  # times the furthest true count on its side of zero


def question_missing_codes(kind: SheetKind[Any], sheet: Sheet, rows: list[Row]) -> None:
    for name in sheet.positions.keys() & kind.amounts:
        index = sheet.positions[name]
        figures = {text: n for text in sheet.cells[index] if (n := number_in(text)) is not None}
        counts = [0.0, *(figure for figure in figures.values() if figure not in _CODES)]
        least, most = _STANDS_OUT * min(counts), _STANDS_OUT * max(counts)
        codes = {text for text, figure in figures.items() if not least <= figure <= most}
        for number, cells in rows if codes and len(counts) > 1 else ():
            if (text := cells[index]) not in codes:
                continue
            if figures[text] < 0:
                cells[index], message = "NA", f"{text} was read as a count that is missing."
            else:
                message = f"{text} was read as a count. If it stands for a missing one, write NA."
            sheet.warn("missing-code", message, number, name)
