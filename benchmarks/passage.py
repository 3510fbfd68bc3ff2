"""Ten years of a counter's half hours, from the file to the estimates."""

import csv
import datetime as dt
import json
import tempfile
from pathlib import Path

from benchmarks.commands import escapement
from benchmarks.pages import table
from estimates.methods.passage.simulate import half_hours

_RUN_JOBS = """
from estimates.models import EstimateRun
from surveys import jobs
for run in EstimateRun.objects.all():
    jobs.execute(run)
print(sum(run.estimate for run in EstimateRun.objects.all()))
"""


def measure() -> str:
    counts, truth = half_hours(dt.date(2014, 1, 1), 3652, 1)
    with tempfile.TemporaryDirectory() as folder:
        home, path = Path(folder), Path(folder, "half-hours.csv")
        with path.open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["date", "time", "minutes", "up", "down", "hours"])
            writer.writerows([c.date, c.time, c.minutes, c.up, c.down, c.hours] for c in counts)
        escapement(home, "migrate")
        flags = (
            "--season",
            "simulated-spring-2014",
            "--kind",
            "passage",
            "--every-year",
            "--create",
        )
        imported = escapement(home, "import", path, *flags)
        estimated = escapement(home, "shell", "-v0", "-c", _RUN_JOBS)
        direct = escapement(home, "estimate", "--passage", path, "--json")
    steps = [
        ("Import into ten seasons, with history", imported, ""),
        ("Their ten runs, one after another", estimated, f"{float(estimated.output):,.0f}"),
        (
            "`estimate --passage`, with no database",
            direct,
            f"{json.loads(direct.output)['estimate']:,.0f}",
        ),
    ]
    rows = [
        [name, f"{took.seconds:.1f}", f"{took.peak_mb:,.0f}", fish] for name, took, fish in steps
    ]
    return f"""
# Ten years of half-hour counts

One CSV file of {len(counts):,} simulated records, with outages, of a true {truth:,} fish. Each step is a process of its
own, on SQLite, and its time includes starting Python. Each estimate draws 1,000 replicates.

{table(["Step", "Seconds", "Peak memory (MB)", "Fish"], rows)}

The target is to import and estimate in about a minute, under 1 GB.
"""
