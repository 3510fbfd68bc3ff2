"""Saves and deletes that remember how to be taken back."""

import json
from typing import Any

from django.apps import apps
from django.core import serializers
from django.db.models import ProtectedError

from surveys.models import Upload, User
from surveys.models.base import Audited
from surveys.records.writing import conflict, save, sign


class Journal:
    """One person's one act. Rows added in bulk are not listed: they point at their upload."""

    def __init__(self, user: User | None, reason: str = "", upload: Upload | None = None) -> None:
        self.user = user
        self.reason = reason
        self.upload = upload
        self._rows: dict[tuple[str, int], dict[str, Any]] = {}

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
        return {"rows": list(self._rows.values())}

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
            raise conflict(
                "edited-since", "A record that this import changed has since been removed."
            )
        fields = _snapshot(current) if current else row["before"]
        for name, value in row["before"].items() if current else ():
            if name != "version" and value != row["after"][name]:
                if fields[name] != row["after"][name]:
                    raise conflict(
                        "edited-since",
                        f"A {name} that this import changed has since been edited again.",
                    )
                fields[name] = value
        (found,) = serializers.deserialize(
            "python", [{"model": row["model"], "pk": row["pk"], "fields": fields}]
        )
        record = found.object
        assert isinstance(record, Audited)
        record.version += 1
        sign(record, user, reason).save()


def remove_created(journal: dict[str, Any], user: User | None, reason: str) -> None:
    """Remove the periods, reaches and such that were made, unless other records now use them."""
    for row in reversed(journal.get("rows", [])):
        record = _find(row) if row["before"] is None else None
        if record is not None and not getattr(record, "in_use", False):
            try:
                sign(record, user, reason).delete()
            except ProtectedError:
                continue


def _find(row: dict[str, Any]) -> Any:
    return apps.get_model(row["model"])._default_manager.filter(pk=row["pk"]).first()


def _snapshot(record: Audited, reload: bool = False) -> dict[str, Any]:
    stored = type(record)._default_manager.get(pk=record.pk) if reload else record
    return dict(json.loads(serializers.serialize("json", [stored]))[0]["fields"])
