"""Live counts. Published figures are from Askey et al. (2023) and Millar et al. (2012)."""

import json
import random
from datetime import date, timedelta
from math import exp, hypot, pi, sqrt

import numpy as np
import pytest

from benchmarks.live_counts import trial
from estimates.methods.live import GAUSSIAN, PEAK, TRAPEZOID, Count, Settings, run
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options


def series(days, live):
    return [(int(day), int(fish)) for day, fish in zip(days.split(), live.split(), strict=True)]


COLDSTREAM = series("257 270 273 276 282 287 290 295 302", "0 603 1010 1380 4183 4158 4423 3721 0")
_FLIGHTS = "192 197 199 204 207 212 215 218 226 234 243 248"
CATHEAD = series(f"{_FLIGHTS} 271", "60 0 0 250 300 2100 200 2000 2000 1550 400 500 0")
HERRING = series(_FLIGHTS, "0 0 0 0 0 0 25 1000 200 1100 750 2700")


def weekly(*live, reach="", first=280):
    return [Count(first + 7 * week, n, reach=reach) for week, n in enumerate(live) if n != "-"]


def estimated(method, counts, **settings):
    life = {} if method == PEAK else {"survey_life": 10}
    return run(method, [Count(*each) for each in counts], Settings(**life | settings))


def warned(result):
    return {notice.code for notice in result.warnings if notice.level == "warning"}


def refusal(method, counts, **settings):
    with pytest.raises(EstimateError) as raised:
        estimated(method, counts, **settings)
    return raised.value


@pytest.mark.parametrize(
    ("counts", "method", "fish_days"),
    [
        (COLDSTREAM, TRAPEZOID, 93720.5),
        (COLDSTREAM, GAUSSIAN, 90443.117),
        (CATHEAD, TRAPEZOID, 61325),
        (CATHEAD, GAUSSIAN, 57648.338),
    ],
)
def test_published_fish_days_are_matched_in_any_order(counts, method, fish_days):
    result = estimated(method, random.Random(1).sample(counts, len(counts)))
    assert result.fish_days == pytest.approx(fish_days, rel=1e-7)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["fish_days"] > 0


def test_millars_estimates_are_matched_and_the_one_with_no_fall_warns():
    cathead = estimated(GAUSSIAN, CATHEAD[:-1], survey_life=9.8, efficiency=0.825)
    herring = estimated(GAUSSIAN, HERRING, survey_life=11.4, efficiency=0.888)
    assert (round(cathead.estimate), round(herring.estimate)) == (7131, 14957)
    assert {"peak-outside-surveys", "peak-at-end"} <= warned(herring)
    assert not warned(estimated(GAUSSIAN, COLDSTREAM))


@pytest.mark.parametrize("height", [50, 5e7])
def test_a_true_bell_gives_its_own_area_across_new_year(height):
    days = range(-10, 30, 6)
    counts = [(date(2026, 1, 1) + timedelta(day), height * exp(-(day**2) / 200)) for day in days]
    result = estimated(GAUSSIAN, counts)
    assert result.fish_days == pytest.approx(height * 10 * sqrt(2 * pi))
    assert "area-outside-surveys" in warned(result)  # a sixth of it, before the first count


@pytest.mark.parametrize("method", [TRAPEZOID, GAUSSIAN])
def test_squared_cvs_add_up_and_those_left_out_are_named(method):
    bare = estimated(method, COLDSTREAM)
    full = estimated(method, COLDSTREAM, survey_life_cv=0.2, efficiency_cv=0.1)
    assert full.se / full.estimate == pytest.approx(hypot(bare.se / bare.estimate, 0.2, 0.1))
    assert full.lower < bare.lower < bare.estimate < bare.upper < full.upper
    assert np.quantile(full.replicates, 0.95) == pytest.approx(full.upper, rel=0.005)
    assert any("survey life and of observer efficiency" in n.message for n in bare.warnings)
    assert "no-variance" not in {notice.code for notice in full.warnings}


def test_no_replicates_means_no_interval():
    result = run(TRAPEZOID, weekly(0, 9, 0), Settings(survey_life=7), Options(replicates=0))
    assert (result.estimate, result.lower, result.se) == (9, None, None)


