"""One of a file's tables as it stands, before any other is joined to it."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.sheets.columns import SKIP, Layout, Reading, header_key
from surveys.sheets.grid import Grid, Row, too_many_rows
from surveys.sheets.headers import find_header, target_of
from surveys.sheets.profiles import Profile
from surveys.sheets.row_numbers import STRIDE
from surveys.sheets.values import UNKNOWN, simplified

Key = tuple[str, ...]
_ACCESS_HOUSEKEEPING = re.compile(
    r"switchboard items|paste errors|name autocorrect save failures|.*_importerrors\d*"
)


class Rules:
    """All that is known of how to read the file."""

    def __init__(self, kind: SheetKind[Any], layout: Layout, reading: Reading, profile: Profile):
        self.kind, self.layout, self.profile = kind, layout, profile
        self.reading = reading.over(Reading())
        # The columns that only a table of records has.
        self.telling = {*kind.amounts, *kind.marks_one, "action", "chopped"}
        self.said_of = cache(self._said_of)
        self._ignored = set(map(_exactly, filter(None, profile.ignore)))

    def _said_of(self, table: str) -> str:
        """READ or SKIP, or blank if nobody has said."""
        name = table.casefold()
        for answers in (self.reading.tables, self.profile.tables):
            for pattern, answer in answers.items():
                start = pattern.casefold().removesuffix("*")
                if answer and (name.startswith(start) if pattern.endswith("*") else name == start):
                    return answer
        return SKIP if _ACCESS_HOUSEKEEPING.fullmatch(name) else ""

    def reading_for(self, table: str, headers: Sequence[str]) -> Reading:
        """With the answers that name this table, as “Chops: Count” does, and without form groups."""
        said, found = self.reading.columns, {}
        for header in filter(None, headers):
            name = self._without_groups(header)
            keys = [header_key(text) for text in (f"{table}: {header}", header, name) if text]
            if key := next(filter(said.__contains__, keys), None):
                found[header] = said[key]
            elif self._ignored & {_exactly(header), _exactly(name)}:
                found[header] = ""
            elif name and (target := target_of(name, self.layout, self.reading).name):
                found[header] = target
        return Reading(columns=found).over(self.reading) if found else self.reading

    def _without_groups(self, header: str) -> str:
        """“fish-tag” is the tag. So is “fish/_point_latitude” the latitude, with Kobo's underscores."""
        mark = self.profile.group_mark
        if not mark or simplified(header) in self.layout.by_header:
            return ""
        name = header.rpartition(mark)[2]
        return name.rpartition("_")[2] if name.startswith("_") and name.count("_") > 1 else name


def _exactly(header: str) -> str:
    """“Chop ID” numbers a table's rows, and “Chop ID#” holds tags. To ignore one is not to ignore both."""
    return header_key(header) + "#" * ("#" in header)


class Loose:
    def __init__(self, grid: Grid, place: int, rules: Rules) -> None:
        self.grid, self.place, self.name, self.rules = grid, place, grid.name, rules
        if max(map(grid.text.count, "\r\n")) >= STRIDE:
            raise too_many_rows(rules.layout.most_rows)
        self.header = find_header(grid, rules.layout, rules.reading)
        self.headers = self.header.cells
        self.keys_in = cache(self._keys_in)
        # Each key that is not blank, with its number of rows.
        self.distinct_keys = cache(lambda columns: Counter(filter(None, self.keys_in(columns))))

    @cached_property
    def all_rows(self) -> list[Row]:
        return list(self.grid.rows(self.rules.layout.most_rows * 2))

    @cached_property
    def rows(self) -> list[Row]:
        rows = list(filter(self._is_body, self.all_rows))
        if len(rows) > self.rules.layout.most_rows:
            raise too_many_rows(self.rules.layout.most_rows)
        return rows

    @cached_property
    def size(self) -> int:
        """Counted without keeping the rows, since a table that is skipped may be large."""
        return sum(map(self._is_body, self.grid.rows()))

    def _is_body(self, row: Row) -> bool:
        return row.number > self.header.number and row.cells != self.header.cells

    @cached_property
    def names(self) -> list[str]:
        """The column of ours that each header names, or blank."""
        reading = self.rules.reading_for(self.name, self.headers)
        return [target_of(header, self.rules.layout, reading).name for header in self.headers]

    @cached_property
    def by_key(self) -> dict[str, int]:
        return {header_key(h): index for index, h in reversed([*enumerate(self.headers)]) if h}

    @cached_property
    def is_dated(self) -> bool:
        fallbacks = map(header_key, self.rules.profile.date_fallbacks)
        return bool({"date", "period"} & set(self.names) or self.by_key.keys() & fallbacks)

    @property
    def is_skipped(self) -> bool:
        return self.rules.said_of(self.name) == SKIP

    @cached_property
    def counts_things(self) -> bool:
        return not self.rules.telling.isdisjoint(self.names)

    def texts_in(self, index: int) -> set[str]:
        return {cells[index] for _, cells in self.rows if index < len(cells) and cells[index]}

    def _keys_in(self, columns: tuple[int, ...]) -> list[Key]:
        """Each row's key. It is empty where a part is missing."""
        plain = cache(_plain)
        keys = (
            tuple(plain(cells[i]) if i < len(cells) else "" for i in columns)
            for _, cells in self.rows
        )
        return [key if all(key) else () for key in keys]


def _plain(text: str) -> str:
    """{A1B2} is a1b2, and 007 and 7.0 are 7."""
    folded = text.casefold().strip("{}").removesuffix(".0")
    if folded in UNKNOWN - {"k"}:
        return ""
    return (folded.lstrip("0") or "0") if folded.isdigit() else folded
