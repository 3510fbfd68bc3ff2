"""The superpopulation Cormack-Jolly-Seber estimator (Bergman et al. 2012, chapter 3)."""

from numpy.typing import ArrayLike

from estimates.methods.carcasses import Carcasses, female_flags, history_matrix
from estimates.methods.cjs.estimator import run, run_complete
from estimates.methods.options import Options
from estimates.methods.results import Result
from estimates.methods.schedule import Schedule

__all__ = ["estimate", "run", "run_complete"]


def estimate(
    histories: ArrayLike,
    *,
    chops: ArrayLike | None = None,
    sex: ArrayLike | None = None,
    length: ArrayLike | None = None,
    capture: str | None = "1",
    survival: str | None = "1",
    replicates: int = 1000,
    level: float = 0.90,
    seed: int | None = None,
    intervals: ArrayLike | None = None,
    subsampling: ArrayLike | None = None,
    interval: str = "calibrated",
) -> Result:
    """Estimate escapement from arrays.

    `histories` has one row a carcass and one cell a period: 0 not seen, 1 released, 2 chopped.
    `chops` counts the carcasses chopped at first sight in each period. `sex` is F, M or blank,
    and `length` is in mm or NaN. `intervals` are the times between periods, and `subsampling`
    is each period's k of 1 in k. With None for both `capture` and `survival`, the model is
    selected. Raises EstimateError, a ValueError, where the data cannot support an estimate.
    """
    cells = history_matrix(histories)
    data = Carcasses.build(
        cells,
        chops=chops,
        traits={"sex": None if sex is None else female_flags(sex), "length": length},
        schedule=Schedule.build(cells.shape[1], intervals=intervals, sampling=subsampling),
    )
    return run(data, Options(capture, survival, replicates, level, seed, interval))
