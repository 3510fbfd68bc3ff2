"""Replace the database with a backup, in one transaction, at the backup's own migrations."""

import json
import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from surveys.backups import archive, rows, schema
from surveys.backups.schema import BackupError

_MADE_BY_MIGRATING = {"django_migrations", "django_content_type", "auth_permission"}
_BAD_ROW = (DataError, IntegrityError, ValidationError, LookupError, TypeError, ValueError)

logger = logging.getLogger(__name__)


def holds_data() -> bool:
    with connection.cursor() as cursor:
        for table in set(_our_tables()) - _MADE_BY_MIGRATING:
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
            if cursor.fetchone():
                return True
    return False


def check(path: Path) -> archive.Manifest:
    """Everything that can be known of a backup without touching the database."""
    manifest = archive.verify(path)
    if schema.is_from_later_version(manifest.migrations):
        raise BackupError(archive.LATER_VERSION)
    models = schema.tables_after(manifest.migrations)
    expected = {name: set(rows.columns_of(model)) for name, model in models.items()}
    found = {name: set(table.columns) for name, table in manifest.tables.items()}
    # A later release of a library may have changed its own tables.
    excused = tuple(f"{app}_" for app in schema.apps_ahead(manifest.migrations))
    compared = (name for name in expected.keys() | found.keys() if not name.startswith(excused))
    if not expected or any(expected.get(name) != found.get(name) for name in compared):
        raise BackupError(f"The tables in {path} are not those of Escapement {manifest.version}.")
    return manifest


def restore(path: Path, manifest: archive.Manifest) -> None:
    """`manifest` is from `check`. Migrate afterwards."""
    quote = connection.ops.quote_name
    try:
        # SQLite can change its schema inside a transaction only if the checks are off before it.
        with (
            connection.constraint_checks_disabled(),
            transaction.atomic(durable=True),
            connection.cursor() as cursor,
        ):
            for table in _our_tables():
                cursor.execute(
                    connection.SchemaEditorClass.sql_delete_table % {"table": quote(table)}
                )
            _make_tables(manifest.migrations)
            models = schema.tables_after(manifest.migrations)
            with _keys_checked_last(list(models)):
                for name, model in models.items():
                    cursor.execute(f"DELETE FROM {quote(name)}")  # rows that a migration made
                    _fill(model, manifest.tables.get(name), archive.read_table(path, name))
    except OSError as error:
        raise BackupError(f"Cannot read {path}: {error.strerror or error}.") from None
    except _BAD_ROW as error:
        raise BackupError(f"The database refused a row of {path}: {error}.") from None


def _make_tables(migrations: list[schema.Migration]) -> None:
    if schema.is_ours_current(migrations):
        schema.make_tables_after(migrations)
    else:
        executor = MigrationExecutor(connection)
        executor.migrate(_latest(executor, migrations))


def _fill(model: type[Model], saved: archive.Table | None, lines: Iterable[str]) -> None:
    """The columns differ only in a library's table, saved under a later release of that library.

    Its new columns are dropped. If it lacks one that is needed here, the table starts empty.
    """
    columns = list(rows.columns_of(model))
    if saved is None or not set(columns) <= set(saved.columns):
        logger.warning("%s was saved by a later library, and is left empty.", model._meta.db_table)
        return
    if len(columns) == len(saved.columns):
        rows.write_rows(model, saved.columns, lines)
    else:
        places = [saved.columns.index(column) for column in columns]
        narrowed = ([row[place] for place in places] for row in map(json.loads, lines))
        rows.write_rows(model, columns, map(json.dumps, narrowed))
    rows.set_last_id(model, saved.last_id)


def _our_tables() -> list[str]:
    """Of any version. Other applications' tables in the same database are left alone."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    return [name for name in connection.introspection.table_names() if name.startswith(prefixes)]


def _latest(
    executor: MigrationExecutor, migrations: list[schema.Migration]
) -> list[schema.Migration]:
    """Those that no other depends on. Given an earlier one as well, Django would go backwards."""
    nodes = executor.loader.graph.node_map
    wanted = {each for each in migrations if each in nodes}
    return sorted(e for e in wanted if not any(child.key in wanted for child in nodes[e].children))


@contextmanager
def _keys_checked_last(tables: list[str]) -> Iterator[None]:
    """PostgreSQL would otherwise hold a pending check in memory for every key of every row."""
    if connection.vendor == "sqlite":
        yield
        connection.check_constraints(tables)
        return
    connection.check_constraints()
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT conrelid::regclass::text, quote_ident(conname), pg_get_constraintdef(oid) "
            "FROM pg_constraint WHERE contype = 'f' AND conrelid::regclass::text = ANY(%s)",
            [tables],
        )
        keys = cursor.fetchall()
        for table, name, _ in keys:
            cursor.execute(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
        yield
        for table, name, definition in keys:
            cursor.execute(f"ALTER TABLE {table} ADD CONSTRAINT {name} {definition}")
        cursor.execute(f"ANALYZE {', '.join(tables)}")
