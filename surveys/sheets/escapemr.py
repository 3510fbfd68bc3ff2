"""escapeMR's input files: histories, chops, covariates, intervals and sampling rates."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain, dropwhile
from typing import NamedTuple, TypeVar

import numpy as np

from surveys.sheets import values
from surveys.sheets.carcass_columns import TAG, TRAIT_COLUMNS
from surveys.sheets.columns import Column, Layout, Reading
from surveys.sheets.entries import NO_TRAITS, Traits
from surveys.sheets.escapemr_writing import write_files as write_files  # its released address
from surveys.sheets.grid import Row, read_grid
from surveys.sheets.histories import Histories
from surveys.sheets.problems import InputError, Problem, in_file, refusal, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.traits import LENGTH_COLUMNS, check_adipose, length_units, read_traits

ROLES = ("histories", "chops", "covariates", "intervals", "subsampling")
MOST_ROWS = 1_000_000

_ID = Column("tag", "Tag", values.tag, TAG.aliases + " id fishid carcassid")
_COVARIATES = Layout((_ID, *TRAIT_COLUMNS), (("tag",), ("sex", *LENGTH_COLUMNS)), MOST_ROWS)
_PERIOD_HEADER = re.compile(r"[a-z _.#]*(\d{1,3})(\.0+)?(e\+?0+)?", re.IGNORECASE)
_CODES = frozenset("012")
_MOST_PROBLEMS = 200

T = TypeVar("T")


class File(NamedTuple):
    name: str
    content: bytes


def read_files(files: Mapping[str, File]) -> Histories:
    """Read the files, by role. Raises InputError naming the file, row and cause."""
    with _within(files["histories"]):
        season = _read_histories(files["histories"].content)
    periods = season.periods
    if file := files.get("chops"):
        season.chops = _read_row(file, periods, values.whole(), "a count for each period")
    if file := files.get("intervals"):
        positive = values.between(1e-6, 1000)
        season.intervals = _read_row(file, periods - 1, positive, "one fewer interval than periods")
    if file := files.get("subsampling"):
        season.sampling = _read_row(
            file, periods, values.between(1, 1000), "the k of 1 in k for each period"
        )
    if file := files.get("covariates"):
        with _within(file):
            season.warnings += in_file(_join_covariates(season, file.content), file.name)
    return season


@contextmanager
def _within(file: File) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(file.name) from None


def _below_title(content: bytes) -> Iterator[Row]:
    return dropwhile(lambda row: sum(map(bool, row.cells)) < 2, read_grid(content).rows(MOST_ROWS))


def _period_columns(header: list[str]) -> list[int]:
    """Which columns are periods, in order. Others, such as the tag or a comment, are not."""
    found = {i: int(m[1]) for i, text in enumerate(header) if (m := _PERIOD_HEADER.fullmatch(text))}
    if len(found) == len(header) and header[0][0].isalpha() and found[0] + 1 != found.get(1):
        del found[0]  # an id called, say, Tag2021
    if len(found) < max(len(header) - 3, 1):
        return list(range(1, len(header)))  # periods named by date
    if sorted(found.values()) == list(range(1, len(found) + 1)):
        return sorted(found, key=found.__getitem__)
    return list(found)


def _read_histories(content: bytes) -> Histories:
    rows = _below_title(content)
    header = next(rows, None)
    if header is None:
        raise refusal(
            "bad-layout", "Expected a header like DiscTag,1,2,3 and then a row for each tag."
        )
    names = header.cells
    if set(names[1:]) <= _CODES and (names[1:] != ["1", "2"] or any(map(str.isdigit, names[0]))):
        rows = chain([header], rows)  # there is no header
        names = ["DiscTag", *map(str, range(1, len(names)))]
    columns = _period_columns(names)
    others = [index for index in range(len(names)) if index not in columns]
    named = [
        index
        for index in others
        if values.simplified(names[index]) in ("tag", *_ID.aliases.split())
    ]
    if not others or len(columns) < 2:
        raise refusal(
            "bad-layout", "Expected a tag column and then a column for each period.", header.number
        )
    tag_column = (named or others)[0]
    for index in others:
        if min(columns) < index < max(columns) and index != tag_column:
            message = "This column stands among the periods, but has no period's number."
            raise refusal("bad-layout", message, header.number, names[index] or str(index + 1))

    cells, tags = bytearray(), []
    problems: list[Problem] = []
    first_rows: dict[str, int] = {}
    for row in rows:
        if row.cells == names:
            continue
        try:
            history = _history(row, names, columns)
            tag = _tag(row, names, tag_column, history)
            if (
                tag
                and (first := first_rows.setdefault(values.tag_key(tag), row.number)) != row.number
            ):
                raise refusal("reused-tag", f"Tag {tag} is also in row {first}.", row.number)
        except InputError as error:
            problems += error.problems
            if len(problems) >= _MOST_PROBLEMS:
                break
        else:
            cells += history.encode()
            tags.append(tag)
    if problems or not tags:
        raise InputError(
            *problems or [Problem("empty-file", "The file has a header but no histories.")]
        )
    matrix = (np.frombuffer(cells, dtype=np.int8) - np.int8(ord("0"))).reshape(len(tags), -1)
    season = Histories(
        matrix, tags, [NO_TRAITS] * len(tags), np.ones(len(tags)), [0] * len(columns)
    )
    if ignored := [names[index] for index in others if index != tag_column and names[index]]:
        season.warnings.append(Problem("ignored-columns", f"Not read as periods: {some(ignored)}."))
    return season


def _history(row: Row, names: list[str], columns: list[int]) -> str:
    if not max(columns) < len(row.cells) <= len(names):
        message = f"The header has {len(names)} cells, but this row has {len(row.cells)}."
        raise refusal("bad-layout", message, row.number)
    cells = [row.cells[index] for index in columns]
    if not _CODES.issuperset(cells):
        cells = [re.sub(r"([.,]0+)?([eE]\+?0+)?$", "", text) for text in cells]
        for index, text in zip(columns, cells, strict=True):
            if text not in _CODES:
                what = f"“{text}”" if text else "An empty cell"
                message = f"{what} is not 0 (not seen), 1 (released) or 2 (chopped)."
                raise refusal("bad-value", message, row.number, names[index])
    return "".join(cells)


def _tag(row: Row, names: list[str], column: int, history: str) -> str:
    try:
        tag = _ID.read(row.cells[column] if column < len(row.cells) else "", Reading())
    except ValueError as error:
        raise refusal("bad-value", str(error), row.number, names[column]) from None
    if not tag and history.strip("0") != "2":
        raise refusal("missing-tag", "The row has no tag.", row.number, names[column])
    return str(tag or "")


def _read_row(file: File, size: int, parse: Callable[[str], T], what: str) -> list[T]:
    with _within(file):
        rows = list(read_grid(file.content).rows(50))
        if size > 1:
            rows = list(dropwhile(lambda row: sum(map(bool, row.cells)) < 2, rows))
        if len(rows) != 2:
            message = f"Expected a header and one row, with {what}, but found {len(rows)} rows."
            raise refusal(
                "bad-layout", message, rows[min(2, len(rows) - 1)].number if rows else None
            )
        header, row = rows
        columns = _period_columns(header.cells)
        if (
            len(columns) == size - 1
            and len(header.cells) == size
            and re.search(r"\d", header.cells[0])
        ):
            columns = list(range(size))  # named by date, with no id
        if len(columns) != size or len(row.cells) > len(header.cells):
            found = len(columns) + max(len(row.cells) - len(header.cells), 0)
            message = f"The histories call for {size} values ({what}), but there are {found}."
            others = [text for i, text in enumerate(header.cells) if text and i not in columns]
            hint = f" Not read as periods: {some(others)}." if others else ""
            raise refusal("bad-layout", message + hint, row.number)
        parsed = []
        for index in columns:
            try:
                if index >= len(row.cells) or not row.cells[index]:
                    raise ValueError(f"The cell is empty. Give {what}.")
                parsed.append(parse(row.cells[index]))
            except ValueError as error:
                raise refusal("bad-value", str(error), row.number, header.cells[index]) from None
        return parsed


def _join_covariates(season: Histories, content: bytes) -> list[Problem]:
    sheet = Sheet(content, _COVARIATES)
    if "tag" not in sheet.positions and 0 not in sheet.positions.values() and sheet.header.cells[0]:
        sheet = Sheet(content, _COVARIATES, Reading({sheet.header.cells[0]: "tag"}))
    units = length_units(sheet)
    check_adipose(sheet)
    if sheet.errors:
        raise InputError(*sheet.errors)
    positions = {values.tag_key(tag): index for index, tag in enumerate(season.tags) if tag}
    shared: dict[Traits, Traits] = {}
    joined = np.zeros(len(season.tags), dtype=int)
    strays = []
    for number, row in sheet.records():
        warnings: list[Problem] = []
        try:
            traits = read_traits(row, units, warnings)
        except InputError as error:
            sheet.error(
                error.problems[0].code, error.problems[0].message, number, error.problems[0].column
            )
            continue
        if traits.fork_length_mm is not None and traits.fork_length_mm < 200:
            warnings.append(
                Problem(
                    "implausible-length",
                    f"{traits.fork_length_mm:g} mm is too short for a spawner.",
                )
            )
        for warning in warnings:
            sheet.warn(warning.code, warning.message, number, warning.column)
        index = positions.get(values.tag_key(row.get("tag", "")))
        if index is None:
            strays.append(row.get("tag") or f"(none, row {number})")
        elif joined[index] and season.traits[index] != traits:
            sheet.error(
                "reused-tag", f"Tag {row['tag']} has other values in row {joined[index]}.", number
            )
        else:
            season.traits[index], joined[index] = shared.setdefault(traits, traits), number
    if not sheet.errors and not joined.any():
        sheet.error(
            "no-matching-tags",
            "None of these tags is in the histories. Is this the right file?",
            sheet.header.number + 1,
        )
    if sheet.errors:
        raise InputError(*sheet.errors)
    if strays:
        sheet.warn(
            "covariates-without-history",
            f"Left out, because they have no history: tags {some(strays)}.",
        )
    if sheet.ignored:
        sheet.warn("ignored-columns", f"These columns were not used: {some(sheet.ignored)}.")
    return sheet.warnings
