"""The marks of each sheet of an xls workbook. Records are as [MS-XLS] lays them out."""

import io
from collections.abc import Iterator
from struct import iter_unpack, unpack_from

from olefile import OleFileIO

from surveys.sheets.unpacking import Span
from surveys.sheets.unpacking.marks import Marks, one_cell

_BEGIN, _END, _SHEET, _CALCULATED_BY = 0x809, 0x0A, 0x85, 0x1C1
_FORMULA, _BOOLEAN_OR_ERROR, _ROW, _COLUMNS, _MERGES = 0x06, 0x205, 0x208, 0x7D, 0xE5
_NOT_A_NUMBER = b"\xff\xff"
_ERROR_RESULT, _EMPTY_RESULT = 2, 3


def marks(content: bytes) -> list[Marks]:
    """In the order of the workbook's sheets."""
    with OleFileIO(io.BytesIO(content)) as file:
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    book = list(_records(stream, 0))
    starts = [unpack_from("<I", data)[0] for kind, data in book if kind == _SHEET]
    sheets = [_sheet_marks(stream, start) for start in starts]
    # A spreadsheet signs its calculation, except Excel 97, whose results must speak for it.
    if _CALCULATED_BY in dict(book) or any(sheet.calculated_columns for sheet in sheets):
        for sheet in sheets:
            sheet.placeholders.clear()
    return sheets


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that begins here, without those of the charts inside it."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        at += 4 + size
        depth += (kind == _BEGIN) - (kind == _END)
        if depth == 1:
            yield kind, stream[at - size : at]
        elif depth <= 0:
            return


def _sheet_marks(stream: bytes, start: int) -> Marks:
    found = Marks()
    for kind, data in _records(stream, start):
        if kind == _FORMULA:
            _mark_formula(found, data)
        elif kind == _BOOLEAN_OR_ERROR and data[7]:
            found.errors.append(_cell(data))
        elif kind == _ROW and data[12] & 0x20:
            row = _cell(data).top
            found.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMNS:
            first, last, width, _, flags = unpack_from("<5H", data)
            if flags & 1 or not width:
                found.hidden_columns.append(range(first, last + 1))
        elif kind == _MERGES:
            found.merged += [
                Span(top + 1, left, bottom + 1, right)
                for top, bottom, left, right in iter_unpack("<4H", data[2:])
            ]
    return found


def _mark_formula(found: Marks, data: bytes) -> None:
    cell, result = _cell(data), data[6:14]
    kind = result[0] if result.endswith(_NOT_A_NUMBER) else None
    if kind == _ERROR_RESULT:
        found.errors.append(cell)
    elif kind == _EMPTY_RESULT or not any(result):
        found.placeholders.append(cell)
    else:
        found.calculated_columns.add(cell.left)


def _cell(data: bytes) -> Span:
    row, column = unpack_from("<HH", data)
    return one_cell(row + 1, column)
