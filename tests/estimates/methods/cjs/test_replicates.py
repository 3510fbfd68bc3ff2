"""A replicate is a true refit, however fast."""

from dataclasses import replace

import numpy as np
import pytest

from estimates.methods.cjs.abundance import complete_total, plan_total
from estimates.methods.cjs.fitting import Fitter
from estimates.methods.cjs.replicates import Refit
from estimates.methods.cjs.terms import Model
from tests.estimates.methods.seasons import notices, real, run, simulated

pytestmark = pytest.mark.no_database


def resamples(refit, size):
    return np.random.default_rng(1).poisson(refit.counts, (size, len(refit.counts))).T.astype(float)


@pytest.mark.parametrize("total", [plan_total, complete_total])
@pytest.mark.parametrize("terms", [("1", "1"), ("length", "sex"), ("sex+length", "length")])
def test_a_replicate_equals_a_fresh_fit_of_the_resampled_season(terms, total):
    model = Model.parse(*terms)
    fit = Fitter(simulated(fish=1500, length_slope=0.5), total).fit(model)
    refit = Refit(fit, total)
    weights = resamples(refit, 5)
    rows = fit.maximum.likelihood.classes.data
    afresh = [Fitter(replace(rows, counts=w), total).fit(model).estimate for w in weights.T]
    assert refit(weights) == pytest.approx(afresh, rel=2e-4)
    assert np.ptp(afresh) > 30


@pytest.mark.parametrize("season", ["demo", "AR_2021", "SRwinter_2021"])
def test_interpolating_over_length_does_not_change_a_replicate(shared, season):
    fit = Fitter(real(shared, season), plan_total).fit(Model.parse("length", "length"))
    exact = Refit(fit, plan_total, interpolate=False)
    weights = resamples(exact, 20)
    assert Refit(fit, plan_total)(weights) == pytest.approx(exact(weights), rel=2e-4)


def test_replicates_in_which_length_separates_the_fates_are_kept(shared):
    """About a sixth of the demo season's are such, and they make its upper tail."""
    result = run("cjs", real(shared, "demo"), survival="length", replicates=200)
    assert result.replicates_failed <= 2


def test_a_replicate_whose_complete_total_has_no_limit_counts_as_failed(shared):
    result = run("cjs-complete", real(shared, "demo"), survival="length", replicates=200)
    assert notices(result)["failed-replicates"].level == "warning"
    assert result.upper < 5 * result.estimate
