"""The same archive four times: in 0.1.0's schema and in today's, on PostgreSQL and on SQLite."""

import shutil
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import psycopg

from benchmarks.pages import ROOT
from benchmarks.release import unpack_release
from escapement_site import __version__
from tests.processes.installation import Installation, Process
from tests.processes.services import Postgres, Redis, wait_for

ENGINES = ("PostgreSQL", "SQLite")
_VERSIONS = {"released": "0.1.0", "current": __version__}
_FILL = f"import runpy; runpy.run_path({str(ROOT / 'benchmarks' / 'archive.py')!r})['main']()"
_COUNT = "from surveys.models import Encounter; print(Encounter.objects.count())"


class Archive(NamedTuple):
    engine: str
    version: str
    code: Path
    site: Installation

    @property
    def is_current(self) -> bool:
        return self.code == ROOT

    def start(self, *arguments: object) -> Process:
        """By its own manage.py, which puts its own code before any that is installed."""
        program = Path(sys.executable).name
        process: Process = self.site.start(self.code / "manage.py", *arguments, program=program)
        return process

    def run(self, *arguments: object) -> str:
        process = self.start(*arguments)
        wait_for(lambda: not process.is_running, arguments, 3600)
        assert process.wait() == 0, process.output
        self.site.processes.remove(process)
        return str(process.output.strip())

    def encounters(self) -> int:
        return int(self.run("shell", "-v0", "-c", _COUNT))


@contextmanager
def archives_in(folder: Path) -> Iterator[list[Archive]]:
    """Those that the folder already holds are migrated and used again."""
    (folder / "postgres").mkdir(parents=True, exist_ok=True)
    codes = {"released": unpack_release(folder), "current": ROOT}
    with Postgres(folder / "postgres") as postgres, Redis() as redis, ExitStack() as stack:
        archives = []
        for engine in ENGINES:
            for name, version in _VERSIONS.items():
                home, services = folder / f"{engine.lower()}-{name}", {}
                if not (home / "whole").exists():
                    shutil.rmtree(home, ignore_errors=True)
                if engine == "PostgreSQL":
                    url = _database(postgres, f"archive_{name}", is_kept=home.exists())
                    services = {"DATABASE_URL": url, "REDIS_URL": redis.url}
                site = stack.enter_context(Installation(home, **services))
                archives.append(Archive(engine, version, codes[name], site))
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(_make_ready, archives))
        _checkpoint(postgres)
        yield archives
        _checkpoint(postgres)


def _database(postgres: Postgres, name: str, is_kept: bool) -> str:
    if not is_kept:
        with psycopg.connect(postgres.url(), autocommit=True) as server:
            server.execute(f"DROP DATABASE IF EXISTS {name}")
        postgres.create(name)
    return str(postgres.url(name))


def _checkpoint(postgres: Postgres) -> None:
    """So that it writes nothing while pages are timed, and has nothing to recover next time."""
    with psycopg.connect(postgres.url(), autocommit=True) as server:
        server.execute("CHECKPOINT")


def _make_ready(archive: Archive) -> None:
    assert archive.run("--version") == archive.version, f"{archive.code} runs other code"
    if (whole := archive.site.home / "whole").exists():
        archive.run("migrate")
    else:
        archive.run("shell", "-c", _FILL)
        whole.touch()
