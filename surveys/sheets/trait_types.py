"""How a trait of a carcass is declared. The traits themselves are in traits.py."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from surveys.sheets import values
from surveys.sheets.columns import Column, codes
from surveys.sheets.values import UNKNOWN


class Choice(NamedTuple):
    label: str
    spellings: str = ""  # what sheets may say for it, joined by |
    button: str = ""  # its word on the phone, if not the label
    says: str = ""  # how the phone describes such a fish, if it should
    brief: str = ""  # the same in the outbox, if shorter
    on_phone: bool = True


class Control(NamedTuple):
    """How the phone asks for a trait."""

    line: int = 0  # its place on the form. With 0, it is folded away among the samples
    legend: str = ""  # if not the label
    shown_if: str = ""  # such as "sex=F"
    kind: str = ""  # how its text is read, if not as a label or number: see static/entry/inputs.js
    id: str = ""  # of its input, if not the trait's name
    modes: str = "tag chop"  # the phone's forms that ask for it


@dataclass(frozen=True)
class Trait:
    """A trait with `choices` can describe a whole tally. Any other describes one fish."""

    label: str
    headers: str = ""  # other headers for its column, simplified and joined by spaces
    choices: Mapping[str, Choice] = field(default_factory=dict)  # by the code that is stored
    limits: tuple[float, float] | None = None  # of a trait that is a number
    parse: Callable[[str], Any] | None = None  # if not simply as a label or number
    unknown: frozenset[str] = UNKNOWN  # cells that mean "not recorded"
    width: int = 40  # characters that the database keeps
    note: str = ""  # shown after the label where a header could mislead
    control: Control | None = field(default_factory=Control)  # None leaves it off the phone
    lasting: str = ""  # a choice that cannot be reversed, so any sighting may write it over another

    @property
    def is_number(self) -> bool:
        return self.limits is not None

    @property
    def options(self) -> list[tuple[str, str]]:
        return [(code, choice.label) for code, choice in self.choices.items()]

    def column(self, name: str) -> Column:
        label = f"{self.label} ({self.note})" if self.note else self.label
        parse = self.parse or (values.between(*self.limits) if self.limits else values.label)
        spellings = codes(**{code: each.spellings or code for code, each in self.choices.items()})
        return Column(name, label, parse, self.headers, spellings or None, self.unknown)
