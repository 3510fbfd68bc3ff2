"""The file: a zip of manifest.json and, for each table, TABLE.jsonl with one row a line."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

from surveys import disk
from surveys.backups.schema import BackupError, Migration

FORMAT = 1
LATER_VERSION = "The backup is from a later version of Escapement. Upgrade, and then restore it."

_MANIFEST = "manifest.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, TypeError, ValueError)


@dataclass
class Table:
    columns: list[str]
    rows: int
    last_id: int | None


@dataclass
class Manifest:
    version: str
    made_at: str
    migrations: list[Migration]
    tables: dict[str, Table]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


@contextmanager
def creating(path: Path) -> Iterator[zipfile.ZipFile]:
    """The file takes its name only once it is whole and on disk. Only its owner can read it."""
    with (
        disk.whole_file(path, mode=0o600) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
    ):
        yield archive


def write_table(archive: zipfile.ZipFile, name: str, lines: Iterable[str]) -> int:
    count = 0
    member = archive.open(f"{name}.jsonl", "w", force_zip64=True)
    with io.TextIOWrapper(member, "ascii", newline="\n") as text:
        for line in lines:
            text.write(line + "\n")
            count += 1
    return count


def write_manifest(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    archive.writestr(_MANIFEST, json.dumps({"format": FORMAT, **asdict(manifest)}, indent=1))


def read_table(path: Path, name: str) -> Iterator[str]:
    with zipfile.ZipFile(path) as archive, archive.open(f"{name}.jsonl") as member:
        yield from io.TextIOWrapper(member, "ascii")


def verify(path: Path) -> Manifest:
    """Read the whole file, checking each part's checksum and each table's count of rows."""
    try:
        with zipfile.ZipFile(path) as archive:
            found = json.loads(archive.read(_MANIFEST))
        if found["format"] > FORMAT:
            raise BackupError(LATER_VERSION)
        tables = {name: Table(**table) for name, table in dict(found["tables"]).items()}
        for name, table in tables.items():
            if sum(1 for _ in read_table(path, name)) != table.rows:
                raise ValueError(f"{name} has the wrong number of rows")
        migrations = [(app, name) for app, name in found["migrations"]]
        return Manifest(found["version"], found["made_at"], migrations, tables)
    except OSError as error:
        raise BackupError(f"Cannot read {path}: {error.strerror or error}.") from None
    except _DAMAGE as error:
        raise BackupError(f"{path} is damaged, or is not a backup ({error}).") from None
