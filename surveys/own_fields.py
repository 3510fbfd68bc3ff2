"""Make and change a program's own fields. No change here loses or alters a stored value."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction

from surveys.carcasses.kind import CARCASSES
from surveys.changes.writing import check_version, conflict, save, sign
from surveys.intake.kind import Kind
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Encounter, OwnField, Program, Tally, Upload, User
from surveys.own_filters import as_text
from surveys.sheets.columns import Column
from surveys.sheets.own_columns import CHOICE, checked_choices, checked_label, checked_type, key_of
from surveys.sheets.own_columns import TYPES as TYPES
from surveys.sheets.own_columns import column_for as column_for
from surveys.sheets.problems import refusal, some
from surveys.sheets.values import simplified

MOST_FIELDS = 100  # of one program, for one kind of record
KIND_LABELS = {CARCASSES.kind: "Carcass records"} | {k: each.label for k, each in LEDGERS.items()}
_KINDS: dict[str, Kind[Any]] = {CARCASSES.kind: CARCASSES, **LEDGERS}


def columns_of(program: Program, kind: str) -> tuple[Column, ...]:
    """Retired fields are among them, so that an old sheet or an export loses nothing."""
    return tuple(field.column for field in program.own_fields.filter(kind=kind))


def keep(
    program: Program, kind: str, label: str, type: str, choices: Iterable[str], user: User | None
) -> OwnField:
    """Make the field for a sheet's column, or add the new choices to it. Raises InputError."""
    with _changing(program):
        field = _known_as(program, kind, label) or _new_field(program, kind, label)
        before = (field.type, field.choices)
        _define(field, type, [*field.choices, *choices])
        if field.pk is None or (field.type, field.choices) != before:
            save(field, user)
    return field


def add(
    program: Program, kind: str, label: str, type: str, choices: Iterable[str], user: User | None
) -> OwnField:
    """Make a field that a sheet's column will find by its label alone."""
    with _changing(program):
        field = _new_field(program, kind, label)
        _check_is_free(field, field.label)
        _define(field, type, choices)
        save(field, user)
    return field


def change(
    field: OwnField,
    version: int | None,
    user: User | None,
    *,
    label: str,
    type: str,
    choices: Iterable[str],
    is_retired: bool,
) -> None:
    with _changing(field.program):
        field = OwnField.objects.get(pk=field.pk)
        check_version(field.version, version)
        label = checked_label(label)
        if simplified(label) != simplified(field.label):
            _check_is_free(field, label)
            field.former_labels = list(dict.fromkeys([*field.former_labels, field.label]))
        field.label, field.is_retired = label, is_retired
        _define(field, type, choices)
        save(field, user)


def remove(field: OwnField, user: User | None) -> None:
    with _changing(field.program):
        if _values_held(field):
            message = f"Records have values for “{field}”, so it cannot be removed. Retire it."
            raise conflict("in-use", message)
        sign(field, user, "").delete()


def check_label(kind: str, label: str) -> None:
    """Refuse the name of one of our own columns, which an export could not tell from it."""
    if kind not in _KINDS:
        raise refusal(
            "bad-value", "This kind of upload cannot have fields of its own.", None, "kind"
        )
    if _KINDS[kind].layout.keeps_to_itself(checked_label(label)):
        message = f"There is a standard column called “{label}”. Give the field another name."
        raise refusal("bad-value", message, column="label")


@contextmanager
def _changing(program: Program) -> Iterator[None]:
    """A transaction in which nobody else changes the program's fields."""
    with transaction.atomic():
        Program.objects.select_for_update(no_key=True).get(pk=program.pk)
        yield


def _known_as(program: Program, kind: str, label: str) -> OwnField | None:
    wanted = simplified(label)
    fields = program.own_fields.filter(kind=kind)
    return next((field for field in fields if wanted in _headers_of(field)), None)


def _headers_of(field: OwnField) -> set[str]:
    return {simplified(label) for label in (field.label, *field.former_labels)}


def _new_field(program: Program, kind: str, label: str) -> OwnField:
    check_label(kind, label)
    if program.own_fields.filter(kind=kind).count() >= MOST_FIELDS:
        message = (
            f"A program can have at most {MOST_FIELDS} fields of its own for a kind of record."
        )
        raise refusal("too-many-fields", message)
    label = checked_label(label)
    return OwnField(program=program, kind=kind, key=key_of(label), label=label)


def _check_is_free(field: OwnField, label: str) -> None:
    check_label(field.kind, label)
    layout = _KINDS[field.kind].layout
    if (name := layout.by_header.get(simplified(label))) and not layout.by_name[name].is_detail:
        message = (
            f"A column headed “{label}” is read as “{layout.by_name[name].label}”. "
            "Give the field another name."
        )
        raise refusal("bad-value", message, column="label")
    if (other := _known_as(field.program, field.kind, label)) and other != field:
        message = f"The field “{other}” has this name, or had it before."
        raise refusal("bad-value", message, column="label")


def _define(field: OwnField, type: str, choices: Iterable[str]) -> None:
    """Give the field this type and these choices, if its stored values allow that."""
    listed = checked_choices(choices) if checked_type(type) == CHOICE else []
    dropped = set(field.choices) - set(listed)
    held = _values_held(field) if field.pk and (dropped or type != field.type) else set()
    if held and type != field.type:
        message = f"Records have values for “{field}”, so it stays a {field.type} field."
        raise refusal("in-use", message, column="type")
    if used := sorted(held & dropped):
        message = f"Records have these choices, so they must stay: {some(used)}."
        raise refusal("in-use", message, column="choices")
    field.type, field.choices = type, listed


def _values_held(field: OwnField) -> set[str]:
    """The values that records have, and those that undoing an import would put back."""
    ours = {"season__stream__program": field.program_id}
    held: set[str] = set()
    for model in [LEDGERS[field.kind].model] if field.kind in LEDGERS else [Encounter, Tally]:
        rows = model._default_manager.filter(**ours, own_values__has_key=field.name)
        held.update(rows.order_by().values_list(as_text(field), flat=True).distinct())
    standing = Upload.objects.filter(**ours, kind=field.kind, undone_at=None)
    for journal in standing.values_list("journal", flat=True).iterator(1):
        for row in journal.get("rows", []):
            before = (row["before"] or {}).get("own_values") or {}
            if field.name in before:
                held.add(str(before[field.name]))
    return held
