"""Chapman's form of the Petersen estimator, pooled or summed over reaches and periods."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import pool
from estimates.methods.bootstrap import Bootstrap, calibrate
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, summarise, table_draws
from estimates.methods.table import Cells, RecoveryTable, SeasonData, as_table, need_histories


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement by Chapman's (1951) form of the Petersen method.

    The estimate is (M + 1)(C + 1) / (R + 1) − 1, for M marks, C carcasses examined after the first
    period, and R recaptures. It tends to be high where carcasses come and go.

    Parameters:
        data: capture histories, or a mark-recovery table. Strata by reach need histories.
        options: `strata`, and the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`. Each stratum's total stands in its last period.

    Raises:
        EstimateError: with fewer than two periods, or no recapture.

    >>> from estimates.methods.table import RecoveryTable
    >>> recoveries = [[0, 20, 10], [0, 0, 30], [0, 0, 0]]
    >>> table = RecoveryTable.build([100, 200, 150], [50, 60, 0], recoveries)
    >>> round(run(table, Options(replicates=0)).estimate, 1)  # 111 × 351 / 61 - 1
    637.7
    """
    table = as_table(data)
    diagnostics.require(table, periods=2, recaptures=1)
    parts = list(_reach_tables(data)) if "reach" in options.strata else [table]
    formulas = [(part, _formula(part, "period" in options.strata)) for part in parts]
    arrivals = np.array([formula(part.cells()).arrivals for part, formula in formulas])
    series = Series(np.where(np.isnan(arrivals).all(axis=0), np.nan, np.nansum(arrivals, axis=0)))
    bootstrap = Bootstrap(options, progress)
    draws = np.sum([table_draws(part, formula, bootstrap) for part, formula in formulas], axis=0)
    replicates = calibrate(draws, float(series.total[0]), options)
    notices = [diagnostics.closed_population("Petersen")]
    if "period" in options.strata:
        notices += _dropped_recaptures(parts)
    return summarise("petersen", data, table, series, replicates, options, notices)


def _formula(table: RecoveryTable, by_period: bool) -> Callable[[Cells], Series]:
    """A stratum is a run of recovery periods, with the marks made one period earlier.

    Chapman's formula is absurd with no recaptures, so such a period joins its neighbour.
    """
    strata = _strata(table) if by_period else [(0, len(table.schedule) - 1)]

    def formula(cells: Cells) -> Series:
        arrivals = np.full(cells.examined.shape, np.nan)
        for start, end in strata:
            marked = cells.marked[start:end].sum(axis=0)
            examined = cells.examined[start + 1 : end + 1].sum(axis=0)
            recovered = cells.recoveries[start:end, : end + 1].sum(axis=(0, 1))
            arrivals[end] = (marked + 1) * (examined + 1) / (recovered + 1) - 1
        return Series(arrivals)

    return formula


def _strata(table: RecoveryTable) -> list[tuple[int, int]]:
    """Each one's first period of marking, and its last of recovery."""
    blocks = pool(np.diagonal(table.observed.recoveries, 1), 1)
    spans = (np.flatnonzero(blocks == block) for block in np.unique(blocks))
    return [(int(span[0]), int(span[-1]) + 1) for span in spans]


def _dropped_recaptures(parts: list[RecoveryTable]) -> Iterator[Notice]:
    every = sum(part.observed.recoveries.sum() for part in parts)
    dropped = sum(
        part.observed.recoveries[start:end, end + 1 :].sum()
        for part in parts
        for start, end in _strata(part)
    )
    if dropped >= 0.5:
        yield Notice(
            "dropped-recaptures",
            f"Summing by period sets each period's marks against the next survey alone. It leaves "
            f"out {dropped:,.0f} of the {every:,.0f} recaptures, which came in later periods, and "
            "so is higher still.",
            "Use the automatic choice, or Jolly-Seber for a bare table. They use every recapture.",
        )


def _reach_tables(data: SeasonData) -> Iterator[RecoveryTable]:
    carcasses = need_histories(data, "Petersen by reach")
    reach = carcasses.traits["reach"]
    if np.isnan(reach).any():
        raise EstimateError("no-reaches", "Some carcasses have no reach.", "Use pooled strata.")
    for index in np.unique(reach):
        table = as_table(replace(carcasses, counts=carcasses.counts * (reach == index)))
        if not table.observed.recoveries.any():
            raise EstimateError(
                "no-recaptures",
                f"No carcass tagged in reach {carcasses.reaches[int(index)]} was recaptured.",
                "Use pooled strata, or leave that reach out.",
            )
        yield table
