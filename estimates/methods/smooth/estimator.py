"""The smooth model's estimate, interval, table by period and warnings."""

from dataclasses import replace

import numpy as np
from scipy.special import expit, ndtri

from estimates.methods.arrays import Array, divide
from estimates.methods.carcasses import RELEASED, Carcasses
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.smooth.findings import notices_of, reviewed
from estimates.methods.smooth.what_if import what_ifs
from estimates.methods.summary import Series, pad, summarise
from estimates.methods.table import SeasonData


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement by the smooth Jolly-Seber model of docs/smooth.md.

    Rates may change from period to period, and a penalty draws them together as far as the data
    allow. The interval is log-normal in the number of carcasses never seen.

    Parameters:
        data: capture histories.
        options: `age_terms`, and the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with the assumptions that the data cannot test in `what_if`.

    Raises:
        EstimateError: with fewer than three periods or three recaptures.

    >>> from numpy.random import default_rng
    >>> from estimates.methods.simulate import Scenario, simulate
    >>> season = simulate(Scenario(fish=5000), default_rng(1)).carcasses()
    >>> result = run(season, Options(seed=1))
    >>> result.lower < 5000 < result.upper
    True
    """
    progress(0.0, "Fitting the smooth model")
    analysis = Analysis(data, options.age_terms)
    result = result_of(analysis, options)
    return replace(result, what_if=what_ifs(analysis, result.estimate))


def result_of(analysis: Analysis, options: Options) -> Result:
    fit = analysis.fit
    # The fitted number never seen is a median, and so too high on average where it is uncertain.
    doubt = max(fit.unseen_covariance.sum() - fit.unseen.sum(), 0) / fit.unseen.sum() ** 2
    arrivals = fit.arrivals - fit.unseen * (1 - (1 + doubt) ** -0.5)
    result = summarise(
        "smooth",
        analysis.data,
        analysis.table,
        _series(analysis, arrivals),
        draws_of(analysis, np.ones(len(arrivals), dtype=bool), options),
        options,
        notices_of(analysis, arrivals),
        handled=analysis.table.handled - fit.expected.mistaken.sum(),
        goodness_of_fit=analysis.goodness,
        age_test=analysis.age_test,
        details=analysis.outside.details | _details(analysis),
    )
    result = replace(result, warnings=reviewed(result.warnings, analysis))
    return _with_band(result, analysis) if options.replicates else result


def draws_of(analysis: Analysis, keep: Array, options: Options) -> Array:
    """Of the arrivals in the periods to `keep`: log-normal in the number never seen."""
    fit, size = analysis.fit, options.replicates
    if not size:
        return np.empty(0)
    unseen = fit.unseen[keep].sum()
    spread = np.sqrt(np.log1p(analysis.covariance[keep][:, keep].sum() / unseen**2))
    # Evenly spaced quantiles, shuffled, so that the interval does not depend on the seed.
    normals = ndtri(np.linspace(0, 1, size).clip(0.25 / size, 1 - 0.25 / size))
    normals = np.random.default_rng(options.seed).permutation(normals)
    return np.asarray(fit.arrivals[keep].sum() + unseen * np.expm1(spread * normals))


def _series(analysis: Analysis, arrivals: Array) -> Series:
    """The rates are those of a carcass of mean length, and with age terms of one a period old."""
    logits = analysis.fit.expected.coefficients[analysis.likelihood.layout.capture]
    capture = expit(logits) * analysis.likelihood.counts.effort
    survival = pad(analysis.survival[:, None], after=1)
    return Series(arrivals[:, None], analysis.abundance[:, None], capture[:, None], survival)


def _with_band(result: Result, analysis: Analysis) -> Result:
    variances = analysis.fit.arrival_covariance.diagonal()
    spread = np.sqrt(np.log1p(divide(variances, analysis.fit.arrivals**2)))
    factors = np.exp(ndtri((1 + result.level) / 2) * spread).tolist()
    rows = [
        replace(row, arrivals_lower=row.arrivals / factor, arrivals_upper=row.arrivals * factor)
        for row, factor in zip(result.periods, factors, strict=True)
        if row.arrivals is not None
    ]
    return replace(result, periods=tuple(rows))


def _details(analysis: Analysis) -> dict[str, float]:
    counts, layout = analysis.likelihood.counts, analysis.likelihood.layout
    coefficients = analysis.fit.expected.coefficients.tolist()
    hazard_by_length, capture_by_length, log_shape, capture_by_age = (
        coefficients[place] for place in layout.slopes
    )
    details = {"tagged_share": _tagged_share(analysis.data)}
    if len(counts.lengths) > 1:
        details |= {"hazard_by_length": hazard_by_length, "capture_by_length": capture_by_length}
    if counts.flow.any():
        hazard, capture = (coefficients[place] for place in layout.flow)
        details |= {"hazard_by_flow": hazard, "capture_by_flow": capture}
    if analysis.has_age_terms:
        details |= {"stay_shape": float(np.exp(log_shape)), "capture_by_age": capture_by_age}
    if loss := analysis.tag_loss:
        details |= {"tag_loss": loss.share, "tag_loss_se": loss.se * (1 - loss.share)}
    return details


def _tagged_share(data: Carcasses) -> float:
    return float(data.counts @ (data.histories == RELEASED).any(axis=1) / data.handled)
