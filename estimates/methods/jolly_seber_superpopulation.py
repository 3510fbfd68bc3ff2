"""The superpopulation Jolly-Seber estimator: equations 1 to 7 of Bergman et al. (2012)."""

import numpy as np

from estimates.methods.arrays import arrival_correction, divide
from estimates.methods.jolly_seber import abundance_from, marks_at_large, open_series, run_formula
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, pad
from estimates.methods.table import Cells, SeasonData


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement by equations 1 to 7 of Bergman et al. (2012).

    It is the second period's abundance, plus the arrivals of each later interval but the last. Each
    is raised by ln φ / (φ − 1), for the carcasses that came and went between two surveys.

    Parameters:
        data: capture histories, or a mark-recovery table.
        options: the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with abundance, survival and arrivals in `periods`.

    Raises:
        EstimateError: with fewer than three periods or three recaptures.

    >>> from estimates.methods.table import RecoveryTable
    >>> recoveries = [[0, 20, 10], [0, 0, 30], [0, 0, 0]]
    >>> table = RecoveryTable.build([100, 200, 150], [50, 60, 0], recoveries)
    >>> round(run(table, Options(replicates=0)).estimate)  # N_2 is 379.8, and is raised by 1.12
    425
    """
    return run_formula("jolly-seber-superpopulation", _series, data, options, progress)


def _series(cells: Cells) -> Series:
    marks = marks_at_large(cells)  # equation 1
    # Equation 2 is undefined where none of a period's marks came back; equation 1 stands in.
    unseen = divide(cells.marked * cells.missed, cells.recovered, marks - cells.recaptured)
    survival = divide(marks[1:], (unseen + cells.marked)[:-1])  # 3
    abundance = abundance_from(marks, cells)  # 4
    left_behind = (abundance - cells.examined + cells.marked)[:-1]
    left_behind[0] = 0  # equation 7 starts from the whole of period 2's abundance
    births = (abundance[1:] - survival * left_behind) * arrival_correction(survival)  # 5 and 6
    counted = cells.examined[1:].copy()
    counted[0] += cells.examined[0]
    arrivals = np.where(survival > 0, births, counted)
    marks[-1] = 0  # nothing is estimated for the last period
    return open_series(pad(arrivals[:-1], 1, 1), abundance, survival, marks, cells)
