from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import connection

from escapement_site import shared_cache
from surveys.backups import restoring, saving
from surveys.backups.schema import BackupError
from surveys.database import apply_migrations, reaching_database


class Command(BaseCommand):
    help = "Put a backup in the database, and bring it up to this version. Stop the server first."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="made by `escapement backup`")
        parser.add_argument(
            "--overwrite", action="store_true", help="replace the data that are there now"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        with reaching_database():
            try:
                manifest = restoring.check(path)
                if restoring.holds_data():
                    self._make_way(options["overwrite"])
                restoring.restore(path, manifest)
            except BackupError as error:
                raise CommandError(f"{error} Nothing was changed.") from None
            shared_cache.discard()  # in case a server was left running
            apply_migrations()
        self.stdout.write(f"Restored {manifest.rows:,} rows, as they were at {manifest.made_at}.")

    def _make_way(self, overwrite: bool) -> None:
        if not overwrite:
            raise BackupError("The database holds data. To replace them all, add --overwrite.")
        if connection.vendor == "sqlite":
            try:
                kept = saving.back_up_to_data_folder("before-restore")
            except BackupError as error:
                name = connection.settings_dict["NAME"]
                raise BackupError(f"{error} Or move {name} away, and restore again.") from None
            self.stdout.write(f"What the database holds now is backed up in {kept}")
