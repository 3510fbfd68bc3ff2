"""What the metadata says of one column, and how its values may be published."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto


class Holds(Enum):
    TEXT = auto()
    CODE = auto()
    WHOLE = auto()
    REAL = auto()
    DATE = auto()
    TIME = auto()


class Guard(Enum):
    """What stands between a stored value and the public. See reports.package.privacy."""

    NONE = auto()  # numbers, dates and our own codes
    LABEL = auto()  # typed text, without the names, coordinates and file names found in it
    DESCRIPTION = auto()  # typed text, if all of its words are common ones; otherwise a number
    PERSON = auto()  # always a number in place of the name
    FILE = auto()  # likewise
    REDD = auto()  # a number in place of the ID, unless exact positions are asked for
    MILE = auto()  # rounded down, unless exact positions are asked for
    COORDINATE = auto()  # no column at all, unless exact positions are asked for


@dataclass(frozen=True)
class Attribute:
    """`unit` is EML's name for it. A number whose zero is arbitrary is an `interval`."""

    definition: str
    holds: Holds
    guard: Guard = Guard.NONE
    unit: str = ""
    is_interval: bool = False
    codes: Mapping[str, str] = field(default_factory=dict)
    missing: str = "Not recorded"


def label(definition: str, guard: Guard = Guard.LABEL, missing: str = "Not recorded") -> Attribute:
    return Attribute(definition, Holds.TEXT, guard, missing=missing)


def coded(definition: str, codes: Mapping[str, str], missing: str = "Not recorded") -> Attribute:
    return Attribute(definition, Holds.CODE, codes=codes, missing=missing)


def yes_or_no(definition: str) -> Attribute:
    return coded(definition, {"yes": "Yes", "no": "No"})


def count(definition: str, missing: str = "Not recorded") -> Attribute:
    return Attribute(definition, Holds.WHOLE, unit="number", missing=missing)


def serial(
    definition: str, unit: str = "dimensionless", missing: str = "Not recorded"
) -> Attribute:
    """A whole number that places something in a series, as a year or a period does."""
    return Attribute(definition, Holds.WHOLE, unit=unit, is_interval=True, missing=missing)


def measure(definition: str, unit: str, missing: str = "Not recorded") -> Attribute:
    return Attribute(definition, Holds.REAL, unit=unit, missing=missing)


def level(definition: str, unit: str, guard: Guard = Guard.NONE) -> Attribute:
    return Attribute(definition, Holds.REAL, guard, unit, is_interval=True)


def day(definition: str) -> Attribute:
    return Attribute(definition, Holds.DATE)


def clock(definition: str) -> Attribute:
    return Attribute(definition, Holds.TIME)
