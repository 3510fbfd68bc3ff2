"""Preview and import large carcass sheets through a real server and its worker, on SQLite."""

import csv
import io
import random
import sys
import zipfile
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import xlsxwriter

from benchmarks.pages import Unavailable, table
from benchmarks.upload_server import serving, timed

SIZES = [(20_000, "csv"), (20_000, "xlsx"), (200_000, "csv")]
HEADER = "date,period,reach,tag,action,count,sex,fork_length_mm,condition,ad_clip,spawn_status,river_mile"


def simulated_rows(size: int) -> list[list[Any]]:
    """Sixteen weeks on four reaches: half taggings, a third recaptures, and untagged chops."""
    rng = random.Random(size)
    rows: list[list[Any]] = []
    loose: list[int] = []
    for week in range(16):
        earlier, loose = loose, []
        for _ in range(size // 16):
            reach, draw = rng.randrange(4), rng.random()
            day = date(2025, 9, 29) + timedelta(days=7 * week + reach)
            fish = [
                rng.choice("FM"),
                round(rng.gauss(800, 90)),
                rng.choice(["fresh", "decayed"]),
                "no",
                "",
            ]
            if draw < 0.33 and earlier:
                what = [earlier.pop(), rng.choice(["recaptured", "chopped"]), *[""] * 6]
            elif draw < 0.83:
                loose.append(len(rows) + 1)
                what = [loose[-1], "tagged", "", *fish]
            elif draw < 0.95:
                what = ["", "chopped", "", *fish]
            else:
                what = ["", "chopped", rng.randint(1, 40), *[""] * 5]
            mile = round(300 - 5 * reach - 5 * rng.random(), 1)
            rows.append([day.isoformat(), week + 1, f"R{reach + 1}", *what, mile])
    return rows


def _as_file(rows: list[list[Any]], kind: str) -> bytes:
    lines = [HEADER.split(","), *rows]
    if kind == "csv":
        csv.writer(text := io.StringIO()).writerows(lines)
        return text.getvalue().encode()
    with xlsxwriter.Workbook(output := io.BytesIO()) as book:
        page = book.add_worksheet()
        for number, line in enumerate(lines):
            page.write_row(number, 0, line)
    return output.getvalue()


def _import(size: int, kind: str) -> list[object]:
    rows = simulated_rows(size)
    content, reordered = _as_file(rows, kind), _as_file(rows[::-1], kind)
    with serving() as server:
        upload, previewed = timed(server.preview, content)
        upload, imported = timed(server.confirm, upload)
        steps = len(server.progress)
        assert (upload["state"], upload["report"]["added"]) == ("imported", size), upload["error"]
        server.settle()
        again, compared = timed(server.preview, reordered)
        assert (again["report"]["added"], again["report"]["unchanged"]) == (0, size)
        return [f"{size:,}", kind, previewed, imported, steps, compared, f"{server.peak_mb()} MB"]


def _refusals() -> Iterator[list[object]]:
    with xlsxwriter.Workbook(far := io.BytesIO()) as book:
        page = book.add_worksheet()
        page.write("A1", "week")
        page.write("XFD1048576", "x")
    with (
        zipfile.ZipFile(bomb := io.BytesIO(far.getvalue()), "a", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/worksheets/sheet2.xml", "w") as part,
    ):
        for _ in range(1024):
            part.write(bytes(2**20))
    files = {
        "250,001 rows": b"week,tag\n" + b"3,1\n" * 250_001,
        "51 MB": b"3,1\n" * (51 * 2**18),
        "A workbook with a cell at XFD1048576": far.getvalue(),
        "A workbook that unpacks to 1 GB": bomb.getvalue(),
    }
    with serving() as server:
        for name, content in files.items():
            reply, seconds = timed(server.preview, content)
            assert reply.get("report", reply)["errors"][0]["code"] == "too-large"
            yield [name, seconds, f"{server.peak_mb()} MB"]


def measure() -> str:
    if sys.platform != "linux":
        raise Unavailable("peak memory is read from Linux's /proc")
    header = [
        "Rows",
        "File",
        "Preview",
        "Import",
        "Progress steps seen",
        "Preview again, re-ordered",
        "Peak memory",
    ]
    return f"""
# Import speed

Simulated sheets go to the API of a fresh `escapement serve` on SQLite, and its Celery worker does the job.
Each time runs from the request until polling shows the job done. An import reads and checks the file again,
and saves it with its edit history. The last preview compares every row with the stored season.
Memory is the server's peak plus the worker's, over all three jobs and the estimate that the import queues.
It leaves out the capped process that unpacks a workbook.

{table(header, (_import(size, kind) for size, kind in SIZES))}

The targets are about 3 s to preview 20,000 rows and 10 s to import them, and ten times that, under 1 GB, for 200,000.

## Refusals

One server is sent each of these in turn.

{table(["File", "Refused in", "Peak memory"], _refusals())}
"""
