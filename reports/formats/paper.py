"""What PDF and Word share: the order of things on paper, and tables that fit the page."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from reports.charts.figures import chart_of
from reports.document import Document, Figure, Table, Text
from reports.document.text import plain_lines
from reports.formats import Progress

PAGE_POINTS = 504  # between the margins of a Letter page
CHART_INCHES = 6.8
_CHARACTER, _PADDING = 4.7, 9  # points, at the tables' type size
_WRAP_AT = 13  # a column of text may be squeezed to this many characters
_MOST_APPENDED_ROWS = 70
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Title(NamedTuple):
    text: str


class Picture(NamedTuple):
    caption: str
    image: bytes


class Piece(NamedTuple):
    """A table, or as many of its columns as fit."""

    caption: str
    header: list[str]
    rows: list[list[str]]
    styles: list[str]  # of each row: total, group or blank
    widths: list[float]
    is_number: list[bool]
    note: str


Item: TypeAlias = Title | Text | Picture | Piece


def clean(text: str) -> str:
    """Without characters that XML forbids."""
    return _CONTROL.sub(" ", text)


def items(document: Document, image_kind: str, progress: Progress) -> Iterator[Item]:
    figures = [block for block in document.blocks() if isinstance(block, Figure)]
    tables = drawn = 0
    appended = []
    for section in document.sections:
        yield Title(section.heading)
        for block in section.blocks:
            if isinstance(block, Text):
                yield block
            elif isinstance(block, Table):
                yield from pieces(block, block.number or f"Table {(tables := tables + 1)}")
            elif not isinstance(block, Figure):
                yield from map(Text, plain_lines(block))
            else:
                progress(0.85 * drawn / len(figures), "Drawing the charts")
                caption = f"Figure {(drawn := drawn + 1)}. {block.title}."
                if block.number:
                    caption = f"{block.number}. {block.caption}"
                is_short = len(block.x) <= _MOST_APPENDED_ROWS
                if not block.has_table and is_short and not document.is_brief:
                    appended.append((drawn, block.table()))
                    caption += " Its numbers are in the appendix."
                elif not block.has_table:
                    caption += " Its numbers are in the Excel and CSV files."
                yield Picture(caption, chart_of(block).render(CHART_INCHES, image_kind))
    if appended:
        yield Title("Appendix: the numbers behind the figures")
    for number, table in appended:
        yield from pieces(_side_by_side(table), f"For figure {number}")
    progress(0.9, "Laying out the pages")


def pieces(table: Table, name: str) -> Iterator[Piece]:
    """A table that is too wide goes on below, with the columns that name its rows again."""
    texts = table.texts()
    styles = [
        "total" if i in table.totals else "group" if i in table.groups else ""
        for i in range(len(texts))
    ]
    plain = [row for row, style in zip(texts, styles, strict=True) if style != "group"]
    least, most = [], []
    for index, heading in enumerate(table.headings):
        longest = max((len(row[index]) for row in plain), default=0)
        word = min(max(map(len, heading.label.split()), default=0), _WRAP_AT)
        least.append(max(word, min(longest, _WRAP_AT)) * _CHARACTER + _PADDING)
        most.append(max(least[-1], min(longest, 70) * _CHARACTER + _PADDING))
    naming = [0, 1] if [h.kind for h in table.headings[:2]] == ["text", "text"] else [0]
    parts = _column_runs(least, naming)
    for number, columns in enumerate(parts):
        kept = [
            i
            for i, row in enumerate(texts)
            if not number or any(row[c] for c in columns[len(naming) :])
        ]
        yield Piece(
            f"{name}. {table.caption if table.number else table.title}"
            + (", continued" if number else ""),
            [table.headings[c].label for c in columns],
            [[texts[i][c] for c in columns] for i in kept],
            [styles[i] for i in kept],
            _widths([least[c] for c in columns], [most[c] for c in columns]),
            [table.headings[c].kind != "text" and c > 0 for c in columns],
            table.note if number == len(parts) - 1 else "",
        )


def _column_runs(widths: list[float], naming: list[int]) -> list[list[int]]:
    runs = [list(naming)]
    for index in range(len(naming), len(widths)):
        if sum(widths[c] for c in runs[-1]) + widths[index] > PAGE_POINTS:
            runs.append(list(naming))
        runs[-1].append(index)
    return runs


def _widths(least: list[float], most: list[float]) -> list[float]:
    """Spare room goes first to columns of text, and then to all, up to a comfortable width."""
    wanted = sum(most) - sum(least)
    share = min((PAGE_POINTS - sum(least)) / wanted, 1) if wanted else 0
    widths = [low + (high - low) * share for low, high in zip(least, most, strict=True)]
    extra = min((PAGE_POINTS - sum(widths)) / len(widths), 45)
    return [width + extra for width in widths]


def _side_by_side(table: Table) -> Table:
    """A long, narrow table as three short ones, to save pages."""
    if len(table.headings) > 2 or len(table.rows) < 15:
        return table
    height = -(-len(table.rows) // 3)
    padded = table.rows + [[None, None]] * (3 * height - len(table.rows))
    rows = [
        [cell for part in range(3) for cell in padded[part * height + i]] for i in range(height)
    ]
    return Table(table.title, [*table.headings] * 3, rows, blank="")
