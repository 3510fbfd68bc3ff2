"""Earlier years as a plain list: each row has a year, a stream and a count."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from surveys.sheets import summaries
from surveys.sheets.belonging import SPECIES_CODES
from surveys.sheets.bookkeeping import ROW_NUMBERS, cell, may_number_rows, settle_summary_row
from surveys.sheets.grandtab_figures import FigureReader, PastFigure, Place, SourceKey
from surveys.sheets.grandtab_labels import Labels, is_figure, part_named
from surveys.sheets.grandtab_words import (
    ALL_STREAMS,
    ALONE,
    HATCHERY,
    IN_RIVER,
    MEASURES,
    RUNS,
    SECTION,
    TOTAL,
    heading,
    is_not_fish,
    is_year,
    stream_key,
    stream_name,
    summary_named,
    tidy,
    year_of,
)
from surveys.sheets.grid import Row
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.values import NO_NAME, simplified

_COUNT_WORD = re.compile(rf"{MEASURES}|fish|salmon|numbers?|num|no|n|of|value|run|size|annual|pop")
_ABOUT_A_COUNT = re.compile(
    r"(?i)\b(lower|upper|lcl|ucl|ci|se|sd|cv|id|code|miles?|km|lat|long?)\b"
)
_COUNT_NOTES = {IN_RIVER: "Count in the river", HATCHERY: "Count at the hatchery"}
_MOST_SUMMARIES = 1000


class _Count(NamedTuple):
    """A column of figures."""

    position: int
    part: str = ALONE
    run: str = ""  # if its header names one


@dataclass
class _Entry:
    """What the rows of one stream, run and year give."""

    parts: dict[str, int] = field(default_factory=dict)
    rows: dict[tuple[str, str], Row] = field(default_factory=dict)  # by part and section
    is_preliminary: bool = False


class ListTable:
    def __init__(self, labels: Labels, stream_column: int, run: str, species: str) -> None:
        self.labels, self.books, self.run = labels, labels.books, run
        self.stream_column = stream_column
        self.reader = FigureReader(self.books)
        self.rows = labels.wanted_rows(run, species)
        self.counts = _count_columns(labels, run, species)
        self.entries: dict[Place, _Entry] = {}
        self.sources: dict[SourceKey, str] = {}
        self._names: dict[str, str] = {}  # each stream as it was first spelled
        has_runs = labels.run is not None or any(map(labels.run_of, self.rows))
        if not (run or has_runs or all(count.run for count in self.counts)):
            raise refusal("which-run", "The table does not say which run it is. Choose the run.")

    def read(self) -> list[PastFigure]:
        others = [row for row in self.rows if self._is_note_or_summary(row)]
        if len(others) > _MOST_SUMMARIES:
            message = f"Over {_MOST_SUMMARIES:,} rows have no year, or are totals. Give each row its year."
            raise refusal("bad-layout", message, others[0].number)
        numbers = {row.number for row in others}
        listed = [row for row in self.rows if row.number not in numbers]
        for row in listed:
            try:
                self._read_row(row)
            except InputError as error:
                self.reader.problems += error.problems
        self._settle_others(others, listed)
        figures = [
            self.reader.figure(
                place, entry.parts, entry.is_preliminary, max(r.number for r in entry.rows.values())
            )
            for place, entry in self.entries.items()
        ]
        return self.reader.finish(figures)

    def _is_note_or_summary(self, row: Row) -> bool:
        return year_of(cell(row, self.labels.year)) is None or bool(self._summary_label(row))

    def _summary_label(self, row: Row) -> str:
        """The cell by which a row says that it sums up several streams or runs."""
        text = cell(row, self.stream_column)
        name, part, _ = heading(tidy(text))
        if summary_named(name.title(), part == TOTAL):
            return text
        run = self.labels.text(row, self.labels.run)
        return run if summaries.kind_named(run) else ""

    def _read_row(self, row: Row) -> None:
        given = [(count, self.reader.count(row, count.position)) for count in self.counts]
        filled = [(count, fish) for count, fish in given if fish is not None]
        if not filled:
            self.books.leave_out(row.number, "no figures")
            return
        stream, part, section = self._stream_and_part(row)
        year = year_of(cell(row, self.labels.year)) or 0
        for count, fish in filled:
            run = count.run or self.labels.run_of(row) or self.run
            if not run:
                raise refusal(
                    "which-run", "This row does not say its run. Choose the run.", row.number
                )
            place = Place(stream, run, year, self.labels.extent_of(row))
            entry = self._enter(place, (self._part(row, part, count), section), fish, row)
            entry.is_preliminary |= self.labels.is_preliminary(row) or "[" in cell(
                row, count.position
            )
            if source := self.labels.text(row, self.labels.source):
                self.sources.setdefault(place.source_key, source)
        self.books.take(row.number)

    def _stream_and_part(self, row: Row) -> tuple[str, str, str]:
        """The part is in a column of its own, or follows the name, as in “Feather River Hatchery”."""
        text = cell(row, self.stream_column)
        name, part, wording = heading(tidy(text))
        try:
            name = stream_name(name or text)
        except ValueError as error:
            column = self.books.name(self.stream_column)
            raise refusal("bad-value", str(error), row.number, column) from None
        if text.casefold() in NO_NAME or part_named(text):
            raise self.labels.not_a("stream", row, self.stream_column, "Clear Creek")
        if self.labels.part is not None and (said := cell(row, self.labels.part)):
            if not part_named(said) or part not in (ALONE, part_named(said)):
                raise self.labels.not_a(
                    "part of this figure", row, self.labels.part, "hatchery, in-river or total"
                )
            part, wording = part_named(said), wording or said
        section = simplified(wording) if SECTION.match(wording) else ""
        return self._names.setdefault(stream_key(name), name), part, section

    def _part(self, row: Row, of_row: str, count: _Count) -> str:
        """In a row of hatchery fish, a column headed Total is still of hatchery fish."""
        if of_row == ALONE or count.part in (ALONE, TOTAL, of_row):
            return count.part if of_row == ALONE else of_row
        message = "The row and the column differ on whether these are hatchery or in-river fish."
        raise refusal("bad-value", message, row.number, self.books.name(count.position))

    def _enter(self, place: Place, slot: tuple[str, str], fish: int, row: Row) -> _Entry:
        entry = self.entries.setdefault(place, _Entry())
        for other, earlier in entry.rows.items():
            if earlier is not row and _overlap(slot, other):
                raise refusal(
                    "repeated-row",
                    f"{place.stream} {place.run} {place.year} is in row {earlier.number} too. Keep "
                    "one row, or say in a column which is hatchery and which in-river.",
                    row.number,
                )
        entry.rows[slot] = row
        entry.parts[slot[0]] = entry.parts.get(slot[0], 0) + fish
        return entry

    def _settle_others(self, others: list[Row], listed: list[Row]) -> None:
        """A summary is checked against its stream's years, its year's streams, or the rows near it."""
        columns = [count.position for count in self.counts]
        listed = [row for row in listed if cell(row, self.stream_column) != ALL_STREAMS]
        table = np.array([summaries.figures(cell(row, at) for at in columns) for row in listed])
        numbers, places = [row.number for row in listed], [row.number for row in others]
        streams = np.array([simplified(cell(row, self.stream_column)) for row in listed])
        years = np.array([year_of(cell(row, self.labels.year)) for row in listed])
        for row in others:
            year_label = cell(row, self.labels.year)
            label = self._summary_label(row) or year_label
            stream = simplified(heading(tidy(cell(row, self.stream_column))).name)
            groups = [table[years == year_of(year_label)], table[streams == stream]]
            groups += [table[near] for near in summaries.groups_around(row.number, numbers, places)]
            try:
                settle_summary_row(self.books, row, label, columns, groups, "year")
            except InputError as error:
                self.reader.problems += error.problems


def _overlap(one: tuple[str, str], other: tuple[str, str]) -> bool:
    """Whether two parts, each with its section of the river, may count the same fish."""
    if one[0] != other[0]:
        return ALONE in (one[0], other[0])
    return one[1] == other[1] or "" in (one[1], other[1])


def _count_columns(labels: Labels, run: str, species: str) -> list[_Count]:
    """Every column that is no label is settled in the books."""
    books, named, unknown = labels.books, list[_Count](), list[int]()
    for index in labels.unclaimed:
        name = tidy(cell(books.header, index))
        count, own_species = _count_named(index, name)
        if not name:
            books.ignore_unheaded(index, [cell(row, index) for row in labels.body])
        elif index == 0 and may_number_rows(name):
            books.ignore(index, ROW_NUMBERS)
        elif count and (own_species not in ("", species) or (run and count.run not in ("", run))):
            books.ignore(index, "It is of another run or species")
        else:
            books.ignore(index, "It is not the stream's count")  # unless it is chosen below
            if count:
                named.append(count)
            elif not (is_year(name) or is_not_fish(name) or _ABOUT_A_COUNT.search(name)):
                unknown.append(index)
    filled = [count for count in named if re.search(r"\d", "".join(labels.texts(count.position)))]
    counts = list(_one_of_each(labels, filled or named)) or [_only_figures(labels, unknown)]
    for count in counts:
        note = _COUNT_NOTES.get(count.part, "Count")
        books.use(count.position, f"{note}, {count.run} run" if count.run else note)
    return counts


def _count_named(index: int, name: str) -> tuple[_Count | None, str]:
    """From a header such as “Number of fish”, “Hatchery” or “Fall Chinook”, with its species."""
    plain = re.sub(r"late\W*fall", "late-fall", name.casefold())
    words = re.findall(r"late-fall|in\W*river|[^\W_]+|%", plain)
    run = next((word for word in words if word in RUNS), "")
    species = next((word for word in words if SPECIES_CODES.get(word) == word != "other"), "")
    rest = " ".join(w for w in words if w not in (run, species) and not _COUNT_WORD.fullmatch(w))
    part = part_named(rest) if rest else ALONE
    return (_Count(index, part, run) if part else None), species


def _one_of_each(labels: Labels, counts: list[_Count]) -> Iterator[_Count]:
    """A count beside an estimate could be of carcasses or of spawners, so only “Total” settles it."""
    books = labels.books
    for count in counts:
        beside = [other for other in counts if other is not count and other.run == count.run]
        parts = {other.part for other in beside}
        if count.part == ALONE and TOTAL in parts:
            books.ignore(count.position, "The column of totals was read instead")
            message = "The column of totals was read, and not this one. If that is wrong, remove the totals."
            books.warnings.append(
                Problem("ignored-column", message, column=books.name(count.position))
            )
        elif count.part == ALONE and parts == {IN_RIVER, HATCHERY}:
            yield count._replace(part=TOTAL)
        elif count.part in parts or (count.part == ALONE and parts):
            raise _which_count(labels, [each.position for each in (count, *beside)])
        else:
            yield count


def _only_figures(labels: Labels, indexes: list[int]) -> _Count:
    indexes = [index for index in indexes if any(map(is_figure, labels.texts(index)))]
    if len(indexes) != 1:
        raise _which_count(labels, indexes)
    message = "This is the only column of figures, so it was read as each stream's whole count."
    labels.books.warnings.append(
        Problem("assumed-column", message, column=labels.books.name(indexes[0]))
    )
    return _Count(indexes[0])


def _which_count(labels: Labels, indexes: list[int]) -> InputError:
    header = labels.books.header.number
    if not indexes:
        return refusal(
            "missing-column", "No column was recognised as the count. Head one Count.", header
        )
    names = some(f"“{labels.books.name(index)}”" for index in indexes)
    message = (
        f"Which column is each stream's whole count ({names})? Head that one, and no other, Total."
    )
    return refusal("ambiguous-column", message, header)
