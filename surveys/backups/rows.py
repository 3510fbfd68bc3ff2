"""A table's rows as lines of JSON, out of and into either database, a few at a time."""

import base64
import json
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

_SAME_IN_JSON = (
    models.BooleanField,
    models.CharField,
    models.FloatField,
    models.IntegerField,
    models.JSONField,  # kept as its text, which tells JSON's null from SQL's
    models.TextField,
)


def columns_of(model: type[models.Model]) -> dict[str, Any]:
    return {
        str(field.column): field
        for field in model._meta.concrete_fields
        if field.model is model and not field.generated
    }


def read_rows(model: type[models.Model]) -> Iterator[str]:
    fields = columns_of(model).values()
    kinds = {field.get_internal_type() for field in fields}
    at_once = 1 if "BinaryField" in kinds else 20 if "JSONField" in kinds else 2000
    values = [
        Cast(f.attname, models.TextField()) if isinstance(f, models.JSONField) else f.attname
        for f in fields
    ]
    encoder = json.JSONEncoder(separators=(",", ":"), default=_as_text)
    rows = model._base_manager.order_by("pk").values_list(*values)
    return map(encoder.encode, rows.iterator(at_once))


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, timedelta) else str(value)


def write_rows(model: type[models.Model], columns: list[str], lines: Iterable[str]) -> None:
    """Straight to the driver, so that no default, signal or history touches a row."""
    fields = columns_of(model)
    parsers = [(i, parse) for i, name in enumerate(columns) if (parse := _parser(fields[name]))]

    def rows() -> Iterator[list[Any]]:
        for row in map(json.loads, lines):
            for index, parse in parsers:
                if row[index] is not None:
                    row[index] = parse(row[index])
            yield row

    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "sqlite":
            marks = ", ".join("?" * len(columns))
            connection.connection.executemany(f"INSERT INTO {target} VALUES ({marks})", rows())
        else:
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows():
                    copy.write_row(row)


def _parser(field: Any) -> Callable[[Any], Any] | None:
    while field.is_relation:
        field = field.target_field
    if isinstance(field, _SAME_IN_JSON):
        return None
    if isinstance(field, models.BinaryField):
        return base64.b64decode
    database = connections[DEFAULT_DB_ALIAS]
    return lambda text: field.get_db_prep_value(field.to_python(text), database)


def last_id(model: type[models.Model]) -> int | None:
    """The last id given out. A deleted row's id lives on in its history, and must not be reused."""
    table, key = model._meta.db_table, model._meta.auto_field
    if key is None:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        else:
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", [table, key.column]
            )
        found: int | None = cursor.fetchone()[0]
    return found


def set_last_id(model: type[models.Model], value: int | None) -> None:
    table, key = model._meta.db_table, model._meta.auto_field
    if key is None or not value:
        return
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, value])
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [table, key.column, value]
            )
