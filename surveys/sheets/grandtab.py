"""GrandTab's tables: a row a year, with one column, or a group of them, for each stream."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from surveys.sheets import summaries
from surveys.sheets.account import ColumnFate, RowGroup, Use
from surveys.sheets.bookkeeping import Books, cell, check_written, settle_summary_row
from surveys.sheets.grandtab_columns import ALL_STREAMS as ALL_STREAMS
from surveys.sheets.grandtab_columns import RUNS as RUNS
from surveys.sheets.grandtab_columns import Stream, find_streams, is_year, name_streams
from surveys.sheets.grandtab_sums import Sums
from surveys.sheets.grid import Row, read_grid
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.values import is_unknown, whole

_YEAR = re.compile(r"(?<!\d)(?:18[5-9]|19\d|2[01]\d)\d(?!\d)")
_SHORT_RANGE = re.compile(r"(\d\d)(\d\d) ?[-–] ?(\d\d)(?![\d/-])")
_OPEN_RANGE = re.compile(r"\d'?s\b|\b(since|before|after|pre|post|present)\b", re.IGNORECASE)
_fish = whole(0, 100_000_000)


class PastFigure(NamedTuple):
    stream: str
    run: str
    year: int
    is_preliminary: bool
    total: int
    in_river: int | None
    hatchery: int | None


class _Found(NamedTuple):
    figures: list[PastFigure]
    ignored: list[str]
    warnings: list[Problem]


class History(_Found):
    """It unpacks into three names. The file's account is in the attributes below."""

    rows: tuple[RowGroup, ...] = ()
    columns: tuple[ColumnFate, ...] = ()


def read_grandtab(content: bytes, run: str = "") -> History:
    """Most of the tables do not name their run. Raises InputError."""
    grid = read_grid(content)
    rows = list(grid.rows(1000))
    header = next((r for r in rows[:-1] if len(r.cells) > 1 and any(map(is_year, r.cells))), None)
    if header is None:
        raise refusal("bad-layout", "Expected a header with a YEAR column, and then a row a year.")
    books = Books(grid, header)
    table = _Table(books, list(books.body(rows)), run)
    figures = table.read()
    books.close()
    ignored = [c.header for c in books.columns if c.use is Use.IGNORED and c.header in header.cells]
    ignored = [header for header in ignored if not is_year(header)]
    history = History(figures, ignored, [*grid.warnings, *books.warnings])
    history.rows, history.columns = books.rows, books.columns
    return history


def _years_named(label: str) -> range:
    """The years from the first that a label names to the last."""
    years = [int(year) for year in _YEAR.findall(label.replace(",", ""))]
    if len(years) == 1 and (short := _SHORT_RANGE.search(label)) and short[3] > short[2]:
        years.append(int(short[1] + short[3]))
    return range(min(years), max(years) + 1) if years else range(0)


def _year(label: str) -> int | None:
    """None for a label that is not one year's. A spawning period belongs to the year of its end."""
    is_one = len(_years_named(label)) in (1, 2) and not _OPEN_RANGE.search(label)
    if not is_one or len(label) > 30 or summaries.kind_named(label):
        return None
    return int(_YEAR.findall(label.replace(",", ""))[-1])


