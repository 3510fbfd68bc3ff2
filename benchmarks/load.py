"""Twenty people on a PostgreSQL that holds 25 years of 20 streams, and two workers."""

import random
import shutil
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import psycopg

from benchmarks.archive import LAST_YEAR, PASSWORD, STREAMS, USERS, YEARS
from benchmarks.pages import ROOT, Unavailable, table
from tests.processes.installation import Installation, sign_in, web_session
from tests.processes.services import Postgres, Redis, wait_for

SECONDS = 60
PAUSES = (2.0, 0.0)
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


def measure() -> str:
    if not (shutil.which("redis-server") and shutil.which("psql")):
        raise Unavailable("PostgreSQL and Redis are not both installed")
    with tempfile.TemporaryDirectory() as home, Postgres() as postgres, Redis() as redis:
        url = postgres.create("archive")
        site = Installation(Path(home), DATABASE_URL=url, REDIS_URL=redis.url, PYTHONPATH=str(ROOT))
        with site, psycopg.connect(url, autocommit=True) as database:
            filling = site.start("-m", "benchmarks.archive", program="python")
            wait_for(lambda: not filling.is_running, "the archive", 1800)
            assert filling.wait() == 0, filling.output
            encounters = _count(database, "surveys_encounter")
            site.serve("--no-worker")
            people = [web_session() for _ in range(USERS)]
            for number, person in enumerate(people):
                sign_in(person, site.url, f"biologist-{number}", PASSWORD)
            alone = _browse(site.url, people[:1], 0, 10)
            timings = [alone, *(_browse(site.url, people, pause, SECONDS) for pause in PAUSES)]
            workers = [_recompute(site, database, count) for count in (1, 2)]
    rows = [
        [name, *(f"{np.percentile(times[name], 95) * 1000:,.0f}" for times in timings)]
        for name in (*PAGES, "All")
    ]
    rates = [
        f"{len(t['All']) / s:.0f}" for t, s in zip(timings, (10, SECONDS, SECONDS), strict=True)
    ]
    header = ["95th percentile, ms", "One user", f"{USERS} users", f"{USERS} with no pause"]
    return f"""
# Load

PostgreSQL holds {STREAMS} streams for {YEARS} years: {encounters:,} encounters with their history, copied from one
simulated season that was imported, estimated and approved. For {SECONDS} s, {USERS} signed-in biologists ask one
`escapement serve` for these pages, each of a season drawn at random. Each pauses for {PAUSES[0]:g} s on average between
pages. Charts are images that load afterwards, and are not counted. The clients and the database share the machine.

{table(header, [*rows, ["Requests a second", *rates]])}

The target is about 300 ms with {USERS} users. The last column saturates the server, so its times are mostly queueing.
Overview asks for its curve after the figure is shown.
The first request for a stream after a start reads all its earlier years.

## A year's seasons

`escapement recompute --year {LAST_YEAR}` queues {STREAMS} estimates through Redis. Each selects a model, draws
1,000 replicates and compares the other methods. The time runs from the first being queued to the last being done.

{table(["Workers", "Seconds"], workers)}
"""


def _count(database: Any, rows: str) -> int:
    return int(database.execute(f"SELECT count(*) FROM {rows}").fetchone()[0])


def _browse(url: str, people: list[Any], pause: float, seconds: float) -> dict[str, list[float]]:
    times: dict[str, list[float]] = defaultdict(list)
    end = time.monotonic() + seconds

    def browse(number: int) -> None:
        rng = random.Random(f"{number} {pause}")
        while True:
            time.sleep(rng.uniform(0, 2 * pause))
            if time.monotonic() > end:
                return
            name, stream = rng.choice(list(PAGES)), rng.randrange(STREAMS)
            season = f"creek-{stream}-fall-{LAST_YEAR - rng.randrange(YEARS)}"
            path = PAGES[name].format(stream=stream, season=season, page=rng.randint(1, 40))
            start = time.perf_counter()
            reply = people[number].get(url + path, allow_redirects=False, timeout=60)
            assert reply.status_code == 200, (path, reply.status_code)
            for key in (name, "All"):
                times[key].append(time.perf_counter() - start)

    with ThreadPoolExecutor(len(people)) as pool:
        list(pool.map(browse, range(len(people))))
    return times


def _recompute(site: Any, database: Any, workers: int) -> list[object]:
    site.start("worker")  # one more than before
    for _ in range(2):  # the first round waits for the worker to start
        (last,) = database.execute("SELECT max(id) FROM estimates_estimaterun").fetchone()
        site.run("recompute", "--year", LAST_YEAR)
        new = f"estimates_estimaterun WHERE id > {last} AND status = 'done'"
        wait_for(lambda new=new: _count(database, new) == STREAMS, "the runs", 900)
    (taken,) = database.execute(f"SELECT max(finished_at) - min(created_at) FROM {new}").fetchone()
    return [workers, f"{taken.total_seconds():.1f}"]
