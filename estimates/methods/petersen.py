"""Chapman's form of the Petersen estimator, pooled or summed over reaches and periods."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import pool
from estimates.methods.bootstrap import Bootstrap, calibrate
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, summarise, table_draws
from estimates.methods.table import Cells, RecoveryTable, SeasonData, as_table, need_histories


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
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
    return summarise("petersen", data, table, series, replicates, options, notices)


def _formula(table: RecoveryTable, by_period: bool) -> Callable[[Cells], Series]:
    """A stratum is a run of recovery periods, with the marks made one period earlier.

    Chapman's formula is absurd with no recaptures, so such a period joins its neighbour.
    """
    next_period = np.diagonal(table.observed.recoveries, 1)
    blocks = pool(next_period, 1) if by_period else np.zeros(len(next_period), dtype=int)

    def formula(cells: Cells) -> Series:
        arrivals = np.full(cells.examined.shape, np.nan)
        for block in np.unique(blocks):
            start, end = np.flatnonzero(blocks == block)[[0, -1]] + [0, 1]
            marked = cells.marked[start:end].sum(axis=0)
            examined = cells.examined[start + 1 : end + 1].sum(axis=0)
            recovered = cells.recoveries[start:end, : end + 1].sum(axis=(0, 1))
            arrivals[end] = (marked + 1) * (examined + 1) / (recovered + 1) - 1
        return Series(arrivals)

    return formula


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
