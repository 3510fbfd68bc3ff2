"""The data folder."""

import os
import secrets
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path


@cache
def secret_key(home: Path) -> str:
    """Made once. A web server and a worker that start together get the same one."""
    path = home / "secret-key"
    if not path.exists():
        home.mkdir(parents=True, exist_ok=True, mode=0o700)
        handle, draft = tempfile.mkstemp(dir=home)
        try:
            with os.fdopen(handle, "w") as file:
                file.write(secrets.token_urlsafe(50))
                file.flush()
                os.fsync(file.fileno())
            _name_unless_taken(draft, path)
        finally:
            Path(draft).unlink(missing_ok=True)
    return path.read_text().strip()


def _name_unless_taken(draft: str, path: Path) -> None:
    try:
        with suppress(FileExistsError):
            os.link(draft, path)
    except OSError:  # this file system has no hard links
        os.replace(draft, path)
