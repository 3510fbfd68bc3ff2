"""An import's progress while it holds SQLite's one write lock, when its row cannot be updated."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.db import connection

from surveys.jobs import Progress
from surveys.models import Status, Upload


@contextmanager
def noting(upload: Upload, progress: Progress) -> Iterator[Progress]:
    """Report progress to a file in the data folder as well."""

    def note(share: float, stage: str) -> None:
        progress(share, stage)
        with suppress(OSError):
            _path(upload).write_text(f"{share:.3f} {stage}", encoding="utf-8")

    try:
        yield note if connection.vendor == "sqlite" else progress
    finally:
        with suppress(OSError):
            _path(upload).unlink()


def catch_up(upload: Upload) -> Upload:
    """The upload, with the latest progress that its job has noted."""
    if upload.status == Status.RUNNING:
        with suppress(OSError, ValueError):  # there is none, or it is being written
            share, stage = _path(upload).read_text(encoding="utf-8").split(" ", 1)
            upload.progress, upload.stage = float(share), stage
    return upload


def _path(upload: Upload) -> Path:
    return Path(settings.HOME, f"upload-{upload.pk}.progress")