class _Table:
    def __init__(self, books: Books, body: list[Row], run: str) -> None:
        self.books, self.problems = books, list[Problem]()
        self.year_column = next(i for i, text in enumerate(books.header.cells) if is_year(text))
        self.years: dict[int, Row] = {}
        self.others: list[Row] = []
        self.dashes: list[int] = []
        for row in body:
            year = _year(self._label(row))
            if year is None or self.years.setdefault(year, row) is not row:
                self.others.append(row)
        found, run = find_streams(books, list(self.years.values()), run)
        self.columns = sorted(index for stream in found for _, index in stream.columns)
        self.streams = Sums(books, self.years, found).true_streams()
        name_streams(self.streams, run, books)
        books.use(self.year_column, "Year")

    def _label(self, row: Row) -> str:
        return cell(row, self.year_column)

    def read(self) -> list[PastFigure]:
        figures = []
        for year, row in self.years.items():
            try:
                figures += self._read_year(year, row)
            except InputError as error:
                self.problems += error.problems
        self._settle_others()
        if self.problems or not figures:
            empty = Problem("empty-file", "The table has no figures.")
            raise InputError(*sorted(self.problems, key=lambda p: p.row or 0) or [empty])
        if rows := sorted(set(self.dashes)):
            message = f"A dash was read as no estimate, and not as zero: rows {some(rows)}."
            self.books.warnings.append(Problem("blank-value", message))
        return figures

    def _read_year(self, year: int, row: Row) -> list[PastFigure]:
        found = [figure for stream in self.streams for figure in self._figure(stream, row, year)]
        if found:
            self.books.take(row.number)
        else:
            self.books.leave_out(row.number, "no figures")
        return found

    def _settle_others(self) -> None:
        """Rows with no year of their own are notes, summaries or mistakes."""
        rows = list(self.years.values())
        table = np.array([summaries.figures(cell(r, i) for i in self.columns) for r in rows])
        places = [row.number for row in self.others]
        for row in self.others:
            label = self._label(row) or next((t for t in row.cells if summaries.kind_named(t)), "")
            around = summaries.groups_around(row.number, [r.number for r in rows], places)
            groups = [table[self._named_by(label)], *(table[part] for part in around)]
            try:
                self._check_not_repeated(row, groups)
                settle_summary_row(self.books, row, label, self.columns, groups, "year")
            except InputError as error:
                self.problems += error.problems

    def _named_by(self, label: str) -> list[int]:
        """The places of the years that a label covers, as “2010–2020” or “5-year average” do."""
        span = _years_named(label)
        if len(span) == 1 and re.search(r"0'?s\b", label):
            span = range(span[0], span[0] + 10)
        elif not span and (count := re.search(r"\b(\d\d?)[ -]?(y|a)", label.casefold())):
            last = max(self.years, default=0)
            span = range(last - int(count[1]) + 1, last + 1)
        return [place for place, year in enumerate(self.years) if year in span]

    def _check_not_repeated(self, row: Row, groups: list[summaries.Figures]) -> None:
        """“Gesamt 2019” may be a total, but a second “2019” is not."""
        label = self._label(row)
        given = summaries.figures(cell(row, index) for index in self.columns)
        if (year := _year(label)) is None or np.isnan(given).all():
            return
        fit = summaries.best_fit(given, groups)
        if fit.differs.any() or not fit.evidence or not any(map(str.isalpha, label)):
            raise refusal(
                "repeated-row", f"{year} is in row {self.years[year].number} too.", row.number
            )

    def _figure(self, stream: Stream, row: Row, year: int) -> Iterator[PastFigure]:
        parts = self._parts(stream, row)
        if not parts:
            return
        in_river, hatchery = parts.get("in_river", parts.get("alone")), parts.get("hatchery")
        added = (in_river or 0) + (hatchery or 0)
        total = parts.get("total", added)
        if len(parts) > 1 and total != added:
            message = (
                f"{stream.name} {stream.run} {year}: the parts add to {added:,}, but the total, "
                f"which is used, is {total:,}."
            )
            self.books.warnings.append(Problem("parts-differ", message, row.number))
        texts = [self._label(row), *(cell(row, index) for _, index in stream.columns)]
        is_preliminary = any("[" in text for text in texts)
        yield PastFigure(stream.name, stream.run, year, is_preliminary, total, in_river, hatchery)

    def _parts(self, stream: Stream, row: Row) -> dict[str, int]:
        parts: dict[str, int] = {}
        for part, index in stream.columns:
            text = cell(row, index)
            try:
                if not is_unknown(text):
                    parts[part] = parts.get(part, 0) + _fish(check_written(text).strip("[]"))
                elif text and not text.strip("-–—"):
                    self.dashes.append(row.number)
            except ValueError as error:
                raise refusal("bad-value", str(error), row.number, self.books.name(index)) from None
        return parts
