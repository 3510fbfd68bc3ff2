"""CSV: the document's main table, or else every table, one below another."""

from collections.abc import Iterator, Sequence

from reports.document import Cell, Document, Table
from reports.document.text import plain_lines
from reports.formats import Progress
from surveys.sheets.writing import to_csv


def render(document: Document, progress: Progress) -> bytes:
    text = to_csv(_rows(document))
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _rows(document: Document) -> Iterator[Sequence[object]]:
    if document.main_table:
        yield from _table(next(t for t in document.tables() if t.title == document.main_table))
        return
    yield from ([document.title], [*document.details])
    yield from ([line] for line in (document.cover.lines() if document.cover else []))
    for section in document.sections:
        lines = [line for block in section.blocks for line in plain_lines(block)]
        heading = [section.heading] if lines and document.is_numbered else []
        yield from ([line] for line in (*heading, *lines))
    for table in document.tables():
        yield from ([], [table.heading])
        yield from _table(table)
        if table.number and table.note:
            yield [table.note]


def _table(table: Table) -> Iterator[Sequence[object]]:
    yield [heading.label for heading in table.headings]
    yield from ([_value(cell) for cell in row] for row in table.rows)


def _value(cell: Cell) -> object:
    value = cell["value"] if isinstance(cell, dict) else cell
    return round(value, 4) if isinstance(value, float) else value
