"""What a sheet does to the own values of the records that its rows are paired with.

Rows are matched by their standard columns, so a newly kept column makes no row a new one.
"""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Any, Generic
from uuid import UUID

from surveys.intake.kind import Kind, R
from surveys.intake.plan.types import CORRECT, REPLACE, Past, Terms
from surveys.sheets.own_columns import is_own
from surveys.sheets.own_values import OwnValue, OwnValues


class OwnColumns(Generic[R]):
    """The sheet's own columns. It leaves the values of any others as they are stored."""

    def __init__(self, kind: Kind[R], stored: list[R], terms: Terms, past: Past) -> None:
        self.kind, self.stored, self.past = kind, stored, past
        self.names = sorted(filter(is_own, terms.stated))
        self.overrules = terms.overlap in (CORRECT, REPLACE) and not terms.rereads

    def given(self, own: OwnValues) -> tuple[OwnValue | None, ...]:
        return tuple(map(own.values.get, self.names))

    def after(self, old: R, new: R, leaving: Collection[str] = ()) -> OwnValues:
        """The stored record's values, once the row has had its say. An edit by hand stands."""
        changes = {n: new.own.get(n) for n in self._differing(old, new) if n not in leaving}
        if not changes:
            return old.own
        if self.kind.origin_of(old).upload_id is None:  # a blank never erases what a crew entered
            changes = {name: value for name, value in changes.items() if value is not None}
        gone = self._edited_away.get(old.uuid, {})
        changes = {name: v for name, v in changes.items() if v not in gone.get(name, ())}
        return old.own.changed(changes, new.own.labels)

    def overwrites(self, old: R, new: R) -> bool:
        """Whether the row would change a value, and not just fill a blank."""
        if not (self.names and old.own):
            return False
        after = self.after(old, new, self.outdated(old, new))
        return any(after.get(name) != value for name, value in old.own.values.items())

    def outdated(self, old: R, new: R) -> list[str]:
        """The columns in which the row has a value that a later sheet has corrected."""
        formers = () if self.overrules else self.past.former_own.get(old.uuid, ())
        return [
            name
            for name in (self._differing(old, new) if formers else ())
            if any(former.get(name) == new.own.get(name) for former in formers)
        ]

    def _differing(self, old: R, new: R) -> list[str]:
        return [name for name in self.names if new.own.get(name) != old.own.get(name)]

    @cached_property
    def _edited_away(self) -> Mapping[UUID | None, Mapping[str, set[Any]]]:
        """Each import that corrects a record adds one to its version. Any more may be edits."""
        origin_of, corrected_by = self.kind.origin_of, self.past.corrected_by
        edited = [
            record
            for record in self.stored
            if origin_of(record).version > 1 + len(corrected_by.get(record.uuid, ()))
        ]
        return self.kind.edited_by_hand(edited)
