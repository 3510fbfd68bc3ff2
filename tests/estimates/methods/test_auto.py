"""Which method the default takes, and what it says of the other."""

import json

import pytest

from benchmarks.hard_seasons import default_figure
from estimates.methods.options import Options
from tests.estimates.methods.seasons import hard, run, simulated

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize(
    ("design", "method", "reason"),
    [
        ("ideal", "cjs", "nothing in the data goes against"),
        ("storm", "smooth", "almost nothing was found in period 7"),
        ("late", "smooth", "leaves out the ends of the season"),
        ("flow", "smooth", "changed from period to period"),
        ("size", "smooth", "many chops were not measured"),
        ("small-150", "smooth", "recaptures are too few"),
        ("decay-released", "smooth", "changes with its age"),
        ("tag-loss-double", "smooth", "of tags come off"),
    ],
)
def test_it_takes_one_method_and_says_why(design, method, reason):
    data = hard(design)
    result = run("auto", data, replicates=20)
    assert (result.method, reason in result.choice.reason) == (method, True)
    both = {each.method: each for each in result.choice.candidates}
    assert list(both) == ["cjs", "smooth"]
    assert (both[method].estimate, both[method].upper) == (result.estimate, result.upper)
    benchmarked = default_figure(data, Options(replicates=20, seed=1))
    assert (benchmarked.estimate, benchmarked.upper) == (result.estimate, result.upper)
    assert benchmarked.warnings == result.warnings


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
