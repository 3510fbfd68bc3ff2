"""Keep the web server and a child worker alive, and sweep the job tables."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, suppress
from typing import Protocol

from django.conf import settings
from django.db import Error, close_old_connections

from surveys import jobs
from surveys.gauges import fetching

logger = logging.getLogger(__name__)

_CHECK_SECONDS = 0.5
_GAUGE_SECONDS = 10  # between looks for a gauge that is due


class Supervised(Protocol):
    def keep_alive(self) -> None:
        """Start whatever is not running."""

    def stop(self) -> None: ...


class ChildWorker:
    """The child reads its standard input, and so ends when we do, however we end."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def keep_alive(self) -> None:
        if self._process is not None:
            if self._process.poll() is None:
                return
            logger.warning("The worker stopped. Starting another.")
        # -P keeps the working folder, which could hold anything, off the import path.
        command = [sys.executable, "-P", "-m", "escapement_site", "worker", "--child"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)

    def stop(self) -> None:
        if self._process is not None and self._process.poll() is None:
            end_worker(self._process.pid)  # a job cut short is requeued by the next sweep
            self._process.wait()


def end_worker(pid: int) -> None:
    """End a child worker, with the workbook reader that it may have started."""
    with suppress(ProcessLookupError):
        if sys.platform == "win32":
            os.kill(pid, signal.SIGTERM)
        else:
            os.killpg(pid, signal.SIGKILL)


def supervise(worker: ChildWorker | None, web: Supervised | None = None) -> None:
    """Until KeyboardInterrupt. The web server sweeps, so with none this process does."""
    if web is None:
        start_sweeping()
    parts = [part for part in (web, worker) if part]
    with ExitStack() as stack:
        for part in parts:
            stack.callback(part.stop)
        while True:
            for part in parts:
                part.keep_alive()
            time.sleep(_CHECK_SECONDS)


def start_sweeping() -> None:
    """In a thread, since it can wait minutes for a lock or a dead broker, and Ctrl-C must not."""
    threading.Thread(target=_keep_sweeping, daemon=True).start()


def _keep_sweeping() -> None:
    gauges_at = 0.0
    while True:
        try:
            close_old_connections()
            jobs.sweep()
            if time.monotonic() >= gauges_at:
                gauges_at = time.monotonic() + _GAUGE_SECONDS
                fetching.queue_due()
        except Error as error:
            logger.warning("The sweep could not reach the database: %s", error)
        except Exception:
            logger.exception("The sweep failed")
        time.sleep(min(2, settings.JOB_SILENCE_LIMIT.total_seconds() / 4))
