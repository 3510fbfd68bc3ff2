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
    """Estimate escapement from arrays, by the method of Bergman et al. (2012, chapter 3).

    The default here is the constant model. The command's default is `auto`, which selects a model
    and may take the smooth one, so the two can differ.

    Parameters:
        histories: a row for each carcass and a cell for each period: 0 not seen, 1 released, 2 chopped.
        chops: the number chopped at first sight in each period.
        sex: F, M or blank, for each row.
        length: in mm, or NaN, for each row.
        capture, survival: the terms of each, such as "1" or "sex+length". With None for both, the
            model is selected.
        replicates: of the bootstrap, or 0 for no interval.
        level: of the interval.
        seed: makes the interval repeatable.
        intervals: the times between periods.
        subsampling: each period's k, where 1 carcass in k was handled.
        interval: "calibrated", or "percentile" for the plan's plain bootstrap.

    Returns:
        A `Result`, with `estimate`, `lower`, `upper`, the table `periods` and any `warnings`.

    Raises:
        EstimateError: a ValueError, if the data cannot support an estimate.

    >>> from numpy.random import default_rng
    >>> from estimates.methods.simulate import Scenario, simulate
    >>> histories = simulate(Scenario(fish=5000), default_rng(1)).histories
    >>> result = estimate(histories, seed=1)
    >>> result.lower < 5000 < result.upper
    True
    """
    cells = history_matrix(histories)
    data = Carcasses.build(
        cells,
        chops=chops,
        traits={"sex": None if sex is None else female_flags(sex), "length": length},
        schedule=Schedule.build(cells.shape[1], intervals=intervals, sampling=subsampling),
    )
    return run(data, Options(capture, survival, replicates, level, seed, interval))
