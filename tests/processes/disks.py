"""A small file system of a test's own, which it can really fill."""

import errno
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest


class SmallDisk:
    def __init__(self, megabytes=80):
        self.megabytes = megabytes

    def __enter__(self):
        self.path = Path(tempfile.mkdtemp(prefix="escapement-disk-"))
        self._filler = self.path / "filler"
        mount = ["mount", "-t", "tmpfs", "-o", f"size={self.megabytes}m", "tmpfs", self.path]
        if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
            self.path.rmdir()
            pytest.skip("Mounting a small file system needs root on Linux")
        return self

    def __exit__(self, *exception):
        subprocess.run(["umount", "--lazy", self.path], check=True)
        self.path.rmdir()

    def fill(self, leave=0):
        """Take all the room, but for `leave` bytes."""
        with self._filler.open("ab", buffering=0) as filler:
            try:
                while True:
                    filler.write(bytes(2**20))
            except OSError as error:
                if error.errno != errno.ENOSPC:
                    raise
        os.truncate(self._filler, self._filler.stat().st_size - leave)

    def make_room(self):
        self._filler.unlink()

    def files(self):
        """Their names, but for those that SQLite keeps while a database is open."""
        found = (path for path in self.path.rglob("*") if path.is_file() and path != self._filler)
        return {path.name for path in found if not path.name.endswith(("-wal", "-shm"))}
