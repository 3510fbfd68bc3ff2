"""Which models to try, and their ranking by AICc or QAICc."""

from dataclasses import replace
from itertools import product

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.cjs.fitting import Fit, Fitter
from estimates.methods.cjs.terms import PARTS, TERMS, Model, formula, worth_trying
from estimates.methods.notices import listed
from estimates.methods.options import Progress
from estimates.methods.results import Coefficient, ModelRow
from estimates.methods.storms import poor_surveys

_ESCAPEMR_MODELS = [Model(*parts) for parts in product([(), ("sex",), ("length",)], repeat=2)]


def search(fitter: Fitter, inflation: float, progress: Progress) -> None:
    """Fit escapeMR's nine models and each other term alone, then add terms while the best improves."""
    additions = [
        (p, term) for p, term in product(PARTS, TERMS) if worth_trying(term, p, fitter.data)
    ]
    models = _ESCAPEMR_MODELS + [Model().plus(*addition) for addition in additions]
    poor = fitter.data.schedule.numbers[poor_surveys(fitter.data)]
    grown = set()
    while True:
        for model in models:
            fitter.fits[model] = _judged_beside_storms(fitter.fit(model), poor)
            progress(1 - 20 / (20 + len(fitter.fits)), "Comparing models")
        best = rank(fitter, inflation)[0][0]
        if best.excluded or best.model in grown:
            return
        grown.add(best.model)
        models = [best.model.plus(*addition) for addition in additions]


def _judged_beside_storms(fit: Fit, poor: Array) -> Fit:
    """Pooling would give a poor survey's rate to its neighbours, or blame survival for its catch."""
    model = fit.model
    by_period = "period" in model.capture + model.survival or "storm" in model.survival
    if fit.excluded or not len(poor) or not by_period or "storm" in model.capture:
        return fit
    reason = f"It does not set apart the poor survey in {listed('period', poor)}."
    return replace(fit, excluded=reason)


def rank(fitter: Fitter, inflation: float) -> list[tuple[Fit, ModelRow]]:
    """Every model tried: the usable ones best first with their weights, then the rest."""
    rows = [(fit, describe(fit, fitter.data.handled, inflation)) for fit in fitter.fits.values()]
    rows.sort(key=lambda pair: (bool(pair[0].excluded), _score(pair[1])))
    usable = [row for fit, row in rows if not fit.excluded]
    deltas = np.array([_score(row) - _score(usable[0]) for row in usable])
    weights = np.exp(-deltas / 2) / np.exp(-deltas / 2).sum()
    for index, (delta, weight) in enumerate(zip(deltas.tolist(), weights.tolist(), strict=True)):
        rows[index] = (rows[index][0], replace(usable[index], delta=delta, weight=weight))
    return rows


def describe(fit: Fit, handled: float, inflation: float) -> ModelRow:
    row = ModelRow(formula(fit.model.capture), formula(fit.model.survival), excluded=fit.excluded)
    if fit.maximum is None:
        return row
    loglik, parameters = fit.maximum.loglik, len(fit.maximum.coefficients)
    parameters += int(fit.maximum.likelihood.bridged.sum())
    return replace(
        row,
        parameters=parameters,
        loglik=loglik,
        aicc=_aicc(loglik, parameters, handled),
        # ĉ is one more estimated parameter (Burnham and Anderson 2002).
        qaicc=_aicc(loglik / inflation, parameters + 1, handled) if inflation > 1 else None,
        estimate=fit.estimate if fit.reportable else None,
    )


def with_coefficients(row: ModelRow, fit: Fit, inflation: float) -> ModelRow:
    if fit.maximum is None or not fit.reportable:
        return row
    errors = fit.standard_errors() * np.sqrt(inflation)
    found = zip(fit.maximum.likelihood.labels, fit.maximum.coefficients, errors, strict=True)
    coefficients = [
        Coefficient(part, term, float(value), float(se) if se < 100 else None)
        for (part, term), value, se in found
    ]
    return replace(row, coefficients=tuple(coefficients))


def _aicc(loglik: float, parameters: int, handled: float) -> float | None:
    room = handled - parameters - 1
    return -2 * loglik + 2 * parameters * handled / room if room > 0 else None


def _score(row: ModelRow) -> float:
    return next((score for score in (row.qaicc, row.aicc) if score is not None), np.inf)
