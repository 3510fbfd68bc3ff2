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
    part = _arrivals(whole, keep)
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
    if whole.model:
        options = replace(options, capture=whole.model.capture, survival=whole.model.survival)
    rng, refits = np.random.default_rng(options.seed), min(options.replicates, _MOST_REFITS)
    pairs = []
    for done in range(refits):
        progress(done / refits, "Dividing the survey at the date")
        drawn = replace(data, counts=rng.poisson(data.counts).astype(float))
        try:
            refit = registry.run(whole.method, drawn, replace(options, replicates=0))
        except EstimateError:
            continue
        pairs.append((refit.estimate, _arrivals(refit, keep)))
    totals, parts = np.reshape(pairs, (-1, 2)).T
    sound = np.isin(totals, usable(totals, whole.estimate))
    if sound.sum() < max(refits / 2, 2) or not totals[sound].std():
        return np.array([part])
    # The whole's own spread is calibrated, and allows for the choice of model.
    scale = whole.se / totals[sound].std(ddof=1)
    return np.append(part, np.maximum(part + (parts[sound] - part) * scale, 0))


def _arrivals(result: Result, keep: Array) -> float:
    return float(np.array([row.arrivals or 0 for row in result.periods])[keep].sum())
