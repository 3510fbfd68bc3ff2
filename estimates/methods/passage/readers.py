"""How well readers agree with themselves and each other (the plan's equations 37 and 38)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import inf
from statistics import fmean, stdev
from typing import Any, NamedTuple

from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.passage.records import Reading

MOST_CV = 0.10


class Variability(NamedTuple):
    details: dict[str, float]
    tables: dict[str, list[dict[str, Any]]]
    notices: list[Notice]


def variability(readings: Sequence[Reading]) -> Variability:
    files: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for reader, file, count in sorted(readings):
        if not 0 <= count < inf:
            raise EstimateError(
                "bad-record", f"The reading of {file} by {reader} is not 0 or more.", "Correct it."
            )
        files[file][reader].append(count)
    within: list[dict[str, Any]] = []
    for reader in sorted({reading.reader for reading in readings}):
        own = [counts[reader] for counts in files.values() if reader in counts]
        cv = _mean(map(_cv, own))
        within.append({"reader": reader, "files": len(own), "cv": cv, "flagged": _high(cv)})
    between: list[dict[str, Any]] = []
    for file, counts in sorted(files.items()):
        means = [fmean(own) for own in counts.values()]
        row = {"file": file, "readers": len(means), "mean": fmean(means), "cv": _cv(means)}
        between.append(row | {"flagged": _high(_cv(means))})
    overall = {
        "within_reader_cv": _mean(row["cv"] for row in within),
        "between_reader_cv": _mean(row["cv"] for row in between),
    }
    notices = []
    remedy = "Train the readers, test them again, and review what they counted."
    if unsteady := [row["reader"] for row in within if row["flagged"]]:
        message = f"Repeat counts by {listed('reader', unsteady)} have a CV above {MOST_CV:.2f}."
        notices.append(Notice("within-reader-cv", message, remedy))
    if _high(cv := overall["between_reader_cv"]):
        message = f"Readers disagree: the CV between them is {cv:.2f}, above {MOST_CV:.2f}."
        notices.append(Notice("between-reader-cv", message, remedy))
    details = {name: value for name, value in overall.items() if value is not None}
    return Variability(details, {"readers": within, "reader_files": between}, notices)


def _cv(counts: Sequence[float]) -> float | None:
    return stdev(counts) / fmean(counts) if len(counts) > 1 and any(counts) else None


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _high(cv: float | None) -> bool:
    return cv is not None and cv > MOST_CV + 1e-12
