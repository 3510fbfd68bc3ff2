"""What a kind of sheet may hold, and how a user says what their own headers and codes mean."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from surveys.sheets.dates import parse_date
from surveys.sheets.values import FORMULA_FAILED, NO_NAME, UNKNOWN, simplified, words

_ANY_TEXT = words(200)

LEAVE_OUT, COUNT = "leave-out", "count"
BARE_TOTALS = {LEAVE_OUT: "They are totals: leave them out", COUNT: "They are records: count them"}
READ, SKIP = "read", "skip"  # what is done with one of a file's tables
KEEP = "keep:"  # with a type, the target of a column that becomes one of the program's own fields
BEST_PROFILE, NO_PROFILE = "best", "none"
LENGTH_UNITS = {"mm": "mm", "cm": "cm", "in": "inches"}


class UnknownCodeError(ValueError):
    """A value that the user can map to one of the column's codes."""


@dataclass(frozen=True, eq=False)
class Remark:
    """A cell that says something of its whole row, as “No Fish” does. `value` is its column's."""

    value: str | None = None


def codes(**spellings: str) -> dict[str, str]:
    """Each code by its spellings, from `female="f|hen"`. The name `unknown` stands for blank."""
    return {
        spelling: "" if code == "unknown" else code
        for code, others in spellings.items()
        for spelling in (code.casefold(), *others.split("|"))
    }


@dataclass(frozen=True, eq=False)
class Column:
    """`aliases` are other headers for it, simplified and joined by spaces.

    `doubt` gives a warning's code and words for a cell that can be read, but looks like a slip.
    A sheet's cell in a column that `is_detail` is left blank, with a warning, if it cannot be read.
    """

    name: str
    label: str
    parse: Callable[[str], Any] = _ANY_TEXT
    aliases: str = ""
    codes: Mapping[str, str] | None = None
    unknown: frozenset[str] = UNKNOWN
    doubt: Callable[[str], tuple[str, str] | None] | None = None
    is_detail: bool = False

    @property
    def is_date(self) -> bool:
        return self.parse is parse_date

    @property
    def choices(self) -> list[str]:
        return [code for code in dict.fromkeys((self.codes or {}).values()) if code]

    def read(self, text: str, reading: "Reading") -> Any:
        """The cell's value, or None where it is blank or says "unknown"."""
        folded = " ".join(text.casefold().split())
        if self.codes is not None:
            taught = reading.codes.get(self.name, {})
            if folded in taught and taught[folded] in ("", *self.choices):
                return taught[folded] or None
            if folded in self.codes:
                return self.codes[folded] or None
        if not folded or folded in self.unknown:
            return None
        if text == "#ERROR":
            raise ValueError(FORMULA_FAILED)
        if self.codes is not None:
            raise UnknownCodeError(f"“{text}” is not a known code. Use: {', '.join(self.choices)}.")
        return parse_date(text, reading.date_order or "mdy") if self.is_date else self.parse(text)


def name_column(name: str, label: str, parse: Callable[[str], str], aliases: str = "") -> Column:
    """A column of people's own names for things, such as reaches, boats and observers."""
    return Column(name, label, parse, aliases, unknown=NO_NAME)


@dataclass(frozen=True, eq=False)
class Layout:
    """A kind of sheet. It must have one column from each group in `required`."""

    columns: tuple[Column, ...]
    required: tuple[tuple[str, ...], ...]
    most_rows: int = 250_000

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    def keeps_to_itself(self, label: str) -> bool:
        """Whether a field of a program's own may not have this label. It may have a detail's."""
        standard = (column.name for column in self.columns if not column.is_detail)
        return simplified(label) in map(simplified, standard)

    @cached_property
    def by_header(self) -> dict[str, str]:
        aliases = {alias: c.name for c in self.columns for alias in c.aliases.split()}
        return aliases | {simplified(column.name): column.name for column in self.columns}


class Target(NamedTuple):
    """What a header is mapped to. It is written `count`, `count+` or `count, sex: F, size: adult`.

    The last two are `shared`: other headers feed the same column. `implied` is what the header
    itself says of each value under it.
    """

    name: str
    implied: tuple[tuple[str, str], ...] = ()
    shared: bool = False

    @classmethod
    def parse(cls, text: str) -> "Target":
        name, *others = (part.strip() for part in text.split(","))
        pairs = (part.partition(":") for part in others)
        implied = tuple((column.strip(), value.strip()) for column, _, value in pairs)
        return cls(name.removesuffix("+"), implied, name.endswith("+") or bool(implied))

    def __str__(self) -> str:
        pairs = [f"{column}: {value.replace(',', ' ')}" for column, value in self.implied]
        return ", ".join([self.name, *pairs]) if pairs else self.name + "+" * self.shared


@dataclass(frozen=True)
class Reading:
    """A user's answers about a file. Anything left blank is worked out, or asked."""

    columns: Mapping[str, str] = field(default_factory=dict)  # header: a Target, or "" to ignore it
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # column: {spelling: code}
    date_order: str = ""
    length_unit: str = ""
    encoding: str = ""
    sheet: str = ""  # the one table to read
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)  # header: the values to take
    bare_totals: str = ""  # what rows are that add up others, with no label to say so
    values: Mapping[str, str] = field(default_factory=dict)  # column or setting: what is omitted
    tables: Mapping[str, str] = field(default_factory=dict)  # table: READ or SKIP
    # table: its key column, its header table, and that table's key column
    links: Mapping[str, Sequence[str]] = field(default_factory=dict)
    usual_unit: str = ""  # of this source's lengths. Unlike `length_unit`, the data must suit it
    profile: str = ""  # the name of the one to use, or NO_PROFILE

    def over(self, earlier: "Reading") -> "Reading":
        """These answers, with `earlier` ones wherever these are silent."""
        names = {*earlier.codes, *self.codes}
        only = {header_key(h): wanted for h, wanted in (*earlier.only.items(), *self.only.items())}
        return Reading(
            columns={
                header_key(h): c for h, c in (*earlier.columns.items(), *self.columns.items())
            },
            codes={
                name: {
                    text.casefold(): code
                    for text, code in (
                        *earlier.codes.get(name, {}).items(),
                        *self.codes.get(name, {}).items(),
                    )
                }
                for name in names
            },
            date_order=self.date_order or earlier.date_order,
            length_unit=self.length_unit or earlier.length_unit,
            encoding=self.encoding or earlier.encoding,
            sheet=self.sheet or earlier.sheet,
            only={header: list(wanted) for header, wanted in only.items() if wanted},
            bare_totals=self.bare_totals or earlier.bare_totals,
            values={**earlier.values, **self.values},
            tables={**earlier.tables, **self.tables},
            links={table: list(link) for table, link in {**earlier.links, **self.links}.items()},
            usual_unit=self.usual_unit or earlier.usual_unit,
            profile=self.profile or earlier.profile,
        )

    def lasting(self) -> "Reading":
        """The answers that hold for a program's other files too. Crews differ in date order."""
        return Reading(self.columns, self.codes)

    def grouped(self) -> "Reading":
        """Headers that one set of answers sends to the same column are meant to share it."""
        targets = {header: Target.parse(text) for header, text in self.columns.items()}
        fed = Counter(target.name for target in targets.values())
        shared = {
            header: str(target._replace(shared=True))
            for header, target in targets.items()
            if target.name and fed[target.name] > 1 and not target.name.startswith(KEEP)
        }
        return replace(self, columns={**self.columns, **shared})


def header_key(header: str) -> str:
    return (_simplified_once if len(header) < 100 else simplified)(header) or header


_simplified_once = lru_cache(maxsize=10_000)(simplified)
