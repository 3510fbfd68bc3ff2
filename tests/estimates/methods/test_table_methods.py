"""Petersen, Schaefer and both Jolly-Sebers, against published tables and arithmetic."""

from math import log

import numpy as np
import pytest

from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.table import RecoveryTable, as_table
from tests.estimates.methods.seasons import (
    notices,
    published_table,
    reference,
    run,
    simulated,
    written,
)

pytestmark = pytest.mark.no_database

TABLE_METHODS = ("jolly-seber", "jolly-seber-superpopulation", "schaefer", "petersen")
SMALL = RecoveryTable.build(
    examined=[50, 120, 150, 60],
    marked=[40, 60, 50, 0],
    recoveries=[[0, 12, 4, 1], [0, 0, 20, 5], [0, 0, 0, 15], [0, 0, 0, 0]],
)


@pytest.mark.parametrize("index", range(19))
def test_each_published_table_gives_the_formulas_value(shared, index):
    entry = reference(shared, "tables.json")[index]
    table = published_table(shared, entry["file"])
    result = run(entry["method"], table, replicates=200)
    assert result.estimate == pytest.approx(entry["formula"], abs=0.051)
    assert result.lower < result.estimate < result.upper
    if entry["method"] == "jolly-seber":
        joined = entry["joined_from_second_period_used"]
        assert [row.arrivals for row in result.periods][-len(joined) :] == pytest.approx(
            joined, abs=0.051
        )
        repeated = run("jolly-seber", table, repeat_first_interval=True)
        assert repeated.estimate == pytest.approx(entry["formula_repeat_first_interval"], abs=0.051)
        assert "first-interval-repeated" in notices(repeated)


def test_the_superpopulation_form_follows_the_plans_equations():
    marks_2, marks_3 = 12 + 61 * 5 / 26, 24 + 51 * 6 / 16
    survival_1, survival_2 = marks_2 / 40, marks_3 / (60 * 5 / 25 + 60)
    size_2, size_3 = marks_2 * 121 / 13, marks_3 * 151 / 25
    births = size_3 - survival_2 * (size_2 - (120 - 60))
    expected = sum(n * log(s) / (s - 1) for n, s in ((size_2, survival_1), (births, survival_2)))
    assert run("jolly-seber-superpopulation", SMALL).estimate == pytest.approx(expected)


def test_petersen_is_chapmans_formula_on_the_surveys_after_the_first():
    assert run("petersen", SMALL).estimate == pytest.approx(151 * 331 / 58 - 1)


def test_petersen_by_period_pairs_each_weeks_marks_with_the_next_survey():
    expected = 41 * 121 / 13 + 61 * 151 / 21 + 51 * 61 / 16 - 3
    assert run("petersen", SMALL, strata="period").estimate == pytest.approx(expected)


def test_petersen_by_reach_sums_the_reaches():
    data = Carcasses.build(
        [[1, 2], [1, 0], [0, 2]] * 2,
        counts=[10, 30, 50, 5, 5, 15],
        traits={"reach": [0, 0, 0, 1, 1, 1]},
        reaches=["R1", "R2"],
    )
    result = run("petersen", data, strata="reach", replicates=200)
    assert result.estimate == pytest.approx(41 * 61 / 11 + 11 * 21 / 6 - 2)
    assert result.lower < result.estimate < result.upper


def test_a_schaefer_period_with_no_recaptures_adds_its_count():
    table = RecoveryTable.build([np.nan, 100, 30], [20, 0, 0], [[0, 5, 0], [0, 0, 0], [0, 0, 0]])
    assert run("schaefer", table).estimate == 20 * 100 / 5 + 30


@pytest.mark.parametrize("method", ["petersen", "schaefer"])
def test_the_closed_methods_run_high_and_say_so(method):
    result = run(method, simulated())
    assert result.estimate > 1.15 * 5000
    assert "tends to be high" in notices(result)["closed-population"].message


@pytest.mark.parametrize("sampling_rate", [1, 2])
@pytest.mark.parametrize("method", ["jolly-seber", "jolly-seber-superpopulation"])
def test_jolly_seber_recovers_a_simulated_run(method, sampling_rate):
    data = simulated(fish=100_000, sampling_rate=sampling_rate)
    assert run(method, data).estimate == pytest.approx(100_000, rel=0.03)


def test_a_recaptured_carcass_that_is_released_counts_as_marked_again():
    cells = as_table(written({"112": 3, "102": 2, "010": 4, "020": 7})).observed
    assert cells.examined.tolist() == [5, 14, 5]
    assert cells.marked.tolist() == [5, 7, 0]
    assert cells.recoveries.tolist() == [[0, 3, 2], [0, 0, 3], [0, 0, 0]]


@pytest.mark.parametrize("method", TABLE_METHODS)
def test_a_bare_table_gives_the_estimate_and_spread_of_its_histories(method):
    data = simulated()
    bare = RecoveryTable.from_dict(as_table(data).to_dict())
    full, typed = (run(method, each, replicates=1000) for each in (data, bare))
    assert typed.estimate == pytest.approx(full.estimate)
    assert typed.se == pytest.approx(full.se, rel=0.15)


@pytest.mark.parametrize(
    ("marked", "recoveries", "reason"),
    [
        ([3, 0], [[0, 4], [0, 0]], "More marks were recovered than made in period 1"),
        ([9, 0], [[1, 4], [0, 0]], "must follow their marking"),
        ([-9, 0], [[0, 0], [0, 0]], "zero or more"),
        ([9], [[0]], "one row and one column a period"),
    ],
)
def test_an_impossible_table_is_refused(marked, recoveries, reason):
    with pytest.raises(EstimateError, match=reason):
        RecoveryTable.build([10, 10], marked, recoveries)


@pytest.mark.parametrize("method", ["cjs", "cjs-complete", "auc"])
def test_a_method_that_needs_histories_names_one_that_does_not(method):
    with pytest.raises(EstimateError, match="Use Jolly-Seber"):
        run(method, SMALL)


def test_a_setting_that_the_method_would_ignore_is_refused():
    with pytest.raises(EstimateError, match="is a setting of jolly-seber, not of schaefer"):
        run("schaefer", SMALL, repeat_first_interval=True)


def test_petersen_by_period_counts_the_recaptures_that_it_leaves_out():
    table = RecoveryTable.build([50, 80, 90], [40, 30, 0], [[0, 10, 7], [0, 0, 12], [0, 0, 0]])
    message = notices(run("petersen", table, strata="period"))["dropped-recaptures"].message
    assert "7 of the 29 recaptures" in message
    assert "dropped-recaptures" not in notices(run("petersen", table))
