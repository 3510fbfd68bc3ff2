"""A season's passage, its interval and its working."""

from collections import Counter
from typing import Any

import numpy as np

from estimates.methods.arrays import Array, divide
from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.passage.days import OTHER_SPECIES
from estimates.methods.passage.readers import variability
from estimates.methods.passage.records import Count, Operation, Records, Settings
from estimates.methods.passage.season import Passage, Season
from estimates.methods.results import Result

_MOST_CELLS = 1_000_000  # bounds the memory of one batch
_DAILY_REPLICATES = 1000
_MUCH_FILLED = 0.20


def run(
    records: Records, settings: Settings, options: Options, progress: Progress = no_progress
) -> Result:
    """Estimate the fish that passed a counter, after appendix A of Bergman et al. (2012).

    Net upstream counts are corrected for detection and species, part-days are expanded, and
    outages are filled. docs/counts.md has the formulas.

    Parameters:
        records: the counts, with any log of operation, validation trials and trap catches.
        settings: the dates, the species, and how to fill outages.
        options: the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with its working by day in `tables`.

    Raises:
        EstimateError: if the records cannot support a total.

    The counter ran for half of the second day, so that day's 15 fish stand for 30:

    >>> from datetime import date
    >>> from estimates.methods.passage import Count
    >>> days = [(1, 10, 1.0), (2, 15, 0.5), (3, 20, 1.0)]
    >>> counts = [Count(date(2025, 10, day), up, fraction=share) for day, up, share in days]
    >>> run(Records(counts), Settings(), Options(replicates=0)).estimate
    60.0
    """
    progress(0.0, "Correcting the counts and filling outages")
    readers = variability(records.readings)
    season = Season(records, settings)
    estimate = float(_totals(season, season.point)[0])
    _require(season, estimate)
    tails = [(1 - options.level) / 2, (1 + options.level) / 2]
    replicates, daily = _bootstrap(season, options, progress)
    se = lower = upper = bounds = None
    if len(replicates):
        se = float(replicates.std(ddof=1))
        low, high = np.quantile(replicates, tails)
        # With a fraction of a fish filled, whole-fish replicates can all lie to one side.
        lower, upper = min(float(low), estimate), max(float(high), estimate)
        bounds = np.quantile(daily, tails, axis=0)
        by_day = season.point.chosen[0]
        bounds[0] = np.minimum(np.where(by_day < 0, bounds[0], bounds[0].clip(0)), by_day)
        bounds[1] = np.maximum(bounds[1], by_day)
    details = _details(season, estimate)
    tables = {"periods": _periods(season, bounds), "counters": _counters(season)}
    tables |= season.detection.tables | readers.tables
    notices = [*season.days.notices, *season.detection.notices, *season.filler.notices]
    progress(1.0, "Working out the interval")
    return Result(
        "passage",
        estimate,
        se,
        lower,
        upper,
        options.level,
        replicates,
        len(replicates),
        details["counted"] + details["trapped"],
        warnings=(
            *_repeats(records),
            *_untimed(records),
            *notices,
            *_notices(season, details),
            *readers.notices,
        ),
        details=details | season.filler.details | readers.details,
        tables={name: rows for name, rows in tables.items() if rows},
    )


def _require(season: Season, estimate: float) -> None:
    days, window = season.days, season.window
    if not any(part[window].any() for part in (days.operated, days.sightings, season.trapped)):
        raise EstimateError(
            "never-operated",
            "No counter ran between the dates asked for.",
            "Check the dates and the hours operated.",
        )
    if estimate < -1e-9:
        raise EstimateError(
            "net-downstream",
            f"More fish went down than up: net passage is {estimate:,.0f}.",
            "Check that up and down are not swapped, and that the dates cover the upstream run.",
        )


def _totals(season: Season, passage: Passage) -> Array:
    """Fish that spawned below the weir are given the origin of those that passed it."""
    settings = season.settings
    chosen, total = (part[:, season.window].sum(axis=1) for part in (passage.chosen, passage.total))
    share = 1.0 if settings.origin == "all" else divide(chosen, total, 1.0)
    return np.asarray(chosen + settings.redds_below * settings.fish_per_redd * share)


