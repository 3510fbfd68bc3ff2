"""Fit a table to the page: its columns' widths, its type, its parts, and where it may break."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from reports.document import Table

# Points between the margins of a Letter page.
PAGE_POINTS, PAGE_HEIGHT = 504, 668
LANDSCAPE_POINTS, LANDSCAPE_HEIGHT = 684, 488

USUAL_SIZE, _SMALL_SIZE = 9.0, 8.0  # of the type
_PADDING = 8  # points, across a cell
_GAP = 6  # points more, before text that follows a number
_WRAP_AT = 7  # ems: a column of text may be squeezed to this
_WIDEST = 34  # ems
_MOST_SPARE = 60  # points that a column may gain beyond what it needs
_FEW_ROWS = 8  # such a table is better in two parts than alone on a landscape page
_CAPTION_POINTS = 70  # with a heading above it
_WHOLE_UP_TO = 0.5  # of a page: a table no taller is never broken

RowStyle: TypeAlias = Literal["", "total", "group"]


@dataclass(frozen=True)
class Piece:
    """A table, or as many of its columns as fit."""

    number: str
    words: str  # the caption, after the number
    header: list[str]
    rows: list[list[str]]
    styles: list[RowStyle]
    widths: list[float]
    is_number: list[bool]
    note: str
    size: float
    is_landscape: bool
    is_continued: bool

    @property
    def caption(self) -> str:
        return f"{self.number}. {self.words}"

    @property
    def gaps(self) -> list[int]:
        return [_GAP * (before and not own) for before, own in pairwise([False, *self.is_number])]

    def height(self, texts: list[str], style: RowStyle = "") -> float:
        """Of a row, in points. It is an estimate, which errs on the tall side."""
        widths = [sum(self.widths)] if style == "group" else self.widths
        lines = max(
            math.ceil(ems(text) * self.size / max(width - _PADDING, 1) - 0.01)
            for text, width in zip(texts, widths, strict=False)
        )
        return max(lines, 1) * self.size * 1.17 + 3.8

    def runs(self) -> list[int]:
        """The lengths of the runs of rows that each stay on one page."""
        heights = [self.height(*row) for row in zip(self.rows, self.styles, strict=True)]
        page = LANDSCAPE_HEIGHT if self.is_landscape else PAGE_HEIGHT
        room = page - self.height(self.header) - _CAPTION_POINTS
        if sum(heights) <= page * _WHOLE_UP_TO:
            return [len(heights)] if heights else []
        breaks = self._group_starts()
        for start, end in list(pairwise([*breaks, len(heights)])):
            if self.styles[start] != "group" or sum(heights[start:end]) > room:
                breaks += self._breaks_within(start, end)
        return [end - start for start, end in pairwise([*sorted(breaks), len(heights)])]

    def _group_starts(self) -> list[int]:
        """A group's heading may have another just above it, which heads several."""
        pairs = enumerate(pairwise(self.styles), 1)
        return [0, *(row for row, (above, own) in pairs if own == "group" and above != "group")]

    def _breaks_within(self, start: int, end: int) -> list[int]:
        """Two rows stay with a heading, two end the run, and a total never starts a page."""
        return [
            row
            for row in range(start + 2, end - 1)
            if self.styles[row] != "total" and "group" not in self.styles[row - 2 : row]
        ]


class _Plan(NamedTuple):
    size: float
    is_landscape: bool
    parts: list[list[int]]  # the columns of each


def ems(text: str) -> float:
    """About how wide it is in Times or Libertinus."""
    narrow = sum(map(text.count, " .,:;()-/'iljtf"))
    wide = sum(map(str.isupper, text)) + 1.4 * sum(map(text.count, "mw%MW"))
    return 0.5 * len(text) - 0.21 * narrow + 0.2 * wide


