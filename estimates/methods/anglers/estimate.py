"""A fishery's totals, their interval and their working."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from estimates.methods.anglers.days import Day, sampled_day, too_short
from estimates.methods.anglers.records import QUANTITIES, Count, Interview, Records, Settings, check
from estimates.methods.anglers.strata import Key, Stratum, expand, frame, open_dates
from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.strata import interval


def run(
    records: Records, settings: Settings, options: Options, progress: Progress = no_progress
) -> Result:
    """Estimate a fishery's harvest or effort, after appendix C of Bergman et al. (2012).

    A day's harvest is its angler-hours, from roving counts, times the catch per hour in its
    interviews. Sampled days are expanded by section, month and type of day.

    Parameters:
        records: the roving counts and interviews.
        settings: the open dates, the length of a fishing day, and the `quantity` to estimate.
        options: the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with every quantity in `details`, and each stratum and day in `tables`.

    Raises:
        EstimateError: if no open day has a count, or no counted day has an interview.

    On one day of five, 10 anglers fish for 8 hours and keep a fish every 4:

    >>> monday, friday = dt.date(2025, 10, 6), dt.date(2025, 10, 10)
    >>> records = Records([Count(monday, "A", 10)], [Interview(monday, "A", "access", 4, kept=1)])
    >>> run(records, Settings(monday, friday, day_hours=8), Options(replicates=0)).estimate
    100.0
    """
    check(records)
    keys = frame(records, settings) if records.counts else {}
    counts: dict[tuple[str, dt.date], list[Count]] = defaultdict(list)
    trips: dict[tuple[str, dt.date], list[Interview]] = defaultdict(list)
    for count in records.counts:
        counts[count.section, count.date].append(count)
    for trip in records.interviews:
        trips[trip.section, trip.date].append(trip)
    sampled: dict[Key, list[Day]] = defaultdict(list)
    for at in sorted(counts.keys() & keys.keys()):
        day = sampled_day(counts[at], trips.get(at, []), records.effort_shares, settings)
        sampled[keys[at]].append(day)
    if not sampled:
        raise EstimateError(
            "no-counts",
            "There are no roving counts of anglers on open days.",
            "Enter the counts, or check the open dates and sections.",
        )
    sizes = Counter(keys.values())
    strata = [expand(key, sizes[key], sampled[key], settings) for key in sorted(sizes)]
    days = [day for stratum in strata for day in stratum.sampled]
    whole = _sums(strata)
    estimate, se = whole[settings.quantity], whole[f"{settings.quantity}_se"]
    fished = any(day.effort for day in days)
    if settings.quantity != "effort" and fished and not any(d.effort * d.interviews for d in days):
        raise EstimateError(
            "no-interviews",
            "Anglers were counted, but there is no usable interview on those days.",
            "Enter the interviews, or estimate effort alone.",
        )
    column = QUANTITIES.index(settings.quantity)
    replicates, lower, upper = _interval(estimate, se, strata, column, options)
    used = [trip for day in days for trip in trips.get((day.section, day.date), [])]
    statuses = Counter(stratum.status for stratum in strata)
    details = {name: value for name, value in whole.items() if value is not None} | {
        "strata_not_sampled": statuses["not-sampled"],
        "strata_one_day": statuses["one-day"],
        "strata_no_interviews": statuses["no-interviews"],
        "short_trips": sum(too_short(trip, settings) for trip in used),
    }
    notices = _stratum_notices(strata, column, estimate) + _day_notices(
        days,
        closed=(counts.keys() | trips.keys()) - keys.keys(),
        uncounted=(trips.keys() & keys.keys()) - counts.keys(),
    )
    if {trip.kind for trip in used} == {"roving"}:
        message = (
            "Roving interviews miss anglers who leave with their limit, so harvest may be low."
        )
        notices.append(Notice("roving-only", message, "Add access interviews.", "note"))
    if not (settings.start and settings.end):
        start, end = open_dates(records, settings)
        message = f"With no open dates set, the season was taken to last from {start} to {end}."
        notices.append(Notice("open-dates-assumed", message, "Set the first and last open days."))
    progress(1.0, "Adding up the strata")
    return Result(
        "anglers",
        estimate,
        se or None,
        lower,
        upper,
        options.level,
        replicates,
        len(replicates),
        sum(trip.released if settings.quantity == "released" else trip.kept for trip in used),
        warnings=tuple(notices),
        details=details,
        tables=_tables(strata),
    )


def _interval(
    estimate: float, se: float | None, strata: Sequence[Stratum], column: int, options: Options
) -> tuple[Array, float | None, float | None]:
    parts = np.nan_to_num([stratum.variances[column] for stratum in strata])
    each = np.array([max(len(stratum.sampled) - 1, 1) for stratum in strata])
    return interval(estimate, parts * bool(se), each, options)


def _numbers(totals: Array, variances: Array) -> dict[str, float | None]:
    row = {}
    for name, total, se in zip(QUANTITIES, totals, np.sqrt(variances), strict=True):
        row[name] = None if np.isnan(total) else float(total)
        row[f"{name}_se"] = None if np.isnan(se) else float(se)
    return row


def _sums(strata: Sequence[Stratum]) -> dict[str, Any]:
    """Strata are independent, so totals and variances add. `days_estimated` have a harvest."""

    def add(values: list[Array]) -> Array:
        return np.where(np.isnan(values).all(axis=0), np.nan, np.nansum(values, axis=0))

    return {
        "days": sum(stratum.days for stratum in strata),
        "days_sampled": sum(len(stratum.sampled) for stratum in strata),
        "days_estimated": sum(s.days for s in strata if not np.isnan(s.totals).any()),
        "interviews": sum(day.interviews for stratum in strata for day in stratum.sampled),
    } | _numbers(add([s.totals for s in strata]), add([s.variances for s in strata]))


def _tables(strata: Sequence[Stratum]) -> dict[str, list[dict[str, Any]]]:
    tables = {"periods": [s.key._asdict() | {"status": s.status} | _sums([s]) for s in strata]}
    for name in Key._fields:
        groups = defaultdict(list)
        for stratum in strata:
            groups[getattr(stratum.key, name)].append(stratum)
        tables[f"{name}s"] = [
            {name: value, "complete": all(s.status == "estimated" for s in group)} | _sums(group)
            for value, group in sorted(groups.items())
        ]
    tables["days"] = [
        {
            "date": day.date.isoformat(),
            "section": day.section,
            "day_type": stratum.key.day_type,
            "counts": day.counts,
            "interviews": day.interviews,
            "effort_from": day.source,
        }
        | _numbers(day.totals, day.variances)
        for stratum in strata
        for day in stratum.sampled
    ]
    tables["days"].sort(key=lambda row: (row["section"], row["date"]))
    return tables


def _stratum_notices(strata: Sequence[Stratum], column: int, estimate: float) -> list[Notice]:
    def having(status: str) -> list[Stratum]:
        return [stratum for stratum in strata if stratum.status == status]

    findings = [
        (
            "stratum-not-sampled",
            having("not-sampled"),
            "No day was sampled in {}. Their harvest is unknown, not zero: the totals leave them out.",
            "Report the totals as partial. If fishing was closed, set the open dates.",
        ),
        (
            "stratum-no-interviews",
            having("no-interviews"),
            "Anglers were counted but not interviewed in {}. The totals of fish leave them out.",
            "Enter the interviews, or report the harvest as partial.",
        ),
        (
            "stratum-one-day",
            [s for s in strata if np.isnan(s.variances[column]) and not np.isnan(s.totals[column])],
            "Only one day was sampled in {}. They are in the totals, but the interval leaves out "
            "their variance and is too narrow.",
            "Sample two or more days in every stratum.",
        ),
    ]
    notices = [
        Notice(code, message.format(listed("group", (s.key for s in found), 8)), remedy)
        for code, found, message, remedy in findings
        if found
    ]
    if not estimate:
        message = (
            "The samples hold none, so the estimate is 0 with no interval. A few may be missed."
        )
        notices.append(Notice("none-sampled", message, level="note"))
    return notices


def _day_notices(
    days: Sequence[Day], closed: set[tuple[str, dt.date]], uncounted: set[tuple[str, dt.date]]
) -> list[Notice]:
    findings = [
        (
            "outside-open-dates",
            closed,
            "Records outside the open dates or chosen sections were left out: {}.",
            "Check their dates and the settings.",
        ),
        (
            "interviews-without-count",
            uncounted,
            "Interviews with no roving count that day were left out: {}.",
            "Enter the counts.",
        ),
        (
            "day-without-interviews",
            {(day.section, day.date) for day in days if day.effort and not day.interviews},
            "With no usable interview, catch per hour comes from the stratum's other days: {}.",
            "Enter the interviews, if there were any.",
        ),
        (
            "effort-from-table",
            {(day.section, day.date) for day in days if day.source == "table"},
            "Effort comes from one count and the effort table, whose error the interval leaves "
            "out: {}.",
            "Make two or more counts a day, at random times.",
        ),
        (
            "one-count",
            {(day.section, day.date) for day in days if day.source == "one-count"},
            "One count stands for the whole day, which is fair only if its time was random: {}.",
            "Make two or more counts a day, or enter an effort table.",
        ),
    ]
    return [
        Notice(
            code, text.format(listed("day", (f"{d} ({s})" for s, d in sorted(found)), 5)), remedy
        )
        for code, found, text, remedy in findings
        if found
    ]
