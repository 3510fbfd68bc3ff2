"""Two tables are both read only if something shows that they hold different records.

A workbook may keep a copy, a cleaned version or a summary beside its data.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

from surveys.intake.sources.loose import Rules
from surveys.intake.tables.season_signs import STREAM_NAME
from surveys.sheets.columns import READ, header_key
from surveys.sheets.sheet import Sheet

_SUMMARY = re.compile(r"summar|total|example|template|pivot|copy|backup|\bold\b|\(\d\)")


def in_doubt(sheets: Sequence[Sheet], rules: Rules) -> list[Sheet]:
    """Those that may hold the same records as another, where nobody has said to read both."""
    tables = [_Contents(sheet, rules) for sheet in sheets]
    doubted: set[Sheet] = set()
    for first, second in combinations(tables, 2):
        pair = {first.sheet, second.sheet}
        is_settled = pair <= doubted or (first.is_wanted and second.is_wanted)
        if not is_settled and not _are_apart(first, second):
            # Beside a table that the profile knows, only the other needs a question.
            strangers = {t.sheet for t in (first, second) if t.part_of_source is None}
            doubted |= strangers or pair
    return [sheet for sheet in sheets if sheet in doubted]


class _Contents:
    def __init__(self, sheet: Sheet, rules: Rules) -> None:
        self.sheet, self.rules, self.name = sheet, rules, sheet.grid.name.casefold()
        self.is_wanted = rules.said_of(sheet.grid.name) == READ
        self._values: dict[str, set[Any]] = {}

    @cached_property
    def part_of_source(self) -> int | None:
        """Which of the profile's tables of records it is."""
        own = set(map(header_key, self.sheet.given_headers))
        lists = enumerate(self.rules.profile.records)
        return next((n for n, headers in lists if set(map(header_key, headers)) <= own), None)

    def values(self, name: str) -> set[Any]:
        if name not in self._values:
            found = {self.sheet.value_of(name, text) for text in self.sheet.texts.get(name, ())}
            self._values[name] = {v.casefold() if isinstance(v, str) else v for v in found - {None}}
        return self._values[name]


def _are_apart(first: _Contents, second: _Contents) -> bool:
    kind, parts = first.rules.kind, {first.part_of_source, second.part_of_source}
    if len(parts - {None}) == 2:
        return True
    if any(_SUMMARY.search(t.name) or STREAM_NAME.fullmatch(t.name) for t in (first, second)):
        return False
    places = [
        name for name in kind.identity.survey if name in ("reach", "section", "place", "kind")
    ]
    apart_by = {*places, kind.identity.who, "species", "run", "year"} - {"", "observer"}
    return (
        any(_have_none_in_common(first, second, name) for name in apart_by)
        or _are_of_other_days(first, second)
        or kind.complement_each_other(first.sheet, second.sheet)
    )


def _have_none_in_common(first: _Contents, second: _Contents, name: str) -> bool:
    """A summary's one reach, called “All”, is not another reach."""
    mine, theirs = first.values(name), second.values(name)
    has_same_headers = first.sheet.given_headers == second.sheet.given_headers
    return bool(mine and theirs) and mine.isdisjoint(theirs) and has_same_headers


def _are_of_other_days(first: _Contents, second: _Contents) -> bool:
    for name in ("date", "period"):
        mine, theirs = first.values(name), second.values(name)
        if mine and theirs:
            # In a series of tabs, one mistyped date does not make two weeks overlap.
            is_series = re.sub(r"\d+", "", first.name) == re.sub(r"\d+", "", second.name)
            follow = max(mine) < min(theirs) or max(theirs) < min(mine)
            is_alike = first.sheet.given_headers == second.sheet.given_headers
            is_short = min(len(mine), len(theirs)) < 2
            return (is_series and mine.isdisjoint(theirs)) or (
                follow and (is_alike or not is_short)
            )
    return False
