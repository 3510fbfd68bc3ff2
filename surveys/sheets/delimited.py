"""Delimited text as the cells of each record, where a lone quotation mark may be a ditto."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from surveys.sheets.problems import InputError, refusal

DITTO = '"'

_BLOCK = 2**16
_LINE_END = re.compile(r"\r\n?|\n")


def lines(text: str, start: int = 0) -> Iterator[str]:
    """With their endings. Taken a block at a time, so that looking at the top of a file is cheap."""
    return chain.from_iterable(io.StringIO(block, newline="") for block in _blocks(text, start))


def _blocks(text: str, start: int) -> Iterator[str]:
    while start < len(text):
        ending = _LINE_END.search(text, start + _BLOCK)
        end = ending.end() if ending else len(text)
        yield text[start:end]
        start = end


def usual_width(sample: str, delimiter: str) -> tuple[int, int]:
    """How many rows share the commonest width above one, and that width."""
    lone_quote = rf'(?<![^{re.escape(delimiter)}\r\n])"(?![^{re.escape(delimiter)}\r\n])'
    widths = max(
        _widths(sample, delimiter),
        _widths(re.sub(lone_quote, "x", sample), delimiter),
        key=lambda counts: max(counts.values(), default=0),
    )
    return max(((count, width) for width, count in widths.items()), default=(0, 0))


def _widths(sample: str, delimiter: str) -> Counter[int]:
    rows = csv.reader(lines(sample), delimiter=delimiter, skipinitialspace=True)
    return Counter(len(row) for row in islice(rows, 60) if len(row) > 1)


def stray_quote(row: int) -> InputError:
    return refusal(
        "unreadable", "A quotation mark opens here and swallows later rows. Remove it.", row
    )


class QuotedRecords:
    """Reads the records that hold a quotation mark, and so may run over several lines."""

    def __init__(self, following: Iterator[str], delimiter: str, typed: bool) -> None:
        self._following = following
        self._delimiter = delimiter
        self._typed = typed  # by a person, so that a quotation mark may be astray
        self._first: list[str] = []
        self._reader = csv.reader(self._feed(), delimiter=delimiter, skipinitialspace=True)

    def _feed(self) -> Iterator[str]:
        while line := self._first.pop() if self._first else next(self._following, ""):
            yield line

    def read(self, line: str, number: int) -> list[str]:
        self._first.append(line)
        before = self._reader.line_num
        try:
            cells = next(self._reader)
        except csv.Error:
            raise stray_quote(number) from None
        if self._typed and self._reader.line_num > before + 1 and self._swallows_rows(cells):
            raise stray_quote(number)
        return cells

    def _swallows_rows(self, cells: list[str]) -> bool:
        """A stray quotation mark turns the rows below it into one cell."""
        return any(
            ("\n" in cell or "\r" in cell) and cell.count(self._delimiter) >= max(len(cells) - 1, 1)
            for cell in cells
        )


def with_dittos_quoted(text: str, delimiter: str) -> str:
    """Write each ditto mark as CSV should have it. Refuse one that could as well open a cell."""
    if delimiter == " " or DITTO not in text:
        return text
    marks = _Dittos(text, delimiter)
    return "".join(marks.records()) if marks.may_be_present() else text


class _Dittos:
    """A quotation mark alone in a cell is a ditto, or opens text that starts with a delimiter.

    The table's width, and what would close that text, tell which.
    """

    def __init__(self, text: str, delimiter: str) -> None:
        self.text, self.delimiter = text, delimiter
        between = re.escape(delimiter)
        end = rf" *(?![^{between}\r\n])"
        quoted = rf' *"(?:[^"]|"")*+"{end}'
        plain = rf'(?! *")[^{between}\r\n]*+'
        self.lone = re.compile(rf'(?<![^{between}\r\n]) *"{end}')
        self.proper_cell = re.compile(f"{quoted}|{plain}")
        self.cell_or_ditto = re.compile(rf' *"{end}|{quoted}|{plain}')
        self.any_cell = re.compile(rf' *"(?:[^"]|"")*+"?[^{between}\r\n]*|{plain}')
        self.hint = re.compile(rf'"(?<![^{between}\r\n ]"){end}')
        self.width = usual_width(text[:20_000], delimiter)[1] or 1

    def may_be_present(self) -> bool:
        return bool(self.hint.search(self.text))

    def records(self) -> Iterator[str]:
        at = number = 0
        while at < len(self.text):
            number += 1
            record = self.text[at : self._line_end(at)]
            if DITTO not in record:
                yield record
            elif cells := self._ditto_cells(at, record, number):
                quoted = ('""""' if cell.strip() == DITTO else cell for cell in cells)
                yield self.delimiter.join(quoted) + "\r\n"
            else:
                length = len(self.delimiter.join(self._cells(self.any_cell, self.text, at)))
                yield (record := self.text[at : self._line_end(at + length)])
            at += len(record)

    def _ditto_cells(self, at: int, line: str, number: int) -> list[str]:
        """The line's cells if it certainly holds a ditto, or none if it is ordinary CSV."""
        cells = self._cells(self.cell_or_ditto, line, 0) if self.lone.search(line) else []
        if not any(cell.strip() == DITTO for cell in cells):
            return []
        proper = self._cells(self.proper_cell, self.text, at)
        record = self.delimiter.join(proper)
        if not proper and len(cells) <= self.width:
            return cells
        if proper and self._is_rows_of_dittos(record):
            return cells
        if len(proper) == self.width or (proper and not self._closes_alone(proper)):
            return []
        raise refusal(
            "unreadable",
            "A quotation mark stands alone here, and could be a ditto or open a cell's text. "
            "Write out the value that it stands for, or remove it.",
            number,
        )

    def _closes_alone(self, cells: list[str]) -> bool:
        """Whether text that a lone quotation mark opened is closed by another."""
        return any(len(self.lone.findall(cell)) > 1 for cell in cells)

    def _is_rows_of_dittos(self, record: str) -> bool:
        rows = [self._cells(self.cell_or_ditto, row, 0) for row in lines(record) if row.strip()]
        unopened = any(
            cell.endswith(DITTO) and not cell.lstrip().startswith(DITTO) for cell in rows[-1]
        )
        return not unopened and all(len(row) == self.width for row in rows)

    def _cells(self, cell: re.Pattern[str], text: str, at: int) -> list[str]:
        """The record that starts here, or nothing if some part of it is not such a cell."""
        cells = []
        while found := cell.match(text, at):
            cells.append(found[0])
            if not text.startswith(self.delimiter, found.end()):
                return cells
            at = found.end() + 1
        return []

    def _line_end(self, at: int) -> int:
        ending = _LINE_END.search(self.text, at)
        return ending.end() if ending else len(self.text)
