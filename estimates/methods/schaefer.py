"""The modified Schaefer estimator (Taylor 1974; Boydstun 1994)."""

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import divide
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, summarise, table_replicates
from estimates.methods.table import Cells, SeasonData, as_table


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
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
