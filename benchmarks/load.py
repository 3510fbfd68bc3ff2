"""Twenty people on 25 years of 20 streams, served by 0.1.0 and by today's code. Then two workers.

LOAD_ARCHIVES names a folder in which to keep the archives, which take minutes to make.
For a trial, LOAD_SIZE=2x2 gives fewer streams and years, and LOAD_SECONDS shortens each part.
"""

import os
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import psycopg
from psycopg.rows import TupleRow

from benchmarks.archive import LAST_YEAR, STREAMS, USERS, YEARS
from benchmarks.archives import Archive, archives_in
from benchmarks.browsing import ALL, Visit, browse, cpu_seconds, memory_mb, sign_everyone_in
from benchmarks.pages import Unavailable, table
from tests.processes.services import wait_for

SECONDS = float(os.environ.get("LOAD_SECONDS", "30"))
PAUSE = 2.0
PAGES = {
    "Home": "/",
    "This year's rivers": "/rivers/",
    "Annual summary": f"/summary/{LAST_YEAR}/",
    "A stream's trend": "/history/river-office/creek-{stream}/chinook/fall/",
    "Overview": "/seasons/{season}/",
    "Overview's curve": "/seasons/{season}/?curve=1",
    "Data": "/seasons/{season}/data/",
    "Records": "/seasons/{season}/records/?page={page}",
    "Surveys grid": "/seasons/{season}/surveys/",
    "Review": "/seasons/{season}/review/",
    "Estimate": "/seasons/{season}/runs/",
    "Approved report": "/seasons/{season}/report/",
    "API: seasons": "/api/v1/seasons/",
    "API: records": "/api/v1/seasons/{season}/records/?page={page}",
    "API: surveys": "/api/v1/seasons/{season}/surveys/",
    "API: estimates": "/api/v1/seasons/{season}/runs/",
}
_NEW = ("Overview's curve", "Data")
RELEASED_PAGES = {name: path for name, path in PAGES.items() if name not in _NEW}


class Saturated(NamedTuple):
    visit: Visit
    cpu_ms: float  # the server's, for each request
    memory_mb: float


class Measured(NamedTuple):
    archive: Archive
    saturated: Saturated
    ordinary: list[Visit]  # of one person and then of all; none for 0.1.0


def measure() -> str:
    if sys.platform != "linux" or not (shutil.which("redis-server") and shutil.which("psql")):
        raise Unavailable("it needs Linux, PostgreSQL and Redis")
    with _folder() as folder, archives_in(folder) as archives:
        (encounters,) = {archive.encounters() for archive in archives}
        measured = [_measure(archive) for archive in archives]
        workers = _workers(next(archive for archive in archives if archive.is_current))
    return f"""
# Load

The archive has {STREAMS} streams for {YEARS} years: {encounters:,} encounters with their history, copied from one
simulated season that was imported, estimated and approved. Signed-in biologists ask one `escapement serve`, with its
default settings, for each page in turn, of a season drawn at random. Charts are images that load afterwards, and are
not counted. The clients and the database share the machine.

## Pages

Each column is a newly started server, with nothing cached. One user does not pause.
Each of {USERS} pauses for {PAUSE:g} s on average between pages, for {SECONDS * 1.5:g} s.
The target is about 300 ms with {USERS} users. Overview asks for its curve after the figure is shown.

{_pages_table([each for each in measured if each.ordinary])}

## Throughput

{USERS} users ask with no pause for {SECONDS:g} s, after {SECONDS / 6:g} s to warm up. The times are mostly queueing.
Release 0.1.0 made the same archive in its own schema, and ran in the same run.
Both get the {len(RELEASED_PAGES)} addresses that both have, which leaves out {" and ".join(_NEW)}.
The target is twice 0.1.0's rate. CPU and memory are the web server's, without PostgreSQL's or a worker's.

{_throughput_table(measured)}

## A year's seasons

`escapement recompute --year {LAST_YEAR}` queues {STREAMS} estimates through Redis. Each selects a model, draws
1,000 replicates and compares the other methods. The time runs from the first being queued to the last being done.

{table(["Workers", "Seconds"], workers)}
"""


