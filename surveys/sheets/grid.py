"""Any supported file as numbered rows of trimmed text. Every reader starts here."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from surveys.sheets import workbook
from surveys.sheets.problems import Problem, refusal

MOST_BYTES = 50 * 2**20
MOST_COLUMNS = 500

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[^\S\r\n]*(?=[\r\n])', re.IGNORECASE)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\x1a"))
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")


class Row(NamedTuple):
    number: int
    cells: list[str]


@dataclass(frozen=True)
class Grid:
    text: str
    delimiter: str = ","
    name: str = ""  # of the worksheet
    warnings: tuple[Problem, ...] = ()

    def rows(self, most: int | None = None) -> Iterator[Row]:
        """The rows that hold anything, without their trailing empty cells."""
        source = io.StringIO(self.text, newline="")
        reader = csv.reader(source, delimiter=self.delimiter, skipinitialspace=True, strict=False)
        number = kept = line = 0
        try:
            for number, raw in enumerate(reader, 1):
                if reader.line_num > line + 1 and not self.name and self._swallows_rows(raw):
                    raise _stray_quote(number)
                line = reader.line_num
                cells = [cell.strip() for cell in raw]
                while cells and not cells[-1]:
                    cells.pop()
                if not cells:
                    continue
                if most is not None and (kept := kept + 1) > most:
                    raise too_many_rows(most)
                if len(cells) > MOST_COLUMNS:
                    raise refusal(
                        "too-large", f"A row may have at most {MOST_COLUMNS} columns.", number
                    )
                if self.delimiter == ";":  # the mark of a locale that writes 296,5
                    cells = [
                        c.replace(",", ".") if _DECIMAL_COMMA.fullmatch(c) else c for c in cells
                    ]
                yield Row(number, cells)
        except csv.Error:
            raise _stray_quote(number + 1) from None

    def _swallows_rows(self, cells: list[str]) -> bool:
        """A stray quotation mark, or a ditto, turns the rows below it into one cell."""
        return any(
            ("\n" in cell or "\r" in cell) and cell.count(self.delimiter) >= max(len(cells) - 1, 1)
            for cell in cells
        )


def _stray_quote(row: int) -> Exception:
    return refusal(
        "unreadable", "A quotation mark opens here and swallows later rows. Remove it.", row
    )


def too_many_rows(most: int) -> Exception:
    return refusal(
        "too-large", f"The file has more than {most:,} rows. Split it into smaller files."
    )


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise refusal(
            "too-large", f"The file is over {MOST_BYTES // 2**20} MB. Split it into smaller files."
        )


def read_grids(content: bytes, encoding: str = "") -> list[Grid]:
    """One grid for a text file, or one for each worksheet that holds anything."""
    check_size(len(content))
    if workbook.is_workbook(content):
        grids = [Grid(text, name=name) for name, text in workbook.read(content)]
    else:
        grids = [_text_grid(content, encoding)]
    grids = [grid for grid in grids if next(grid.rows(), None)]
    if not grids:
        raise refusal("empty-file", "The file is empty.")
    return grids


def read_grid(content: bytes) -> Grid:
    """The one table in a file."""
    grids = read_grids(content)
    if len(grids) > 1:
        names = ", ".join(grid.name for grid in grids)
        raise refusal(
            "which-sheet", f"The workbook has several sheets ({names}). Save the one to use alone."
        )
    return grids[0]


def decode(content: bytes, encoding: str = "") -> tuple[str, tuple[Problem, ...]]:
    encoding = encoding or _marked_encoding(content)
    warnings: tuple[Problem, ...] = ()
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise refusal("bad-encoding", f"There is no text encoding called “{encoding}”.") from None
    except UnicodeError as error:
        if encoding:
            raise refusal(
                "bad-encoding", f"The file is not valid {encoding}. Save it as CSV UTF-8."
            ) from None
        # No detector can tell code pages apart from a few letters, so name the reading instead.
        text = content.decode("cp1252", errors="replace")
        start = getattr(error, "start", 0)
        warnings = (
            Problem(
                "assumed-encoding",
                f"The file is not UTF-8, so it was read as Western Windows text: "
                f"“{text[max(start - 10, 0) : start + 10].strip()}”. If that looks wrong, save it as CSV UTF-8.",
                len(content[: start + 1].splitlines()),
            ),
        )
    text = text.rstrip("\x00").translate(_INVISIBLE)
    if len(_CONTROL.findall(text[:2000])) > 10 or text.startswith("%PDF"):
        raise refusal("unreadable", "This is not a spreadsheet. Use CSV, TSV, xlsx, xls or ods.")
    if stray := _CONTROL.search(text):
        raise refusal(
            "unreadable",
            f"This row has a control character (code {ord(stray[0])}). Remove it.",
            len(text[: stray.end()].encode(errors="replace").splitlines()),
        )
    return text, warnings


def _marked_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3:
            return encoding
    return ""


def _text_grid(content: bytes, encoding: str) -> Grid:
    text, warnings = decode(content, encoding)
    if declared := _SEPARATOR_LINE.match(text):
        return Grid(text[declared.end() :], declared[1], warnings=warnings)
    sample = text[:20_000]
    delimiter = max(",;\t|", key=lambda candidate: _regularity(sample, candidate))
    if not _regularity(sample, delimiter)[0] and _regularity(sample, " ")[0] > 1:
        delimiter = " "
    return Grid(text, delimiter, warnings=warnings)


def _regularity(sample: str, delimiter: str) -> tuple[int, int]:
    """How many rows share the commonest width above one, and that width."""
    rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
    widths = Counter(len(row) for row in islice(rows, 60) if len(row) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))
