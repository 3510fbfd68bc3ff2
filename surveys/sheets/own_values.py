"""What a record holds for its program's own fields."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self, TypeAlias

from surveys.sheets.columns import Column
from surveys.sheets.given import printable, read_given
from surveys.sheets.own_columns import is_own
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.writing import cell

OwnValue: TypeAlias = str | float  # as JSON keeps it, so a date is text: 2025-10-14


@dataclass(frozen=True, slots=True)
class OwnValues:
    """Values by column name, with no blanks. They are in no digest, and in no estimate."""

    values: Mapping[str, OwnValue]
    # A sheet's records bring these along, so that a preview can name what they change.
    labels: Mapping[str, str] = field(default_factory=dict, compare=False)

    def __bool__(self) -> bool:
        return bool(self.values)

    def get(self, name: str) -> OwnValue | None:
        return self.values.get(name)

    def shown(self, columns: Iterable[Column]) -> dict[str, OwnValue | None]:
        return {column.name: self.get(column.name) for column in columns}

    def to_json(self) -> dict[str, OwnValue] | None:
        return dict(self.values) or None

    def changed(self, changes: Mapping[str, OwnValue | None], labels: Mapping[str, str]) -> Self:
        """None clears a value."""
        both = {**self.values, **changes}
        return type(self)({name: v for name, v in both.items() if v is not None}, labels)

    def filled_from(self, other: "OwnValues") -> Self:
        return type(self)({**other.values, **self.values}, other.labels or self.labels)

    def at_odds_with(self, other: "OwnValues") -> list[str]:
        """The names for which each has a value, and not the same one."""
        return [name for name, value in other.values.items() if self.get(name) not in (None, value)]

    def changes_from(self, old: "OwnValues") -> list[str]:
        return [
            f"{label} {cell(old.get(name)) or 'blank'} → {cell(self.get(name)) or 'blank'}"
            for name, label in self.labels.items()
            if old.get(name) != self.get(name)
        ]


NO_OWN_VALUES = OwnValues({})


def from_json(stored: Mapping[str, OwnValue] | None) -> OwnValues:
    return OwnValues(stored) if stored else NO_OWN_VALUES


def take_from_row(values: dict[str, Any], labels: Mapping[str, str]) -> OwnValues:
    """Move the labelled columns out of a row's values."""
    taken = {name: _storable(values.pop(name)) for name in labels if name in values}
    return OwnValues(taken, labels)


def without_own(fields: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in fields.items() if not is_own(name)}


def read_own(
    fields: Mapping[str, object], columns: Iterable[Column], stored: OwnValues = NO_OWN_VALUES
) -> OwnValues:
    """The stored values, with those among a form's or a program's fields. Raises InputError."""
    by_name = {column.name: column for column in columns}
    changes, problems = {}, []
    for name in filter(is_own, fields):
        try:
            if name not in by_name:
                raise ValueError("There is no such field.")
            changes[name] = _read(by_name[name], fields[name])
        except ValueError as error:
            problems.append(Problem("bad-value", printable(str(error)), column=printable(name)))
    if problems:
        raise InputError(*problems)
    return stored.changed(changes, {}) if changes else stored


def _read(column: Column, given: object) -> OwnValue | None:
    value = read_given(column, given)
    return None if value is None else _storable(value)


def _storable(value: OwnValue | date) -> OwnValue:
    return value.isoformat() if isinstance(value, date) else value
