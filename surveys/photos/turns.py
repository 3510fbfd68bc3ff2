"""One turn at a time, among all the threads and processes that use a data folder."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from django.conf import settings

_among_threads = threading.Lock()


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """The folder itself is locked. That needs no room on the disk, and ends with its holder."""
    with _among_threads, ExitStack() as stack:
        if sys.platform != "win32":  # which serves from one process
            import fcntl

            with suppress(OSError):  # not every file system has locks
                folder = os.open(settings.HOME, os.O_RDONLY)
                stack.callback(os.close, folder)
                fcntl.flock(folder, fcntl.LOCK_EX)
        yield
