"""Make the database ready, for commands that need it."""

import gc
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from surveys.backups import saving, schema
from surveys.management.errors import naming_full_disk

_MIGRATION_LOCK = 7_414_112  # any number that no other application uses


def prepare_database(migrate: bool = False) -> None:
    """The embedded database is made and migrated on first use; a server's only if `migrate`."""
    with reaching_database():
        if not _is_behind():
            return
        with _one_at_a_time():
            if not _is_behind():
                return
            if schema.applied_migrations():
                _before_upgrade(migrate)
            apply_migrations()


def apply_migrations() -> None:
    with ExitStack() as stack:
        # Each step discards every model's class. Left uncollected, they cost a server 60 MB for good.
        stack.callback(gc.set_threshold, *gc.get_threshold())
        gc.set_threshold(700)
        gc.freeze()  # so that those frequent searches pass over the libraries
        if connection.vendor == "sqlite":
            # Django notes a migration after it commits. If the disk filled between the two, the
            # migration could never run again. The key checks must be off before the transaction.
            stack.enter_context(connection.constraint_checks_disabled())
            stack.enter_context(transaction.atomic())
        if not connection.introspection.table_names():
            schema.make_current_tables()
        call_command("migrate", interactive=False, verbosity=0)


@contextmanager
def reaching_database() -> Iterator[None]:
    """Make the data folder, and put failures in an administrator's words."""
    with naming_full_disk(), _in_plain_words():
        settings.HOME.mkdir(parents=True, exist_ok=True, mode=0o700)
        settings.QUEUE_FOLDER.mkdir(exist_ok=True)
        yield


@contextmanager
def _in_plain_words() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CommandError(
            f"Cannot write to the data folder ({error}). Set ESCAPEMENT_HOME."
        ) from None
    except schema.BackupError as error:
        raise CommandError(str(error)) from None
    except DatabaseError as error:
        message = f"Cannot use the database {connection.settings_dict['NAME']}: {error}"
        if type(error.__cause__) is sqlite3.DatabaseError:  # its subclasses are milder
            message += ". Move that file and its -wal file away, then restore a backup."
        raise CommandError(message) from None


def _is_behind() -> bool:
    executor = MigrationExecutor(connection)
    if schema.is_from_later_version(executor.loader.applied_migrations):
        raise CommandError("The database is from a later version of Escapement. Upgrade this one.")
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def _before_upgrade(migrate: bool) -> None:
    if connection.vendor == "sqlite":
        path = saving.back_up_to_data_folder("before-upgrade")
        print(f"Upgrading the database. It is backed up in {path}", file=sys.stderr)
    elif not migrate:
        raise CommandError(
            "The database is from an earlier version. Back it up, then use: escapement migrate"
        )


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """A server and a worker that start together must not both migrate."""
    if connection.vendor == "sqlite":
        # An empty database is a file lock that works on every system, and ends with its holder.
        with closing(sqlite3.connect(settings.HOME / "migration-lock", timeout=3600)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_MIGRATION_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_MIGRATION_LOCK])
