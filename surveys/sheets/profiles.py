"""A profile says how to read one source: its tables, joins, columns, codes and filters.

It is plain data. One from another program is checked field by field, and nothing in it is run.
"""

import json
import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache
from importlib.resources import files
from itertools import islice
from typing import TypeVar

from surveys.sheets.columns import LENGTH_UNITS, READ, SKIP, Reading, header_key
from surveys.sheets.problems import refusal, some
from surveys.sheets.values import can_be_stored

T = TypeVar("T")
Texts = Sequence[str]
Check = Callable[[object], T]

FORMAT = "escapement-profile-1"
MOST_BYTES, MOST_ITEMS, MOST_NAME_LENGTH = 1_000_000, 2000, 80
MOST_TEXT_LENGTH = 1000
MOST_TABLES = 200  # in a file, and so in each list of what tables have


@dataclass(frozen=True)
class Profile:
    name: str = ""
    kind: str = ""  # of upload. Blank suits any
    about: str = ""

    # How the source is recognised.
    known_by: Sequence[Texts] = ()  # a table has every header of one of these lists
    headers: Sequence[Texts] = ()  # or its tables have much the same headers as these
    asks_about_new_columns: bool = False

    # Its tables.
    tables: Mapping[str, str] = field(default_factory=dict)  # READ or SKIP. A name may end in *
    records: Sequence[Texts] = ()  # tables that have these headers each hold different fish
    keys: Sequence[Mapping[str, str]] = ()  # a detail table's key columns, and its header table's
    links: Mapping[str, Texts] = field(default_factory=dict)  # as in a Reading
    look_ups: Mapping[str, str] = field(default_factory=dict)  # header: the table of its codes

    # Its columns and codes.
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: Texts = ()
    group_mark: str = ""  # joins a form's groups to a question's name
    date_fallbacks: Texts = ()  # headers to take for the date, if no other is
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    length_unit: str = ""

    # Its rows.
    only: Mapping[str, Mapping[str, Texts]] = field(default_factory=dict)  # by stream and header
    without: Mapping[str, Texts] = field(default_factory=dict)  # header: the values to leave out
    many_years: bool = False

    def reading(self, stream: str) -> Reading:
        """A filter that picks one stream's rows must never pick them for another stream."""
        return Reading(
            columns=self.columns,
            codes=self.codes,
            only=self.only.get(stream, {}),
            values=self.values,
            links=self.links,
            usual_unit=self.length_unit,
        )

    def over(self, other: "Profile") -> "Profile":
        """This profile, with the other's rules wherever it has none."""
        merged = {}
        for name in (each.name for each in fields(self)):
            mine, theirs = getattr(self, name), getattr(other, name)
            merged[name] = {**theirs, **mine} if isinstance(mine, Mapping) else mine or theirs
        ignored = {*self.ignore, *(set(other.ignore) - self.columns.keys())}
        columns = {h: target for h, target in merged["columns"].items() if h not in self.ignore}
        codes = {n: {**other.codes.get(n, {}), **self.codes.get(n, {})} for n in merged["codes"]}
        return replace(
            self, **merged | {"ignore": sorted(ignored), "columns": columns, "codes": codes}
        )

    def fit(self, rows: Iterable[frozenset[str]]) -> float:
        """From 0 to 1: how well a file suits it, given the header keys of its tables' top rows."""
        rows = list(rows)
        if any(wanted <= row for wanted in filter(None, map(_keys, self.known_by)) for row in rows):
            return 1
        shares = [
            max((_likeness(known, row) for row in rows), default=0)
            for known in map(_keys, self.headers)
        ]
        return sum(shares) / len(shares) if shares and 2 * shares.count(0) <= len(shares) else 0

    def trimmed(self) -> "Profile":
        """Without any header, answer or filter that a profile could not be read back with."""
        return replace(
            self,
            headers=[_items_that_pass(each) for each in self.headers][:MOST_TABLES],
            ignore=_items_that_pass(self.ignore),
            columns=_entries_that_pass(self.columns, _text),
            codes=_entries_that_pass(
                {name: _entries_that_pass(each, _text) for name, each in self.codes.items()},
                _named(_text),
            ),
            values=_entries_that_pass(self.values, _text),
            tables=_entries_that_pass(self.tables, _text),
            links=_entries_that_pass(self.links, _link),
            only=_entries_that_pass(self.only, _named(_texts)),
        )

    def to_data(self) -> dict[str, object]:
        stated = {each.name: getattr(self, each.name) for each in fields(self)}
        return {"format": FORMAT} | {name: value for name, value in stated.items() if value}

    def to_json(self) -> str:
        return json.dumps(self.to_data(), indent=2, ensure_ascii=False) + "\n"


def _keys(headers: Texts) -> frozenset[str]:
    return frozenset(map(header_key, filter(None, headers)))


