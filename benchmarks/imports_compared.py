"""Import the same files with this version and with release 0.1.0, turn by turn."""

import csv
import json
import random
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import chdir
from datetime import date, timedelta
from pathlib import Path
from shutil import copytree
from typing import NamedTuple

from benchmarks.commands import Timing, python
from benchmarks.imports import HEADER, simulated_rows
from benchmarks.pages import ROOT, table
from benchmarks.release import unpack_release

Rows = list[list[object]]


class Case(NamedTuple):
    name: str
    kind: str
    header: str
    rows: Rows


def _counter_rows(size: int) -> Rows:
    """One row a fish, with no time, over two months."""
    rng = random.Random(size)
    return [
        [
            date(2025, 9, 15) + timedelta(days=60 * fish // size),
            rng.choices(["up", "down"], [9, 1])[0],
            rng.choices(["chinook", "coho", "steelhead"], [8, 1, 1])[0],
            rng.choice(["yes", "no"]),
        ]
        for fish in range(size)
    ]


def _cases() -> Iterable[Case]:
    for size in (16, 20_000, 200_000):
        yield Case("Carcasses", "carcasses", HEADER, simulated_rows(size))
    for size in (6_000, 60_000):
        yield Case("A counter", "passage", "date,direction,species,ad_clip", _counter_rows(size))


def _write(path: Path, header: str, rows: Rows) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header.split(","), *rows])
    return path


def _run(code: Path, home: Path, *arguments: object) -> Timing:
    with chdir(code):  # Celery puts the current folder first on Python's path
        return python(home, "manage.py", *arguments)


def _import_twice(code: Path, blank: Path, case: Case) -> Sequence[Timing]:
    """The second time, the rows are sorted another way, so that the file is not the same."""
    with tempfile.TemporaryDirectory() as folder:
        home, timings = copytree(blank, Path(folder, "home")), []
        resorted = sorted(case.rows, key=lambda row: str(row[::-1]))
        for rows, fate in ((case.rows, "added"), (resorted, "unchanged")):
            sheet = _write(Path(folder, "sheet.csv"), case.header, rows)
            flags = ("--season", "simulated-fall-2025", "--kind", case.kind, "--create", "--json")
            timings.append(_run(code, home, "import", sheet, *flags))
            report = json.loads(timings[-1].output)
            assert report[fate] == len(rows)
            assert ("account" in report) == (code == ROOT), "The wrong version ran."
        return timings


def measure() -> str:
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        versions = {unpack_release(Path(folder)): Path(folder, "old"), ROOT: Path(folder, "new")}
        for code, blank in versions.items():
            blank.mkdir()
            python(blank, "-m", "compileall", "-q", *code.glob("[esr]*/"))
            _run(code, blank, "migrate")
        for case in _cases():
            old, new = (_import_twice(code, blank, case) for code, blank in versions.items())
            for step, before, now in zip(("First", "Again"), old, new, strict=True):
                seconds = (f"{timing.cpu_seconds:.1f}" for timing in (before, now))
                memory = (f"{timing.peak_mb:,.0f}" for timing in (before, now))
                lines.append([case.name, f"{len(case.rows):,}", step, *seconds, *memory])
    header = ["File", "Rows", "Upload", "0.1.0 (s)", "Now (s)", "0.1.0 (MB)", "Now (MB)"]
    return f"""
# Imports beside 0.1.0

Each simulated file is imported with `escapement import`, on SQLite, and then again with its rows in another order.
Both versions run on the same libraries, turn by turn. Times are the whole process's CPU seconds, so the smallest file
shows the cost of starting. The counter's file has one row a fish. Memory is the process's peak.

{table(header, lines)}

The targets are to be no slower than 0.1.0, to stay under 1 GB, and to take a counter's file again in time that grows
with its size.
"""
