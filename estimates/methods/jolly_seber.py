"""Jolly-Seber as modified by Boydstun (1994)."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import Array, divide
from estimates.methods.goodness import goodness_of_fit
from estimates.methods.notices import Notice, listed
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, pad, summarise, table_replicates
from estimates.methods.table import Cells, RecoveryTable, SeasonData, as_table


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement by Boydstun's (1994) Jolly-Seber, as Kano (2006) gives it.

    It is the carcasses present at the start, N_1, plus the arrivals D_i of each later interval.
    docs/methods.md has the formula of each.

    Parameters:
        data: capture histories, or a mark-recovery table.
        options: `repeat_first_interval`, and the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with abundance, survival and arrivals in `periods`.

    Raises:
        EstimateError: with fewer than three periods or three recaptures.

    >>> from estimates.methods.table import RecoveryTable
    >>> recoveries = [[0, 20, 10], [0, 0, 30], [0, 0, 0]]
    >>> table = RecoveryTable.build([100, 200, 150], [50, 60, 0], recoveries)
    >>> round(run(table, Options(replicates=0)).estimate, 1)  # N_1 is 481.8, and D_2 is 38.0
    519.8
    """
    notices = []
    if options.repeat_first_interval:
        notices.append(
            Notice(
                "first-interval-repeated",
                "The first interval's arrivals are counted twice, as some printed totals did.",
                "Use this only to trace an old figure.",
            )
        )
    formula = partial(_series, repeat_first_interval=options.repeat_first_interval)
    return run_formula("jolly-seber", formula, data, options, progress, notices)


def run_formula(
    method: str,
    formula: Callable[[Cells], Series],
    data: SeasonData,
    options: Options,
    progress: Progress,
    notices: Iterable[Notice] = (),
) -> Result:
    """Apply either form of Jolly-Seber."""
    table = as_table(data)
    diagnostics.require(table, periods=3, recaptures=3)
    formula = _without_blank_periods(formula, table)
    series = formula(table.cells())
    fit = goodness_of_fit(data)
    found = [
        *notices,
        *_counted_periods(table),
        *diagnostics.open_population_notices(table, series.arrivals[:, 0], fit),
    ]
    replicates = table_replicates(table, formula, options, progress)
    return summarise(method, data, table, series, replicates, options, found, goodness_of_fit=fit)


def marks_at_large(cells: Cells) -> Array:
    """b, or the plan's M̃: marked carcasses in the river just before each period."""
    return np.asarray((cells.marked + 1) * cells.missed / (cells.recovered + 1) + cells.recaptured)


def abundance_from(marks: Array, cells: Cells) -> Array:
    """Where no marks are known to be at large, only the carcasses examined are known."""
    return np.where(
        marks > 0, marks * (cells.examined + 1) / (cells.recaptured + 1), cells.examined
    )


def open_series(
    arrivals: Array, abundance: Array, survival: Array, marks: Array, cells: Cells
) -> Series:
    """Blank the figures of periods in which no marks were at large."""
    known = marks > 0
    return Series(
        arrivals=arrivals,
        abundance=np.where(known, abundance, np.nan),
        capture=np.where(known, divide(cells.recaptured, marks), np.nan),
        survival=pad(np.where(known[1:], survival, np.nan), after=1),
    )


def _series(cells: Cells, repeat_first_interval: bool) -> Series:
    marks = marks_at_large(cells)
    abundance = abundance_from(marks, cells)
    survival = divide(marks[1:], (marks - cells.recaptured + cells.marked)[:-1])
    left_behind = (abundance - cells.examined + cells.marked)[:-1]
    joined = divide(abundance[1:] - survival * left_behind, np.sqrt(survival), cells.examined[1:])
    if repeat_first_interval:
        started = np.cumsum(marks[1:] > 0, axis=0)
        joined = joined * np.where((started == 1) & (marks[1:] > 0), 2, 1)
    arrivals = np.concatenate([cells.examined[:1], joined])
    series = open_series(arrivals, abundance, survival, marks, cells)
    assert series.capture is not None
    series.capture[-1] = np.nan  # with no later recoveries, it would always be 1
    return series


def _without_blank_periods(
    formula: Callable[[Cells], Series], table: RecoveryTable
) -> Callable[[Cells], Series]:
    """Skip periods in which marks were at large but nothing was handled: they say nothing of N."""
    observed = table.observed
    keep = (observed.examined + observed.marked + observed.recaptured > 0) | (observed.missed == 0)

    def spread(values: Array | None) -> Array:
        assert values is not None
        full = np.full((len(keep), values.shape[1]), np.nan)
        full[keep] = values
        return full

    return lambda cells: Series(*(spread(part) for part in formula(cells.take(keep))))


def _counted_periods(table: RecoveryTable) -> Iterator[Notice]:
    cells = table.observed
    counted = (marks_at_large(cells) == 0) & (cells.recovered == 0) & (cells.examined > 0)
    if counted.any():
        fish = cells.examined[counted].sum()
        yield Notice(
            "periods-as-counted",
            f"No recoveries link {listed('period', table.schedule.numbers[counted])} to the rest, "
            f"so the {fish:,.0f} carcasses there are not expanded for those that were missed.",
            "If they are many, the estimate is low: prefer Cormack-Jolly-Seber.",
            "warning" if fish > 0.05 * table.handled else "note",
        )