def _bootstrap(season: Season, options: Options, progress: Progress) -> tuple[Array, Array]:
    """Replicates of the total, and enough of them by day for daily limits."""
    if not (options.replicates and season.has_variance):
        return np.empty(0), np.empty(0)
    rng = np.random.default_rng(options.seed)
    batch = max(1, _MOST_CELLS // season.days.operated.size)
    totals, daily = [], []
    for done in range(0, options.replicates, batch):
        progress(0.5 + done / options.replicates / 2, "Working out the interval")
        passage = season.draw(min(batch, options.replicates - done), rng)
        totals.append(np.maximum(_totals(season, passage), 0))
        if done < _DAILY_REPLICATES:
            daily.append(passage.chosen[: _DAILY_REPLICATES - done])
    return np.concatenate(totals), np.concatenate(daily)


def _counted(season: Season) -> Array:
    """Net fish as recorded, but for those known to be of another species or run."""
    return np.asarray(season.days.net[..., :OTHER_SPECIES].sum(axis=-1))


def _details(season: Season, estimate: float) -> dict[str, float]:
    point, window = season.point, season.window
    by_day = {
        "counted": _counted(season),
        "observed": point.observed[0],
        "filled": point.filled[0],
        "trapped": season.trapped,
        "passage": point.chosen[0],
        "days": window,
        "days_filled": (season.filler.missed > 0).any(axis=1),
    }
    if season.clips.known:
        by_day |= {"clipped": point.clipped[0], "unclipped": (point.total - point.clipped)[0]}
    details = {name: float(values[window].sum()) for name, values in by_day.items()}
    details["below_weir"] = estimate - details["passage"]
    filled = float((point.filled * _origin_share(season))[0, window].sum())
    details["filled_share"] = filled / estimate if estimate > 0 else 0.0
    for name, rate in (("species_rate", season.species_rate), ("origin_rate", season.origin_rate)):
        if rate.tested:
            details[name] = rate.rate
    return details


def _origin_share(season: Season) -> Array | float:
    """The share of each day's filled fish that is of the origin asked for."""
    unclipped = np.minimum((1 - season.clips.share) / season.origin_rate.rate, 1)
    origin = season.settings.origin
    return 1.0 if origin == "all" else unclipped if origin == "unclipped" else 1 - unclipped


def _periods(season: Season, bounds: Array | None) -> list[dict[str, Any]]:
    point, days, window = season.point, season.days, season.window
    blank = np.full(len(window), None)
    operated, missed = days.operated.sum(axis=1), days.missed.sum(axis=1)
    columns = {
        "date": np.array([days.date(day).isoformat() for day in range(len(window))]),
        "operated": np.where(operated + missed > 0, divide(operated, operated + missed), blank),
        "counted": _counted(season).sum(axis=1),
        "observed": point.observed[0],
        "filled": point.filled[0],
        "trapped": season.trapped.sum(axis=1),
        "clipped": point.clipped[0] if season.clips.known else blank,
        "unclipped": (point.total - point.clipped)[0] if season.clips.known else blank,
        "passage": point.chosen[0],
        "lower": blank if bounds is None else bounds[0],
        "upper": blank if bounds is None else bounds[1],
        "cumulative": np.cumsum(point.chosen[0] * window),
        "is_filled": (season.filler.missed > 0).any(axis=1),
    }
    rows = zip(*(values[window].tolist() for values in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _counters(season: Season) -> list[dict[str, Any]]:
    days = season.days
    by_cell = {
        "counted": _counted(season),
        "observed": season.corrected,
        "filled": season.filler.estimate,
        "days_operated": days.operated,
        "days_missed": days.missed,
    }
    return [
        {"counter": counter}
        | {name: float(cells[season.window, index].sum()) for name, cells in by_cell.items()}
        for index, counter in enumerate(days.counters)
    ]


def _repeats(records: Records) -> list[Notice]:
    """Rows of single fish may well be alike. A day's or a block's total seldom is."""
    totals = Counter(
        row
        for row in records.counts
        if (row.time is None or row.minutes) and abs(row.up or 0) + row.down > 1
    )
    days = sorted({row.date for row, copies in totals.items() if copies > 1})
    if not days:
        return []
    message = f"The same count stands more than once on {listed('day', days, 5)}."
    return [Notice("repeated-counts", message, "Each was added: remove any that is a copy.")]


def _untimed(records: Records) -> list[Notice]:
    """Where most days give their hours, a blank may be an outage that nobody wrote down."""
    rows: list[Count | Operation] = [*records.counts, *records.operations]
    timed = {(r.date, r.counter) for r in rows if (r.hours, r.fraction) != (None, None)}
    daily = {(r.date, r.counter) for r in records.counts if r.time is None and r.up is not None}
    days = sorted({day for day, counter in daily - timed if (day, "") not in timed})
    if not 0 < len(days) <= len(timed):
        return []
    message = f"No operating time is given for {listed('day', days, 5)}. Each was taken as whole."
    return [Notice("no-operating-time", message, "If the counter was off, give 0 hours.")]


def _notices(season: Season, details: dict[str, float]) -> list[Notice]:
    days, settings, window = season.days, season.settings, season.window
    last = days.date(len(window) - 1)
    glimpsed = days.net_while_off[..., :OTHER_SPECIES].any(axis=(1, 2)) & window
    borrowed = season.species.borrowed & (season.unidentified != 0)
    if settings.origin != "all":
        borrowed |= season.clips.borrowed & (np.abs(season.clip_unknown) >= 0.5)
    notices = []

    def warn(code: str, message: str, remedy: str) -> None:
        notices.append(Notice(code, message, remedy))

    if (settings.start or days.first) < days.first or (settings.end or last) > last:
        warn(
            "dates-beyond-records",
            f"The records go only from {days.first} to {last}. No fish were added outside them.",
            "To fill other days, enter them in the operating log with 0 hours.",
        )
    if glimpsed.any():
        warn(
            "fish-while-off",
            f"Fish were counted while the counter was off or unreadable, on {days.named(glimpsed)}. "
            "They were kept, as the least that passed.",
            "Check the hours operated on those days.",
        )
    if (borrowed := borrowed & window).any():
        warn(
            "borrowed-shares",
            f"Unknown fish on {days.named(borrowed)} had no known fish in their week, and were "
            "shared out as in the nearest weeks.",
            "Review the video for those weeks.",
        )
    if details["filled_share"] > _MUCH_FILLED:
        warn(
            "much-filled",
            f"{details['filled_share']:.0%} of the total was filled in, not counted.",
            "Report that share with the estimate, and compare with redd or carcass surveys.",
        )
    if details["days_filled"] and settings.fill == "none":
        warn(
            "outages-not-filled",
            "Outages were not filled, so the total is a minimum.",
            "Choose the spline fill.",
        )
    if details["days_filled"] and settings.fill == "linear":
        warn(
            "fill-without-variance",
            "Straight-line filling has no variance, so any interval leaves out the outages.",
            "Choose the spline fill.",
        )
    if settings.redds_below:
        message = "Redds below the weir have no variance, so any interval leaves them out."
        notices.append(Notice("redds-without-variance", message, level="note"))
    if not season.has_variance:
        message = "Nothing in this total has a variance, so it has no interval."
        notices.append(Notice("no-variance", message, level="note"))
    return notices
