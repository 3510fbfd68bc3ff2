"""Every write to a season: its lock, its revision, and who did it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, groupby
from typing import Any

from django.db import connection, transaction
from django.db.models import DateField, F, JSONField, Model, QuerySet, TimeField, UUIDField
from django.dispatch import Signal
from django.utils import timezone

from surveys.models import Season, User
from surveys.models.base import Audited
from surveys.sheets.problems import InputError, Problem, refusal

_MOST_PARAMETERS = 999  # of a statement, in the oldest SQLite that Django supports

# Sent inside the transaction, with the arguments of mark_changed.
season_changed = Signal()


class ConflictError(InputError):
    """The input was sound, but the stored state no longer allows it."""


def conflict(code: str, message: str) -> ConflictError:
    return ConflictError(Problem(code, message))


@contextmanager
def holding(season: Season) -> Iterator[None]:
    """A transaction in which nobody else changes the season."""
    with transaction.atomic():
        rows = Season.objects.select_for_update(no_key=True).order_by().filter(pk=season.pk)
        season.revision, season.is_locked = rows.values_list("revision", "is_locked").get()
        yield


@contextmanager
def writing(season: Season) -> Iterator[None]:
    with holding(season):
        check_unlocked(season)
        yield


def check_unlocked(season: Season) -> None:
    if season.is_locked:
        raise conflict(
            "season-locked",
            "The season's estimate is final, so its data are locked. A biologist can reopen it.",
        )


def mark_changed(
    season: Season, batch: bool = False, estimate: dict[str, Any] | None = None
) -> None:
    """`batch` says that no more changes are about to follow. `estimate` asks for a comparison."""
    Season.objects.filter(pk=season.pk).update(revision=F("revision") + 1, is_draft=False)
    season.revision, season.is_draft = season.revision + 1, False
    season_changed.send(Season, season=season, batch=batch, estimate=estimate)


def check_version(stored: int, seen: int | None) -> None:
    if stored != seen:
        raise conflict(
            "stale-edit",
            "Someone changed this record after you opened it, so your edit was not saved. "
            "Open it again to see their change.",
        )


def need_reason(reason: str) -> None:
    if not reason.strip() or "\x00" in reason or len(reason) > 2000:
        raise refusal(
            "missing-value", "Give a reason, in at most 2,000 characters.", column="reason"
        )


def save(record: Audited, user: User | None, reason: str = "") -> None:
    if not record._state.adding:
        record.version += 1
    sign(record, user, reason).save()


def sign(record: Model, user: User | None, reason: str) -> Model:
    """Say who is making the next save or delete, and why, for the record's history."""
    vars(record).update(_history_user=user, _change_reason=reason)
    return record


def insert_in_bulk(model: type[Model], rows: list[dict[str, Any]]) -> None:
    """Rows of plain values, by attribute name. Building model instances takes four times as long."""
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    names, defaults = [f.attname for f in fields], [f.get_default() for f in fields]
    uuids = [index for index, field in enumerate(fields) if isinstance(field, UUIDField)]
    values: list[list[Any]] = [list(map(row.get, names, defaults)) for row in rows]
    for index in uuids:
        for line in values:
            line[index] = line[index].hex  # both databases read this form
    for index in (i for i, field in enumerate(fields) if isinstance(field, DateField | TimeField)):
        for line in values:
            line[index] = line[index] and line[index].isoformat()
    for index in (i for i, field in enumerate(fields) if isinstance(field, JSONField)):
        for line in values:
            if line[index] is not None:
                line[index] = json.dumps(line[index])
    _insert(model._meta.db_table, [str(field.column) for field in fields], values)


def _insert(table: str, columns: list[str], rows: list[list[Any]]) -> None:
    """Many rows to a statement, which SQLite takes twice as fast as one."""
    quote, size = connection.ops.quote_name, _MOST_PARAMETERS // len(columns)
    into = f"INSERT INTO {quote(table)} ({', '.join(map(quote, columns))}) VALUES "
    one_row = f"({', '.join(['%s'] * len(columns))})"
    groups = [rows[start : start + size] for start in range(0, len(rows), size)]
    with connection.cursor() as cursor:
        for length, alike in groupby(groups, len):
            parameters = [list(chain.from_iterable(group)) for group in alike]
            cursor.executemany(into + ", ".join([one_row] * length), parameters)


def log_in_bulk(records: QuerySet[Any], kind: str, user: User | None, reason: str) -> None:
    """History for many rows in one statement. `kind` is + for added, or - for about to go."""
    fields = records.model._meta.concrete_fields
    select, params = (
        records.order_by().values_list(*(f.attname for f in fields)).query.sql_with_params()
    )
    quote = connection.ops.quote_name
    columns = ", ".join(quote(field.column) for field in fields)
    stamp = (
        connection.ops.adapt_datetimefield_value(timezone.now()),
        kind,
        reason,
        user.pk if user else None,
    )
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {quote(records.model.history.model._meta.db_table)} "
            f"(history_date, history_type, history_change_reason, history_user_id, {columns}) "
            f"SELECT %s, %s, %s, %s, chosen.* FROM ({select}) chosen",
            (*stamp, *params),
        )


def delete_in_bulk(records: QuerySet[Any], user: User | None, reason: str) -> None:
    """The database's foreign keys still protect these rows, at commit."""
    log_in_bulk(records, "-", user, reason)
    records.order_by()._raw_delete(records.db)