def pieces(table: Table, name: str, may_turn: bool = False) -> Iterator[Piece]:
    """A table that is too wide goes on below, with the columns that name its rows again."""
    texts = table.texts()
    styles: list[RowStyle] = [
        "total" if i in table.totals else "group" if i in table.groups else ""
        for i in range(len(texts))
    ]
    least, most = _needs(table, texts, styles)
    naming = [0, 1] if [h.kind for h in table.headings[:2]] == ["text", "text"] else [0]
    size, is_landscape, parts = _plan(least, naming, len(texts), may_turn)
    for number, columns in enumerate(parts):
        filled = [not number or any(row[c] for c in columns[len(naming) :]) for row in texts]
        kept = [i for i, style in enumerate(styles) if filled[i] or style == "group"]
        words = table.caption if table.number else table.title
        yield Piece(
            name,
            f"{table.title}, continued" if number else words,
            [table.headings[c].label for c in columns],
            [[texts[i][c] for c in columns] for i in kept],
            [styles[i] for i in kept],
            _widths(
                [least[c] * size + _PADDING for c in columns],
                [most[c] * size + _PADDING for c in columns],
                LANDSCAPE_POINTS if is_landscape else PAGE_POINTS,
            ),
            [table.headings[c].kind != "text" and c > 0 for c in columns],
            table.note if number == len(parts) - 1 else "",
            size,
            is_landscape,
            is_continued=number > 0,
        )


def _needs(
    table: Table, texts: list[list[str]], styles: list[RowStyle]
) -> tuple[list[float], list[float]]:
    """In ems, for each column: the least that it can do with, and the most that it can use."""
    least, most = [], []
    for index, heading in enumerate(table.headings):
        cells = {(row[index], s) for row, s in zip(texts, styles, strict=True) if s != "group"}
        longest = max((ems(text) * (1.08 if bold else 1) for text, bold in cells), default=0)
        word = 1.08 * max(map(ems, heading.label.replace("-", "- ").split()), default=0)
        is_spaced = (
            heading.kind == "text" and index > 1 and table.headings[index - 1].kind != "text"
        )
        longest, word = (width + is_spaced * _GAP / _SMALL_SIZE for width in (longest, word))
        # The names of a long table's rows are read down the page, so they wrap only once.
        is_naming = index == 0 and len(texts) > _FEW_ROWS
        wrap_at = max(_WRAP_AT, min(longest, _WIDEST) / 2 * is_naming)
        least.append(min(max(word, longest), wrap_at))
        most.append(max(least[-1], min(longest, _WIDEST), 0.6 * min(ems(heading.label), 20)))
    return least, most


def _plan(least: list[float], naming: list[int], rows: int, may_turn: bool) -> _Plan:
    """The fewest parts. Between equals, upright pages come first, and then the larger type."""
    plans = [
        _Plan(size, is_landscape, _column_runs([w * size + _PADDING for w in least], naming, page))
        for is_landscape, page in ((False, PAGE_POINTS), (True, LANDSCAPE_POINTS))
        for size in (USUAL_SIZE, _SMALL_SIZE)
    ]
    upright = min(plans[:2], key=lambda plan: len(plan.parts))
    if not may_turn or (rows <= _FEW_ROWS and len(upright.parts) <= 2):
        return upright
    return min(plans, key=lambda plan: len(plan.parts))


def _column_runs(widths: list[float], naming: list[int], page: float) -> list[list[int]]:
    """As few as will fit, and as even as they can be, so that none is a lone column."""

    def within(limit: float) -> list[list[int]]:
        runs = [list(naming)]
        for index in range(len(naming), len(widths)):
            if sum(widths[c] for c in runs[-1]) + widths[index] > limit:
                runs.append(list(naming))
            runs[-1].append(index)
        return runs

    if not widths:
        return []
    runs = within(page)
    while len(runs) > 1 and len(evener := within(page := page - 10)) == len(runs):
        runs = evener
    return runs


def _widths(least: list[float], most: list[float], page: float) -> list[float]:
    """Spare room goes first to columns of text, and then to all, up to a comfortable width."""
    wanted = sum(most) - sum(least)
    share = min((page - sum(least)) / wanted, 1) if wanted else 0
    widths = [low + (high - low) * share for low, high in zip(least, most, strict=True)]
    extra = min((page - sum(widths)) / len(widths), _MOST_SPARE)
    return [width + extra for width in widths]
