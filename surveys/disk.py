"""Recognise a full disk, wherever it shows itself, and write files that are whole or absent."""

import errno
import logging
import os
import secrets
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import IO

from django.conf import settings
from django.db import connection

FULL = (
    "The server's disk is full, so this could not be done. What was saved before is safe. "
    "Tell your administrator, and try again once there is room."
)

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_POSTGRES_DISK_FULL = "53100"
_PROBE_BYTES = 256 * 1024  # more than saving a device's batch of records takes


def is_full(error: BaseException | None) -> bool:
    return cause_of_full(error) is not None


def cause_of_full(error: BaseException | None) -> BaseException | None:
    """The error that says that a disk is full. Libraries wrap it, or fail again in tidying up."""
    seen = []
    while error is not None and error not in seen:
        if _says_full(error):
            return error
        seen.append(error)
        error = error.__cause__ or error.__context__
    return None


def _says_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        # Python looks for its temporary folder by writing to each, and hides why they failed.
        return error.errno in _NO_ROOM or "No usable temporary directory" in str(error)
    if isinstance(error, sqlite3.Error):
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        # With no room for the files that it keeps beside the database, SQLite is vaguer.
        is_vague = code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN)
        return code == sqlite3.SQLITE_FULL or (is_vague and not _has_room(_database_folder()))
    return getattr(error, "sqlstate", None) == _POSTGRES_DISK_FULL


class NameFullDisk(logging.Filter):
    """In the log, a full disk is one line that says so. Its traceback would help nobody."""

    def filter(self, record: logging.LogRecord) -> bool:
        if record.exc_info and (cause := cause_of_full(record.exc_info[1])):
            record.msg, record.args = f"The disk is full ({cause}). {record.getMessage()}", None
            record.exc_info = record.exc_text = None
        return True


def check_room() -> None:
    """Really write to each disk that saving needs. One that is full raises what `is_full` knows."""
    for folder in {settings.HOME, _database_folder(), Path(tempfile.gettempdir())}:
        _probe(folder)
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            # With so little memory, the series spills into a file on the database's own disk.
            cursor.execute(
                "SET LOCAL work_mem = '64kB'; SELECT count(*) FROM generate_series(1, 20000)"
            )


def _has_room(folder: Path) -> bool:
    try:
        _probe(folder)
    except OSError as error:
        return error.errno not in _NO_ROOM
    return True


def _probe(folder: Path) -> None:
    with tempfile.TemporaryFile(dir=folder) as file:
        file.write(os.urandom(_PROBE_BYTES))  # random, so that no file system can compress it


def _database_folder() -> Path:
    name = Path(connection.settings_dict["NAME"])
    return name.parent if connection.vendor == "sqlite" and name.is_absolute() else settings.HOME


def give_back_room() -> None:
    """SQLite's log stays as large as a failed write made it, which would keep the disk full."""
    name = Path(connection.settings_dict["NAME"])
    if connection.vendor == "sqlite" and name.is_absolute():
        with suppress(sqlite3.Error), closing(sqlite3.connect(name, timeout=1)) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")


@contextmanager
def whole_file(path: Path, mode: int | None = None) -> Iterator[IO[bytes]]:
    """A file that takes its name only once it is whole and on disk. Until then an older one stands.

    With no `mode`, it has the older file's permissions, or else the usual ones.
    """
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must never be replaced
            with path.open("wb") as file:
                yield file
        else:
            with _draft_of(path.resolve(), mode) as draft:
                yield draft
    except OSError as error:
        error.filename = str(path)
        raise


@contextmanager
def _draft_of(path: Path, mode: int | None) -> Iterator[IO[bytes]]:
    draft = path.with_name(f"{path.name[:100]}.{secrets.token_hex(4)}.partial")
    draft.touch(mode or 0o666, exist_ok=False)
    try:
        with draft.open("wb") as file:
            if mode is None and path.exists():
                with suppress(OSError):  # not every file system has permissions
                    shutil.copymode(path, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
