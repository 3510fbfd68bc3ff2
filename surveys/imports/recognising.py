"""What some files hold, and which season they are of. Each answer is only offered to the user."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

from surveys.imports import profiles
from surveys.imports.importers import KINDS
from surveys.imports.other_kinds import REDD_COUNTS
from surveys.imports.other_seasons import year_of
from surveys.imports.sheets import SheetImporter
from surveys.intake.tables import open_table
from surveys.models import Program, Run, Species
from surveys.sheets import belonging, clues
from surveys.sheets.escapemr import File
from surveys.sheets.grid import Grid, read_grids
from surveys.sheets.matrix import read_matrix
from surveys.sheets.problems import InputError, some
from surveys.sheets.values import simplified

T = TypeVar("T")

_SHEET_KINDS = {kind: each.of for kind, each in KINDS.items() if issubclass(each, SheetImporter)}
_IN_ANY_SHEET = {"date", "period", "reach", "comment", "observer", *belonging.NAMES}
_VAGUE_HEADERS = {"reach", "count", "total", "fish", "number", "crew", "boat", "observer", "week"}
_LINES_TRIED, _TABLES_TRIED = 200, 30
_ROLE_IN_NAME = {
    "chops": "chop",
    "covariates": "cov",
    "intervals": "interval",
    "subsampling": "sampl",
}
# The run whose spawning most often peaks in each month. A spring run's dates look like a fall run's.
_RUN_OF_MONTH = dict.fromkeys((10, 11, 12), "fall") | dict.fromkeys((2, 3), "late-fall")
_RUN_OF_MONTH |= dict.fromkeys((5, 6, 7), "winter")
_COLUMN, _DATES, _NAME = "the file's own column", "the file's dates", "the file's name"


class Guess(NamedTuple, Generic[T]):
    value: T
    source: str = ""
    others: str = ""  # what else the files have


class Recognised(NamedTuple):
    kinds: list[str]  # of each file: a kind of upload, one of escapeMR's roles, or blank
    stream: Guess[str]
    species: Guess[str]
    run: Guess[str]
    year: Guess[int | None]


def recognise(files: Sequence[File], program: Program) -> Recognised:
    """Raises InputError for a file that cannot be opened."""
    opened = [(file, _grids(file)) for file in files]
    kinds = ["histories" if _is_histories(grids) else "" for _, grids in opened]
    is_escapemr, found = any(kinds), clues.Clues()
    for index, (file, grids) in enumerate(opened):
        if not kinds[index]:
            beside_histories = is_escapemr and _is_escapemr_extra(grids)
            kinds[index] = _role(file, grids) if beside_histories else _kind(file, grids, program)
        if kind := _SHEET_KINDS.get(kinds[index]):
            for grid in grids[:_TABLES_TRIED]:
                with suppress(InputError):
                    found.read(grid, kind.layout)
    names = [file.name for file in files]
    species = _commonest(found.species) or _named(clues.species_in(" ".join(names)))
    species = species if species and species.value in Species.values else Guess("chinook")
    is_spawning = any(_SHEET_KINDS[k].surveys_spawning for k in kinds if k in _SHEET_KINDS)
    run = _run(found, names, is_spawning and species.value == Species.CHINOOK)
    return Recognised(kinds, _stream(found, names, program), species, run, _year(found, names, run))


def _grids(file: File) -> list[Grid]:
    """Empty for another service's format, such as a gauge's."""
    try:
        is_foreign = any(kind.as_sheet(file.content) for kind in _SHEET_KINDS.values())
        return [] if is_foreign else read_grids(file.content)
    except InputError as error:
        raise error.within(file.name) from None


# What a file holds.


def _is_histories(grids: list[Grid]) -> bool:
    """Each row is a tag, and then a 0, 1 or 2 for each period."""
    rows = list(islice(grids[0].rows(), 1, 60)) if len(grids) == 1 else []
    cells = [cell for row in rows for cell in row.cells[1:]]
    return len(rows) > 1 and len(cells) >= 3 * len(rows) and set(cells) <= {"0", "1", "2"}


def _is_escapemr_extra(grids: list[Grid]) -> bool:
    """Those files have no dates."""
    header = next(grids[0].rows()).cells if len(grids) == 1 else ["date"]
    return not any("date" in text.lower() for text in header)


def _role(file: File, grids: list[Grid]) -> str:
    """Only its name tells one row of numbers from another."""
    named = (role for role, word in _ROLE_IN_NAME.items() if word in file.name.lower())
    header = " ".join(next(grids[0].rows()).cells).lower()
    return "covariates" if re.search("sex|length", header) else next(named, "")


def _kind(file: File, grids: list[Grid], program: Program) -> str:
    if not grids:
        return next(name for name, kind in _SHEET_KINDS.items() if kind.as_sheet(file.content))
    if len(grids) == 1 and _is_table(file, grids[0]):
        return "table"
    for kind in _SHEET_KINDS:
        own, shipped = profiles.find(program, kind, grids[:_TABLES_TRIED])
        if own or (shipped and shipped.kind):
            return kind
    tops = [_top_of(grid) for grid in grids[:_TABLES_TRIED]]
    fits = {kind: max(_fit(kind, top, file.name) for top in tops) for kind in _SHEET_KINDS}
    if fits["redds"] == fits[REDD_COUNTS]:  # nothing in it describes a single redd
        del fits["redds"]
    best, second = sorted(fits, key=fits.__getitem__, reverse=True)[:2]
    return best if fits[best] >= 1 and fits[best] > fits[second] else ""


def _is_table(file: File, grid: Grid) -> bool:
    if not re.search("examined|marked|observed", grid.text[:3000], re.IGNORECASE):
        return False
    try:
        return bool(read_matrix(file.content).periods)
    except InputError:
        return False


def _top_of(grid: Grid) -> Grid:
    return replace(grid, text="".join(grid.text[:200_000].splitlines(True)[:_LINES_TRIED]))


def _fit(name: str, grid: Grid, file_name: str) -> float:
    """How many of a table's columns are this kind's own. With one missing, they count for little."""
    kind = _SHEET_KINDS[name]
    try:
        sheet = open_table(kind, grid, None)
    except InputError:
        return 0
    own = sum(
        name not in _IN_ANY_SHEET and simplified(sheet.headers[at]) not in _VAGUE_HEADERS
        for name, at in sheet.positions.items()
    )
    is_whole = all(problem.code != "missing-column" for problem in sheet.errors)
    titles = " ".join([file_name, grid.name, *sheet.given_headers]).lower()
    is_named = name.split("-")[0].removesuffix("es").removesuffix("s") in titles
    return (own + 3 * is_named) * (1 if is_whole else 0.2) if own else 0


# Which season.


def _commonest(rows: Counter[str]) -> Guess[str] | None:
    if not rows:
        return None
    first, *others = (value for value, _ in rows.most_common())
    return Guess(first, _COLUMN, some(others))


def _named(value: str) -> Guess[str] | None:
    return Guess(value, _NAME) if value else None


def _stream(found: clues.Clues, names: list[str], program: Program) -> Guess[str]:
    known = list(program.streams.filter(is_total=False).values_list("name", flat=True))
    written = Counter({text: n for text, n in found.streams.items() if re.search(r"\D{3}", text)})
    if guess := _commonest(written):
        name = clues.known_stream(guess.value, known) or guess.value
        return guess._replace(value=name.title() if name.islower() or name.isupper() else name)
    return _named(next(filter(None, (clues.stream_in(n, known) for n in names)), "")) or Guess("")


def _run(found: clues.Clues, names: list[str], by_dates: bool) -> Guess[str]:
    if guess := _commonest(found.runs) or _named(clues.run_in(" ".join(names))):
        return guess
    months = Counter(day.month for day in found.days.elements()) if by_dates else Counter[int]()
    run = _RUN_OF_MONTH.get(months.most_common(1)[0][0], "") if months else ""
    return Guess(run, _DATES if run else "")


def _year(found: clues.Clues, names: list[str], run: Guess[str]) -> Guess[int | None]:
    """Of several years, the one that the file is named for, or else the last with a run in it."""
    named = clues.year_in(" ".join(names))
    rows = _by_season(found.days, run.value or Run.FALL) or found.years
    if not rows:
        return Guess(named, _NAME if named else "")
    slips = max(rows.values()) / 50  # a mistyped year has few rows
    years = sorted(year for year, count in rows.items() if count > slips)
    in_season = _by_season(_in_usual_months(found.days), run.value or Run.FALL)
    year = named if named in years else max(in_season.keys() & years or years)
    others = some(str(other) for other in reversed(years) if other != year)
    return Guess(year, _DATES if found.days else _COLUMN, others)


def _in_usual_months(days: Counter[date]) -> Counter[date]:
    """A few spring rows after the last fall run fall in the next year, but do not make a season."""
    months = Counter(day.month for day in days.elements())
    few = max(months.values(), default=0) / 10
    return Counter({day: rows for day, rows in days.items() if months[day.month] > few})


def _by_season(days: Counter[date], run: str) -> Counter[int]:
    years: Counter[int] = Counter()
    for day, rows in days.items():
        years[year_of(day, run)] += rows
    return years
