"""escapeMR's covariates: a row for each tag, with its sex and length."""

from typing import Any

import numpy as np

from surveys.sheets import summaries, values
from surveys.sheets.bookkeeping import Books, cell, may_number_rows, settle_summary_row
from surveys.sheets.carcass_columns import TRAIT_COLUMNS
from surveys.sheets.columns import Layout, Reading
from surveys.sheets.entries import Traits
from surveys.sheets.grid import Row
from surveys.sheets.histories import Histories
from surveys.sheets.history_sheet import ID, MOST_ROWS, says_summary
from surveys.sheets.problems import InputError, Problem, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.trait_cells import LENGTH_COLUMNS, check_adipose, length_units, read_traits

_COVARIATES = Layout((ID, *TRAIT_COLUMNS), (("tag",), ("sex", *LENGTH_COLUMNS)), MOST_ROWS)


class Covariates:
    """Gives each history its traits, by tag."""

    def __init__(self, season: Histories, file: str, content: bytes) -> None:
        self.season = season
        self.sheet = _open_covariates(content)
        self.units = length_units(self.sheet)
        check_adipose(self.sheet)
        if self.sheet.errors:
            raise InputError(*self.sheet.errors)
        self.books = Books(self.sheet.grid, self.sheet.header, file)
        self.places = {values.tag_key(tag): i for i, tag in enumerate(season.tags) if tag}
        self.joined = [0] * len(season.tags)  # the row that gave each history its traits
        self.shared: dict[Traits, Traits] = {}
        self.strays: list[str] = []

    def join(self) -> Books:
        sheet = self.sheet
        records = sheet.records()  # taken in step with the rows, since there may be a million
        number, record = next(records, (0, {}))
        totals = []
        for row in self.books.body(sheet.grid.rows()):
            label = cell(row, sheet.positions["tag"])
            if (
                not label.isdigit()
                and says_summary(label)
                and values.tag_key(label) not in self.places
            ):
                totals.append(row)
            elif row.number == number:
                self._join_row(number, record)
            else:
                self.books.leave_out(row.number, "no values")
            if row.number == number:
                number, record = next(records, (0, {}))
        self._leave_out_totals(totals)
        if not sheet.errors and not self.books.taken:
            message = "None of these tags is in the histories. Is this the right file?"
            sheet.error("no-matching-tags", message, sheet.header.number + 1)
        if sheet.errors:
            raise InputError(*sheet.errors)
        self._settle_columns()
        self._warn()
        self.books.close()
        return self.books

    def _join_row(self, number: int, record: dict[str, Any]) -> None:
        if (traits := self._traits(number, record)) is None:
            return
        place = self.places.get(values.tag_key(record.get("tag", "")))
        if place is None:
            self.strays.append(record.get("tag") or f"(none, row {number})")
            self.books.leave_out(number, "no history")
        elif not self.joined[place]:
            self.season.traits[place] = self.shared.setdefault(traits, traits)
            self.joined[place] = number
            self.books.take(number)
        elif self.season.traits[place] == traits:
            self.books.leave_out(number, "its tag's traits again")
        else:
            message = f"Tag {record['tag']} has other values in row {self.joined[place]}."
            self.sheet.error("reused-tag", message, number)

    def _traits(self, number: int, record: dict[str, Any]) -> Traits | None:
        warnings: list[Problem] = []
        try:
            traits = read_traits(record, self.units, warnings)
        except InputError as error:
            problem = error.problems[0]
            self.sheet.error(problem.code, problem.message, number, problem.column)
            return None
        if traits.fork_length_mm is not None and traits.fork_length_mm < 200:
            message = f"{traits.fork_length_mm:g} mm is too short for a spawner."
            warnings.append(Problem("implausible-length", message))
        for warning in warnings:
            self.sheet.warn(warning.code, warning.message, number, warning.column)
        return traits

    def _leave_out_totals(self, totals: list[Row]) -> None:
        if not totals:
            return
        sheet, numbers = self.sheet, {row.number for row in totals}
        sheet.errors[:] = [error for error in sheet.errors if error.row not in numbers]
        columns = [sheet.positions[name] for name in self.units]
        fish = [row for row in sheet.rows() if row.number not in numbers]
        lengths = np.array([summaries.figures(cell(row, i) for i in columns) for row in fish])
        for row in totals:
            label = cell(row, sheet.positions["tag"])
            settle_summary_row(self.books, row, label, columns, [lengths], "tag")
            message = f"“{label}” is not a carcass, and its row was left out."
            sheet.warn("ignored-rows", message, row.number)

    def _settle_columns(self) -> None:
        names = {index: name for name, index in self.sheet.positions.items()}
        for index, header in enumerate(self.sheet.header.cells):
            if index in names:
                self.books.use(index, _COVARIATES.by_name[names[index]].label)
            else:
                self.books.ignore(index, "It is not a trait" if header else "It has no header")

    def _warn(self) -> None:
        sheet = self.sheet
        if self.strays:
            message = f"Left out, because they have no history: tags {some(self.strays)}."
            sheet.warn("covariates-without-history", message)
        if sheet.ignored:
            sheet.warn("ignored-columns", f"These columns were not used: {some(sheet.ignored)}.")
        self.books.warnings += sheet.warnings


def _open_covariates(content: bytes) -> Sheet:
    """Under a header that is not known, the tag is the first column after any row numbers."""
    sheet = Sheet(content, _COVARIATES)
    headers = sheet.header.cells
    first = int(
        may_number_rows(headers[0]) and len(headers) > 1 and 1 not in sheet.positions.values()
    )
    if "tag" in sheet.positions or first in sheet.positions.values() or not headers[first]:
        return sheet
    return Sheet(content, _COVARIATES, Reading({headers[first]: "tag"}))
