"""Saves and deletes that remember how to be taken back."""

import json
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.apps import apps
from django.core import serializers
from django.db.models import F, ProtectedError

from surveys.changes.writing import ConflictError, conflict, save, sign
from surveys.models import Carcass, Survey, Upload, User
from surveys.models.base import Audited
from surveys.sheets.own_values import OwnValue, from_json
from surveys.sheets.writing import cell

# Later sheets and people add to these as a matter of course. An undo leaves their changes be.
_SHARED = ("surveys.survey", "surveys.surveyperiod")


class Journal:
    """One person's one act. Rows added in bulk are not listed: they point at their upload."""

    def __init__(self, user: User | None, reason: str = "", upload: Upload | None = None) -> None:
        self.user = user
        self.reason = reason
        self.upload = upload
        self._rows: dict[tuple[str, int], dict[str, Any]] = {}
        self.empty_surveys: set[int] = set()  # where the sheet says that there were no fish
        self.shares: list[tuple[str, Sequence[object]]] = []  # in totals that crews have in common

    def save(self, record: Audited) -> None:
        before = self._before(record)
        save(record, self.user, self.reason)
        self._note(
            record, record.pk, before, _snapshot(record, reload=True) if self.upload else None
        )

    def delete(self, record: Audited) -> None:
        before, pk = self._before(record), record.pk
        sign(record, self.user, self.reason).delete()
        self._note(record, pk, before, None)

    def to_dict(self) -> dict[str, Any]:
        done = {"rows": list(self._rows.values()), "empty_surveys": sorted(self.empty_surveys)}
        return done | ({"shares": self.shares} if self.shares else {})

    def _before(self, record: Audited) -> dict[str, Any] | None:
        return _snapshot(record, reload=True) if self.upload and not record._state.adding else None

    def _note(self, record: Audited, pk: int, before: object, after: object) -> None:
        label = record._meta.label_lower
        self._rows.setdefault((label, pk), {"model": label, "pk": pk, "before": before})[
            "after"
        ] = after


def restore(journal: dict[str, Any], user: User | None, reason: str) -> None:
    """Put back every row that was changed or removed. A field edited since is not overwritten."""
    for row in reversed(journal.get("rows", [])):
        if row["before"] is None:
            continue
        current = _find(row)
        if current is None and row["after"] is not None:
            if row["model"] in _SHARED:
                continue
            raise conflict(
                "edited-since", "A record that this import changed has since been removed."
            )
        fields = _snapshot(current) if current else row["before"]
        for name, value in row["before"].items() if current else ():
            if name == "own_values":
                fields[name] = _own_values_put_back(value, row["after"][name], fields[name])
            elif name != "version" and value not in (row["after"][name], fields[name]):
                if fields[name] == row["after"][name]:
                    fields[name] = value
                elif row["model"] not in _SHARED:
                    what = current._meta.get_field(name).verbose_name
                    raise _edited_since(f"the {what}", value, row["after"][name], fields[name])
        (found,) = serializers.deserialize(
            "python", [{"model": row["model"], "pk": row["pk"], "fields": fields}]
        )
        record = found.object
        assert isinstance(record, Audited)
        record.version += 1
        sign(record, user, reason).save()
        if isinstance(record, Carcass):  # an open form for any of its sightings is now stale
            record.encounters.update(version=F("version") + 1)


def _own_values_put_back(*stored: Mapping[str, OwnValue] | None) -> dict[str, OwnValue] | None:
    """From those before the import, after it, and now. Each value goes back by itself."""
    before, after, now = map(from_json, stored)
    changes = {}
    for name in sorted({*before.values, *after.values}):
        if before.get(name) not in (after.get(name), now.get(name)):
            if now.get(name) != after.get(name):
                values = (before.get(name), after.get(name), now.get(name))
                raise _edited_since("an own field", *map(cell, values))
            changes[name] = before.get(name)
    return now.changed(changes, {}).to_json()


def _edited_since(what: str, *values: object) -> ConflictError:
    steps = " → ".join(str(value or "blank") for value in values)
    return conflict(
        "edited-since",
        f"This import changed {what} of a record, which has since been edited again ({steps}). "
        "Take that edit back first.",
    )


def remove_created(
    rows: list[dict[str, Any]], user: User | None, reason: str, surveys_kept: Collection[int] = ()
) -> list[dict[str, Any]]:
    """Remove the periods, reaches and such that were made. Returns those that others now use."""
    left = []
    for row in reversed(rows):
        if row["before"] is not None or (record := _find(row)) is None:
            continue
        try:
            if getattr(record, "in_use", False) or _is_wanted(record, row, surveys_kept):
                left.append(row)
            else:
                sign(record, user, reason).delete()
        except ProtectedError:
            left.append(row)
    return left[::-1]


def _is_wanted(record: Audited, row: dict[str, Any], surveys_kept: Collection[int]) -> bool:
    """Whether someone else says that this survey took place, or has given its conditions."""
    if not isinstance(record, Survey):
        return False
    now = _snapshot(record)
    return record.pk in surveys_kept or any(
        now[name] != value
        for name, value in row["after"].items()
        if name not in ("version", "proofed_at", "proofed_by")
    )


def _find(row: dict[str, Any]) -> Any:
    return apps.get_model(row["model"])._default_manager.filter(pk=row["pk"]).first()


def _snapshot(record: Audited, reload: bool = False) -> dict[str, Any]:
    stored = type(record)._default_manager.get(pk=record.pk) if reload else record
    return dict(json.loads(serializers.serialize("json", [stored]))[0]["fields"])
