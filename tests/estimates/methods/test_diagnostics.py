"""Each diagnostic fires when it should, names the place, and gives a remedy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import chi2_contingency

from estimates.methods.goodness import goodness_of_fit
from estimates.methods.notices import EstimateError
from estimates.methods.schedule import Schedule
from estimates.methods.simulate import Scenario, expected_season
from estimates.methods.table import RecoveryTable
from tests.estimates.methods.seasons import (
    CONSTANT,
    notices,
    run,
    simulated,
    with_nothing_in,
    written,
)

pytestmark = pytest.mark.no_database

IDEAL = expected_season(Scenario())
# Old tags are found again far more often than new ones released beside them.
UNEVEN = {"1112": 30, "1120": 30, "1100": 10, "0120": 15, "0102": 5, "0100": 80, "1000": 60}
BUSY_END = {"120": 20, "102": 5, "100": 9, "012": 3, "002": 500}
ONE_DAY_LATE = 738_000 + np.cumsum([0, 7, 7, 8, *[7] * 7])
SPARSE = {"1200": 1, "0120": 1, "1020": 1, "1000": 6, "0100": 5, "0200": 9, "0002": 2}


def scheduled(**schedule):
    return replace(IDEAL, schedule=Schedule.build(11, **schedule))


def test_a_sound_season_raises_nothing():
    assert run("cjs", scheduled(days=738_000 + 7 * np.arange(11)), replicates=200).warnings == ()


@pytest.mark.parametrize(
    ("data", "code", "message", "remedy"),
    [
        (simulated(fish=80), "few-recaptures", "With only", "tag every sound carcass"),
        (written(UNEVEN), "lack-of-fit", "P < 0.001", "misread tags"),
        (scheduled(days=ONE_DAY_LATE), "long-gap", "after period 3 (the longest gap was 8 days)", "weekly"),
        (scheduled(intervals=[1, 2, *[1] * 8]), "long-gap", "after period 2", "weekly"),
        (simulated(peak=0.1), "late-start", "The first survey", "Start earlier"),
        (simulated(peak=0.8), "early-stop", "fresh carcasses", "until none are fresh"),
        (expected_season(Scenario(peak=0.8)), "early-stop", "new carcasses", "run so far"),
        (with_nothing_in(IDEAL, 5), "negative-recruitment", "period 6", "poor survey"),
        (with_nothing_in(IDEAL, 5), "empty-period", "period 6", "leave the period out"),
        (with_nothing_in(IDEAL, 7, 8, 9, 10), "empty-period", "period 8", "leave the period out"),
        (written({"120": 9, "012": 9, "100": 9, "010": 9}), "none-missed", "No tagged", "minimum"),
        (written(BUSY_END), "below-handled", "537 carcasses", "number handled"),
        (written(SPARSE), "failed-replicates", "of 200 replicates", "simpler model"),
    ],
)  # fmt: skip
def test_a_fault_is_named_with_its_remedy(data, code, message, remedy):
    notice = notices(run("cjs", data, replicates=200, **CONSTANT))[code]
    assert message in notice.message
    assert remedy in notice.remedy
    assert notice.level == "warning"


def test_few_replicates_get_a_note():
    assert "1,000" in notices(run("schaefer", IDEAL, replicates=50))["few-replicates"].remedy


def test_jolly_seber_says_which_periods_it_could_not_expand():
    data = written({"20000": 40, "01200": 9, "01020": 3, "00120": 8, "00102": 2, "01000": 9})
    notice = notices(run("jolly-seber", data))["periods-as-counted"]
    assert "period 1 to the rest, so the 40 carcasses" in notice.message


def test_a_table_with_more_marks_than_carcasses_is_used_with_a_warning():
    table = RecoveryTable.build([10, 30], [20, 0], [[0, 5], [0, 0]])
    assert "period 1" in notices(run("petersen", table))["inconsistent-table"].message


@pytest.mark.parametrize(
    ("counts", "code", "remedy"),
    [
        ({"000": 1}, "no-carcasses", "Enter or upload"),
        ({"100": 5, "010": 5, "002": 2}, "no-recaptures", "the 12 carcasses handled"),
        ({"120": 9, "100": 5}, "too-few-periods", "Petersen"),
        ({"120": 1, "012": 1, "100": 9}, "too-few-recaptures", "Petersen"),
    ],
)
def test_a_refusal_names_what_would_work(counts, code, remedy):
    with pytest.raises(EstimateError) as refusal:
        run("cjs", written(counts))
    assert refusal.value.code == code
    assert remedy in refusal.value.remedy
    if remedy == "Petersen":
        assert run("petersen", written(counts)).estimate > 0


def test_the_tests_of_fit_are_pearsons_on_tables_that_leave_chops_out():
    counts = {
        "1120": 20, "1102": 10, "1100": 30, "0120": 25, "0102": 5, "0100": 60,
        "1020": 12, "1002": 9, "1200": 50, "0200": 70,
    }  # fmt: skip
    tables = [[[12, 9], [45, 15]], [[30, 30], [30, 60]], [[20, 10], [25, 5]]]
    expected = sum(chi2_contingency(table, correction=False).statistic for table in tables)
    fit = goodness_of_fit(written(counts))
    assert (fit.chi_square, fit.df, fit.c_hat) == pytest.approx((expected, 3, expected / 3))


@pytest.mark.parametrize("released", [False, True])
def test_c_hat_is_about_one_where_the_model_is_true(released):
    fits = [goodness_of_fit(simulated(seed, release_recaptures=released)) for seed in range(40)]
    assert np.mean([fit.c_hat for fit in fits]) == pytest.approx(1, abs=0.25)
