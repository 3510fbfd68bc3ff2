"""Excel: a sheet for each table, with numbers as numbers and text as text."""

import io
import re
from collections.abc import Callable
from functools import cache

import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from reports.document import Document, Table
from reports.document.text import plain_lines
from reports.formats import Progress

_HEADER_ROW = 2


def render(document: Document, progress: Progress) -> bytes:
    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, {"in_memory": True})
    book.set_properties({"title": document.title})
    style = cache(lambda **options: book.add_format(options))
    about = book.add_worksheet("About")
    about.set_column(0, 0, 110)
    lines = [(document.title, True), (" · ".join(document.details), False)]
    lines += [(line, False) for line in (document.cover.lines() if document.cover else [])]
    for section in document.sections:
        if texts := [line for block in section.blocks for line in plain_lines(block)]:
            lines += [("", False), (section.heading, True), *((text, False) for text in texts)]
    for row, (text, bold) in enumerate(lines):
        about.write_string(row, 0, text, style(bold=bold, text_wrap=True, valign="top"))
    for number, table in enumerate(document.tables(), 1):
        name = re.sub(r"[^\w (),-]", "", f"{table.number or number} {table.title}")[:31].strip()
        _write(book.add_worksheet(name), table, style)
    book.close()
    return output.getvalue()


def _write(sheet: Worksheet, table: Table, style: Callable[..., Format]) -> None:
    sheet.write_string(0, 0, table.heading, style(bold=True, font_size=13))
    texts, rows = table.texts(), table.shown_rows()
    for column, heading in enumerate(table.headings):
        align = "left" if heading.kind == "text" or not column else "right"
        look = style(bold=True, bottom=1, text_wrap=True, align=align, bg_color="#e8f2f5")
        sheet.write_string(_HEADER_ROW, column, heading.label, look)
        longest = max(
            map(len, [*heading.label.split(), *(row[column] for row in texts)]), default=0
        )
        sheet.set_column(column, column, min(max(longest + 3, 9), 60))
        for index, row in enumerate(rows):
            cell, place = row[column], (_HEADER_ROW + 1 + index, column)
            own = {"bold": index in table.totals or index in table.groups, "align": align}
            if isinstance(cell, str):
                sheet.write_string(*place, cell, style(**own))  # `write` would run a formula
            elif cell is not None:
                value, mark = (
                    (cell["value"], f'"{cell["mark"]}"') if isinstance(cell, dict) else (cell, "")
                )
                sheet.write_number(
                    *place, value, style(num_format=_format(heading.kind) + mark, **own)
                )
    if table.note:
        sheet.write_string(_HEADER_ROW + len(table.rows) + 2, 0, table.note, style(italic=True))
    sheet.freeze_panes(_HEADER_ROW + 1, 1)


def _format(kind: str) -> str:
    if kind in ("id", "text", "+%"):
        return "+0%;-0%;0%" if kind == "+%" else "General"
    places = f".{'0' * int(kind[-1])}".rstrip(".")
    return f"0{places}%" if kind.startswith("%") else f"#,##0{places}"
