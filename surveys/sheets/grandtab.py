"""GrandTab's tables: a row a year, with one column, or a group of them, for each stream."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import dropwhile
from typing import NamedTuple

from surveys.sheets.grid import Row, read_grid
from surveys.sheets.problems import InputError, Problem, refusal
from surveys.sheets.values import is_unknown, simplified, whole, words

ALL_STREAMS = "Central Valley"
RUNS = ("late-fall", "fall", "winter", "spring", "summer")
_FOOTNOTE = re.compile(r"\s*\b\d{1,2}/|\.\.\.\d+$")
_RUN_PREFIX = re.compile(rf"({'|'.join(RUNS)})_(.*)", re.IGNORECASE)
_RUN_TOTAL = re.compile(rf"total ({'|'.join(RUNS)}) run", re.IGNORECASE)
_PARTS = [
    ("total", re.compile(r"\s*\btotal$", re.IGNORECASE)),
    ("in_river", re.compile(r"\s*\b(in-river|(up|down)str\..*)$", re.IGNORECASE)),
    ("hatchery", re.compile(r"\s*\b(hatchery|hatcheries|(trans\. to )?cnfh)$", re.IGNORECASE)),
]
_NAMES = {
    "sacramentorivermainstem": "Sacramento River",
    "nimbus": "American River",
    "feather": "Feather River",
    "cottonwood": "Cottonwood Creek",
    "stillwater": "Stillwater Creek",
    "other": "Other streams",
}
_fish = whole(0, 100_000_000)


class PastFigure(NamedTuple):
    stream: str
    run: str
    year: int
    is_preliminary: bool
    total: int
    in_river: int | None
    hatchery: int | None


class History(NamedTuple):
    figures: list[PastFigure]
    ignored: list[str]
    warnings: list[Problem]


@dataclass
class _Stream:
    name: str = ""
    run: str = ""
    columns: list[tuple[str, int]] = field(default_factory=list)  # part and position


def read_grandtab(content: bytes, run: str = "") -> History:
    """Most of the tables do not name their run. Raises InputError."""
    grid = read_grid(content)
    rows = list(dropwhile(lambda row: _year_column(row) is None, grid.rows(1000)))
    if len(rows) < 2:
        raise refusal("bad-layout", "Expected a header with a YEAR column, and then a row a year.")
    header, *body = rows
    streams, ignored = _streams(header, run)
    found = History([], ignored, list(grid.warnings))
    problems: list[Problem] = []
    years: dict[int, int] = {}
    for row in (row for row in body if row.cells != header.cells):
        try:
            year, is_preliminary = _year(row, header)
            if years.setdefault(year, row.number) != row.number:
                raise refusal("repeated-row", f"{year} is in row {years[year]} too.", row.number)
            for stream in streams:
                found.figures.extend(
                    _figure(stream, row, header, year, is_preliminary, found.warnings)
                )
        except InputError as error:
            problems += error.problems
    if problems or not found.figures:
        raise InputError(*problems or [Problem("empty-file", "The table has no figures.")])
    return found


def _year_column(row: Row) -> int | None:
    names = [simplified(_FOOTNOTE.sub("", text)) for text in row.cells]
    found = [i for i, name in enumerate(names) if name == "year" or name.endswith("spawnperiod")]
    return found[0] if found and len(names) > 1 else None


def _year(row: Row, header: Row) -> tuple[int, bool]:
    """A spawning period belongs to the year in which it ends."""
    column = _year_column(header) or 0
    text = row.cells[column] if column < len(row.cells) else ""
    years = re.findall(r"(?<!\d)(?:18[5-9]|19\d|2[01]\d)\d(?!\d)", text.replace(",", ""))
    if not years or len(text) > 30 or len(row.cells) > len(header.cells):
        message = "The row has more cells than the header." if years else f"“{text}” is not a year."
        raise refusal("bad-value", message, row.number, header.cells[column])
    return int(years[-1]), "[" in text


def _streams(header: Row, run: str) -> tuple[list[_Stream], list[str]]:
    streams: list[_Stream] = []
    ignored, is_open = [], False
    for index, text in enumerate(header.cells):
        name, own_run = " ".join(_FOOTNOTE.sub("", text).split()), ""
        if prefix := _RUN_PREFIX.fullmatch(name):
            name, own_run = f"{ALL_STREAMS} {prefix[2]}", prefix[1].lower()
        if named := _RUN_TOTAL.fullmatch(name):
            if run not in ("", named[1].lower()):
                raise refusal(
                    "which-run", f"This table is of the {named[1].lower()} run.", header.number
                )
            run = named[1].lower()
        if simplified(name) in ("", "year") or simplified(name).endswith("spawnperiod"):
            continue
        if (
            named
            or name.lower().endswith(" spawn")
            or name.lower() == f"{ALL_STREAMS} rbdd".lower()
        ):
            ignored.append(text)  # a sum of the others, or a second count of the same fish
            continue
        part, name = _part(name, header, text)
        last = streams[-1] if is_open and part else None
        if last is None or last.run != own_run or (name and last.name not in ("", name)):
            streams.append(last := _Stream(run=own_run))
        last.name = last.name or name
        last.columns.append((part or "alone", index))
        is_open = part in ("in_river", "hatchery")
    _settle(streams, run, header)
    return streams, ignored


def _part(name: str, header: Row, text: str) -> tuple[str, str]:
    part = next((part for part, pattern in _PARTS if pattern.search(name)), "")
    name = re.sub(
        r"\bCk\b\.?",
        "Creek",
        dict(_PARTS)[part].sub("", name) if part else name,
        flags=re.IGNORECASE,
    )
    try:
        name = words(80)(name.title() if name.isupper() or name.islower() else name)
    except ValueError as error:
        raise refusal("bad-value", str(error), header.number, text[:40]) from None
    return part, _NAMES.get(simplified(name), name)


def _settle(streams: list[_Stream], run: str, header: Row) -> None:
    names = [stream.name for stream in streams]
    for index, stream in enumerate(streams):
        column = header.cells[stream.columns[0][1]]
        if not stream.name and names[max(index - 1, 0) : index + 2] == [
            "Butte Creek",
            "",
            "Yuba River",
        ]:
            stream.name = "Feather River"  # GrandTab prints its name above the columns
        if not stream.name:
            raise refusal(
                "ambiguous-column",
                "Which stream is this? Put its name in the header.",
                header.number,
                column,
            )
        if not (run or stream.run):
            raise refusal("which-run", "The table does not say which run it is. Choose the run.")
        stream.run = stream.run or run
        if any((other.name, other.run) == (stream.name, stream.run) for other in streams[:index]):
            raise refusal(
                "ambiguous-column", f"{stream.name} has two sets of columns.", header.number, column
            )


def _figure(
    stream: _Stream, row: Row, header: Row, year: int, is_preliminary: bool, warnings: list[Problem]
) -> Iterator[PastFigure]:
    parts: dict[str, int] = {}
    for part, index in stream.columns:
        text = row.cells[index] if index < len(row.cells) else ""
        try:
            if not is_unknown(text):
                parts[part] = parts.get(part, 0) + _fish(text.strip("[]"))
                is_preliminary |= "[" in text
        except ValueError as error:
            raise refusal("bad-value", str(error), row.number, header.cells[index]) from None
    if parts:
        in_river, hatchery = parts.get("in_river", parts.get("alone")), parts.get("hatchery")
        added = (in_river or 0) + (hatchery or 0)
        total = parts.get("total", added)
        if len(parts) > 1 and total != added:
            message = (
                f"{stream.name} {stream.run} {year}: the parts add to {added:,}, but the total, "
                f"which is used, is {total:,}."
            )
            warnings.append(Problem("parts-differ", message, row.number))
        yield PastFigure(stream.name, stream.run, year, is_preliminary, total, in_river, hatchery)
