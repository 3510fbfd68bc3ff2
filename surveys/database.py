"""Make the database ready, for commands that need it."""

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor


def prepare_database(migrate: bool = False) -> None:
    """The embedded database is made and migrated on first use; a server's only if `migrate`."""
    try:
        settings.HOME.mkdir(parents=True, exist_ok=True, mode=0o700)
        settings.QUEUE_FOLDER.mkdir(exist_ok=True)
        executor = MigrationExecutor(connection)
    except OSError as error:
        raise CommandError(
            f"Cannot write to the data folder ({error}). Set ESCAPEMENT_HOME."
        ) from None
    except OperationalError as error:
        raise CommandError(f"Cannot reach the database: {error}") from None
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        if executor.loader.applied_migrations and not migrate and connection.vendor != "sqlite":
            raise CommandError(
                "The database is from an earlier version. Back it up, then run: escapement migrate"
            )
        call_command("migrate", interactive=False, verbosity=0)
