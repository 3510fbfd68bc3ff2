"""Any supported file as numbered rows of trimmed text. Every reader starts here."""

import base64
import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

from surveys.sheets import delimited, table_names, workbook
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.unpacking import ERROR as ERROR
from surveys.sheets.unpacking import Member, Worksheet
from surveys.sheets.unpacking import Span as Span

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
_INVISIBLE = "\ufeff\u200b\x1a"
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_DECIMAL_COMMA = re.compile(r"-?\d+,\d+")
# What is left of an error cell once it has been saved as CSV, or pasted as a value.
_ERROR_TEXT = re.compile(
    r"#(N/A|NAME\?|GETTING_DATA|(REF|DIV/0|VALUE|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|ERROR)!)"
)


class Row(NamedTuple):
    number: int
    cells: list[str]


_row = partial(tuple.__new__, Row)  # twice as quick as Row(), and every row of every file is made


@dataclass(frozen=True)
class Grid:
    """Rows are numbered as `Row.number` is, and columns are indexes into `Row.cells`."""

    text: str
    delimiter: str = ","
    name: str = ""  # of the worksheet, the database's table, or the file in a zip
    warnings: tuple[Problem, ...] = ()
    merged: tuple[Span, ...] = ()  # the cells are as the file has them, not filled in
    hidden_rows: frozenset[int] = frozenset()  # hidden or filtered out, not empty, and still read
    hidden_columns: frozenset[int] = frozenset()  # likewise
    hidden_sheets: tuple[str, ...] = ()  # of the workbook: not empty, and not read
    zipped_as: str = ""  # the path of a text file that came in a zip

    def rows(self, most: int | None = None) -> Iterator[Row]:
        """The rows that hold anything, without their trailing empty cells."""
        rows = self._rows_naming_file() if self.zipped_as else self._rows()
        return rows if most is None else _at_most(most, rows)

    @property
    def typed(self) -> bool:
        """Whether the text is a file's own, which may hold dittos and stray quotation marks."""
        return not self.name or bool(self.zipped_as)

    def _rows_naming_file(self) -> Iterator[Row]:
        try:
            yield from self._rows()
        except InputError as error:
            raise _in_zip(error, self.zipped_as) from None

    def _rows(self) -> Iterator[Row]:
        delimiter, ending = self.delimiter, self.delimiter + "\r\n"
        lines = delimited.lines(self._csv)
        quoted = delimited.QuotedRecords(lines, delimiter, typed=self.typed)
        for number, line in enumerate(lines, 1):
            # Most lines need only be split, which is much quicker than parsing and trimming them.
            if '"' in line or delimiter == " ":
                cells = _trimmed(quoted.read(line, number))
            else:
                line = line.rstrip(ending)
                cells = line.split(delimiter)
                if " " in line or not line or not line.isprintable():
                    cells = _trimmed(cells)
            if len(cells) > MOST_COLUMNS:
                raise refusal(
                    "too-large", f"A row may have at most {MOST_COLUMNS} columns.", number
                )
            if self._needs_respelling:
                cells = self._respelled(cells)
            if cells:
                yield _row((number, cells))

    @cached_property
    def _csv(self) -> str:
        return delimited.with_dittos_quoted(self.text, self.delimiter) if self.typed else self.text

    @cached_property
    def _needs_respelling(self) -> bool:
        return (self.delimiter == ";" and "," in self.text) or bool(_ERROR_TEXT.search(self.text))

    def _respelled(self, cells: list[str]) -> list[str]:
        if self.delimiter == ";":  # the mark of a locale that writes 296,5
            cells = [
                c.replace(",", ".") if "," in c and _DECIMAL_COMMA.fullmatch(c) else c
                for c in cells
            ]
        return [ERROR if "#" in c and _ERROR_TEXT.fullmatch(c) else c for c in cells]


