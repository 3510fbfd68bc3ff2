import zipfile
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from surveys.backups.saving import back_up
from surveys.database import reaching_database


class Command(BaseCommand):
    help = "Save everything in one file, with uploads and history. The server may keep running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="a new file, or an earlier backup to replace")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        with reaching_database():
            if path.exists() and not _may_replace(path):
                raise CommandError(f"{path} exists, and is not a backup. Choose another name.")
            manifest = back_up(path)
        self.stdout.write(f"Saved {manifest.rows:,} rows in {path}.")


def _may_replace(path: Path) -> bool:
    if not (path.is_file() and zipfile.is_zipfile(path)):
        return path.is_file() and not path.stat().st_size
    return zipfile.Path(path, "surveys_season.jsonl").exists()