@contextmanager
def _folder() -> Iterator[Path]:
    if kept := os.environ.get("LOAD_ARCHIVES"):
        yield Path(kept).resolve()
        return
    with tempfile.TemporaryDirectory() as temporary:
        os.chmod(temporary, 0o711)  # under root, PostgreSQL runs as another user
        yield Path(temporary)


@contextmanager
def _serving(archive: Archive) -> Iterator[tuple[str, int]]:
    """The server's address and its process's id."""
    server = archive.start("serve", "--port", 0, "--no-worker")
    url = server.printed(r"(?s)running at (\S+)/\n.*Ctrl-C")[1]
    yield url, server.pid
    server.stop(signal.SIGTERM)
    assert "Traceback" not in server.output, server.output
    archive.site.processes.remove(server)


def _measure(archive: Archive) -> Measured:
    with _serving(archive) as (url, pid):
        people = sign_everyone_in(url)
        browse(url, people, RELEASED_PAGES, SECONDS / 6)
        before = cpu_seconds(pid)
        visit = browse(url, people, RELEASED_PAGES, SECONDS)
        cpu_ms = (cpu_seconds(pid) - before) / visit.requests * 1000
        saturated = Saturated(visit, cpu_ms, memory_mb(pid))
    ordinary = []
    if archive.is_current:
        for asking, seconds, pause in (
            (people[:1], SECONDS / 3, 0),
            (people, SECONDS * 1.5, PAUSE),
        ):
            with _serving(archive) as (url, _):
                ordinary.append(browse(url, asking, PAGES, seconds, pause))
    return Measured(archive, saturated, ordinary)


def _pages_table(measured: list[Measured]) -> str:
    whose = ("one user", f"{USERS} users")
    columns = [f"{each.archive.engine}, {who}" for each in measured for who in whose]
    visits = [visit for each in measured for visit in each.ordinary]
    rows = [[page, *(visit.slow_ms(page) for visit in visits)] for page in (*PAGES, ALL)]
    return table(["95th percentile, ms", *columns], rows)


def _throughput_table(measured: list[Measured]) -> str:
    released = {m.archive.engine: m.saturated.visit for m in measured if not m.archive.is_current}
    rows = [
        [
            archive.engine,
            archive.version,
            f"{visit.rate:.1f}",
            f"{visit.rate / released[archive.engine].rate:.2f}",
            visit.slow_ms(),
            f"{cpu_ms:.1f}",
            f"{memory:.0f}",
        ]
        for archive, (visit, cpu_ms, memory), _ in measured
    ]
    rates = ["Requests a second", "Times 0.1.0's", "95th percentile, ms"]
    return table(["Database", "Version", *rates, "CPU for a request, ms", "Memory, MB"], rows)


def _workers(archive: Archive) -> list[list[object]]:
    """Its estimates are deleted afterwards, so that a kept archive stays as it was made."""
    with psycopg.connect(archive.site.env["DATABASE_URL"], autocommit=True) as database:
        last = _last_run(database)
        try:
            return [[workers, _recompute(archive, database)] for workers in (1, 2)]
        finally:
            while archive.site.processes:
                archive.site.processes.pop().stop()
            database.execute("DELETE FROM estimates_estimaterun WHERE id > %s", [last])


def _recompute(archive: Archive, database: psycopg.Connection[TupleRow]) -> str:
    archive.start("worker")  # one more than before
    for _ in range(2):  # the first round waits for the worker to start
        new = f"estimates_estimaterun WHERE id > {_last_run(database)} AND status = 'done'"
        archive.run("recompute", "--year", LAST_YEAR)
        count = f"SELECT count(*) FROM {new}"
        wait_for(lambda count=count: _number(database, count) == STREAMS, "the runs", 900)
    taken = f"SELECT extract(epoch FROM max(finished_at) - min(created_at)) FROM {new}"
    return f"{_number(database, taken):.1f}"


def _last_run(database: psycopg.Connection[TupleRow]) -> int:
    return int(_number(database, "SELECT max(id) FROM estimates_estimaterun"))


def _number(database: psycopg.Connection[TupleRow], query: str) -> float:
    return float(database.execute(query).fetchall()[0][0])
