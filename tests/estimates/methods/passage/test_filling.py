import csv
import datetime as dt
import json
import random

import numpy as np
import pytest

from estimates.methods.options import Options
from estimates.methods.passage import Count, Records, Settings, run
from estimates.methods.passage.simulate import CounterDesign, half_hours, simulate_counter
from tests.estimates.methods.passage.support import MONDAY, codes, column, daily, day, estimate

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize("fill", ["spline", "bayesian"])
def test_a_steady_run_is_filled_at_its_level_with_at_least_poisson_error(fill):
    result = estimate(daily([50] * 20 + [None] * 4 + [50] * 20), Settings(fill=fill))
    assert result.details["filled"] == pytest.approx(200, rel=0.03)
    assert 200**0.5 < result.se < 50
    assert [result.lower, result.upper] == pytest.approx(
        np.quantile(result.replicates, [0.05, 0.95])
    )


def test_runs_of_good_days_widen_the_interval_more_than_the_same_counts_alternating():
    def filled(pattern):
        fish = pattern * (120 // len(pattern))
        return estimate(daily(fish[:60] + [None] * 10 + fish[60:]))

    streaky, alternating = filled([20] * 5 + [80] * 5), filled([20, 80])
    assert streaky.details["day_correlation"] > 0.4 > alternating.details["day_correlation"]
    assert streaky.se > alternating.se > 2 * 500**0.5


def test_a_pulse_at_one_ladder_raises_the_fill_at_the_other():
    fish = np.random.default_rng(0).gamma(2, 20, 60).round().tolist()
    fish[20], fish[40] = 150, 5
    north = [None if index in (20, 40) else 2 * up for index, up in enumerate(fish)]
    filled = column(estimate(daily(north, counter="n") + daily(fish, counter="s")), "filled")
    assert filled[20] == pytest.approx(300, rel=0.3)
    assert filled[40] < 25


def test_filling_allows_for_fish_that_drop_back():
    fish = [30, -10] * 15
    assert estimate(daily([*fish, None, None, *fish])).details["filled"] == pytest.approx(
        20, rel=0.35
    )


def test_an_empty_river_is_filled_with_almost_nothing():
    assert 0 <= estimate(daily([0] * 20 + [None] * 5 + [0] * 20)).estimate < 0.5


def test_a_rising_run_is_not_extrapolated_without_bound():
    result = estimate(daily([1, 2, 4, 8, 16, 32, 64] + [None] * 40))
    assert max(column(result, "passage")) <= 3 * 64
    assert {"outage-at-edge", "much-filled"} <= codes(result)


def test_no_filling_gives_a_minimum_and_says_so():
    result = estimate(daily([5, None, 5]), Settings(fill="none"))
    assert result.estimate == 10
    assert "outages-not-filled" in codes(result)


def test_part_days_that_hold_a_whole_days_fish_are_questioned():
    def with_halves(fish):
        return [
            Count(day(i), fish, fraction=0.5) if i % 5 == 2 else Count(day(i), 20)
            for i in range(40)
        ]

    assert "part-days-look-whole" in codes(estimate(with_halves(20)))
    assert "part-days-look-whole" not in codes(estimate(with_halves(10)))


def test_intervals_hold_the_simulated_run():
    errors, covered = [], []
    for seed in range(40):
        season = simulate_counter(CounterDesign(days=60), seed)
        result = run(season.records, Settings(), Options(replicates=200, seed=seed))
        errors.append(result.estimate / season.passage - 1)
        covered.append(result.lower <= season.passage <= result.upper)
    assert abs(np.mean(errors)) < 0.02
    assert np.mean(covered) >= 0.8


def test_half_hour_blocks_give_back_the_simulated_run():
    counts, truth = half_hours(MONDAY - dt.timedelta(100), 365, seed=3)
    result = estimate(counts)
    assert result.details["days_filled"] > 0
    assert result.estimate == pytest.approx(truth, rel=0.05)


def test_the_result_is_json_whatever_the_order_and_the_estimate_ignores_the_seed():
    records = simulate_counter(CounterDesign(days=50, counters=("north", "south")), 1).records
    shuffled = Records(*(random.Random(0).sample(list(rows), len(rows)) for rows in records))
    steps = []
    first = run(records, Settings(), Options(seed=5), lambda share, stage: steps.append(share))
    second = run(shuffled, Settings(), Options(seed=5))
    assert json.dumps(first.to_dict(), allow_nan=False) == json.dumps(second.to_dict())
    assert run(records, Settings(), Options(replicates=0)).estimate == first.estimate
    assert column(first, "cumulative")[-1] == pytest.approx(first.estimate)
    assert steps == sorted(steps)
    assert steps[-1] == 1


@pytest.mark.parametrize(("year", "agency"), [("2011", 7756), ("2013", 11391)])
def test_well_observed_yuba_years_agree_with_the_agency(shared, year, agency):
    with (shared / "data/counters/yuba_daily_uncorrected_passage.csv").open() as file:
        counts = [
            Count(dt.date.fromisoformat(date), int(fish), counter=ladder, fraction=float(operated))
            for date, season, ladder, fish, _, operated in csv.reader(file)
            if season == year
        ]
    assert estimate(counts).estimate == pytest.approx(agency, rel=0.005)
