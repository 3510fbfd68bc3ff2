"""Fit one model to a season, and judge whether the fit can be believed."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.carcasses import Carcasses
from estimates.methods.cjs import optimiser
from estimates.methods.cjs.abundance import Rates, Total
from estimates.methods.cjs.classes import Classes
from estimates.methods.cjs.likelihood import Likelihood
from estimates.methods.cjs.terms import PARTS, Model, unsupported
from estimates.methods.diagnostics import seem_unsurveyed
from estimates.methods.notices import listed
from estimates.methods.table import as_table

_LARGEST_SE = 5.0  # logits: such an interval spans every probability from 0.0003 to 0.9997
_EDGE = 1e-3
_LARGEST_CV = 1.5
_UNSTABLE_CV = 0.35


@dataclass(frozen=True, eq=False)
class Maximum:
    likelihood: Likelihood
    coefficients: Array
    loglik: float
    information: Array


@dataclass(frozen=True, eq=False)
class Fit:
    """`excluded` says why a fit may not be selected. If `reportable`, it can still be asked for."""

    model: Model
    maximum: Maximum | None = None
    estimate: float = np.nan
    cv: float = np.nan  # from the coefficients alone, by the delta method
    excluded: str = ""
    reportable: bool = False

    def rates(self) -> Rates:
        assert self.maximum is not None
        likelihood = self.maximum.likelihood
        return Rates(likelihood, self.maximum.coefficients[:, None], likelihood.classes.counts())

    def standard_errors(self) -> Array:
        assert self.maximum is not None
        covariance = optimiser.safe_inverse(self.maximum.information, 1e-12)
        return np.asarray(np.sqrt(np.diag(covariance)))


class Fitter:
    """Fits models to one season, sharing the collapsed counts among them."""

    def __init__(self, data: Carcasses, total: Total) -> None:
        self.data = data
        self.total = total
        self.fits: dict[Model, Fit] = {}
        self._classes: dict[tuple[str, ...], Classes] = {}

    def fit(self, model: Model) -> Fit:
        if model not in self.fits:
            self.fits[model] = self._fit(model)
        return self.fits[model]

    def _fit(self, model: Model) -> Fit:
        for part in PARTS:
            for term in getattr(model, part):
                if reason := unsupported(term, part, self.data):
                    return Fit(model, excluded=reason)
        if model.traits not in self._classes:
            self._classes[model.traits] = Classes(self.data, model.traits)
        likelihood = Likelihood(model, self._classes[model.traits])
        counts = likelihood.classes.counts()
        evidence = likelihood.evidence(counts)
        at = self._start(likelihood)
        for floor in (0.1, 1e-8):  # a second try, from a fresh Hessian, follows a flat ridge
            guess = optimiser.safe_inverse(optimiser.information(likelihood, evidence, at), floor)
            optimum = optimiser.maximise(likelihood, evidence, at, guess, tolerance=1e-9)
            at = optimum.coefficients[:, 0]
            if optimum.converged[0]:
                break
        else:
            return Fit(model, excluded="The fit did not converge.")
        information = optimiser.information(likelihood, evidence, at)
        points = np.hstack([at[:, None], optimiser.neighbours(at)])
        totals = self.total(Rates(likelihood, points, counts)).total
        maximum = Maximum(likelihood, at, float(optimum.loglik[0]), information)
        if not np.isfinite(totals).all():
            return Fit(model, maximum, excluded="On a boundary: a survival rate is 0.")
        slope = optimiser.slopes(totals[1:])
        se = np.sqrt(slope @ optimiser.safe_inverse(information, 1e-12) @ slope)
        cv = float(se / totals[0]) if totals[0] > 0 else np.inf
        return self._judged(Fit(model, maximum, float(totals[0]), cv))

    def _start(self, likelihood: Likelihood) -> Array:
        """The constant model's fit where there is one, or rates typical of carcass surveys."""
        unit_survival = np.clip(
            0.6 ** (1 / np.median(self.data.schedule.intervals)), 1e-9, 1 - 1e-9
        )
        intercepts = np.array([-0.5, np.log(unit_survival / (1 - unit_survival))])
        if likelihood.model != Model():
            constant = self.fit(Model())
            if constant.maximum is not None and not constant.excluded:
                intercepts = constant.maximum.coefficients
        start = np.zeros(len(likelihood.labels))
        start[[0, len(likelihood.capture.labels)]] = intercepts
        return start

    @cached_property
    def _unsurveyed(self) -> Array:
        return np.asarray(self.data.schedule.numbers[seem_unsurveyed(as_table(self.data).observed)])

    def _judged(self, fit: Fit) -> Fit:
        assert fit.maximum is not None
        rates = fit.rates()
        parameters = len(fit.maximum.coefficients)
        recaptures = rates.counts.recaptured.sum()
        survival = rates.unit_survival ** np.median(rates.intervals)
        flat = np.linalg.eigvalsh(fit.maximum.information)[0] <= 0
        vague = flat or fit.standard_errors().max() > _LARGEST_SE
        determined = fit.cv < _LARGEST_CV

        if parameters >= recaptures or parameters + 2 >= self.data.handled:
            return replace(fit, excluded="There are too few recaptures for this many parameters.")
        if vague:
            if rates.full_capture.min() < _EDGE:
                return replace(fit, excluded="On a boundary: a capture rate is 0.")
            if survival.min() < _EDGE:
                return replace(fit, excluded="On a boundary: a survival rate is 0.")
            for name, values in (("capture", rates.full_capture), ("survival", survival)):
                if values.max() > 1 - _EDGE:
                    reason = f"On a boundary: a {name} rate is 1."
                    return replace(fit, excluded=reason, reportable=determined)
            return replace(fit, excluded="Not identified: the data cannot separate its rates.")
        if not determined:
            return replace(fit, excluded="Not identified: the data allow almost any run size.")
        if "period" in fit.model.capture + fit.model.survival and len(self._unsurveyed):
            where = listed("period", self._unsurveyed)
            reason = f"Nothing was found in {where}, which distorts the rates on either side."
            return replace(fit, excluded=reason, reportable=True)
        if fit.model != Model() and fit.cv > _UNSTABLE_CV:
            constant = self.fit(Model())
            if constant.excluded or fit.cv > 2 * constant.cv:
                reason = "Unstable: the total rests on a few carcasses with poorly known rates."
                return replace(fit, excluded=reason, reportable=True)
        return replace(fit, reportable=True)
