"""A PostgreSQL and a Redis of the tests' own, on free loopback ports.

`python -m tests.processes.services COMMAND` runs a command with TEST_DATABASE_URL set.
"""

import glob
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psycopg
import pytest
import redis

PATIENCE = 120  # seconds; only a failing test waits this long


def wait_for(condition, what, patience=PATIENCE):
    """The condition's first true value."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.05)
    return value


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def find_program(name, *folders):
    path = os.pathsep.join([os.environ["PATH"], *folders])
    return shutil.which(name, path=path) or pytest.skip(f"{name} is not installed")


class Service:
    """A server that keeps its port and its folder across restarts. A given folder outlives it."""

    def __init__(self, folder=None):
        self.port = free_port()
        self._is_kept = folder is not None
        self.folder = folder or Path(tempfile.mkdtemp(prefix="escapement-service-"))
        self.log = self.folder / "log"
        self.process = None

    def launch(self, command, **options):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                command, stdout=log, stderr=log, cwd=self.folder, **options
            )
        wait_for(self._is_up, command[0])

    def _is_up(self):
        assert self.process.poll() is None, self.log.read_text()
        return self.answers()

    def stop(self, number=signal.SIGTERM):
        if self.process and self.process.poll() is None:
            self.process.send_signal(number)
            self.process.wait(PATIENCE)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.stop()
        if not self._is_kept:
            shutil.rmtree(self.folder)


class Postgres(Service):
    def __init__(self, folder=None):
        initdb = find_program("initdb", *sorted(glob.glob("/usr/lib/postgresql/*/bin"))[::-1])
        super().__init__(folder)
        self._programs = Path(initdb).resolve().parent
        self._as = {}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(self.folder, "nobody")
            self._as = {"user": "nobody", "extra_groups": []}
        if (self.folder / "data").exists():
            return
        flags = "-D data -U postgres -A trust -E UTF8 --locale C.UTF-8 --no-sync"
        subprocess.run(
            [initdb, *flags.split()], check=True, capture_output=True, cwd=self.folder, **self._as
        )

    def url(self, database="postgres"):
        return f"postgres://postgres@127.0.0.1:{self.port}/{database}"

    def start(self):
        flags = f"-D data -h 127.0.0.1 -p {self.port} -F -c unix_socket_directories="
        self.launch([self._programs / "postgres", *flags.split()], **self._as)

    def stop(self, number=signal.SIGQUIT):
        """With no checkpoint, so that the next start has to recover as from a crash."""
        super().stop(number)

    def answers(self):
        try:
            psycopg.connect(self.url()).close()
        except psycopg.OperationalError:
            return False
        return True

    def create(self, database, template="template1"):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {database} TEMPLATE {template}")
            connection.execute("CHECKPOINT")  # or a crash would wind the copy's sequences back
        return self.url(database)


class Redis(Service):
    def __init__(self):
        self._program = find_program("redis-server")
        super().__init__()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        self.launch([self._program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""])

    def answers(self):
        try:
            with redis.Redis.from_url(self.url, retry=None) as client:
                return client.ping()
        except redis.RedisError:
            return False


if __name__ == "__main__":
    with Postgres() as server:
        status = subprocess.call(sys.argv[1:], env=os.environ | {"TEST_DATABASE_URL": server.url()})
    sys.exit(status)
