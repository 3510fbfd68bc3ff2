"""GrandTab's layout: a row a year, with one column, or a group of them, for each stream."""

import re
from collections.abc import Iterator

import numpy as np

from surveys.sheets import summaries
from surveys.sheets.bookkeeping import cell, settle_summary_row
from surveys.sheets.grandtab_columns import Stream, find_streams, name_streams
from surveys.sheets.grandtab_figures import FigureReader, PastFigure, Place, SourceKey
from surveys.sheets.grandtab_labels import Labels
from surveys.sheets.grandtab_sums import Sums
from surveys.sheets.grandtab_words import TOTAL, year_of, years_named
from surveys.sheets.grid import Row, too_many_rows
from surveys.sheets.problems import InputError, refusal, some

_MOST_ROWS = 1000


class YearTable:
    def __init__(self, labels: Labels, run: str, species: str) -> None:
        self.labels, self.books = labels, labels.books
        self.reader = FigureReader(self.books)
        self.sources: dict[SourceKey, str] = {}
        self.years: dict[int, Row] = {}
        self.others: list[Row] = []
        self._check_no_part_column()
        rows = labels.wanted_rows(run, species)
        if len(rows) > _MOST_ROWS:
            raise too_many_rows(_MOST_ROWS)
        for row in rows:
            year = year_of(self._label(row))
            if year is None or self.years.setdefault(year, row) is not row:
                self.others.append(row)
        run = run or self._only_run(rows)
        found, run = find_streams(self.books, labels.unclaimed, list(self.years.values()), run)
        self.columns = sorted(index for stream in found for _, index in stream.columns)
        self.streams = Sums(self.books, self.years, found).true_streams()
        name_streams(self.streams, run, self.books)
        self.run = run
        if labels.parts_of_rivers and not run:
            raise refusal("which-run", "The table does not say which run it is. Choose the run.")

    def _check_no_part_column(self) -> None:
        if self.labels.part is not None:
            raise refusal(
                "bad-layout",
                "Hatchery and in-river fish may have rows of their own only in a table with a Stream "
                "column. Here, give each its own column, such as “Battle Creek Hatchery”.",
                self.books.header.number,
                self.books.name(self.labels.part),
            )

    def _only_run(self, rows: list[Row]) -> str:
        runs = sorted({self.labels.run_of(row) for row in rows} - {""})
        if len(runs) > 1:
            raise refusal(
                "which-run", f"The table has several runs ({some(runs)}). Choose the run."
            )
        return runs[0] if runs else ""

    def _label(self, row: Row) -> str:
        return cell(row, self.labels.year)

    def read(self) -> list[PastFigure]:
        figures = []
        for year, row in self.years.items():
            try:
                figures += self._read_year(year, row)
            except InputError as error:
                self.reader.problems += error.problems
        self._settle_others()
        return self.reader.finish(figures)

    def _read_year(self, year: int, row: Row) -> list[PastFigure]:
        found = [figure for stream in self.streams for figure in self._figure(stream, row, year)]
        found += self._parts_of_rivers(row, year)
        if found:
            self.books.take(row.number)
        else:
            self.books.leave_out(row.number, "no figures")
        return found

    def _parts_of_rivers(self, row: Row, year: int) -> Iterator[PastFigure]:
        for index, (stream, extent) in self.labels.parts_of_rivers.items():
            if (fish := self.reader.count(row, index)) is not None:
                is_preliminary = "[" in cell(row, index) or self.labels.is_preliminary(row)
                place = Place(stream, self.run, year, extent)
                yield self.reader.figure(place, {TOTAL: fish}, is_preliminary, row.number)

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
                self.reader.problems += error.problems

    def _named_by(self, label: str) -> list[int]:
        """The places of the years that a label covers, as “2010–2020” or “5-year average” do."""
        span = years_named(label)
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
        if (year := year_of(label)) is None or np.isnan(given).all():
            return
        fit = summaries.best_fit(given, groups)
        if fit.differs.any() or not fit.evidence or not any(map(str.isalpha, label)):
            raise refusal(
                "repeated-row", f"{year} is in row {self.years[year].number} too.", row.number
            )

    def _figure(self, stream: Stream, row: Row, year: int) -> Iterator[PastFigure]:
        parts: dict[str, int] = {}
        for part, index in stream.columns:
            if (fish := self.reader.count(row, index)) is not None:
                parts[part] = parts.get(part, 0) + fish
        if not parts:
            return
        place = Place(stream.name, stream.run, year, self.labels.extent_of(row))
        if source := self.labels.text(row, self.labels.source):
            self.sources[place.source_key] = source
        is_bracketed = any("[" in cell(row, index) for _, index in stream.columns)
        is_preliminary = is_bracketed or self.labels.is_preliminary(row)
        yield self.reader.figure(place, parts, is_preliminary, row.number)
