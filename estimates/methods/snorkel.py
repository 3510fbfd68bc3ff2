"""A snorkel count: the mean of the observers in each reach, summed over reaches."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum, inf
from statistics import fmean, variance
from typing import Any, NamedTuple

import numpy as np

from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.strata import interval

REPEATS = ("refuse", "mean", "peak", "latest")
_DISAGREEMENT = 10  # fish: a smaller spread is not worth a warning


class Count(NamedTuple):
    """One observer's total for one reach."""

    date: dt.date
    reach: str
    observer: str
    fish: int
    outlier: bool = False


@dataclass(frozen=True)
class Settings:
    """`repeats` says what to do with a reach that was counted on several dates."""

    start: dt.date | None = None
    end: dt.date | None = None
    repeats: str = "refuse"

    def __post_init__(self) -> None:
        if self.start and self.end and self.start > self.end:
            raise EstimateError("bad-setting", "The start date is after the end date.")
        if self.repeats not in REPEATS:
            raise EstimateError("bad-setting", f"Repeats must be one of: {', '.join(REPEATS)}.")


def run(
    counts: Sequence[Count], settings: Settings, options: Options, progress: Progress = no_progress
) -> Result:
    """Total a snorkel count: the mean of each reach's observers, summed over reaches.

    This is the index of Bergman et al. (2012). Its interval is that of the observers' mean, and
    does not allow for fish that nobody saw.

    Parameters:
        counts: each observer's total for a reach and day.
        settings: the dates, and what to do with a reach that was counted on several.
        options: the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with the observers' range in `details`, and the tables `periods` and `reaches`.

    Raises:
        EstimateError: if there is no count, or the same fish would be counted twice.

    >>> day = dt.date(2025, 8, 12)
    >>> counts = [Count(day, "1", "A", 40), Count(day, "1", "B", 50), Count(day, "2", "A", 7)]
    >>> run(counts, Settings(), Options(replicates=0)).estimate
    52.0
    """
    start, end = settings.start or dt.date.min, settings.end or dt.date.max
    visits: dict[tuple[str, dt.date], list[Count]] = defaultdict(list)
    for count in sorted(count for count in counts if start <= count.date <= end):
        visits[count.reach, count.date].append(count)
    if not visits:
        raise EstimateError(
            "no-counts", "There are no snorkel counts.", "Enter counts, or widen the dates."
        )
    rows = [_visit(visit) for visit in visits.values()]
    reaches = [
        _reach(reach, [row for row in rows if row["reach"] == reach], settings.repeats)
        for reach in sorted({reach for reach, _ in visits})
    ]
    total = {name: fsum(row[name] for row in reaches) for name in ("mean", "lowest", "highest")}
    details = {
        "range_low": total["lowest"],
        "range_high": total["highest"],
        "reaches": len(reaches),
        "outliers": sum(row["outliers"] for row in rows),
    }
    unvisited = {count.reach for count in counts} - {reach for reach, _ in visits}
    used = [row for row in rows if row["used"]]
    repeats = {reach["reach"]: reach["visits"] for reach in reaches}
    variances = np.array([(row["variance"] or 0) / repeats[row["reach"]] ** 2 for row in used])
    freedoms = np.array([row["observers"] - 1 for row in used])
    replicates, lower, upper = interval(
        total["mean"], variances * freedoms.all(), freedoms, options
    )
    progress(1.0, "Adding up the reaches")
    return Result(
        "snorkel",
        total["mean"],
        None if lower is None else float(np.sqrt(variances.sum())),
        lower,
        upper,
        options.level,
        replicates,
        len(replicates),
        total["mean"],
        warnings=_notices(used, unvisited),
        details=details,
        tables={"periods": rows, "reaches": reaches},
    )


def _visit(counts: list[Count]) -> dict[str, Any]:
    where = f"reach {counts[0].reach} on {counts[0].date}"
    if not all(0 <= count.fish < inf for count in counts):
        raise EstimateError("bad-record", f"A count of {where} is not 0 or more.", "Correct it.")
    kept = [count for count in counts if not count.outlier]
    named = [count.observer for count in kept if count.observer]
    if len(set(named)) < len(named):
        raise EstimateError(
            "repeated-count",
            f"One observer has two counts of {where}.",
            "Add up that observer's pools, or enter each pool as a reach.",
        )
    fish = [count.fish for count in kept]
    return {
        "date": counts[0].date.isoformat(),
        "reach": counts[0].reach,
        "observers": len(kept),
        "outliers": len(counts) - len(kept),
        "mean": fmean(fish) if fish else None,
        "variance": variance(fish) / len(fish) if len(fish) > 1 else None,
        "lowest": min(fish, default=None),
        "highest": max(fish, default=None),
        "used": False,
    }


def _reach(reach: str, visits: list[dict[str, Any]], repeats: str) -> dict[str, Any]:
    """Chooses among the reach's visits, and marks those that it uses."""
    visits = [visit for visit in visits if visit["observers"]]
    if not visits:
        raise EstimateError(
            "only-outliers",
            f"Every count of reach {reach} is marked as an outlier.",
            "Keep at least one, or count the reach again.",
        )
    if len(visits) > 1 and repeats == "refuse":
        raise EstimateError(
            "repeated-reach",
            f"Reach {reach} was counted on {listed('date', (v['date'] for v in visits))}, and "
            "adding those would count the same fish again.",
            "Set the dates to one survey, or take the mean, peak or latest of repeated counts.",
        )
    if repeats != "mean":
        visits = [max(visits, key=lambda visit: visit["mean" if repeats == "peak" else "date"])]
    for visit in visits:
        visit["used"] = True
    means = {name: fmean(visit[name] for visit in visits) for name in ("mean", "lowest", "highest")}
    return {"reach": reach, "visits": len(visits)} | means


def _notices(used: list[dict[str, Any]], unvisited: set[str]) -> tuple[Notice, ...]:
    notices = [
        Notice(
            "snorkel-index",
            "A snorkel count is an index: it leaves out fish that nobody saw. Its interval and "
            "range show only how observers differ.",
            level="note",
        )
    ]
    alone = {row["reach"] for row in used if row["observers"] == 1}
    apart = {
        row["reach"]
        for row in used
        if row["highest"] > max(2 * row["lowest"], row["lowest"] + _DISAGREEMENT)
    }
    findings = [
        (
            "one-observer",
            alone,
            "One count gives no range for {}, so the total has no interval.",
            "Use two or more observers.",
        ),
        (
            "observers-disagree",
            apart,
            "One count is more than double another in {}.",
            "Check the counts, and mark any outlier.",
        ),
        (
            "reach-left-out",
            unvisited,
            "The total leaves out {}, counted only outside these dates.",
            "Widen the dates to take in the whole survey.",
        ),
    ]
    notices += [
        Notice(code, message.format(listed("reach", sorted(reaches))), remedy)
        for code, reaches, message, remedy in findings
        if reaches
    ]
    return tuple(notices)
