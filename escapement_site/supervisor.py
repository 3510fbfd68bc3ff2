"""Keep a child worker alive beside the web server, and sweep the job tables."""

import logging
import subprocess
import sys
import threading

from django.db import DatabaseError, close_old_connections

from surveys import jobs

logger = logging.getLogger(__name__)

_SWEEP_SECONDS = 2


class ChildWorker:
    """The child reads its standard input, and so ends when we do, however we end."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def keep_alive(self) -> None:
        if self._process is None or self._process.poll() is not None:
            if self._process is not None:
                logger.warning("The worker stopped. Starting another.")
            # -P keeps the working folder, which could hold anything, off the import path.
            command = [sys.executable, "-P", "-m", "escapement_site", "worker", "--child"]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()  # a job cut short is requeued by the next sweep
            self._process.wait()


def supervise(worker: ChildWorker | None, stopping: threading.Event) -> None:
    try:
        while not stopping.is_set():
            if worker:
                worker.keep_alive()
            try:
                jobs.sweep()
            except DatabaseError as error:
                logger.warning("The sweep could not reach the database: %s", error)
            close_old_connections()
            stopping.wait(_SWEEP_SECONDS)
    finally:
        if worker:
            worker.stop()
