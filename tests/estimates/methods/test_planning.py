"""The simulator, and the outlook that is built on it."""

import numpy as np
import pytest

from estimates.methods.planning import fresh_periods_for, outlook
from estimates.methods.simulate import Scenario, expected_season
from estimates.methods.table import as_table
from tests.estimates.methods.seasons import CONSTANT, run, simulated

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize(
    "design", [{}, {"sampling_rate": 2, "fresh_periods": 1, "peak": 0.2}, {"fresh_periods": 0.6}]
)
def test_simulated_counts_match_their_exact_expectations(design):
    drawn = as_table(simulated(fish=300_000, **design)).observed
    expected = as_table(expected_season(Scenario(300_000, **design))).observed
    for found, mean in zip(drawn, expected, strict=True):
        assert (np.abs(found - mean) <= 4 * np.sqrt(mean) + 1).all()


def test_the_outlook_matches_seasons_simulated_fish_by_fish():
    estimates = [run("cjs", simulated(seed, fish=1000), **CONSTANT).estimate for seed in range(150)]
    found = outlook(Scenario(1000))
    assert found.cv == pytest.approx(np.std(estimates) / np.mean(estimates), rel=0.2)
    assert [found.lower, found.upper] == pytest.approx(
        np.quantile(estimates, [0.05, 0.95]), rel=0.04
    )


def test_the_outlook_gives_the_plans_precision_for_its_design():
    """Bergman et al. 2012, table 1."""
    assert outlook(Scenario(5000, capture=0.4)).cv == pytest.approx(0.03, abs=0.006)
    assert outlook(Scenario(500, capture=0.3)).cv == pytest.approx(0.13, abs=0.025)


@pytest.mark.parametrize("share", [0.1, 0.65, 0.9])
def test_the_age_fit_to_tag_gives_back_the_share_tagged(share):
    weeks = fresh_periods_for(share, Scenario(periods=20))
    found = outlook(Scenario(periods=20, fresh_periods=weeks))
    assert found.tagged / found.handled == pytest.approx(share, abs=0.002)


def test_subsampling_costs_precision():
    assert outlook(Scenario(sampling_rate=3)).margin > 2 * outlook(Scenario()).margin


def test_a_hopeless_design_promises_nothing():
    found = outlook(Scenario(50, capture=0.05))
    assert found.failed_share > 0.5
    assert (found.cv, found.margin) == (None, None)


@pytest.mark.parametrize("fish", [20, 1_000_000])
@pytest.mark.parametrize("periods", [3, 52])
@pytest.mark.parametrize(("capture", "survival"), [(0.01, 0.05), (0.99, 0.99), (0.99, 0.05)])
def test_an_extreme_design_gives_a_range_or_none(fish, periods, capture, survival):
    found = outlook(Scenario(fish, periods, capture, survival))
    assert 0 <= found.failed_share <= 1
    assert found.margin is None or 0 < found.lower <= found.median <= found.upper < np.inf
