"""Edit history in words: who changed what, when and why."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from django.db.models import QuerySet

from surveys.models import Carcass, Encounter, Tally
from surveys.sheets.columns import Column
from surveys.sheets.entries import Entry
from surveys.sheets.own_columns import PREFIX
from surveys.sheets.own_values import OwnValue, from_json
from surveys.sheets.writing import cell
from surveys.units import AS_STORED, Units

IMPORTED, UNDID = "Imported from ", "Undid the import of "  # how such changes' reasons start
_OWN = "own_values"  # which are told one by one
_UNSHOWN = {
    "id", "version", "season", "uuid", "upload", "digest", "tag_key", "proofed_by", "former_labels", _OWN,
}  # fmt: skip
_ACTS = {"+": "Added", "~": "Changed", "-": "Removed"}


class Change(NamedTuple):
    at: datetime
    by: str
    act: str
    what: str
    reason: str
    fields: list[tuple[str, str, str]]  # name, before and after


def history_of_entry(
    entry: Entry, own_columns: Iterable[Column] = (), units: Units | None = None
) -> list[Change]:
    """For a sighting, the history of its fish and all of that fish's sightings."""
    assert entry.stored is not None
    if (carcass := entry.stored.carcass_id) is None:
        return history_of([Tally.history.filter(id=entry.stored.pk)], own_columns, units)
    sightings = Encounter.history.filter(carcass_id=carcass).values("id")
    return history_of(
        [Carcass.history.filter(id=carcass), Encounter.history.filter(id__in=sightings)],
        own_columns,
        units,
    )


def history_of(
    histories: Iterable[QuerySet[Any]],
    own_columns: Iterable[Column] = (),
    units: Units | None = None,
) -> list[Change]:
    """Newest first. With `units`, values are for a person to read. Without, they are as stored."""
    labels = {column.name: column.label for column in own_columns}
    changes = [change for history in histories for change in _changes(history, labels, units)]
    return sorted(changes, key=lambda change: change.at, reverse=True)


def _changes(
    history: QuerySet[Any], labels: Mapping[str, str], units: Units | None
) -> Iterator[Change]:
    rows = history.select_related("history_user").order_by("id", "history_id")
    for _, versions in groupby(rows, key=lambda row: row.id):
        before = None
        for row in versions:
            model = row.instance_type
            fields = [
                (
                    (units or AS_STORED).label(field.name, str(field.verbose_name)),
                    _words(before, field, units),
                    _words(row, field, units),
                )
                for field in model._meta.concrete_fields
                if before
                and field.name not in _UNSHOWN
                and getattr(before, field.attname) != getattr(row, field.attname)
            ]
            if before:
                fields += [
                    (labels.get(name, name.removeprefix(PREFIX)), _in_words(was), _in_words(now))
                    for name, was, now in _own_changes(vars(before), vars(row))
                ]
            what = (
                f"sighting ({row.action})" if model is Encounter else str(model._meta.verbose_name)
            )
            if fields or row.history_type != "~":
                by = str(row.history_user or "Command line")
                yield Change(
                    row.history_date,
                    by,
                    _ACTS[row.history_type],
                    what,
                    row.history_change_reason or "",
                    fields,
                )
            before = row


def _words(row: Any, field: Any, units: Units | None) -> str:
    value = getattr(row, field.attname)
    if field.is_relation and value is not None:
        value = field.related_model._default_manager.filter(pk=value).first() or "one since removed"
    elif units:
        words = [str(label) for code, label in field.flatchoices if code == value]
        value = words[0] if words else units.shown(field.name, value)
    return _in_words(value)


def _in_words(value: object) -> str:
    if isinstance(value, list):
        value = ", ".join(map(str, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d}"
    return (value if isinstance(value, str) else cell(value)) or "blank"


def _own_changes(
    before: Mapping[str, Any], after: Mapping[str, Any]
) -> Iterator[tuple[str, OwnValue | None, OwnValue | None]]:
    """Between two versions of a row: each own value's name, and what it was and became."""
    old, new = from_json(before.get(_OWN)), from_json(after.get(_OWN))
    for name in sorted({*old.values, *new.values}):
        if old.get(name) != new.get(name):
            yield name, old.get(name), new.get(name)


def edited_away(model: Any, pks: Iterable[int]) -> dict[int, dict[str, set[Any]]]:
    """By record and field, the values that a person replaced with the one that still stands."""
    found: dict[int, dict[str, set[Any]]] = {}
    names, keys = [field.attname for field in model._meta.concrete_fields], list(pks)
    for start in range(0, len(keys), 500):
        rows = model.history.filter(id__in=keys[start : start + 500]).order_by("id", "history_id")
        for before, row in pairwise(rows.values("history_change_reason", *names)):
            by_import = (row["history_change_reason"] or "").startswith((IMPORTED, UNDID))
            if before["id"] != row["id"]:
                continue
            changes = [(n, before[n], row[n]) for n in names if n != _OWN and before[n] != row[n]]
            for name, was, now in (*changes, *_own_changes(before, row)):
                values = found.setdefault(row["id"], {}).setdefault(name, set())
                values.add(was)
                values -= set(values) if by_import else {now}
    return found


def makers(model: Any, pks: Iterable[int]) -> set[int | None]:
    """The users who first saved these records. None is the command line."""
    keys, made = list(pks), model.history.filter(history_type="+")
    batches = (made.filter(id__in=keys[start : start + 500]) for start in range(0, len(keys), 500))
    return {user for batch in batches for user in batch.values_list("history_user", flat=True)}
