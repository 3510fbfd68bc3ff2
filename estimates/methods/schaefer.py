"""The modified Schaefer estimator (Taylor 1974; Boydstun 1994)."""

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import divide
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, summarise, table_replicates
from estimates.methods.table import Cells, SeasonData, as_table


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement by the modified Schaefer method (Taylor 1974; Boydstun 1994).

    The sum is Σ R_ij (T_i / C_i)(E_j / R_j), less the marks made after the first period. Of period
    i's T_i marks, R_ij are recovered in period j and C_i in all. Period j examines E_j carcasses,
    and R_j of them are marked. It tends to be high where carcasses come and go.

    Parameters:
        data: capture histories, or a mark-recovery table.
        options: the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with each period's share in `periods`.

    Raises:
        EstimateError: with fewer than two periods, or no recapture.

    >>> from estimates.methods.table import RecoveryTable
    >>> recoveries = [[0, 20, 10], [0, 0, 30], [0, 0, 0]]
    >>> table = RecoveryTable.build([100, 200, 150], [50, 60, 0], recoveries)
    >>> round(run(table, Options(replicates=0)).estimate, 1)  # 100 + 333.3 + 62.5 + 225 - 60
    660.8
    """
    table = as_table(data)
    diagnostics.require(table, periods=2, recaptures=1)
    replicates = table_replicates(table, _series, options, progress)
    notices = [diagnostics.closed_population("Schaefer")]
    return summarise("schaefer", data, table, _series(table.cells()), replicates, options, notices)


def _series(cells: Cells) -> Series:
    marks_per_recovery = divide(cells.marked, cells.recovered)
    marks = np.einsum("ijb,ib->jb", cells.recoveries, marks_per_recovery)
    abundance = divide(marks * cells.examined, cells.recaptured, cells.examined)
    arrivals = abundance.copy()
    arrivals[1:] -= cells.marked[1:]  # these went back in the river, to be counted again
    return Series(arrivals, abundance)
