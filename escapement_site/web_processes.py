"""Run the web server in this process, or in several that share its sockets.

One Python process can use only one core. Each process runs a whole waitress, so slow clients,
limits on bodies and full disks are handled in the same way however many there are.
"""

import gc
import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess

from django.db import connection, connections

from escapement_site.supervisor import Supervised, start_sweeping
from escapement_site.web_server import Server

logger = logging.getLogger(__name__)

_MOST_BY_DEFAULT = 4  # each takes memory, and up to eight of PostgreSQL's 100 connections
_LAST_REQUESTS_SECONDS = 3
_PAGE_CACHE_KB = 4000
_STOPS = {signal.SIGINT, signal.SIGTERM}


def can_fork() -> bool:
    return "fork" in multiprocessing.get_all_start_methods()


def default_count() -> int:
    """Only Linux forks unasked. Windows cannot, and some of macOS's libraries crash after a fork."""
    if sys.platform != "linux":
        return 1
    return min(len(os.sched_getaffinity(0)), _MOST_BY_DEFAULT)


def web_of(make_server: Callable[[], Server], count: int) -> Supervised:
    """Nothing is served until the first `keep_alive`."""
    return InThisProcess(make_server) if count == 1 else Forked(make_server, count)


class InThisProcess:
    def __init__(self, make_server: Callable[[], Server], sweeps: bool = True) -> None:
        self._server, self._sweeps = make_server(), sweeps
        self._thread = threading.Thread(target=self._server.run, daemon=True)

    def keep_alive(self) -> None:
        if self._thread.ident is None:
            self._thread.start()
            if self._sweeps:
                start_sweeping()

    def stop(self) -> None:
        self._server.task_dispatcher.shutdown(timeout=_LAST_REQUESTS_SECONDS)


class Forked:
    """A fork copies the locks that threads hold, and open databases.

    So this process must start no thread and leave the database alone. The first child sweeps.
    """

    def __init__(self, make_server: Callable[[], Server], count: int) -> None:
        self._make_server, self._count = make_server, count
        self._children: dict[int, BaseProcess] = {}
        # Nothing is written to this pipe. It closes when we end, however we end.
        self._lifeline, self._our_end = os.pipe()
        connections.close_all()
        gc.collect()
        gc.freeze()  # a child's collector would otherwise touch, and so copy, all that we share

    def keep_alive(self) -> None:
        for number in range(self._count):
            if child := self._children.get(number):
                if child.is_alive():
                    continue
                logger.warning("A web process stopped. Starting another.")
                del self._children[number]
            try:
                self._start(number)
            except OSError as error:
                logger.error("Cannot start a web process: %s", error)

    def stop(self) -> None:
        for child in self._children.values():
            child.terminate()
        deadline = time.monotonic() + _LAST_REQUESTS_SECONDS + 2
        for child in self._children.values():
            child.join(max(deadline - time.monotonic(), 0))
            child.kill()

    def _start(self, number: int) -> None:
        child = multiprocessing.get_context("fork").Process(target=self._serve, args=[number])
        # A signal waits until we have noted the child, and until the child is ready for it.
        signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS)
        try:
            child.start()
            self._children[number] = child
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)

    def _serve(self, number: int) -> None:
        os.close(self._our_end)
        told_to_stop: list[int] = []
        for stop in _STOPS:
            signal.signal(stop, lambda received, _: told_to_stop.append(received))
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)
        threading.Thread(target=self._end_with_parent, daemon=True).start()
        _shrink_page_cache()
        web = InThisProcess(self._make_server, sweeps=number == 0)
        web.keep_alive()
        while not told_to_stop:
            time.sleep(0.2)
        web.stop()

    def _end_with_parent(self) -> None:
        os.read(self._lifeline, 1)
        os._exit(1)


def _shrink_page_cache() -> None:
    """SQLite keeps pages for each thread of each process, and the system has them anyway."""
    if connection.vendor == "sqlite":
        options = connection.settings_dict["OPTIONS"]
        options["init_command"] += f"; PRAGMA cache_size=-{_PAGE_CACHE_KB}"
