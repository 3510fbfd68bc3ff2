"""One run's part of a continuous survey.

Cutting the histories at the date would give each half an estimator's end effects, at the very
place where most fish are arriving. So the survey is fitted whole, and its arrivals are divided.
"""

from dataclasses import replace

import numpy as np

from estimates.methods import registry
from estimates.methods.arrays import Array
from estimates.methods.bootstrap import usable
from estimates.methods.carcasses import Carcasses
from estimates.methods.cjs.estimator import bare_fit
from estimates.methods.cjs.terms import Model
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, Progress
from estimates.methods.results import Result
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.smooth.estimator import draws_of

_MOST_REFITS = 300


def part_of(
    whole: Result, data: Carcasses, keep: Array, options: Options, progress: Progress
) -> Array:
    """The arrivals in the periods to `keep`, and then their replicates."""
    if whole.method == "petersen":
        raise EstimateError(
            "bad-setting", "Petersen does not say when fish arrived.", "Choose another method."
        )
    part = float(_arrivals(whole)[keep].sum())
    if part <= 0:
        raise EstimateError(
            "no-estimate", "No arrivals are estimated between these dates.", "Check the dates."
        )
    if whole.lower is None or whole.se is None:
        return np.array([part])
    if whole.method == "smooth":
        draws = draws_of(Analysis(data, options.age_terms), keep, options)
        sharing = np.random.default_rng(options.seed).spawn(1)[0]
        return np.append(part, draws * sharing.lognormal(0, data.share_cv, len(draws)))
    rng, refits = np.random.default_rng(options.seed), min(options.replicates, _MOST_REFITS)
    pairs = []
    for done in range(refits):
        progress(done / refits, "Dividing the survey at the date")
        drawn = replace(data, counts=rng.poisson(data.counts).astype(float))
        try:
            total, arrivals = _refit(whole, drawn, options)
        except EstimateError:
            continue
        pairs.append((total, arrivals[keep].sum()))
    totals, parts = np.reshape(pairs, (-1, 2)).T
    sound = np.isin(totals, usable(totals, whole.estimate))
    if sound.sum() < max(refits / 2, 2) or not totals[sound].std():
        return np.array([part])
    # The whole's own spread is calibrated, and allows for the choice of model.
    scale = whole.se / totals[sound].std(ddof=1)
    return np.append(part, np.maximum(part + (parts[sound] - part) * scale, 0))


def _refit(whole: Result, data: Carcasses, options: Options) -> tuple[float, Array]:
    """The total and each period's arrivals, by the method and model that gave `whole`."""
    if whole.model:
        series = bare_fit(
            whole.method, data, Model.parse(whole.model.capture, whole.model.survival)
        )
        return float(series.total[0]), np.nan_to_num(series.arrivals[:, 0])
    refit = registry.run(whole.method, data, replace(options, replicates=0))
    return refit.estimate, _arrivals(refit)


def _arrivals(result: Result) -> Array:
    return np.array([row.arrivals or 0 for row in result.periods])
