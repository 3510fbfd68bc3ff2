"""The columns that say what a row of earlier years is of: its year, run, species and so on.

Each could change what the figures mean, so it is told by its values as well as by its header.
"""

import math
from collections.abc import Callable, Mapping

from surveys.extents import LONGEST_NAME, WHOLE_RIVER, extent_name
from surveys.sheets import summaries
from surveys.sheets.belonging import RUN, SPECIES, SPECIES_AND_RUN
from surveys.sheets.bookkeeping import Books, cell, check_written
from surveys.sheets.grandtab_words import (
    ALONE,
    HATCHERY,
    IN_RIVER,
    TOTAL,
    heading,
    is_not_fish,
    is_year,
    names_a_water,
    read_part_header,
    says_no_figure,
    stream_name,
    tidy,
    year_of,
)
from surveys.sheets.grid import Row
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.values import simplified, words

_SURE_STREAM_HEADERS = ["stream", "creek", "tributary", "trib", "waterbody", "waterway", "river"]
# The first that a table has is taken, so Stream is chosen over Basin.
_STREAM_HEADERS = [
    *_SURE_STREAM_HEADERS, "water", "location", "site", "population", "stock", "watershed",
    "subbasin", "system", "riversystem", "basin", "area",
]  # fmt: skip
_PART_HEADERS = [
    "origin",
    "part",
    "component",
    "hatcheryinriver",
    "inriverhatchery",
    "hatcherywild",
]
_PART_CODES = {"h": HATCHERY, "t": TOTAL, "all": TOTAL, "combined": TOTAL} | dict.fromkeys(
    ("n", "w", "r", "ir", "river", "stream", "spawninggrounds"), IN_RIVER
)
_EXTENT_HEADERS = ["extent", "covers", "areacovered", "partofriver", "spatialextent"]
_PRELIMINARY = ("preliminary", "prelim", "provisional", "draft")


def is_figure(text: str) -> bool:
    return not math.isnan(summaries.figure(text))


def part_named(text: str) -> str:
    """Blank unless it is a word for hatchery, in-river or total."""
    name, part, _ = heading(tidy(text))
    return _PART_CODES.get(simplified(text), "" if name or part == ALONE else part)


def _is_run(text: str) -> bool:
    return len(text) > 3 and bool(_code(RUN.codes, text))


def _is_species(text: str) -> bool:
    return len(text) > 2 and bool(_code(SPECIES.codes, text))


def _is_part(text: str) -> bool:
    return len(text) > 3 and bool(part_named(text))


def _is_extent(text: str) -> bool:
    return " " in text and (extent_name(text) == WHOLE_RIVER or "study area" in text.casefold())


def _code(codes: Mapping[str, str] | None, text: str) -> str:
    return (codes or {}).get(" ".join(text.replace("_", " ").rstrip(".*").casefold().split()), "")


