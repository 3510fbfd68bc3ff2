"""A CJS estimate from start to finish: choose the model, fit it, and bootstrap it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from estimates.methods import diagnostics, jolly_seber_superpopulation
from estimates.methods.bootstrap import Bootstrap, calibrate
from estimates.methods.carcasses import Carcasses
from estimates.methods.cjs import selection, unmeasured
from estimates.methods.cjs.abundance import Total, complete_total, plan_total
from estimates.methods.cjs.fitting import Fit, Fitter
from estimates.methods.cjs.replicates import replicate
from estimates.methods.cjs.terms import Model, in_words
from estimates.methods.goodness import carcass_age_test, goodness_of_fit
from estimates.methods.notices import AUTO_OR_SMOOTH, EstimateError, Notice
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import ModelRow, Result
from estimates.methods.spells import poor_spells, poor_survey_notices
from estimates.methods.storms import poor_surveys
from estimates.methods.summary import Series, summarise
from estimates.methods.table import SeasonData, as_table, need_histories

_SELECTION_SHARE = 0.4  # of the progress bar
_LEAST_WEIGHT = 0.01
_NOTABLE_SHORTFALL = 0.02
TOTALS: dict[str, Total] = {"cjs": plan_total, "cjs-complete": complete_total}


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement by the Cormack-Jolly-Seber method of Bergman et al. (2012, chapter 3).

    Each carcass seen stands for 1 / p carcasses present. The estimate is the second period's
    abundance, plus the arrivals of each later interval but the last.

    Parameters:
        data: capture histories.
        options: `capture` and `survival` name the model, which with neither is selected by AICc.
            Also the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with the model in `model` and every one that was tried in `models`.

    Raises:
        EstimateError: with fewer than three periods or recaptures, or if a named model is unsound.

    >>> from numpy.random import default_rng
    >>> from estimates.methods.simulate import Scenario, simulate
    >>> season = simulate(Scenario(fish=5000), default_rng(1)).carcasses()
    >>> result = run(season, Options(capture="1", survival="1", seed=1))
    >>> result.lower < 5000 < result.upper
    True
    """
    return _run("cjs", data, options, progress)


