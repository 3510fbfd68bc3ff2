"""Find the columns by which one table refers to the rows of another."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from surveys.intake.sources.loose import Loose
from surveys.intake.tables.header_words import words_of
from surveys.sheets.columns import header_key

_KEY_ENDING = re.compile(r"(id|key|guid|uuid|index|cd|code|no|num|number|fk)$")
_EVENTS = frozenset({"survey", "sheet", "datasheet", "event", "visit", "trip", "header", "form"})
# Each table has its own row numbers under these, so that sharing one proves nothing.
_ROW_NUMBERS = frozenset({"id", "objectid", "globalid", "key", "index", "no", "number", "recordid"})
_TABLE_PREFIX = re.compile(r"^(tlu|tbl|lkp|lookup|lu|ref)(?=.{3})")
_SAID, _DECLARED, _BY_NAME = 2, 1, 0


class Link(NamedTuple):
    parent: Loose
    columns: tuple[int, ...]
    parent_columns: tuple[int, ...]
    authority: int = _BY_NAME


def stem_of(header: str) -> str:
    """“SexID” is about sex."""
    return _KEY_ENDING.sub("", header_key(header))


def is_like_a_key(header: str) -> bool:
    key = header_key(header)
    return header.endswith("#") or key in _EVENTS or bool(_KEY_ENDING.search(key))


def is_named_for(table: Loose, header: str) -> bool:
    """As luSex is for SexID, and Surveys for SurveyID."""
    stem, name = stem_of(header), header_key(table.name)
    return bool(stem) and bool(
        {name, _TABLE_PREFIX.sub("", name)} & {stem, f"{stem}s", f"{stem}es"}
    )


def links_of(child: Loose, tables: Sequence[Loose]) -> list[Link]:
    """The best link for each key. Where two tables suit a key equally well, neither is guessed."""
    found = [
        (_rank(child, link), link)
        for parent in tables
        if parent is not child
        for link in _candidates(child, parent)
        if _holds(child, link)
    ]
    chosen: list[Link] = []
    taken: set[int] = set()
    for rank, link in sorted(found, key=lambda each: each[0], reverse=True):
        if taken.isdisjoint(link.columns):
            taken.update(link.columns)
            rivals = {o.parent for r, o in found if r == rank and o.columns == link.columns}
            chosen += [link] * (len(rivals) == 1)
    return chosen


def possible_links(child: Loose, tables: Sequence[Loose]) -> Iterator[tuple[str, str, str]]:
    """For a table with no date: what its values alone would allow, to offer as answers."""
    for parent in (table for table in tables if table is not child and table.is_dated):
        keys = [i for i in _unnamed(parent) if len(parent.distinct_keys((i,))) == len(parent.rows)]
        for link in (Link(parent, (own,), (key,)) for own in _unnamed(child) for key in keys):
            if _share_found(child, link) >= 0.8:
                yield (
                    child.headers[link.columns[0]],
                    parent.name,
                    parent.headers[link.parent_columns[0]],
                )


def _unnamed(table: Loose) -> list[int]:
    return [
        index for index, name in enumerate(table.names[:40]) if table.headers[index] and not name
    ]


def _candidates(child: Loose, parent: Loose) -> Iterator[Link]:
    rules = child.rules

    def by_headers(pairs: Sequence[tuple[str, str]], authority: int) -> Iterator[Link]:
        own = [child.by_key.get(header_key(header), -1) for header, _ in pairs]
        theirs = [parent.by_key.get(header_key(header), -1) for _, header in pairs]
        if pairs and -1 not in own + theirs:
            yield Link(parent, tuple(own), tuple(theirs), authority)

    for table, link in rules.reading.links.items():
        if link and (table.casefold(), link[1].casefold()) == (
            child.name.casefold(),
            parent.name.casefold(),
        ):
            yield from by_headers([(link[0], link[2])], _SAID)
    for declared in rules.profile.keys:
        yield from by_headers(list(declared.items()), _DECLARED)
    look_ups = {
        header_key(h)
        for h, t in rules.profile.look_ups.items()
        if header_key(t) == header_key(parent.name)
    }
    for key, index in child.by_key.items():
        if key in look_ups:
            yield Link(parent, (index,), (parent.by_key.get(key, 0),), _DECLARED)
        elif is_named_for(parent, child.headers[index]):
            yield Link(parent, (index,), (parent.by_key.get(key, parent.by_key.get("id", 0)),))
        elif key.startswith("parent") and key != "parent":
            yield from by_headers([(key, key.removeprefix("parent"))], _BY_NAME)
    shared = [key for key in child.by_key if key in parent.by_key and _may_join(child, parent, key)]
    for size in (1, 2, 3):
        for keys in combinations(shared[:5], size):
            yield from by_headers([(key, key) for key in keys], _BY_NAME)


def _may_join(child: Loose, parent: Loose, key: str) -> bool:
    index = child.by_key[key]
    if not is_like_a_key(child.headers[index]):
        return False
    if key in _ROW_NUMBERS:
        return not child.is_dated and len(child.distinct_keys((index,))) < len(child.rows)
    # A tag or a week that two tables of records share is no reference from one to the other.
    return not (child.names[index] and parent.is_dated)


def _holds(child: Loose, link: Link) -> bool:
    parent = link.parent
    if link.authority == _SAID:
        return True
    if not _has_something_for(child, link):
        return False
    filled = sum(map(bool, parent.keys_in(link.parent_columns)))
    if not filled or len(parent.distinct_keys(link.parent_columns)) < 0.9 * filled:
        return False
    return link.authority == _DECLARED or _share_found(child, link) >= 0.5


def _has_something_for(child: Loose, link: Link) -> bool:
    """A week's tab is not the next week's header, and a survey does not refer to its one fish."""
    parent, header = link.parent, child.headers[link.columns[0]]
    if parent.by_key.keys() == child.by_key.keys() or (parent.is_skipped and child.is_dated):
        return False
    if _is_its_own_key(child, link):
        return False
    if parent.counts_things and not parent.is_dated:
        is_nested = header_key(header) != header_key(parent.headers[link.parent_columns[0]])
        return is_nested or (
            child.counts_things and not (child.is_dated or child.names[link.columns[0]])
        )
    if child.is_dated and parent.is_dated:
        return bool(set(parent.names) - set(child.names) - {""}) and is_like_a_key(header)
    return True


def _is_its_own_key(child: Loose, link: Link) -> bool:
    """Where each row of one table has one row of the other, the names show which is the header."""
    header = child.headers[link.columns[-1]]
    if len(child.distinct_keys(link.columns)) < len(child.rows) or link.authority:
        return False
    comes_first = link.columns == (0,) and link.parent_columns != (0,) and not link.parent.is_dated
    return not is_named_for(link.parent, header) and (is_named_for(child, header) or comes_first)


def _share_found(child: Loose, link: Link) -> float:
    keys = list(filter(None, child.keys_in(link.columns)))
    known = link.parent.distinct_keys(link.parent_columns)
    return sum(key in known for key in keys) / len(keys) if keys else 0


def _rank(child: Loose, link: Link) -> tuple[float, ...]:
    parent = link.parent
    words = [{word.casefold().rstrip("s") for word in words_of(t.name)} for t in (child, parent)]
    share = _share_found(child, link)
    return (
        link.authority,
        not parent.is_skipped,
        _is_named_in_rows(child, parent),
        share >= 0.5,
        parent.is_dated and not child.is_dated,
        len(link.columns),
        is_named_for(parent, child.headers[link.columns[-1]]),
        len(words[0] & words[1]),
        round(share, 2),
    )


def _is_named_in_rows(child: Loose, parent: Loose) -> bool:
    """KoboToolbox writes the parent's name in each row, and cuts a worksheet's name short."""
    name = parent.name.removesuffix("...")
    columns = (index for key, index in child.by_key.items() if key.startswith("parenttable"))
    return any(text.startswith(name) for index in columns for text in child.texts_in(index))
