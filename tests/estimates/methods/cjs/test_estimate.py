"""The Python interface, and the estimator against a known run."""

import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from estimates.methods import cjs
from estimates.methods.notices import EstimateError
from estimates.methods.schedule import Schedule
from estimates.methods.simulate import Scenario, expected_season, simulate
from tests.estimates.methods.seasons import CONSTANT, notices, run, simulated
from tests.support import ROOT

pytestmark = pytest.mark.no_database

SEASON = simulate(Scenario(1000), np.random.default_rng(0))


def test_it_runs_with_no_django():
    script = """
import sys
import estimates.methods.cjs
histories = 30 * [[1, 2, 0, 0], [0, 1, 2, 0], [0, 1, 0, 0], [1, 0, 0, 0]] + 9 * [[1, 0, 2, 0], [0, 1, 0, 2]]
result = estimates.methods.cjs.estimate(histories, chops=[0, 40, 60, 10], seed=1)
print(result.lower < result.estimate < result.upper, "django" in sys.modules)
"""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("DJANGO")}
    command = [sys.executable, "-c", script]
    printed = subprocess.check_output(command, cwd=ROOT, env=environment, text=True)
    assert printed.split() == ["True", "False"]


def test_tallied_chops_equal_rows_of_their_own():
    rows = cjs.estimate(SEASON.histories, seed=1)
    chops = (SEASON.histories[~SEASON.fresh] == 2).sum(axis=0)
    tallied = cjs.estimate(SEASON.histories[SEASON.fresh], chops=chops, seed=1)
    assert (tallied.estimate, tallied.lower, tallied.upper) == (
        rows.estimate,
        rows.lower,
        rows.upper,
    )


def test_the_order_of_rows_and_the_unit_of_length_change_nothing():
    def estimate(order, unit):
        sex = np.where(SEASON.female, "F", "M")[order]
        return cjs.estimate(
            SEASON.histories[order], sex=sex, length=SEASON.length[order] / unit,
            capture="sex+length", replicates=50, seed=1,
        )  # fmt: skip

    forward, backward = estimate(slice(None), 1), estimate(slice(None, None, -1), 25.4)
    assert backward.estimate == pytest.approx(forward.estimate)
    assert backward.upper == pytest.approx(forward.upper, rel=1e-4)


def test_rows_with_gaps_in_their_records_are_named():
    histories = np.vstack([np.zeros(11), SEASON.histories])
    sex = [None, None, *np.where(SEASON.female, "F", "M")[1:]]
    length = np.append(700, SEASON.length)
    length[2] = np.nan
    found = notices(cjs.estimate(histories, sex=sex, length=length, replicates=0))
    assert "row 1." in found["empty-history"].message
    assert "row 2." in found["unknown-sex"].message
    assert "row 3." in found["unknown-length"].message


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ({"histories": [[1, 3, 0]]}, "0, 1 or 2"),
        ({"histories": [[1, 0], [1]]}, "one cell a period"),
        ({"histories": []}, "one row a carcass"),
        ({"chops": [1, 2]}, "Expected 3 chops"),
        ({"chops": [1, -2, 0]}, "zero or more"),
        ({"sex": ["X"]}, "Sex must be F, M or blank"),
        ({"length": [-5]}, "above zero"),
        ({"length": ["long"]}, "must be numbers"),
        ({"intervals": [1, 0]}, "greater than zero"),
        ({"subsampling": [1, 0.5, 1]}, "1 or more"),
        ({"level": 90}, "between 0 and 1"),
        ({"replicates": -1}, "Replicates must be"),
    ],
)
def test_bad_arguments_are_refused_in_words(arguments, reason):
    with pytest.raises(EstimateError, match=reason):
        cjs.estimate(**{"histories": [[1, 0, 2]]} | arguments)


@pytest.mark.parametrize("sampling_rate", [1, 3])
@pytest.mark.parametrize("peak", [0.1, 0.45, 0.8])
def test_the_complete_sum_recovers_the_run_from_its_expected_counts(peak, sampling_rate):
    data = expected_season(Scenario(50_000, peak=peak, sampling_rate=sampling_rate))
    result = run("cjs-complete", data, **CONSTANT)
    assert result.estimate == pytest.approx(50_000, rel=1e-4)
    assert result.periods[4].capture == pytest.approx(0.4 / sampling_rate, abs=1e-4)
    assert result.periods[4].survival == pytest.approx(0.6, abs=1e-4)


def test_the_plans_sum_leaves_out_the_last_interval_and_warns():
    scenario = Scenario(50_000, peak=0.8)
    result = run("cjs", expected_season(scenario), **CONSTANT)
    assert result.estimate == pytest.approx(50_000 * scenario.arrival_shares()[:-1].sum(), rel=1e-3)
    assert "Prefer the complete form" in notices(result)["run-not-spanned"].remedy


def test_a_sampling_rate_in_the_peak_weeks_is_allowed_for():
    """Crews pass over two carcasses in three, tagged or not, and tag none of those."""
    rng, rates = np.random.default_rng(0), np.array([1, 1, 1, 3, 3, 3, 1, 1])
    arrival = rng.integers(1, 6, 60_000)
    departure = arrival - rng.random(60_000) + rng.exponential(-1 / np.log(0.6), 60_000)
    periods = np.arange(8)
    present = (arrival[:, None] <= periods) & (periods < departure[:, None])
    histories = present & (rng.random(present.shape) < 0.5 / rates)
    assert cjs.estimate(histories, subsampling=rates, replicates=0).estimate == pytest.approx(
        60_000, rel=0.02
    )


def test_a_missed_week_is_a_longer_interval():
    rng, days = np.random.default_rng(0), np.array([0, 1, 2, 4, 5, 6, 7])
    arrival = rng.uniform(0, 6, 60_000)
    departure = arrival + rng.exponential(-1 / np.log(0.6), 60_000)
    present = (arrival[:, None] <= days) & (days < departure[:, None])
    histories = present & (rng.random(present.shape) < 0.5)
    result = cjs.estimate(histories, intervals=np.diff(days), replicates=0)
    assert result.estimate == pytest.approx(60_000, rel=0.02)
    assert [row.survival for row in result.periods[1:3]] == pytest.approx([0.6, 0.36], abs=0.01)


def test_intervals_in_days_give_the_same_estimate_as_in_weeks():
    weeks = simulated(fish=1000)
    days = replace(weeks, schedule=Schedule.build(11, intervals=np.full(10, 7)))
    for method, options in (("cjs", CONSTANT), ("auc", {})):
        assert run(method, days, **options).estimate == pytest.approx(
            run(method, weeks, **options).estimate, rel=1e-4
        )
