"""Deal true seasons into muddled uploads, and count those that end up wrong."""

import gc
import os
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice
from multiprocessing import get_context

import django

from benchmarks.pages import table

SEASONS = 2000
RESULTS = ("right", "unanswerable", "warned", "silent")


def _start(home: str) -> None:
    os.environ.update(
        ESCAPEMENT_HOME=home,
        DATABASE_URL="sqlite://:memory:",
        REDIS_URL="",
        DJANGO_SETTINGS_MODULE="escapement_site.settings",
    )
    django.setup()
    from django.core.management import call_command

    call_command("migrate", verbosity=0)
    from estimates import runs
    from surveys.changes import writing

    writing.season_changed.disconnect(
        runs.refresh_estimate
    )  # no estimate is wanted, and queueing one is slow
    gc.freeze()  # or much of the time goes on searching the libraries for garbage


def _deal(kind: str, seed: int) -> Counter[str]:
    from surveys import people
    from tests.surveys.dealing.crews import deal

    outcome = deal(people.first_program(), kind, seed)
    if outcome.result == "silent":
        print(f"Silently wrong: {kind}, seed {seed}", flush=True)
    steps = {"uploads": outcome.uploads, "undos": outcome.undos, "questions": outcome.questions}
    return Counter({"seasons": 1, outcome.result: 1, **steps})


def measure() -> str:
    from tests.surveys.dealing.truth import KINDS

    deals = list(islice(((kind, seed) for seed in count() for kind in KINDS), SEASONS))
    counts = {kind: Counter[str]() for kind in KINDS}
    with (
        tempfile.TemporaryDirectory() as home,
        ProcessPoolExecutor(None, get_context("spawn"), _start, (home,)) as pool,
    ):
        for (kind, _), found in zip(deals, pool.map(_deal, *zip(*deals, strict=True)), strict=True):
            counts[kind] += found
    counts["All"] = sum(counts.values(), Counter[str]())
    columns = ("seasons", "uploads", "undos", "questions", *RESULTS)
    rows = ([kind, *(f"{found[name]:,}" for name in columns)] for kind, found in counts.items())
    return f"""
# Seasons of muddled uploads

Each simulated season is dealt into sheets by crew and week, and uploaded in shuffled order, with repeats, cumulative
copies, totals rows and undos. About half of the sheets first come with a slip, in a cell, a whole column or a row,
and some are corrected later. In half of the seasons every file is called `data.csv`. Values come from small ranges,
to tempt a false match. Each question is answered truthfully. After every step, the stored totals by day and place are
compared with the truth.

{table(["Kind", *(name.capitalize() for name in columns)], rows)}

- **Right:** the totals were true after every step.
- **Unanswerable:** the sheet stayed out, since no answer to its question gave the truth, or a totals row was refused as
  a bad record. A mistyped date that gives one gauge or counter two readings for a day is such a case.
- **Warned:** the totals went wrong at a step whose preview [warned of that doubt](../uploads.md#uploading-again).
- **Silent:** they went wrong with no question and no such warning. The target is none.

The way in was developed against seasons from this same dealer, so the figures say nothing of faults that it does not
deal.
"""
