"""The marks of a worksheet in Excel's binary workbook. Records are as [MS-XLSB] lays them out."""

from collections.abc import Iterator
from struct import unpack_from
from zipfile import ZipFile

from surveys.sheets.unpacking import Span, parts
from surveys.sheets.unpacking.marks import Marks, one_cell

_ROW, _ERROR, _FORMULA_ERROR, _COLUMNS, _SHEET, _MERGE = 0, 3, 11, 60, 156, 176


def marks(archive: ZipFile, sheet: str) -> Marks:
    found, row = Marks(), 0
    for kind, data in _records(archive.read(_part(archive, sheet))):
        if kind == _ROW:
            row = unpack_from("<I", data)[0] + 1
            if data[11] & 0x10:
                found.hidden_rows.append(range(row, row + 1))
        elif kind in (_ERROR, _FORMULA_ERROR):
            found.errors.append(one_cell(row, unpack_from("<I", data)[0]))
        elif kind == _COLUMNS and data[16] & 1:
            first, last = unpack_from("<II", data)
            found.hidden_columns.append(range(first, last + 1))
        elif kind == _MERGE:
            top, bottom, left, right = unpack_from("<4I", data)
            found.merged.append(Span(top + 1, left, bottom + 1, right))
    return found


def _part(archive: ZipFile, sheet: str) -> str:
    links = {}
    for kind, data in _records(archive.read(parts.workbook(archive))):
        if kind == _SHEET:
            link, end = _string(data, 8)
            links[_string(data, end)[0]] = link
    return parts.sheet(archive, links[sheet])


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(stream):
        kind, at = _number(stream, at)
        size, at = _number(stream, at)
        yield kind, stream[at : at + size]
        at += size


def _number(stream: bytes, at: int) -> tuple[int, int]:
    """Seven bits to a byte, lowest first. Also gives where the number ends."""
    value = shift = 0
    while stream[at] & 0x80:
        value |= (stream[at] & 0x7F) << shift
        at, shift = at + 1, shift + 7
    return value | stream[at] << shift, at + 1


def _string(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * unpack_from("<I", data, at)[0]
    return data[at + 4 : end].decode("utf-16-le", errors="replace"), end
