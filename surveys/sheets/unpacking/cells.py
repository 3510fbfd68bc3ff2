"""A workbook's values as text, with its marks laid over them."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import date, time
from functools import lru_cache
from itertools import chain
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from surveys.sheets.unpacking import (
    ERROR,
    MOST_TEXT,
    MOST_UNPACKED_BYTES,
    Book,
    Span,
    Worksheet,
    ods,
    parts,
    xls,
    xlsb,
    xlsx,
)
from surveys.sheets.unpacking.marks import Marks


def convert(content: bytes) -> Book:
    archive = _archive(content)
    is_xlsx = archive is not None and parts.workbook(archive).endswith(".xml")
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    worksheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    visible = [sheet.name for sheet in worksheets if sheet.visible == SheetVisibleEnum.Visible]
    hidden = [sheet.name for sheet in worksheets if sheet.name not in visible]
    marks = _marks(content, archive, book.sheet_names, visible)
    if archive and is_xlsx:
        # Loading a hidden sheet to see whether it is empty could cost more than all the rest.
        hidden = [name for name in hidden if xlsx.holds_anything(archive, name)]
        if any(found.errors for found in marks.values()):
            book = CalamineWorkbook.from_filelike(xlsx.with_plain_errors(archive, content))
    else:
        hidden = [name for name in hidden if book.get_sheet_by_name(name).height]
    sheets, room = [], MOST_TEXT
    for name in visible:
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        sheets.append(_worksheet(name, rows, marks[name], room))
        room -= len(sheets[-1].text)
    return Book(sheets, hidden)


def _archive(content: bytes) -> ZipFile | None:
    if not content.startswith(b"PK"):
        return None
    archive = ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise MemoryError
    return archive


def _marks(
    content: bytes, archive: ZipFile | None, names: list[str], wanted: list[str]
) -> dict[str, Marks]:
    if archive is None:
        return dict(zip(names, xls.marks(content), strict=True))
    if parts.workbook(archive).endswith(".xml"):
        return {name: xlsx.marks(archive, name) for name in wanted}
    if parts.workbook(archive):
        return {name: xlsb.marks(archive, name) for name in wanted}
    found = ods.marks(archive)
    return {name: found.get(name, Marks()) for name in wanted}


def _worksheet(name: str, rows: Iterable[Sequence[object]], marks: Marks, room: int) -> Worksheet:
    failed = _columns_by_row(marks.failed())
    hidden_rows = set(chain.from_iterable(marks.hidden_rows))
    unseen_columns = set(chain.from_iterable(marks.hidden_columns))
    text = io.StringIO()
    writer = csv.writer(text)
    sheet = Worksheet(name, "", marks.merged, [], [], marks.doubtful_rows())
    for number, row in enumerate(_padded(rows, max(failed, default=0)), 1):
        cells = [cell if type(cell) is str else as_text(cell) for cell in row]
        for column in failed.get(number, ()):
            cells += [""] * (column + 1 - len(cells))
            cells[column] = ERROR
        if number in hidden_rows and any(cells):
            sheet.hidden_rows.append(number)
        if unseen_columns:
            filled = [i for i, cell in enumerate(cells) if cell and i in unseen_columns]
            sheet.hidden_columns.extend(filled)
            unseen_columns.difference_update(filled)
        if (room := room - writer.writerow(cells)) < 0:
            raise MemoryError
    return sheet._replace(text=text.getvalue().replace("\x00", ""))


def _columns_by_row(spans: list[Span]) -> dict[int, list[int]]:
    columns: dict[int, list[int]] = {}
    for span in spans:
        for row in range(span.top, span.bottom + 1):
            columns.setdefault(row, []).extend(range(span.left, span.right + 1))
    return columns


def _padded(rows: Iterable[Sequence[object]], height: int) -> Iterable[Sequence[object]]:
    """The parser drops the last rows when they hold only formulas with no result."""
    count = 0
    for row in rows:
        count += 1
        yield row
    yield from [()] * (height - count)


@lru_cache(maxsize=4096, typed=True)
def as_text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, date | time):
        return cell.isoformat()
    return str(cell)
