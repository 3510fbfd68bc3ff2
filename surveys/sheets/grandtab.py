"""Earlier years, from one of GrandTab's tables or from a plain list of years, streams and counts."""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from surveys.sheets.account import ColumnFate, RowGroup, Use
from surveys.sheets.bookkeeping import Books, cell
from surveys.sheets.grandtab_figures import PastFigure as PastFigure
from surveys.sheets.grandtab_figures import SourceKey
from surveys.sheets.grandtab_labels import Labels
from surveys.sheets.grandtab_list import ListTable
from surveys.sheets.grandtab_table import YearTable
from surveys.sheets.grandtab_words import ALL_STREAMS as ALL_STREAMS
from surveys.sheets.grandtab_words import RUNS as RUNS
from surveys.sheets.grandtab_words import is_year, year_of
from surveys.sheets.grid import Row, read_grid
from surveys.sheets.problems import Problem, refusal

MOST_ROWS = 10_000


class _Found(NamedTuple):
    figures: list[PastFigure]
    ignored: list[str]
    warnings: list[Problem]


class History(_Found):
    """It unpacks into three names. The file's account is in the attributes below."""

    rows: tuple[RowGroup, ...] = ()
    columns: tuple[ColumnFate, ...] = ()
    sources: Mapping[SourceKey, str] = {}  # where the table says that a figure came from


def read_grandtab(content: bytes, run: str = "", species: str = "chinook") -> History:
    """Most tables do not name their run. Where rows do, others are left out. Raises InputError."""
    grid = read_grid(content)
    rows = list(grid.rows(MOST_ROWS))
    books = Books(grid, header := _header(rows))
    labels = Labels(books, list(books.body(rows)))
    table: YearTable | ListTable
    table = (
        YearTable(labels, run, species)
        if labels.stream is None
        else ListTable(labels, labels.stream, run, species)
    )
    figures = table.read()
    books.close()
    ignored = [c.header for c in books.columns if c.use is Use.IGNORED and c.header in header.cells]
    ignored = [header for header in ignored if not is_year(header)]
    history = History(figures, ignored, [*grid.warnings, *books.warnings])
    history.rows, history.columns, history.sources = books.rows, books.columns, table.sources
    return history


def _header(rows: list[Row]) -> Row:
    """A title may have the word Season or Year too, so a row with a year below that is preferred."""
    found = [
        (row, year_of(cell(below, index)))
        for row, below in pairwise(rows)
        for index, text in enumerate(row.cells)
        if len(row.cells) > 1 and is_year(text)
    ]
    if not found:
        raise refusal(
            "bad-layout",
            "Expected a header with a YEAR column, and either a column for each stream, or columns "
            "headed Stream and Count.",
        )
    return next((row for row, year in found if year), found[0][0])
