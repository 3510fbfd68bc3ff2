"""Which stream each column of a GrandTab table belongs to, by its header."""

import re
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from surveys.sheets import summaries
from surveys.sheets.bookkeeping import ROW_NUMBERS, Books, cell, numbers_rows
from surveys.sheets.grandtab_labels import is_figure
from surveys.sheets.grandtab_words import (
    ALL_STREAMS,
    ALONE,
    HATCHERY,
    IN_RIVER,
    RUNS,
    SECTION,
    TOTAL,
    heading,
    heading_with_part_first,
    is_not_fish,
    is_year,
    names_a_water,
    says_no_figure,
    stream_key,
    stream_name,
    summary_named,
    tidy,
)
from surveys.sheets.grid import ERROR, Row
from surveys.sheets.problems import refusal
from surveys.sheets.values import simplified

_RUN_PREFIX = re.compile(
    r"(late[- ]?fall|fall|winter|spring|summer)(?:[- ]run)? (.+)", re.IGNORECASE
)
_RUN_TOTAL = re.compile(rf"total ({'|'.join(RUNS)}) run", re.IGNORECASE)
_DETAIL = re.compile(
    r"(.+?)\W+(adults?|grilse|jacks?|(fe)?males?|lower|upper|lcl|ucl|ci|se|cv)\W*", re.IGNORECASE
)
# Words with no digit, a phrase, a date or a footnote's mark. “9O” is none of them.
_REMARK = re.compile(
    r"\D*[^\W\d]\D*|\S+( \S+){2,}|[^\W\d]{4,} .*|\d+[-/]\d+[-/]\d+.*|[*†‡✓]+|\d\d?/"
)
_WHICH_STREAM = "Which stream is this? Put its name in the header."
_MOST_PARTS_TRIED = 30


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


@dataclass(frozen=True)
class _Column:
    index: int
    name: str
    part: str
    wording: str  # of the part
    run: str = ""
    tie: str = ""  # shared by columns that add up, where none names the stream

    @property
    def key(self) -> tuple[str, str]:
        return stream_key(self.name) or self.tie, self.run


def find_streams(
    books: Books, indexes: list[int], body: list[Row], run: str
) -> tuple[list[Stream], str]:
    """The streams and summaries, and the run. The other columns are settled in the books."""
    names = {index: tidy(cell(books.header, index)) for index in indexes}
    runs = _valleys_runs(books, names)
    for index, name in list(names.items()):
        if named := _RUN_TOTAL.fullmatch(name):
            run = _same_run(run, named[1].lower(), books.header)
        if _holds_no_stream(books, index, name, [cell(row, index) for row in body]):
            del names[index]
    columns = _without_details(books, _read_headers(books, names, runs))
    streams = _grouped(books, _tied_by_sums(columns, body))
    for stream in streams:
        stream.summary = summary_named(stream.name, stream.parts == {TOTAL} and len(streams) > 1)
    return streams, run


def _valleys_runs(books: Books, names: dict[int, str]) -> dict[int, str]:
    """GrandTab's first table is the whole valley's, under headers such as FALL_In-River."""
    runs = {}
    for index, name in names.items():
        if (prefix := _RUN_PREFIX.fullmatch(name)) and not heading(prefix[2]).name:
            runs[index] = next(r for r in RUNS if simplified(r) == simplified(prefix[1]))
    is_valleys = len(set(runs.values())) > 1 or any("_" in books.name(index) for index in runs)
    return runs if is_valleys else {}


def _same_run(asked: str, named: str, header: Row) -> str:
    if asked not in ("", named):
        raise refusal("which-run", f"This table is of the {named} run.", header.number)
    return named


def _holds_no_stream(books: Books, index: int, name: str, texts: list[str]) -> bool:
    prefix = _RUN_PREFIX.fullmatch(name)
    if is_year(name):
        books.ignore(index, "Another column gives the year")
    elif not cell(books.header, index):
        books.ignore_unheaded(index, texts)
    elif index == 0 and numbers_rows(cell(books.header, 0), texts):
        books.ignore(index, ROW_NUMBERS)
    elif name.lower().endswith(" spawn") or (prefix and prefix[2].lower() == "rbdd"):
        books.ignore(index, "A second count of the same fish")
    elif is_not_fish(name) or _holds_remarks(name, texts):
        books.ignore(index, "It is not a number of fish")
    else:
        return False
    return True


