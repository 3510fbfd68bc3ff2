"""Write a backup of one moment, without holding up those who are saving records."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

from surveys.backups import archive, rows, schema
from surveys.backups.schema import BackupError


def back_up(path: Path) -> archive.Manifest:
    try:
        with _snapshot(), archive.creating(path) as file:
            migrations = schema.applied_migrations()
            if not migrations:
                raise BackupError("The database is empty, so there is nothing to back up.")
            if schema.is_from_later_version(migrations):
                raise BackupError("The database is from a later version. Back it up with that one.")
            made_at = timezone.localtime().isoformat(" ", "seconds")
            manifest = archive.Manifest(settings.VERSION, made_at, migrations, {})
            for name, model in schema.tables_after(migrations).items():
                count = archive.write_table(file, name, rows.read_rows(model))
                columns = list(rows.columns_of(model))
                manifest.tables[name] = archive.Table(columns, count, rows.last_id(model))
            archive.write_manifest(file, manifest)
    except OSError as error:
        raise BackupError(f"Cannot write {path}: {error.strerror or error}.") from None
    return manifest


def back_up_to_data_folder(occasion: str) -> Path:
    folder: Path = settings.HOME / "backups"
    folder.mkdir(exist_ok=True)
    path = folder / f"{timezone.localtime():%Y-%m-%d-%H%M%S}-{occasion}.zip"
    back_up(path)
    return path


@contextmanager
def _snapshot() -> Iterator[None]:
    database: Any = connection
    if database.vendor == "sqlite":
        database.ensure_connection()
        usual, database.transaction_mode = database.transaction_mode, "DEFERRED"  # no write lock
        try:
            with transaction.atomic(durable=True):
                yield
        finally:
            database.transaction_mode = usual
    else:
        with transaction.atomic(durable=True), database.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
