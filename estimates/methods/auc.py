"""Our reading of the Klamath area-under-the-curve estimator (Gough et al. 2018).

Carcass-days in the river, divided by survey life, count the carcasses that left of their own
accord. Those that the crews chopped, and those still there at the end, are added.
"""

from dataclasses import replace

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import Array
from estimates.methods.bootstrap import Bootstrap, calibrate
from estimates.methods.cjs.abundance import Rates, by_period
from estimates.methods.cjs.fitting import Fitter
from estimates.methods.cjs.replicates import replicate
from estimates.methods.cjs.terms import Model
from estimates.methods.goodness import carcass_age_test, goodness_of_fit
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, summarise
from estimates.methods.table import SeasonData, as_table, need_histories


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement from the area under the curve of carcasses (Gough et al. 2018).

    The curve and the survey life come from a Cormack-Jolly-Seber fit, with capture by period.

    Parameters:
        data: capture histories.
        options: the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with `area` and `survey_life` in `details`.

    Raises:
        EstimateError: if the recaptures do not show how long carcasses last.

    >>> from numpy.random import default_rng
    >>> from estimates.methods.simulate import Scenario, simulate
    >>> season = simulate(Scenario(fish=5000), default_rng(1)).carcasses()
    >>> result = run(season, Options(replicates=200, seed=1))
    >>> result.lower < 5000 < result.upper
    True
    """
    carcasses = need_histories(data, "The area-under-the-curve method")
    table = as_table(carcasses)
    diagnostics.require(table, periods=3, recaptures=3)
    fitter = Fitter(carcasses, _series)
    fit = fitter.fit(Model(capture=("period",)))
    if fit.excluded:
        fit = fitter.fit(Model())
    if fit.excluded:
        raise EstimateError(
            "no-survey-life",
            f"The recaptures do not show how long carcasses last. {fit.excluded}",
            "Use Jolly-Seber.",
        )
    goodness = goodness_of_fit(carcasses)
    rates = fit.rates()
    series = _series(rates)
    draws = replicate(fit, _series, Bootstrap(options, progress), options.replicates)
    replicates = calibrate(draws, fit.estimate, options, goodness.inflation)
    notices = [
        *diagnostics.carcass_age_notices(carcass_age_test(carcasses), allowed_for=False),
        *diagnostics.tag_loss_notices(carcasses, allowed_for=False),
        *diagnostics.open_population_notices(table, series.arrivals[:, 0], goodness),
    ]
    result = summarise("auc", data, table, series, replicates, options, notices)
    details = {"area": float(_areas(rates).sum()), "survey_life": float(_survey_life(rates)[0])}
    return replace(result, goodness_of_fit=goodness, details={**result.details, **details})


def _survey_life(rates: Rates) -> Array:
    """The mean stay of a carcass that nobody chops, in the unit of the intervals."""
    return np.asarray(-1 / np.log(rates.unit_survival[0, 0]))


def _standing(rates: Rates) -> tuple[Array, Array]:
    """Abundance as each survey begins, and as the one before it ended."""
    abundance = rates.abundance.sum(axis=1)
    after = abundance - rates.counts.chopped.sum(axis=1)
    return abundance, np.concatenate([np.zeros_like(after[:1]), after[:-1]])


def _areas(rates: Rates) -> Array:
    """Trapezoids. The curve starts from zero one usual interval before the first survey."""
    abundance, before = _standing(rates)
    widths = np.append(np.median(rates.intervals), rates.intervals)
    return np.asarray((before + abundance) / 2 * widths[:, None])


def _series(rates: Rates) -> Series:
    abundance, before = _standing(rates)
    return by_period(rates, _areas(rates) / _survey_life(rates) + abundance - before)