def _holds_remarks(name: str, texts: list[str]) -> bool:
    """Under a stream's name, words are mistyped figures."""
    if names_a_water(name) or heading(name).part != ALONE:
        return False
    said = [text[:200] for text in texts if not says_no_figure(text)]
    return ERROR not in said and not any(map(is_figure, said)) and any(map(_REMARK.fullmatch, said))


def _read_headers(books: Books, names: dict[int, str], runs: dict[int, str]) -> list[_Column]:
    def column(index: int, name: str, part: str, wording: str) -> _Column:
        if not name and wording.lower().endswith("rbdd"):
            name = "Sacramento River"  # the Red Bluff Diversion Dam divides it
        try:
            name = ALL_STREAMS if index in runs else stream_name(name)
            if part == ALONE and not any(map(str.isalpha, name)) and not summaries.kind_named(name):
                raise ValueError(_WHICH_STREAM)
        except ValueError as error:
            place = books.header.number, books.name(index)[:40]
            raise refusal("bad-value", str(error), *place) from None
        return _Column(index, name, part, wording, runs.get(index, ""))

    usual = [column(index, *heading(name)) for index, name in names.items()]
    turned = {
        each.index: column(each.index, *found)
        for each in usual
        if each.part == ALONE and (found := heading_with_part_first(names[each.index]))
    }
    keys = [each.key for each in [*usual, *turned.values()] if each.part != ALONE]
    confirmed = {at: each for at, each in turned.items() if each.name and keys.count(each.key) > 1}
    return [confirmed.get(each.index, each) for each in usual]


def _without_details(books: Books, columns: list[_Column]) -> list[_Column]:
    """Beside Mill Creek's own figure, “Mill Creek Grilse” is no second stream."""
    streams = {each.key[0]: each.name for each in columns if each.name}
    kept = []
    for each in columns:
        detail = _DETAIL.fullmatch(each.name)
        if detail and (stream := streams.get(stream_key(stream_name(detail[1])))):
            books.ignore(each.index, f"A detail of {stream}'s figure")
        else:
            kept.append(each)
    return kept


def _tied_by_sums(columns: list[_Column], body: list[Row]) -> list[_Column]:
    """A column headed only “In-River” goes with the two that it adds up with, wherever they stand."""
    parts = [each for each in columns if each.part != ALONE]
    if all(each.name for each in parts) or len(parts) > _MOST_PARTS_TRIED:
        return columns
    cells = {each: summaries.figures(cell(row, each.index) for row in body) for each in parts}
    tied: dict[_Column, _Column] = {}
    by_part = ([c for c in parts if c.part == part] for part in (TOTAL, IN_RIVER, HATCHERY))
    for three in product(*by_part):
        named = [each for each in three if each.name]
        if len(named) == 3 or len({each.key for each in named}) > 1 or tied.keys() & set(three):
            continue
        total, *added = (cells[each] for each in three)
        fit = summaries.best_fit(total, [np.array(added)], summaries.TOTAL)
        if fit.evidence >= max(3, 4 * fit.differs.sum()):
            first = (named or three)[0]
            name, run, tie = first.name, first.run, f"#{first.index}"
            tied |= {each: replace(each, name=name, run=run, tie=tie) for each in three}
    return [tied.get(each, each) for each in columns]


def _grouped(books: Books, columns: list[_Column]) -> list[Stream]:
    """A part that names its stream may stand anywhere. One that does not goes with a neighbour."""
    named: dict[tuple[str, str], list[_Column]] = {}
    for each in columns:
        if each.part != ALONE and each.key[0]:
            named.setdefault(each.key, []).append(each)
    groups = list(named.values())
    for each in columns:
        if each.part == ALONE:
            _place_plain_name(each, named.get(each.key, []), groups)
    _place_unnamed_parts(columns, groups)
    groups.sort(key=lambda group: min(each.index for each in group))
    return [_stream(books, group) for group in groups]


