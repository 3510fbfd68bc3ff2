"""Find the columns by which one table refers to the rows of another."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from surveys.intake.sources.loose import Loose
from surveys.intake.tables.header_words import words_of
from surveys.sheets.columns import header_key
from surveys.sheets.problems import refusal

_KEY_ENDING = re.compile(r"(id|key|guid|uuid|index|cd|code|no|num|number|fk)$")
_EVENTS = frozenset({"survey", "sheet", "datasheet", "event", "visit", "trip", "header", "form"})
# Each table has its own row numbers under these, so that sharing one proves nothing.
_ROW_NUMBERS = frozenset({"id", "objectid", "globalid", "key", "index", "no", "number", "recordid"})
_TABLE_PREFIX = re.compile(r"^(tlkp|tlk|tlu|tbl|lkp|lk|lookup|lu|ref)(?=.{3})")
_MOST_CANDIDATES = 1000  # links that one table might have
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


def is_a_row_number(header: str) -> bool:
    return header_key(header) in _ROW_NUMBERS


def is_named_for(table: Loose, header: str) -> bool:
    """As luSex is for SexID, and Surveys for SurveyID."""
    return stem_of(header) in _stems_that_name(table)


def _stems_that_name(table: Loose) -> set[str]:
    key = header_key(table.name)
    names = key, _TABLE_PREFIX.sub("", key), re.sub(r"(lu|lookup|lkp|codes)$", "", key)
    return {name.removesuffix(plural) for name in names for plural in ("", "s", "es")} - {""}


def links_of(child: Loose, tables: Sequence[Loose]) -> list[Link]:
    """The best link for each key. Where two tables suit a key equally well, neither is guessed."""
    candidates = list(islice(_candidates(child, tables), _MOST_CANDIDATES + 1))
    if len(candidates) > _MOST_CANDIDATES:
        message = (
            f"“{child.name}” shares keys with too many tables. Upload only those with records."
        )
        raise refusal("too-large", message)
    found = [(_rank(child, link), link) for link in candidates if _holds(child, link)]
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


def shares_a_key(child: Loose, tables: Sequence[Loose]) -> bool:
    """Whether its headers refer to another table, even if its values do not bear that out."""
    return any(_candidates(child, tables))


def _candidates(child: Loose, tables: Sequence[Loose]) -> Iterator[Link]:
    """Every link that an answer, the profile or the headers suggest."""
    rules, name = child.rules, child.name.casefold()
    said = [link for t, link in rules.reading.links.items() if link and t.casefold() == name]
    declared = [
        list(pairs.items())
        for pairs in rules.profile.keys
        if all(header_key(header) in child.by_key for header in pairs)
    ]
    look_ups = {header_key(h): header_key(table) for h, table in rules.profile.look_ups.items()}
    stems = {key: stem_of(key) for key in child.by_key}
    for parent in (table for table in tables if table is not child):
        for own, table, theirs in said:
            if table.casefold() == parent.name.casefold():
                yield from _by_headers(child, parent, [(own, theirs)], _SAID)
        if parent.by_key.keys() == child.by_key.keys():
            continue  # a week's tab is not the next week's header
        for pairs in declared:
            yield from _by_headers(child, parent, pairs, _DECLARED)
        table_key, its_stems = header_key(parent.name), _stems_that_name(parent)
        for key, index in child.by_key.items():
            if look_ups.get(key) == table_key:
                yield Link(parent, (index,), (parent.by_key.get(key, 0),), _DECLARED)
            elif stems[key] in its_stems:
                yield Link(parent, (index,), (parent.by_key.get(key, parent.by_key.get("id", 0)),))
            elif key.startswith("parent") and key != "parent":
                yield from _by_headers(child, parent, [(key, key.removeprefix("parent"))], _BY_NAME)
        yield from _by_shared_keys(child, parent)


def _by_shared_keys(child: Loose, parent: Loose) -> Iterator[Link]:
    shared = (key for key in child.by_key if key in parent.by_key and _may_join(child, parent, key))
    first_few = list(islice(shared, 5))
    for size in (1, 2, 3):
        for keys in combinations(first_few, size):
            yield from _by_headers(child, parent, [(key, key) for key in keys], _BY_NAME)


def _by_headers(
    child: Loose, parent: Loose, pairs: Sequence[tuple[str, str]], authority: int
) -> Iterator[Link]:
    """The link, if both tables have their headers."""
    own = [child.by_key.get(header_key(header), -1) for header, _ in pairs]
    theirs = [parent.by_key.get(header_key(header), -1) for _, header in pairs]
    if pairs and -1 not in own + theirs:
        yield Link(parent, tuple(own), tuple(theirs), authority)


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
    is_named = any(is_named_for(parent, child.headers[index]) for index in link.columns)
    if not _names_its_rows(parent, link.parent_columns, is_named):
        return False
    is_in_use = is_named and _share_found(child, link) > 0
    return link.authority == _DECLARED or is_in_use or _is_borne_out(child, link)


def _names_its_rows(table: Loose, columns: tuple[int, ...], is_named: bool) -> bool:
    """A few repeats are slips. So is one in a short table, if the table is named for the key."""
    keys = table.distinct_keys(columns)
    return bool(keys) and keys.total() - len(keys) <= max(keys.total() / 10, is_named)


def _is_borne_out(child: Loose, link: Link) -> bool:
    """Most rows find their header, or else the headers are of one year and the rows of several."""
    parts = (link.parent.distinct_keys((index,)) for index in link.parent_columns)
    is_of_one_year = len(link.columns) > 1 and any(len(values) == 1 for values in parts)
    share = _share_found(child, link)
    return share >= 0.5 or (is_of_one_year and (share > 0 or len(link.parent.rows) == 1))


def _has_something_for(child: Loose, link: Link) -> bool:
    """A survey does not refer to its one fish."""
    parent, header = link.parent, child.headers[link.columns[0]]
    if parent.is_skipped and child.is_dated:
        return False
    if _is_its_own_key(child, link):
        return False
    if parent.counts_things and not parent.is_dated:
        is_nested = header_key(header) != header_key(parent.headers[link.parent_columns[0]])
        is_of_each = is_named_for(parent, header) and not is_named_for(child, header)
        return (
            is_nested
            or is_of_each
            or (child.counts_things and not (child.is_dated or child.names[link.columns[0]]))
        )
    if child.is_dated and parent.is_dated:
        return bool(set(parent.names) - set(child.names) - {""}) and is_like_a_key(header)
    return True


def _is_its_own_key(child: Loose, link: Link) -> bool:
    """Where each row of one table has one row of the other, the names show which is the header."""
    parent, header = link.parent, child.headers[link.columns[-1]]
    if link.authority or is_named_for(parent, header):
        return False
    if is_named_for(child, header):
        return _names_its_rows(child, link.columns, is_named=True)
    if child.counts_things and not (child.is_dated or parent.counts_things):
        return False  # the fish need the other table, for their date
    leads = child.is_dated or link.parent_columns != (0,)
    comes_first = link.columns == (0,) and leads and not parent.is_dated
    return comes_first and len(child.distinct_keys(link.columns)) == len(child.rows)


def _share_found(child: Loose, link: Link) -> float:
    keys, known = child.distinct_keys(link.columns), link.parent.distinct_keys(link.parent_columns)
    return sum(keys[key] for key in keys.keys() & known.keys()) / keys.total() if keys else 0


def _rank(child: Loose, link: Link) -> tuple[float, ...]:
    parent = link.parent
    words = [{word.casefold().rstrip("s") for word in words_of(t.name)} for t in (child, parent)]
    return (
        link.authority,
        not parent.is_skipped,
        _is_named_in_rows(child, parent),
        _is_borne_out(child, link),
        parent.is_dated and not child.is_dated,
        parent.is_dated or not parent.counts_things,
        len(link.columns),
        is_named_for(parent, child.headers[link.columns[-1]]),
        len(words[0] & words[1]),
        round(_share_found(child, link), 2),
    )


def _is_named_in_rows(child: Loose, parent: Loose) -> bool:
    """KoboToolbox writes the parent's name in each row, and cuts a worksheet's name short."""
    name = parent.name.removesuffix("...")
    columns = (index for key, index in child.by_key.items() if key.startswith("parenttable"))
    return any(text.startswith(name) for index in columns for text in child.texts_in(index))
