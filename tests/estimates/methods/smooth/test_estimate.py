"""The smooth model answers to simulated runs, large enough that chance hides no bias."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, no_progress
from estimates.methods.river.split import part_of
from estimates.methods.simulate import Scenario, expected_season
from estimates.methods.subsets import Subset
from tests.estimates.methods.seasons import REAL, hard, notices, real, reference, run, simulated

pytestmark = pytest.mark.no_database

FISH = 40_000


@pytest.mark.parametrize(
    ("design", "within"),
    [
        ("ideal", 0.03),
        ("flow", 0.03),
        ("storm", 0.05),
        ("storms-3", 0.06),
        ("three-surveys", 0.04),
        ("skipped", 0.03),
        ("skipped-zeros", 0.03),
        ("late", 0.04),
        ("decay-released", 0.04),
        ("fading-released", 0.05),
        ("scavenged-released", 0.06),
    ],
)
def test_it_recovers_a_hard_season(design, within):
    result = run("smooth", hard(design, fish=FISH))
    assert result.estimate == pytest.approx(FISH, rel=within)
    assert sum(row.arrivals for row in result.periods) == pytest.approx(result.estimate)
    assert ("stay_shape" in result.details) == design.endswith("released")


def test_it_finds_the_rates_and_arrivals_of_a_season_sampled_1_in_3():
    design = Scenario(FISH, sampling_rate=3)
    result = run("smooth", expected_season(design), replicates=200)
    for row, share in list(zip(result.periods, design.arrival_shares(), strict=True))[2:8]:
        assert (row.capture, row.survival) == pytest.approx((0.4 / 3, 0.6), rel=0.03)
        assert row.arrivals_lower < FISH * share < row.arrivals_upper
    assert result.estimate == pytest.approx(FISH, rel=0.01)


def test_the_unit_of_the_intervals_does_not_matter():
    weeks = hard("skipped")
    days = replace(weeks, schedule=replace(weeks.schedule, intervals=weeks.schedule.intervals * 7))
    assert run("smooth", days).estimate == pytest.approx(run("smooth", weeks).estimate)


def test_it_finds_the_effects_of_flow_and_length():
    data = hard("size", fish=FISH, flow_capture=-0.6, with_flow=True)
    details = run("smooth", data).details
    in_true_units = details["capture_by_flow"] / (data.schedule.flow.std() / 200)
    assert (in_true_units, details["capture_by_length"]) == pytest.approx((-0.6, 0.5), abs=0.15)


def test_a_missing_flow_reading_is_named():
    data = hard("flow", with_flow=True)
    data.schedule.flow[4] = np.nan
    assert "period 5" in notices(run("smooth", data))["flow-missing"].message


def test_a_flow_that_never_changes_is_named():
    data = hard("small-150")
    data.schedule.flow[:] = 900
    assert "only one value" in notices(run("smooth", data))["flow-unused"].message


def test_it_says_how_much_of_a_late_run_came_after_the_surveys():
    late, spanned = (run("smooth", hard(design, fish=FISH)) for design in ("late", "ideal"))
    assert late.details["share_after"] == pytest.approx(norm.sf(13, 11, 1.9), abs=0.05)
    assert "run-outside-surveys" in notices(late)
    assert late.details["share_outside_lower"] < late.details["share_outside_upper"] < 0.3
    assert spanned.details["share_outside"] < 0.01


def test_a_run_that_is_still_rising_has_no_share_outside():
    result = run("smooth", Subset(last_period=4).apply(hard("ideal", fish=FISH)))
    assert "share_outside" not in result.details
    assert "cannot be said" in notices(result)["run-outside-surveys"].message


def test_second_tags_measure_tag_loss_and_correct_for_it():
    data = hard("tag-loss-double", fish=FISH, tag_loss=0.25)
    result, plan = run("smooth", data), run("cjs", data, capture="1")
    assert result.details["tag_loss"] == pytest.approx(0.25, abs=0.02)
    assert result.estimate == pytest.approx(FISH, rel=0.04)
    assert plan.estimate > 1.08 * FISH
    assert "tends to be high" in notices(plan)["tag-loss"].message


def test_a_count_of_lost_tags_that_cannot_be_is_refused():
    data = hard("ideal")
    with pytest.raises(EstimateError, match="must be from 0 to"):
        data.with_two_tags(10_000)
    with pytest.raises(EstimateError, match="too few tags stay on"):
        run("smooth", data.with_two_tags(data.counts[data.recaptures[0]].sum()))


def test_age_terms_are_offered_only_where_recaptures_are_released():
    with pytest.raises(EstimateError, match="released again"):
        run("smooth", hard("decay"), age_terms="yes")
    released = hard("decay-released", fish=FISH)
    assert run("smooth", released).details["stay_shape"] == pytest.approx(2, rel=0.15)
    assert "too high" in notices(run("smooth", released, age_terms="no"))["carcass-age"].message


@pytest.mark.parametrize(
    ("design", "change", "code"),
    [("decay", {}, "decay"), ("ideal", {"tag_loss": 0.05}, "tag-loss")],
)
def test_the_what_if_that_is_true_gives_the_run(design, change, code):
    result = run("smooth", hard(design, fish=FISH, **change))
    assert result.estimate > 1.05 * FISH
    rows = {row.code: row for row in result.what_if}
    assert rows[code].estimate == pytest.approx(FISH, rel=0.03)
    assert "at twice the age, 2 times the risk" in rows["decay"].assumption


def test_what_the_design_can_test_has_no_what_if():
    def codes(design):
        return [row.code for row in run("smooth", hard(design)).what_if]

    assert codes("ideal-released") == ["tag-loss"]
    assert codes("tag-loss-double") == ["decay", "scavenging"]


def test_the_interval_holds_the_truth_about_nine_times_in_ten():
    results = [run("smooth", simulated(seed, fish=600), replicates=200) for seed in range(30)]
    assert 0.75 <= np.mean([result.lower <= 600 <= result.upper for result in results]) < 1


def test_a_split_by_date_has_an_interval_about_its_own_arrivals():
    design = Scenario(5000)
    data, options = expected_season(design), Options(seed=1)
    keep = data.schedule.numbers <= 5
    part = part_of(run("smooth", data, replicates=1000), data, keep, options, no_progress)
    lower, upper = np.quantile(part[1:], [0.05, 0.95])
    truth = 5000 * design.arrival_shares()[keep].sum()
    assert 0.85 * truth < lower < truth < upper < 1.15 * truth


@pytest.mark.parametrize("name", REAL)
def test_it_is_near_the_plans_estimate_on_real_seasons(shared, name):
    result = run("smooth", real(shared, name), replicates=200)
    assert result.estimate == pytest.approx(
        reference(shared, "cjs.json")[name][0]["estimate"], rel=0.1
    )
    assert result.lower < result.estimate < result.upper
