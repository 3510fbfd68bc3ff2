"""Small helpers for tests that run in one process."""

from pathlib import Path

import numpy as np
from django.apps import apps

from estimates.methods.simulate import Scenario, simulate
from surveys import jobs
from surveys.imports import uploads
from surveys.models import Job, Status
from surveys.sheets.escapemr import File

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def run_jobs():
    """Do what a worker would. Tests with a real broker are in tests/processes."""
    for model in apps.get_models():
        if issubclass(model, Job):
            for job in model.objects.filter(status=Status.QUEUED).order_by("pk"):
                jobs.execute(job)


def upload(season, content, kind="carcasses", user=None, confirmed=True, reading=None, **options):
    """Upload one sheet, given as text or bytes."""
    file = File("sheet.csv", content.encode() if isinstance(content, str) else content)
    received = uploads.receive(
        season, kind, {"sheet": file}, user, reading=reading, options=options, confirmed=confirmed
    )
    jobs.execute(received)
    return received


def carcass_sheet(fish, period=2, reach="R1"):
    """Fish chopped at first sight, from counts by "sex,length,condition,ad_clip,spawn_status"."""
    rows = [
        f"{period},{reach},chopped,{traits}" for traits, count in fish.items() for _ in range(count)
    ]
    return "\n".join(
        ["period,reach,action,sex,fork_length_mm,condition,ad_clip,spawn_status", *rows]
    )


def simulated_sheet(fish=900, seed=1):
    """Simulated tagged fish for the `season` fixture, in eleven weeks."""
    season, rows = simulate(Scenario(fish=fish), np.random.default_rng(seed)), []
    for tag, (history, female, length) in enumerate(
        zip(season.histories, season.female, season.length, strict=True), 1
    ):
        for order, period in enumerate(np.flatnonzero(history).tolist()):
            action = "chopped" if history[period] == 2 else "tagged"
            traits = ",," if order else f"{'F' if female else 'M'},{length:g},no"
            rows.append(f"{period + 1},R{1 + tag % 2},{tag},{action},{traits}")
    return "\n".join(["period,reach,tag,action,sex,fork_length_mm,ad_clip", *rows])


def tables_of(sections):
    """Each table by its title, as rows by their first cell."""
    tables = (block for section in sections for block in section.blocks if hasattr(block, "rows"))
    return {table.title: {first: rest for first, *rest in table.rows} for table in tables}