def _place_plain_name(
    column: _Column, its_parts: list[_Column], groups: list[list[_Column]]
) -> None:
    """Beside two of its parts, a stream's plain name heads the third."""
    missing = {TOTAL, IN_RIVER, HATCHERY} - {each.part for each in its_parts}
    if missing in ({TOTAL}, {IN_RIVER}):
        its_parts.append(replace(column, part=missing.pop()))
    else:
        groups.append([column])


def _place_unnamed_parts(columns: list[_Column], groups: list[list[_Column]]) -> None:
    group_of = {each.index: group for group in groups for each in group}
    left: list[_Column] = []
    for each in columns:
        if each.index not in group_of:
            # A stream's total closes its columns.
            is_closed = any(other.part == TOTAL and other.index < each.index for other in left)
            if is_closed or not _has_room(left, each):
                groups.append(left := [])
            left.append(each)
            continue
        own = group_of[each.index]
        is_waiting = left and not any(other.key[0] or other.part == TOTAL for other in left)
        if is_waiting and all(_has_room(own, other) for other in left):
            groups.remove(left)
            own += left
        left = own


def _has_room(group: list[_Column], column: _Column) -> bool:
    is_parts = bool(group) and group[0].part != ALONE and group[0].run == column.run
    return is_parts and not any(_clash(column, other) for other in group)


def _clash(one: _Column, other: _Column) -> bool:
    """Two sections of a river add up, as two hatcheries do. Two words for one thing do not."""
    if one.part != other.part:
        return False
    wordings = {simplified(one.wording), simplified(other.wording)}
    is_divided = any(SECTION.match(wording) or wording.endswith("nfh") for wording in wordings)
    return len(wordings) == 1 or not is_divided


def _stream(books: Books, group: list[_Column]) -> Stream:
    for place, each in enumerate(group):
        if twin := next((other for other in group[:place] if _clash(each, other)), None):
            message = f"“{books.name(twin.index)}” gives the same figure. Remove one of them."
            raise refusal("ambiguous-column", message, books.header.number, books.name(each.index))
    name = max((each.name for each in group), key=len)
    # `Sums` looks last for a bare total, which may prove to be the whole table's.
    ordered = sorted(group, key=lambda each: (each.part == TOTAL and not each.name, each.index))
    return Stream(name, group[0].run, [(each.part, each.index) for each in ordered])


def name_streams(streams: list[Stream], run: str, books: Books) -> None:
    """Give each stream its run, and refuse one that has no name, or another's."""
    names, row = [stream.name for stream in streams], books.header.number
    for index, stream in enumerate(streams):
        column = books.name(stream.columns[0][1])
        if not stream.name and _is_the_feather(names, index):
            stream.name = "Feather River"
        if not stream.name:
            raise refusal("ambiguous-column", _WHICH_STREAM, row, column)
        if not (run or stream.run):
            raise refusal("which-run", "The table does not say which run it is. Choose the run.")
        stream.run = stream.run or run
        if any((other.name, other.run) == (stream.name, stream.run) for other in streams[:index]):
            message = (
                f"{stream.name} has two sets of columns. End each header with In-River, Hatchery "
                "or Total."
            )
            raise refusal("ambiguous-column", message, row, column)
        for part, position in stream.columns:
            what = {ALONE: "", IN_RIVER: ", in the river"}.get(part, f", {part}")
            books.use(position, f"{stream.name}, {stream.run} run{what}")


def _is_the_feather(names: list[str], index: int) -> bool:
    """GrandTab prints the Feather's name above its columns, so its table is known by the others."""
    is_in_place = names[max(index - 1, 0) : index + 2] == ["Butte Creek", "", "Yuba River"]
    is_its_table = {"Butte Creek", "Yuba River", "Bear River", "American River"} <= set(names)
    return is_in_place or (is_its_table and names.count("") == 1)
