"""What a kind of sheet may hold, and how a user says what their own headers and codes mean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from surveys.sheets.dates import parse_date
from surveys.sheets.values import FORMULA_FAILED, NO_NAME, UNKNOWN, simplified, words

_ANY_TEXT = words(200)

LEAVE_OUT, COUNT = "leave-out", "count"
BARE_TOTALS = {LEAVE_OUT: "They are totals: leave them out", COUNT: "They are records: count them"}


class UnknownCodeError(ValueError):
    """A value that the user can map to one of the column's codes."""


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
    """

    name: str
    label: str
    parse: Callable[[str], Any] = _ANY_TEXT
    aliases: str = ""
    codes: Mapping[str, str] | None = None
    unknown: frozenset[str] = UNKNOWN
    doubt: Callable[[str], tuple[str, str] | None] | None = None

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

    @cached_property
    def by_header(self) -> dict[str, str]:
        aliases = {alias: c.name for c in self.columns for alias in c.aliases.split()}
        return aliases | {simplified(column.name): column.name for column in self.columns}


@dataclass(frozen=True)
class Reading:
    """A user's answers about a file. Anything left blank is worked out, or asked."""

    columns: Mapping[str, str] = field(default_factory=dict)  # header: column, or "" to ignore it
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # column: {spelling: code}
    date_order: str = ""
    length_unit: str = ""
    encoding: str = ""
    sheet: str = ""
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)  # header: the values to take
    bare_totals: str = ""  # what rows are that add up others, with no label to say so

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
        )

    def lasting(self) -> "Reading":
        """The answers that hold for a program's other files too. Crews differ in date order."""
        return Reading(self.columns, self.codes)


def header_key(header: str) -> str:
    return simplified(header) or header
