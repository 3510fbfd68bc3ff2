"""What any command says when a disk is full."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management import CommandError
from django.db import connection

from surveys import disk


class DiskFullError(CommandError):
    pass


@contextmanager
def naming_full_disk() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        cause = disk.cause_of_full(error)
        if cause is None or isinstance(error, DiskFullError):
            raise
        raise DiskFullError(
            f"The disk is full: there is no space left for {_place(cause)}. What was saved before "
            "is safe. Make some room, and try again."
        ) from None


def _place(cause: BaseException) -> str:
    if not isinstance(cause, OSError):
        return f"the database {connection.settings_dict['NAME']}"
    return str(cause.filename or f"the output, a temporary file or the data folder {settings.HOME}")
