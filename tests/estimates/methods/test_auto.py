"""Which method the default takes, and what it says of the other."""

import json
from dataclasses import replace

import pytest

from benchmarks.hard_seasons import default_figure
from estimates.methods.auto import with_disagreement
from estimates.methods.options import Options
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.smooth.estimator import result_of
from estimates.printing import shares_in_words
from tests.estimates.methods.seasons import hard, notices, run, simulated

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize(
    ("design", "method", "reason"),
    [
        ("ideal", "cjs", "nothing in the data goes against"),
        ("storm", "smooth", "went unfound in period 7"),
        ("storms-3", "smooth", "went unfound in periods 6, 7 and 8"),
        ("late", "smooth", "leaves out the ends of the season"),
        ("flow", "smooth", "changed from period to period"),
        ("size", "smooth", "many chops were not measured"),
        ("small-150", "smooth", "recaptures are too few"),
        ("decay-released", "smooth", "changes with its age"),
        ("tag-loss-double", "smooth", "of tags come off"),
    ],
)
def test_it_takes_one_method_and_says_why(design, method, reason):
    data = hard(design, with_flow=design == "flow")
    result = run("auto", data, replicates=20)
    assert (result.method, reason in result.choice.reason) == (method, True)
    both = {each.method: each for each in result.choice.candidates}
    assert list(both) == ["cjs", "smooth"]
    assert (both[method].estimate, both[method].upper) == (result.estimate, result.upper)
    benchmarked = default_figure(data, Options(replicates=20, seed=1))
    assert (benchmarked.estimate, benchmarked.upper) == (result.estimate, result.upper)
    compared = [each for each in result.warnings if each.code != "methods-disagree"]
    assert list(benchmarked.warnings) == compared


def test_the_reason_gives_the_gap_and_one_that_the_ends_explain_is_not_warned_of():
    result = run("auto", hard("late"))
    plan, smooth = (each.estimate for each in result.choice.candidates)
    assert smooth > 1.15 * plan
    assert f"{smooth / plan - 1:.0%} above Cormack-Jolly-Seber's" in result.choice.reason
    assert "methods-disagree" not in notices(result)


@pytest.mark.parametrize(
    ("design", "ratio", "words", "level"),
    [
        ("ideal", 1.4, "40% above", "warning"),
        ("ideal", 0.8, "20% below", "warning"),
        ("tag-loss-double", 0.8, "lost tags", "note"),
    ],
)
def test_a_wide_gap_between_the_two_is_named(design, ratio, words, level):
    analysis = Analysis(hard(design))
    smooth = result_of(analysis, Options(replicates=0))
    plan = replace(smooth, estimate=smooth.estimate / ratio)
    notice = notices(with_disagreement(smooth, analysis, smooth, plan))["methods-disagree"]
    assert (words in notice.message, notice.level) == (True, level)


def test_its_json_keeps_all_that_cjs_gives():
    plan, taken = (run(method, hard("late")).to_dict() for method in ("cjs", "auto"))
    assert taken["method"] == "smooth"
    assert (taken["model"], taken["models"]) == (plan["model"], plan["models"])
    assert taken.keys() == plan.keys()
    assert taken["details"]["cjs-complete"] == plan["details"]["cjs-complete"]
    assert taken["details"]["handled_share"] == taken["handled"] / taken["estimate"]
    json.dumps(taken, allow_nan=False)


def test_where_the_smooth_model_gives_nothing_the_plans_estimate_stands():
    result = run("auto", simulated(fish=1500, periods=121, measure_chops=False, female_share=1))
    assert result.method == "cjs"
    assert "at most 120 periods" in result.choice.reason


@pytest.mark.parametrize("fresh_weeks", [1, 5])
def test_a_busy_first_survey_is_not_left_out_though_few_were_chopped(fresh_weeks):
    result = run("auto", hard("early", fresh_weeks=fresh_weeks))
    assert "leaves out the ends of the season" in result.choice.reason
    assert result.estimate == pytest.approx(2000, rel=0.08)
    assert {"late-start", "run-outside-surveys"} <= notices(result).keys()
    assert "methods-disagree" not in notices(result)
    assert not any(
        "the automatic choice or the smooth model" in notice.remedy for notice in result.warnings
    )


def test_the_reason_does_not_clear_an_estimate_that_is_warned_of():
    result = run("auto", hard("early-storm-first", 7418))
    assert result.method == "cjs"
    assert "see the warnings" in result.choice.reason
    assert "first survey may have been poor" in notices(result)["run-outside-surveys"].message
    assert "outside the surveys" not in shares_in_words(result.to_dict())


def test_the_plans_estimate_is_read_in_the_light_of_the_smooth_model():
    data = hard("ideal", 7814, surveys=18)  # the run is over by period 15, which found nothing
    result = run("auto", data)
    assert (result.method, notices(result)["empty-period"].level) == ("cjs", "note")
    assert "The smooth model puts under 1%" in shares_in_words(result.to_dict())
    assert "share_missed" not in result.details