@pytest.mark.parametrize("method", [TRAPEZOID, GAUSSIAN])
def test_the_interval_holds_the_truth_about_nine_times_in_ten(method):
    found = trial("Weekly counts", method, 150)
    assert 0.83 < found["Coverage"] < 0.98
    assert abs(found["Bias"]) < 0.04


def test_open_ends_warn_and_tails_add_half_a_survey_life_at_each():
    counts = weekly(20, 100, 40)
    assert (plain := estimated(TRAPEZOID, counts)).fish_days == 910
    assert "300 fish-days" in plain.warnings[0].remedy
    assert estimated(TRAPEZOID, counts, tails=True).fish_days == 910 + 20 * 5 + 40 * 5


def test_a_missed_reach_is_not_zero_fish():
    upper = weekly(0, 50, 100, 50, 0, reach="A")
    counts = upper + weekly(0, 100, "-", 100, 0, reach="B")
    assert estimated(TRAPEZOID, counts).fish_days == 7 * (200 + 300)
    bell = weekly(10, 80, 160, 80, 10, reach="A")
    with_a_gap = estimated(GAUSSIAN, bell + weekly(20, 160, "-", 160, 20, reach="B"))
    assert with_a_gap.fish_days == pytest.approx(3 * estimated(GAUSSIAN, bell).fish_days)
    assert (peak := estimated(PEAK, counts)).estimate == 200
    assert "reach-missed" in warned(peak)


def test_reaches_that_are_counted_on_different_days_each_keep_their_area():
    counts = weekly(0, 50, 100, 50, 0, reach="A") + weekly(0, 30, 60, 30, 0, reach="B", first=282)
    assert estimated(TRAPEZOID, counts).fish_days == 7 * 320
    assert estimated(GAUSSIAN, counts).fish_days == pytest.approx(7 * 320, rel=0.02)
    assert estimated(PEAK, counts).estimate == 160


def test_reaches_that_are_always_counted_together_give_what_their_sums_do():
    parts = weekly(0, 70, 90, 20, 0, reach="A") + weekly(0, 5, 60, 80, 3, reach="B")
    for method in (TRAPEZOID, GAUSSIAN):
        split, whole = estimated(method, parts), estimated(method, weekly(0, 75, 150, 100, 3))
        assert (split.estimate, split.se) == pytest.approx((whole.estimate, whole.se))


def test_observers_are_averaged_and_a_duplicate_row_counts_once():
    repeats = [Count(287, 100, None, "", "Ann"), Count(287, 120, None, "", "Bo")]
    result = estimated(TRAPEZOID, [*weekly(0, "-", 0), *repeats, repeats[0]])
    assert result.fish_days == 7 * 110
    assert warned(result) == {"repeated-count"}


def test_unnamed_rows_that_differ_widely_are_a_question():
    counts = weekly(0, 200, 300, 0) + weekly(0, 20, 40, 0)
    assert refusal(TRAPEZOID, counts).code == "repeated-count"
    assert estimated(TRAPEZOID, counts, repeats="sum").fish_days == 7 * 560
    assert estimated(TRAPEZOID, counts, repeats="mean").fish_days == 7 * 280


def test_a_blank_is_passed_over_with_a_warning():
    result = estimated(TRAPEZOID, [*weekly(0, 100, "-", 100, 0), Count(294, None, 12)])
    assert (result.fish_days, warned(result)) == (7 * 300, {"blank-count"})


def test_long_gaps_and_two_peaks_warn():
    assert "long-gap" in warned(estimated(TRAPEZOID, weekly(0, 40, "-", "-", "-", 60, 0)))
    twice = weekly(0, 300, 500, 40, 30, 450, 200, 0)
    assert "two-peaks" in warned(estimated(GAUSSIAN, twice))
    assert not warned(estimated(TRAPEZOID, twice))


