"""escapeMR's input files: histories, chops, covariates, intervals and sampling rates."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, TypeVar

from surveys.sheets import values
from surveys.sheets.bookkeeping import Books
from surveys.sheets.covariates import Covariates
from surveys.sheets.escapemr_writing import write_files as write_files  # its released address
from surveys.sheets.histories import Histories
from surveys.sheets.history_sheet import MOST_ROWS as MOST_ROWS
from surveys.sheets.history_sheet import HistorySheet
from surveys.sheets.period_row import read_period_row
from surveys.sheets.problems import InputError, Problem, in_file, some

ROLES = ("histories", "chops", "covariates", "intervals", "subsampling")

T = TypeVar("T")


class File(NamedTuple):
    name: str
    content: bytes


def read_files(files: Mapping[str, File]) -> Histories:
    """Read the files, by role. Raises InputError naming the file, row and cause."""
    file = files["histories"]
    with _within(file):
        sheet = HistorySheet(file.content, file.name)
    season, periods = sheet.season, sheet.season.periods
    _enter(season, sheet.books)
    read_row = partial(_read_row, season, sheet.numbers)
    if "chops" in files:
        season.chops = read_row(files["chops"], periods, values.whole(), "a count for each period")
    if "intervals" in files:
        positive, what = values.between(1e-6, 1000), "one fewer interval than periods"
        season.intervals = read_row(files["intervals"], periods - 1, positive, what)
    if "subsampling" in files:
        rate, what = values.between(1, 1000), "the k of 1 in k for each period"
        season.sampling = read_row(files["subsampling"], periods, rate, what)
    if "covariates" in files:
        with _within(files["covariates"]):
            _enter(season, Covariates(season, *files["covariates"]).join())
    return season


@contextmanager
def _within(file: File) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(file.name) from None


def _read_row(
    season: Histories,
    numbers: list[int],
    file: File,
    size: int,
    parse: Callable[[str], T],
    what: str,
) -> list[T]:
    with _within(file):
        found = read_period_row(file.content, file.name, size, parse, what)
    if size == season.periods and numbers and found.numbers not in ([], numbers):
        message = (
            f"Its periods ({some(found.numbers)}) are not numbered as the histories' are "
            f"({some(numbers)}). They were matched in order."
        )
        found.books.warnings.append(Problem("periods-differ", message))
    _enter(season, found.books)
    return found.values


def _enter(season: Histories, books: Books) -> None:
    season.rows += books.rows
    season.columns += books.columns
    season.warnings += in_file(books.warnings, books.file)