def run_complete(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """As `run`, with the first period's carcasses and the last interval's arrivals as well.

    It suits a run that the surveys did not span. docs/methods.md has the sum.

    >>> from numpy.random import default_rng
    >>> from estimates.methods.simulate import Scenario, simulate
    >>> season = simulate(Scenario(fish=5000, peak=0.1, spread=0.3), default_rng(1)).carcasses()
    >>> result = run_complete(season, Options(capture="1", survival="1", seed=1))
    >>> result.lower < 5000 < result.upper
    True
    """
    return _run("cjs-complete", data, options, progress)


def bare_fit(method: str, data: Carcasses, model: Model) -> Series:
    """A named model's figures by period, with none of a result's tests and notices."""
    diagnostics.require(as_table(data), periods=3, recaptures=3)
    fit, _ = _requested(Fitter(data, TOTALS[method]), model, inflation=1.0)
    return TOTALS[method](fit.rates())


def _run(method: str, data: SeasonData, options: Options, progress: Progress) -> Result:
    total = TOTALS[method]
    model = Model.parse(options.capture, options.survival)
    carcasses = need_histories(data, "Cormack-Jolly-Seber")
    table = as_table(carcasses)
    diagnostics.require(table, periods=3, recaptures=3)
    goodness = goodness_of_fit(carcasses)
    fitter = Fitter(carcasses, total)
    selecting = options.capture is None and options.survival is None
    if selecting:
        selection.search(
            fitter,
            goodness.inflation,
            lambda share, stage: progress(share * _SELECTION_SHARE, stage),
        )
        ranked = selection.rank(fitter, goodness.inflation)
        if ranked[0][0].excluded:
            return _fall_back(carcasses, ranked, options, progress)
    else:
        ranked = [_requested(fitter, model, goodness.inflation)]

    fit = ranked[0][0]
    rates = fit.rates()
    series = total(rates)
    bootstrap = Bootstrap(options, progress, _SELECTION_SHARE)
    # Each model gives its weight's share of the replicates, so doubt about the model counts too.
    shares = _shares([row.weight for _, row in ranked], options.replicates)
    draws = [
        replicate(each, total, bootstrap, n) for (each, _), n in zip(ranked, shares, strict=True)
    ]
    mixed = bootstrap.rng.permutation(np.concatenate(draws))
    replicates = calibrate(mixed, fit.estimate, options, goodness.inflation)
    shortfall = sum(
        row.weight * unmeasured.shortfall(each, total)
        for each, row in ranked
        if row.weight >= _LEAST_WEIGHT
    )
    # A named model, and the plan's percentile interval, stay as they are published.
    widen = selecting and options.interval == "calibrated"
    if widen:
        replicates = unmeasured.stretched(replicates, shortfall)
    totals = {
        "cjs": float(plan_total(rates).total[0]),
        "cjs-complete": float(complete_total(rates).total[0]),
    }
    age_test = carcass_age_test(carcasses)
    notices = [
        *diagnostics.carcass_age_notices(age_test, allowed_for=False),
        *diagnostics.tag_loss_notices(carcasses, allowed_for=False),
        *_poor_notices(carcasses, fit.model),
        *_fit_notices(fit, totals["cjs"], totals["cjs-complete"]),
        *_unmeasured_notices(fit.estimate, shortfall, widen),
        *diagnostics.open_population_notices(table, series.arrivals[:, 0], goodness),
    ]
    models = tuple(
        selection.with_coefficients(row, each, goodness.inflation) for each, row in ranked
    )
    return summarise(
        method,
        carcasses,
        table,
        series,
        replicates,
        options,
        notices,
        model=models[0],
        models=models,
        goodness_of_fit=goodness,
        age_test=age_test,
        details=totals,
    )


def _requested(fitter: Fitter, model: Model, inflation: float) -> tuple[Fit, ModelRow]:
    fit = fitter.fit(model)
    row = selection.describe(fit, fitter.data.handled, inflation)
    if not fit.reportable:
        raise EstimateError(
            "model-unusable",
            f"The model with capture {in_words(row.capture)} and survival {in_words(row.survival)} "
            f"gives no estimate here. {fit.excluded}",
            "Let the model be selected, or use Jolly-Seber.",
        )
    return fit, replace(row, delta=0.0, weight=1.0)


def _fall_back(
    data: Carcasses, ranked: list[tuple[Fit, ModelRow]], options: Options, progress: Progress
) -> Result:
    result = jolly_seber_superpopulation.run(data, options, progress)
    notice = Notice(
        "fell-back",
        "No Cormack-Jolly-Seber model gave a sound fit, so this is the superpopulation "
        "Jolly-Seber estimate, as the monitoring plan advises.",
        "The model table gives each reason. More recaptures would let a model fit.",
    )
    return replace(
        result, warnings=(notice, *result.warnings), models=tuple(row for _, row in ranked)
    )


def _shares(weights: list[float], replicates: int) -> list[int]:
    kept = np.array(
        [weight if weight >= min(_LEAST_WEIGHT, weights[0]) else 0 for weight in weights]
    )
    edges = np.round(np.cumsum(kept) / kept.sum() * replicates)
    return [int(share) for share in np.diff(edges, prepend=0)]


def _poor_notices(data: Carcasses, model: Model) -> Iterator[Notice]:
    """A model with flow is left to explain a dip that is no storm."""
    storms = poor_surveys(data)
    poor = storms if "flow" in model.capture and not storms.any() else poor_spells(data)
    bridged = storms & ("storm" in model.capture)
    if (bridged == poor).all():
        effect, remedy = "This model infers the fish that died then from the other surveys.", ""
    else:
        part = "all of that" if bridged.any() else "it"
        effect, remedy = f"This model does not allow for {part}.", f"Then use {AUTO_OR_SMOOTH}."
    return poor_survey_notices(data, poor, effect, remedy)


def _fit_notices(fit: Fit, plan: float, complete: float) -> Iterator[Notice]:
    if fit.excluded:
        yield Notice(
            "doubtful-model",
            f"This model would not be selected. {fit.excluded}",
            "Let the model be selected, and compare.",
        )
    if abs(complete - plan) > 0.05 * plan:
        yield Notice(
            "run-not-spanned",
            f"The usual sum gives {plan:,.0f} and the complete sum gives {complete:,.0f}, so the "
            "surveys may not span the run.",
            "Prefer the complete form if the first or last survey was busy, "
            "and the plain one if the last was thin.",
            change=max(plan, complete, key=lambda total: abs(total - fit.estimate)) / fit.estimate
            - 1,
        )


def _unmeasured_notices(estimate: float, shortfall: float, widened: bool) -> Iterator[Notice]:
    if abs(shortfall) >= _NOTABLE_SHORTFALL:
        yield Notice(
            "unmeasured-chops",
            "The rates depend on length, and unmeasured chops were given the mean length. If they "
            "are the carcasses that were overlooked while fresh, the total is nearer "
            f"{estimate * (1 + shortfall):,.0f} ({shortfall:+.0%}). "
            + ("The interval allows for that." if widened else "The interval leaves that out."),
            "Measure chopped carcasses too, wherever they are whole enough.",
            change=float(shortfall),
        )
