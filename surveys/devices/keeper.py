"""What a kind of record must do to come from a device, and how a correction meets later edits."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from enum import StrEnum
from typing import Protocol, TypeAlias

from surveys.changes.writing import ConflictError, conflict
from surveys.models import Submission, User
from surveys.sheets.columns import Column
from surveys.sheets.own_columns import is_own
from surveys.sheets.own_values import NO_OWN_VALUES, OwnValues, read_own
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.values import tag_key
from surveys.sheets.writing import cell

Fields: TypeAlias = Mapping[str, object]  # by the sheet's column names

CORRECTED, MOVED, UNDONE = "Corrected on the device", "Moved on the device", "Undone on the device"
REMOVED_SINCE = Problem("removed-since", "Someone removed this record before it was corrected.")


class Clash(Exception):
    """A sound record that would overwrite or double another. It is held for a biologist."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = list(problems)


class Way(StrEnum):
    """How a held record is kept."""

    SAVE = "save"  # as a record of its own
    REPLACE = "replace"  # in place of the row that it clashes with
    ADD = "add"  # as further fish or redds in that row's count


class Keeper(Protocol):
    """The caller holds the season's lock, and saves the submission. Each returns its warnings."""

    def add(self, submission: Submission, exported: bool) -> list[Problem]:
        """Raises Clash or InputError."""

    def correct(self, submission: Submission, before: Fields) -> list[Problem]:
        """Store what has changed since the device sent `before`. Raises Clash or InputError."""

    def take_back(self, submission: Submission) -> None:
        """Raises InputError."""

    def settle(
        self, submission: Submission, fields: Fields, way: Way, user: User, reason: str
    ) -> list[Problem]:
        """Raises InputError."""

    def describe(self, submission: Submission) -> str:
        """For the review queue."""


def sheet_fields(fields: Fields) -> dict[str, object]:
    """Those of a record's fields that are standard columns of its sheet."""
    return {name: value for name, value in fields.items() if name != "kind" and not is_own(name)}


def changes_between(before: Fields, after: Fields) -> dict[str, object]:
    """The values that differ, with None for one that was cleared."""
    names = dict.fromkeys([*before, *after])
    return {n: after.get(n) for n in names if _or_none(before.get(n)) != _or_none(after.get(n))}


def check_unedited(
    before: Fields, changes: Fields, stored: Fields, title: Callable[[str], str]
) -> None:
    """Raises Clash if a correction would overwrite a value that someone else has changed."""
    problems = [
        Problem(
            "edited-since",
            f"{title(name)} was changed to {shown(stored.get(name))} by someone else, and on the "
            f"device from {shown(before.get(name))} to {shown(value)}.",
            column=name,
        )
        for name, value in changes.items()
        if not is_same(stored.get(name), before.get(name)) and not is_same(stored.get(name), value)
    ]
    if problems:
        raise Clash(*problems)


def is_same(one: object, other: object) -> bool:
    """The server may have stored its own spelling of a tag, reach or name."""
    if isinstance(one, str) and isinstance(other, str):
        return tag_key(" ".join(one.split())) == tag_key(" ".join(other.split()))
    return _or_none(one) == _or_none(other)


def _or_none(value: object) -> object:
    return None if value == "" else value


def shown(value: object) -> str:
    return cell(value) or "blank"


def own_values_that_fit(fields: Fields, columns: Iterable[Column]) -> OwnValues:
    """A record's own values, but for any whose field has changed or gone since it was sent."""
    own, known = NO_OWN_VALUES, tuple(columns)
    for name in filter(is_own, fields):
        with suppress(InputError):
            own = read_own({name: fields[name]}, known, own)
    return own


def note_write(submission: Submission, before: int, after: int) -> None:
    """From the row's versions. It stays the sender's to undo only if nobody else has changed it."""
    if submission.row_version == before:
        submission.row_version = after


def changed_since() -> ConflictError:
    message = "The record has changed since, so it was not undone. Tell the biologist."
    return conflict("stale-edit", message)