class Labels:
    """Each attribute that is named for a label is its column's index, or None."""

    def __init__(self, books: Books, body: list[Row]) -> None:
        self.books, self.body = books, body
        self.unclaimed = list(range(max(len(row.cells) for row in [books.header, *body])))
        self.year = self._year()
        self._dated = [row for row in body if year_of(cell(row, self.year))]
        self.extent = self._claim("How much of the river it covers", _EXTENT_HEADERS, _is_extent)
        self.parts_of_rivers = self._parts_of_rivers()
        self.species = self._claim("Species", ["species", "speciescode", "commonname"], _is_species)
        self.run = self._claim("Run", ["run", "race", "runtype", "runtiming"], _is_run)
        self.part = self._claim("Hatchery or in-river", _PART_HEADERS, _is_part)
        self.status = self._status()
        self.stream = self._stream()
        self.source = self._claim("Source of the figure", ["source", "datasource", "citation"])

    def texts(self, index: int) -> list[str]:
        """What the column holds in the rows that have a year."""
        return [text for row in self._dated if not says_no_figure(text := cell(row, index))]

    def _year(self) -> int:
        """“Season” may hold years or runs. Among columns of years, a plain “Year” is the one."""
        headers = self.books.header.cells

        def rank(index: int) -> tuple[bool, bool]:
            has_years = any(year_of(cell(row, index)) for row in self.body)
            return has_years, simplified(tidy(headers[index])) == "year"

        index = max((at for at, text in enumerate(headers) if is_year(text)), key=rank)
        return self._use(index, "Year")

    def _claim(
        self, note: str, headers: list[str], is_one: Callable[[str], bool] | None = None
    ) -> int | None:
        named = {self._header(index): index for index in reversed(self.unclaimed)}
        for index in (named[header] for header in headers if header in named):
            texts = self.texts(index)
            if texts and not _mostly(is_figure, texts):  # “Run” and “River” can head counts too
                return self._use(index, note)
        for index in self.unclaimed:
            if is_one and self._may_be_a_label(index) and _mostly(is_one, self.texts(index)):
                return self._use(index, note)
        return None

    def _may_be_a_label(self, index: int) -> bool:
        """A remark may well be “hatchery”, and a stream be called Silver."""
        header = self._header(index)
        if header in _SURE_STREAM_HEADERS:
            return False
        is_remarks = "source" not in header and is_not_fish(tidy(cell(self.books.header, index)))
        return not is_remarks or len(self.texts(index)) == len(self._dated)

    def _stream(self) -> int | None:
        """None where streams head the columns, even if another column names their basin."""
        if self.parts_of_rivers:
            return None
        for index in self.unclaimed:
            is_stream = names_a_water(heading(tidy(cell(self.books.header, index))).name)
            if is_stream and _mostly(is_figure, self.texts(index)):
                return None
        return self._claim("Stream", _STREAM_HEADERS, names_a_water)

    def _parts_of_rivers(self) -> dict[int, tuple[str, str]]:
        """The stream and extent of each column that is headed as a part of a river."""
        parts = {}
        for index in list(self.unclaimed):
            if found := read_part_header(cell(self.books.header, index)):
                try:
                    parts[index] = stream_name(tidy(found[0])), _extent(found[1])
                except ValueError as error:
                    place = self.books.header.number, self.books.name(index)[:40]
                    raise refusal("bad-value", str(error), *place) from None
                self._use(index, f"{parts[index][0]}, covering only “{parts[index][1]}”")
        return parts

    def extent_of(self, row: Row) -> str:
        """Blank if the row does not say."""
        if self.extent is None or says_no_figure(text := cell(row, self.extent)):
            return ""
        try:
            return _extent(text)
        except ValueError as error:
            raise refusal(
                "bad-value", str(error), row.number, self.books.name(self.extent)
            ) from None

    def _status(self) -> int | None:
        for index in self.unclaimed:
            said = {simplified(text) for text in self.texts(index)}
            is_worded = said & set(_PRELIMINARY) and said <= {*_PRELIMINARY, "final", "approved"}
            if is_worded or self._header(index).removeprefix("is") in _PRELIMINARY:
                return self._use(index, "Whether the figure is preliminary")
        return None

    def _header(self, index: int) -> str:
        header = simplified(tidy(cell(self.books.header, index)))
        return header if header == "commonname" else header.removesuffix("name")

    def _use(self, index: int, note: str) -> int:
        self.unclaimed.remove(index)
        self.books.use(index, note)
        return index

    def is_preliminary(self, row: Row) -> bool:
        said = simplified(self.text(row, self.status))
        return "[" in cell(row, self.year) or said in (*_PRELIMINARY, "y", "yes", "true", "1", "x")

    def text(self, row: Row, index: int | None) -> str:
        return "" if index is None else cell(row, index)

    def run_of(self, row: Row) -> str:
        """Blank if the row does not say. “Spring Chinook” says it in the column of species."""
        with_species = SPECIES_AND_RUN.get(self.text(row, self.species).casefold(), ("", ""))
        return _code(RUN.codes, self.text(row, self.run)) or with_species[1]

    def species_of(self, row: Row) -> str:
        with_run = SPECIES_AND_RUN.get(self.text(row, self.species).casefold(), ("", ""))
        return _code(SPECIES.codes, self.text(row, self.species)) or with_run[0]

    def wanted_rows(self, run: str, species: str) -> list[Row]:
        """Those of this run and species. The rest are left out in the books."""
        rows, problems, others = [], list[Problem](), set[str]()
        for row in self.body:
            try:
                if other := self._other_than(run, species, row):
                    self.books.leave_out(row.number, other)
                    others.add(other)
                else:
                    rows.append(row)
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(*problems)
        if others and not any(year_of(cell(row, self.year)) for row in rows):
            message = f"Every row is of {some(sorted(others))}. Choose the table's run and species."
            raise refusal("which-run", message)
        return rows

    def _other_than(self, run: str, species: str, row: Row) -> str:
        own_run, own_species = self.run_of(row), self.species_of(row)
        if own_species not in ("", species):
            return f"another species ({own_species})"
        if run and own_run not in ("", run):
            return f"another run ({own_run})"
        is_summary = any(summaries.kind_named(self.text(row, at)) for at in (self.stream, self.run))
        has_figures = any(is_figure(cell(row, index)) for index in self.unclaimed)
        if year_of(cell(row, self.year)) and has_figures and not is_summary:
            if self.species is not None and not own_species:
                raise self.not_a("species", row, self.species, "Chinook or coho")
            if self.run is not None and not own_run:
                raise self.not_a("run", row, self.run, "fall or spring")
        return ""

    def not_a(self, what: str, row: Row, index: int, examples: str) -> InputError:
        try:
            text = check_written(cell(row, index))
            said = (
                f"“{text}” was not recognised as a {what}." if text else f"This row has no {what}."
            )
            message = f"{said} Give one such as {examples}, or remove the row."
        except ValueError as error:
            message = str(error)
        return refusal("bad-value", message, row.number, self.books.name(index))


def _extent(text: str) -> str:
    return extent_name(words(LONGEST_NAME)(check_written(text)))


def _mostly(is_one: Callable[[str], bool], texts: list[str]) -> bool:
    judged = {text: is_one(text) for text in set(texts)}
    return 2 * sum(judged[text] for text in texts) > len(texts)
