"""Which stream each column of a GrandTab table belongs to, by its header."""

import re
from dataclasses import dataclass, field

from surveys.sheets import summaries
from surveys.sheets.bookkeeping import (
    ROW_NUMBERS,
    Books,
    cell,
    check_written,
    is_ditto,
    numbers_rows,
)
from surveys.sheets.grid import Row
from surveys.sheets.problems import refusal
from surveys.sheets.values import simplified, words

ALL_STREAMS = "Central Valley"
RUNS = ("late-fall", "fall", "winter", "spring", "summer")
FOOTNOTE = re.compile(r"\s*\b\d{1,2}/|\.\.\.\d+$")
WATER = re.compile(
    r"\b(creek|cr|river|gulch|slough|fork|brook|stream|drain|mainstem)\.?$", re.IGNORECASE
)
_RUN_PREFIX = re.compile(rf"({'|'.join(RUNS)})_(.*)", re.IGNORECASE)
_RUN_TOTAL = re.compile(rf"total ({'|'.join(RUNS)}) run", re.IGNORECASE)
_REGION = re.compile(
    r"^grand$|^sub-?$|\b(basin|system|valley|watershed|region|area|tributaries|streams|rivers|creeks"
    r"|season|year|yearly|annual|run)\b",
    re.IGNORECASE,
)
_NOT_FISH = re.compile(r"%|\b(percent|notes?|comments?|remarks?|sources?)\b", re.IGNORECASE)
_PARTS = [
    ("total", re.compile(r"\s*\btotal$", re.IGNORECASE)),
    ("in_river", re.compile(r"\s*\b(in[- ]?river|(up|down)str\..*)$", re.IGNORECASE)),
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


@dataclass(eq=False)
class Stream:
    """A stream's columns, or those of a summary of streams."""

    name: str = ""
    run: str = ""
    columns: list[tuple[str, int]] = field(default_factory=list)  # part and position
    summary: str = ""  # its kind, if it is one

    @property
    def parts(self) -> set[str]:
        return {part for part, _ in self.columns}


def is_year(header: str) -> bool:
    name = simplified(FOOTNOTE.sub("", header))
    return name == "year" or name.endswith("spawnperiod")


def find_streams(books: Books, body: list[Row], run: str) -> tuple[list[Stream], str]:
    """The streams and summaries, and the run. Every other column is settled in the books."""
    streams: list[Stream] = []
    for index in range(max(len(row.cells) for row in [books.header, *body])):
        name = " ".join(FOOTNOTE.sub("", cell(books.header, index)).split())
        own_run = ""
        if prefix := _RUN_PREFIX.fullmatch(name):
            name, own_run = f"{ALL_STREAMS} {prefix[2]}", prefix[1].lower()
        name = name.replace("_", " ")
        if named := _RUN_TOTAL.fullmatch(name):
            run = _same_run(run, named[1].lower(), books.header)
        if not _holds_no_stream(books, index, name, [cell(row, index) for row in body]):
            _add_column(streams, own_run, index, *_part(name, books, index))
    for stream in streams:
        stream.summary = _summary_named(stream, streams)
    return streams, run


def _same_run(asked: str, named: str, header: Row) -> str:
    if asked not in ("", named):
        raise refusal("which-run", f"This table is of the {named} run.", header.number)
    return named


def _holds_no_stream(books: Books, index: int, name: str, texts: list[str]) -> bool:
    if is_year(name):
        books.ignore(index, "An earlier column gives the year")
    elif not cell(books.header, index):
        books.ignore_unheaded(index, texts)
    elif index == 0 and numbers_rows(cell(books.header, 0), texts):
        books.ignore(index, ROW_NUMBERS)
    elif name.lower().endswith(" spawn") or name.lower() == f"{ALL_STREAMS} rbdd".lower():
        books.ignore(index, "A second count of the same fish")
    elif _NOT_FISH.search(name):
        books.ignore(index, "It is not a number of fish")
    else:
        return False
    return True


def _add_column(streams: list[Stream], run: str, index: int, part: str, name: str) -> None:
    is_open = streams and streams[-1].columns[-1][0] in ("in_river", "hatchery")
    last = streams[-1] if is_open and part else None
    # A part that names its stream may stand anywhere.
    named = (s for s in streams if (s.name, s.run) == (name, run) and not s.parts & {part, "alone"})
    last = next(named, last) if name and part else last
    if last is None or last.run != run or (name and last.name not in ("", name)):
        streams.append(last := Stream(run=run))
    last.name = last.name or name
    last.columns.append((part or "alone", index))


def _part(name: str, books: Books, index: int) -> tuple[str, str]:
    part = next((part for part, pattern in _PARTS if pattern.search(name)), "")
    name = dict(_PARTS)[part].sub("", name) if part else name
    name = name.title() if name.isupper() or name.islower() else name
    name = re.sub(r"\bCk\b\.?", "Creek", name, flags=re.IGNORECASE)
    if part and is_ditto(name):
        return part, ""  # the stream to its left
    try:
        check_written(name)
        name = words(80)(name)
        if not part and not any(map(str.isalpha, name)) and not summaries.kind_named(name):
            raise ValueError("Which stream is this? Put its name in the header.")
    except ValueError as error:
        raise refusal(
            "bad-value", str(error), books.header.number, books.name(index)[:40]
        ) from None
    return part, _NAMES.get(simplified(name), name)


def _summary_named(stream: Stream, streams: list[Stream]) -> str:
    """The valley's total is a series of its own, which is kept and never added to others."""
    if stream.name in (ALL_STREAMS, _NAMES["other"]):
        return ""
    kind = summaries.kind_named(stream.name)
    if kind and WATER.search(stream.name) and len(stream.name.split()) < 3:
        return ""  # Mean Creek
    is_lone_total = stream.parts == {"total"} and len(streams) > 1
    if is_lone_total and (not stream.name or _REGION.search(stream.name)):
        return kind or summaries.TOTAL
    return kind


def name_streams(streams: list[Stream], run: str, books: Books) -> None:
    """Give each stream its run, and refuse one that has no name, or another's."""
    names, row = [stream.name for stream in streams], books.header.number
    for index, stream in enumerate(streams):
        column = books.name(stream.columns[0][1])
        if names[max(index - 1, 0) : index + 2] == ["Butte Creek", "", "Yuba River"]:
            stream.name = "Feather River"  # GrandTab prints its name above the columns
        if not stream.name:
            message = "Which stream is this? Put its name in the header."
            raise refusal("ambiguous-column", message, row, column)
        if not (run or stream.run):
            raise refusal("which-run", "The table does not say which run it is. Choose the run.")
        stream.run = stream.run or run
        if any((other.name, other.run) == (stream.name, stream.run) for other in streams[:index]):
            raise refusal(
                "ambiguous-column", f"{stream.name} has two sets of columns.", row, column
            )
        for part, position in stream.columns:
            what = {"alone": "", "in_river": ", in the river"}.get(part, f", {part}")
            books.use(position, f"{stream.name}, {stream.run} run{what}")