@pytest.mark.parametrize(
    ("method", "counts", "code", "other"),
    [
        (TRAPEZOID, weekly(10, 20), "too-few-counts", PEAK),
        (
            TRAPEZOID,
            weekly(2, 9, 4, 0, reach="A") + weekly(5, reach="B"),
            "too-few-counts",
            GAUSSIAN,
        ),
        (GAUSSIAN, weekly(10, 20), "too-few-counts", PEAK),
        (GAUSSIAN, weekly(0, 0, 50, 60, 0), "too-few-counts", TRAPEZOID),
        (GAUSSIAN, weekly(0, 0, 0, 0), "too-few-counts", TRAPEZOID),
        (GAUSSIAN, weekly(500, 100, 50, 100, 500), "no-peak", TRAPEZOID),
        (GAUSSIAN, weekly(80, 80, 80, 80, 80), "no-peak", TRAPEZOID),
        (GAUSSIAN, weekly(10, 20, 40, 80, 160), "no-peak", TRAPEZOID),
    ],
)
def test_a_refusal_names_a_method_that_works(method, counts, code, other):
    error = refusal(method, counts)
    assert (error.code, other in error.remedy) == (code, True)
    assert estimated(other, counts).estimate >= 0


def test_counts_that_cannot_be_one_run_are_refused():
    assert refusal(PEAK, [(date(2024, 10, 1), 5), (date(2025, 10, 9), 5)]).code == "several-years"
    assert refusal(PEAK, weekly(5, 9, reach="A") + weekly(14)).code == "reach-missing"
    assert refusal(PEAK, weekly(5, reach="A"), reaches=("B",)).code == "no-counts"


def test_the_peak_is_live_plus_dead_times_a_factor_with_its_source():
    counts = [(280, 50, 0), (287, 100, 10), (294, 70, 60), (301, 5, 30)]
    result = estimated(PEAK, counts, factor=2.5, factor_cv=0.2, factor_source="Weir, 2010–19")
    assert (result.estimate, result.se, result.fish_days) == (325, 65, None)
    assert (bare := estimated(PEAK, counts)).estimate == 130
    assert warned(bare) == {"not-expanded"}


@pytest.mark.parametrize(
    "settings",
    [{"factor": 2}, {"efficiency": 80}, {"survey_life": 0}, {"survey_life": float("nan")}, {"efficiency_cv": 15}],
)  # fmt: skip
def test_settings_that_make_no_sense_are_refused(settings):
    assert refusal(TRAPEZOID, COLDSTREAM, **settings).code == "bad-setting"


@pytest.mark.parametrize("seed", range(4))
def test_any_counts_give_a_finite_answer_or_a_refusal(seed):
    rng = np.random.default_rng(seed)
    for _ in range(40):
        size = rng.integers(1, 14)
        live = (rng.lognormal(3, 4, size) * (rng.random(size) < 0.7)).clip(0, 1e8).round()
        places = zip(rng.integers(1, 300, size), live, rng.choice(["A", "B"], size), strict=True)
        counts = [(int(day), float(n), None, str(reach)) for day, n, reach in places]
        for method in (TRAPEZOID, GAUSSIAN, PEAK):
            try:
                result = estimated(method, counts)
            except EstimateError:
                continue
            assert json.dumps(result.to_dict(), allow_nan=False)
            assert (result.lower or 0) <= result.estimate <= (result.upper or result.estimate)


@pytest.mark.parametrize("respelt", [{3}, {1, 6}, {4, 5, 6, 7}])
def test_the_gaussian_warns_of_a_reach_that_may_be_another_under_a_second_name(respelt):
    counts = weekly(0, 12, 55, 140, 120, 60, 9, 0, reach="Middle")
    counts = [c._replace(reach="Midle") if n in respelt else c for n, c in enumerate(counts)]
    assert "reach-stretched" in warned(estimated(GAUSSIAN, counts))


def test_a_reach_that_is_missed_once_or_walked_a_day_later_is_not_stretched():
    lower = weekly(0, 12, 55, 140, 120, 60, 9, 0, reach="Lower")
    upper = weekly(0, 3, 30, "-", 80, 40, 8, 0, reach="Upper", first=281)
    assert "reach-stretched" not in warned(estimated(GAUSSIAN, lower + upper))
