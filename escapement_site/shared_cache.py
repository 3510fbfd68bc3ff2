"""The cache that a server's processes share: files in the data folder, for as long as it runs.

Keys hold ids and revisions, which mean something else after a restore, and values are pickles of
this version's classes. So each start of the server has a new, empty folder.
"""

import os
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import IO

from django.conf import settings
from django.core.cache import DEFAULT_CACHE_ALIAS, caches
from django.core.cache.backends.base import DEFAULT_TIMEOUT
from django.core.cache.backends.filebased import FileBasedCache

MOST_BYTES = 200 * 2**20
SPARE_BYTES = 100 * 2**20  # the last of a disk is left for records
_BLOCK_BYTES = 4096  # the least that a file takes


class SharedCache(FileBasedCache):
    """Django's file cache, bounded by size, and never the reason that a page fails."""

    _dir: str
    _unchecked_bytes = 0  # written by this process since it last measured the folder

    def get(self, key: str, default: object = None, version: int | None = None) -> object:
        try:
            return super().get(key, default, version)
        except OSError:
            return default

    def has_key(self, key: str, version: int | None = None) -> bool:
        try:
            return super().has_key(key, version)
        except OSError:
            return False

    def set(
        self,
        key: str,
        value: object,
        timeout: float | None = DEFAULT_TIMEOUT,
        version: int | None = None,
    ) -> None:
        with suppress(OSError):
            if shutil.disk_usage(settings.HOME).free > SPARE_BYTES:
                super().set(key, value, timeout, version)

    def _createdir(self) -> None:
        with suppress(OSError):
            super()._createdir()  # type: ignore[misc]

    def _write_content(self, file: IO[bytes], timeout: float | None, value: object) -> None:
        super()._write_content(file, timeout, value)  # type: ignore[misc]
        SharedCache._unchecked_bytes += max(file.tell(), _BLOCK_BYTES)

    def _cull(self) -> None:
        """Delete the oldest files. Django would list the folder before every write."""
        if SharedCache._unchecked_bytes < MOST_BYTES / 50:
            return
        SharedCache._unchecked_bytes = 0
        room = MOST_BYTES * 0.9
        for _, size, path in sorted(self._files(), reverse=True):
            room -= max(size, _BLOCK_BYTES)
            if room < 0:
                with suppress(OSError):
                    os.remove(path)

    def _files(self) -> Iterator[tuple[int, int, str]]:
        with os.scandir(self._dir) as entries:
            for entry in entries:
                with suppress(OSError):  # another process has deleted it
                    about = entry.stat()
                    yield about.st_mtime_ns, about.st_size, entry.path


@contextmanager
def in_use() -> Iterator[None]:
    """Make it the default cache of this process, and of those that it forks."""
    discard()
    folder = settings.HOME / "cache" / secrets.token_hex(8)
    own = settings.CACHES[DEFAULT_CACHE_ALIAS]
    _use({"BACKEND": f"{__name__}.{SharedCache.__name__}", "LOCATION": str(folder)})
    try:
        yield
    finally:
        _use(own)
        shutil.rmtree(folder, ignore_errors=True)


def discard() -> None:
    """Safe while a server runs: it works out again whatever it cannot find."""
    shutil.rmtree(settings.HOME / "cache", ignore_errors=True)


def _use(configuration: Mapping[str, object]) -> None:
    caches.settings[DEFAULT_CACHE_ALIAS] = dict(configuration)
    with suppress(AttributeError):  # this thread has not used the cache yet
        del caches[DEFAULT_CACHE_ALIAS]
