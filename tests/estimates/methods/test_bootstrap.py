"""Intervals: their draws, their calibration and their coverage."""

import numpy as np
import pytest
from scipy import stats

from estimates.methods import registry
from estimates.methods.bootstrap import Bootstrap, calibrate
from estimates.methods.options import Options, no_progress
from tests.estimates.methods.seasons import CONSTANT, run, simulated

pytestmark = pytest.mark.no_database


def weights(counts, **options):
    bootstrap = Bootstrap(Options(seed=1, **options), no_progress)
    drawn = []
    bootstrap.draw(np.array(counts), lambda w: drawn.append(w) or w[0], 40_000, 1)
    return np.hstack(drawn)


def test_each_row_is_drawn_from_its_own_poisson():
    counts = [1, 1, 2.5, 1, 40]
    drawn = weights(counts)
    for row, mean in zip(drawn, counts, strict=True):
        shares = np.bincount(row.astype(int))[:50] / len(row)
        assert shares == pytest.approx(stats.poisson.pmf(range(len(shares)), mean), abs=0.01)
    assert np.corrcoef(drawn) == pytest.approx(np.eye(5), abs=0.02)


def test_the_plans_interval_resamples_a_fixed_number_of_carcasses():
    assert set(weights([1.0, 9, 40], interval="percentile").sum(axis=0)) == {50}


@pytest.mark.parametrize("inflation", [1, 1.5])
def test_calibration_takes_out_the_variance_of_the_runs_size_and_widens_by_c_hat(inflation):
    draws = np.random.default_rng(0).normal(1000, 50, 500)
    calibrated = calibrate(draws, 1000, Options(), inflation)
    assert calibrated.var(ddof=1) == pytest.approx((draws.var(ddof=1) - 1000) * inflation)


def test_failed_replicates_are_dropped():
    draws = np.array([900, np.nan, -5, np.inf, 1e9, 1100])
    assert calibrate(draws, 1000, Options(interval="percentile")).tolist() == [900, 1100]


@pytest.mark.parametrize("method", registry.METHODS)
def test_every_method_has_a_repeatable_interval_at_the_level_asked(method):
    data = simulated(fish=1000)
    options = {"replicates": 300} | (CONSTANT if method.startswith("cjs") else {})
    result = run(method, data, level=0.8, **options)
    assert [result.lower, result.upper] == pytest.approx(np.quantile(result.replicates, [0.1, 0.9]))
    assert result.lower < result.estimate < result.upper
    assert run(method, data, level=0.8, **options).upper == result.upper
    other = run(method, data, level=0.8, seed=2, **options)
    is_drawn = method != "smooth"  # its interval is a formula, which no seed may move
    assert (other.estimate, other.se != result.se) == (result.estimate, is_drawn)
    bare = run(method, data, **options | {"replicates": 0})
    assert (bare.estimate, bare.se, bare.lower, bare.upper) == (result.estimate, None, None, None)


def test_the_90_percent_interval_holds_the_truth_about_nine_times_in_ten():
    """docs/figures/simulation.md measures this closely. 200 seasons give it to two points."""
    results = [
        run("cjs", simulated(seed, fish=500), replicates=200, seed=seed, **CONSTANT)
        for seed in range(200)
    ]
    assert np.mean([result.estimate for result in results]) == pytest.approx(500, rel=0.02)
    assert 0.85 <= np.mean([result.lower <= 500 <= result.upper for result in results]) <= 0.95


def test_progress_only_moves_forward_and_reaches_the_end():
    shares = []
    registry.run(
        "cjs", simulated(fish=500), Options(replicates=200), lambda share, _: shares.append(share)
    )
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(1)
