"""latent and auc have no published worked example, so they answer to simulated runs."""

from math import log

import numpy as np
import pytest
from scipy import stats

from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.table import as_table
from tests.estimates.methods.seasons import notices, run, simulated, written

pytestmark = pytest.mark.no_database

LATENT_HOLDS = {"survival": 0.999, "fresh_periods": 1}


@pytest.mark.parametrize("design", [{}, {"sampling_rate": 3}, {"period_sd": 0.5}])
def test_latent_recovers_a_run_that_meets_its_assumptions(design):
    data = simulated(fish=100_000, **LATENT_HOLDS, **design)
    assert run("latent", data).estimate == pytest.approx(100_000, rel=0.04)


def test_latent_infers_the_fresh_share_from_a_bare_table():
    result = run("latent", as_table(simulated(fish=100_000, **LATENT_HOLDS)))
    assert result.estimate == pytest.approx(100_000, rel=0.04)
    assert "freshness-inferred" in notices(result)


@pytest.mark.parametrize("survival", [0.3, 0.6, 0.9])
def test_latent_allows_for_carcasses_that_leave(survival):
    result = run("latent", simulated(fish=100_000, survival=survival, fresh_periods=1))
    assert result.estimate == pytest.approx(100_000, rel=0.03)
    assert "freshness-inferred" not in notices(result)


def test_latent_counts_a_carcass_once_however_long_it_stays_fresh():
    result = run("latent", simulated(fish=100_000, fresh_periods=3))
    assert result.estimate == pytest.approx(100_000, rel=0.03)
    assert "counts twice" in notices(result)["freshness-inferred"].message


def test_latents_draws_follow_the_exact_posterior():
    data = Carcasses.build(
        [[1, 2], [1, 0], [0, 2]], counts=[20, 30, 40], traits={"freshness": [1, 1, 1]}
    )
    result = run("latent", data, replicates=20_000)
    missed = stats.betanbinom(90, 21, 31).cdf(np.arange(1000))
    exact = 90 + np.searchsorted(missed, [0.05, 0.5, 0.95])
    assert [result.lower, result.estimate, result.upper] == pytest.approx(exact, rel=0.015)


def test_latent_needs_recaptures_one_period_after_tagging():
    with pytest.raises(EstimateError, match="Use Cormack-Jolly-Seber"):
        run("latent", written({"102": 9, "120": 1, "100": 20}))


@pytest.mark.parametrize("design", [{}, {"sampling_rate": 3}, {"period_sd": 0.5}, {"peak": 0.8}])
def test_auc_recovers_a_simulated_run(design):
    result = run("auc", simulated(fish=100_000, **design))
    assert result.estimate == pytest.approx(100_000, rel=0.04)
    assert result.details["survey_life"] == pytest.approx(-1 / log(0.6), rel=0.1)


def test_auc_is_refused_where_no_carcass_is_known_to_have_left():
    with pytest.raises(EstimateError, match="how long carcasses last"):
        run("auc", written({"1200": 8, "0120": 12, "0012": 6}))


@pytest.mark.parametrize(("method", "design"), [("latent", LATENT_HOLDS), ("auc", {})])
def test_the_interval_holds_the_truth_about_nine_times_in_ten(method, design):
    results = [
        run(method, simulated(seed, fish=1000, **design), replicates=200, seed=seed)
        for seed in range(60)
    ]
    assert 0.8 <= np.mean([result.lower <= 1000 <= result.upper for result in results]) < 1