def _trimmed(raw: list[str]) -> list[str]:
    cells = list(map(str.strip, raw))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _at_most(most: int, rows: Iterator[Row]) -> Iterator[Row]:
    for count, row in enumerate(rows, 1):
        if count > most:
            raise too_many_rows(most)
        yield row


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
    """One grid for each text file, worksheet or database table that holds anything.

    A warning about the whole file, such as what a zip holds besides tables, is on every grid.
    """
    check_size(len(content))
    if workbook.is_packed(content):
        grids = _unpacked_grids(content, encoding)
    else:
        grids = _filled([_text_grid(content, encoding)])
    if not grids:
        raise refusal("empty-file", "The file is empty.")
    return grids


def _filled(grids: list[Grid]) -> list[Grid]:
    return [grid for grid in grids if next(grid.rows(), None)]


def _unpacked_grids(content: bytes, encoding: str) -> list[Grid]:
    members, notices = workbook.unpack(content)
    grids: list[Grid] = []
    choices: list[list[str]] = []
    for member in members:
        found = _filled(_member_grids(member, encoding))
        is_whole_file = len(found) == 1 and bool(member.path) and not member.is_database
        grids += found
        choices += [
            table_names.choices(member.path, "" if is_whole_file else grid.name) for grid in found
        ]
    hidden = [name for member in members for name in member.book.hidden_sheets]
    if not grids and hidden:
        raise refusal(
            "empty-file",
            f"Only hidden sheets hold anything ({some(hidden)}). Unhide the one to use.",
        )
    warnings = tuple(Problem(code, message) for code, message in notices)
    return [
        replace(grid, name=name, warnings=grid.warnings + warnings)
        for grid, name in zip(grids, table_names.distinct(choices), strict=True)
    ]


def _member_grids(member: Member, encoding: str) -> list[Grid]:
    if not member.text_file:
        return [_sheet_grid(sheet, member.book.hidden_sheets) for sheet in member.book.sheets]
    try:
        content = base64.b64decode(member.text_file)
        check_size(len(content))
        return [replace(_text_grid(content, encoding), zipped_as=member.path)]
    except InputError as error:
        raise _in_zip(error, member.path) from None


def _in_zip(error: InputError, path: str) -> InputError:
    return InputError(*(replace(p, message=f"In “{path}”: {p.message}") for p in error.problems))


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
    text = text.rstrip("\x00")
    for invisible in _INVISIBLE:
        text = text.replace(invisible, "")
    if len(_CONTROL.findall(text[:2000])) > 10 or text.startswith("%PDF"):
        raise refusal(
            "unreadable",
            "This is not a spreadsheet. Use CSV, TSV, xlsx, xls, ods, Access or a zip of them.",
        )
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


def _sheet_grid(sheet: Worksheet, hidden_sheets: list[str]) -> Grid:
    doubts = [
        Problem(
            "uncalculated",
            f"No spreadsheet has calculated this workbook, so a formula's 0 or blank may not be its "
            f"result (rows {some(sheet.doubtful_rows)}). Open it, recalculate it and save it.",
            row,
        )
        for row in sheet.doubtful_rows[:1]
    ]
    return Grid(
        sheet.text,
        name=sheet.name,
        warnings=tuple(doubts),
        merged=tuple(sorted(sheet.merged)),
        hidden_rows=frozenset(sheet.hidden_rows),
        hidden_columns=frozenset(sheet.hidden_columns),
        hidden_sheets=tuple(hidden_sheets),
    )


def _text_grid(content: bytes, encoding: str) -> Grid:
    text, warnings = decode(content, encoding)
    if declared := _SEPARATOR_LINE.match(text):
        return Grid(text[declared.end() :], declared[1], warnings=warnings)
    sample = text[:20_000]
    delimiter = max(",;\t|", key=lambda candidate: delimited.usual_width(sample, candidate))
    if (
        not delimited.usual_width(sample, delimiter)[0]
        and delimited.usual_width(sample, " ")[0] > 1
    ):
        delimiter = " "
    return Grid(text, delimiter, warnings=warnings)