def _likeness(known: frozenset[str], found: frozenset[str]) -> float:
    shared = len(known & found)
    is_alike = shared >= max(0.8 * len(known), 0.5 * len(found), 1)
    return shared / len(known | found) if is_alike else 0


# Reading one. Each check returns the value, or raises ValueError with words for the user.


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError("Give text here.")
    if len(value) > MOST_TEXT_LENGTH:
        raise ValueError(f"The text is longer than {MOST_TEXT_LENGTH:,} characters.")
    if not can_be_stored(value):
        raise ValueError("The text holds characters that cannot be stored.")
    return value


def _yes_or_no(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError("Give true or false here.")
    return value


def _one_of(*choices: str) -> Check[str]:
    def check(value: object) -> str:
        if _text(value) not in choices:
            raise ValueError(f"Give one of these: {some(filter(None, choices))}.")
        return _text(value)

    return check


def _list_of(item: Check[T], most: int = MOST_ITEMS) -> Check[list[T]]:
    def check(value: object) -> list[T]:
        if not isinstance(value, list) or len(value) > most:
            raise ValueError(f"Give a list here, of at most {most:,} items.")
        return [item(each) for each in value]

    return check


def _named(item: Check[T]) -> Check[dict[str, T]]:
    def check(value: object) -> dict[str, T]:
        if not isinstance(value, dict) or len(value) > MOST_ITEMS:
            raise ValueError(f"Give names with their values here, at most {MOST_ITEMS:,}.")
        return {_text(name): item(each) for name, each in value.items()}

    return check


def _link(value: object) -> list[str]:
    if len(link := _texts(value)) not in (0, 3):
        raise ValueError("A link is a column, a header table, and that table's column.")
    return link


def _name(value: object) -> str:
    if not (name := " ".join(_text(value).split())) or len(name) > MOST_NAME_LENGTH:
        raise ValueError(f"Give a name of at most {MOST_NAME_LENGTH} characters.")
    return name


_texts = _list_of(_text)
_CHECKS: dict[str, Check[object]] = {
    "name": _name,
    "kind": _text,
    "about": _text,
    "known_by": _list_of(_texts, MOST_TABLES),
    "headers": _list_of(_texts, MOST_TABLES),
    "asks_about_new_columns": _yes_or_no,
    "tables": _named(_one_of(READ, SKIP)),
    "records": _list_of(_texts, MOST_TABLES),
    "keys": _list_of(_named(_text), MOST_TABLES),
    "links": _named(_link),
    "look_ups": _named(_text),
    "columns": _named(_text),
    "ignore": _texts,
    "group_mark": _one_of("", "-", "/", ".", ":", "_"),
    "date_fallbacks": _texts,
    "codes": _named(_named(_text)),
    "values": _named(_text),
    "length_unit": _one_of("", *LENGTH_UNITS),
    "only": _named(_named(_texts)),
    "without": _named(_texts),
    "many_years": _yes_or_no,
}


def _passes(check: Check[object], value: object) -> bool:
    try:
        check(value)
    except ValueError:
        return False
    return True


def _items_that_pass(texts: Texts) -> list[str]:
    return [text for text in texts if _passes(_text, text)][:MOST_ITEMS]


def _entries_that_pass(entries: Mapping[str, T], check: Check[object]) -> dict[str, T]:
    sound = (each for each in entries.items() if _passes(_named(check), dict([each])))
    return dict(islice(sound, MOST_ITEMS))


def from_data(data: object) -> Profile:
    """Raises InputError."""
    if not isinstance(data, dict) or data.get("format") != FORMAT or "name" not in data:
        message = f"This is not a profile that this version can read. One has a name, and the format “{FORMAT}”."
        raise refusal("bad-profile", message)
    checked = {}
    for name, value in data.items():
        try:
            if name != "format":
                checked[name] = _CHECKS.get(name, _no_such_part)(value)
        except ValueError as error:
            raise refusal("bad-profile", f"The profile's {ascii(name)[:60]}: {error}") from None
    return Profile(**checked)  # type: ignore[arg-type]


def _no_such_part(value: object) -> object:
    raise ValueError("A profile has no such part.")


def from_json(content: bytes) -> Profile:
    """Raises InputError."""
    if len(content) > MOST_BYTES:
        raise refusal("bad-profile", "A profile is at most 1 MB.")
    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        raise refusal("bad-profile", "This is not a profile. A profile is a JSON file.") from None
    return from_data(data)


@cache
def shipped() -> tuple[Profile, ...]:
    folder = files("surveys.sheets") / "shipped"
    found = sorted((each for each in folder.iterdir() if each.name.endswith(".toml")), key=str)
    return tuple(from_data(tomllib.loads(each.read_text("utf-8"))) for each in found)
