"""Which of an estimate's warnings stand beside its figure."""

import ast
import re
from dataclasses import replace

import pytest

from estimates.large_doubts import large_doubts
from estimates.methods.bearings import BEARINGS, NO_BEARING, Lean
from estimates.methods.notices import Notice
from estimates.methods.options import Options
from estimates.methods.river.figures import counted
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.methods.river.total import Start, river_total
from estimates.models import EstimateRun
from estimates.river.following import Followed
from tests.estimates.methods.seasons import notices, run, simulated
from tests.support import ROOT

pytestmark = pytest.mark.no_database

OPTIONS = Options(replicates=0, seed=1)
CHOPS = Notice("unmeasured-chops", "", change=13143 / 23497 - 1)
DOUBLED = (Step("factor", value=2),)


def base(fish, *warnings):
    return counted("count", fish, OPTIONS, warnings=warnings)


def alone(result):
    return EstimateRun(result=result.to_dict())


def river(*parts):
    """From pairs of a component and its base's result."""
    recipe = Recipe(tuple(component for component, _ in parts))
    starts = [Start(result, "Counted") for _, result in parts]
    evidence = [[{} for _ in component.steps] for component in recipe.components]
    return alone(Followed(recipe, starts, river_total(recipe, starts, evidence, OPTIONS)))


def without_changes(result):
    return replace(result, warnings=tuple(replace(n, change=None) for n in result.warnings))


def test_unmeasured_chops_put_the_other_figure_beside_the_estimate():
    data = simulated(measure_chops=False, capture=0.25, length_slope=1.5, fresh_periods=1)
    result = run("cjs", data, capture="length")
    printed = re.search(r"nearer ([\d,]+)", notices(result)["unmeasured-chops"].message)[1]
    for stored in (result, without_changes(result)):
        doubt = large_doubts(alone(stored))[0]
        assert doubt.sentence.endswith(f"were not measured, and the total may be nearer {printed}.")


def test_a_run_stored_by_the_first_release_is_read_from_its_words():
    stored = alone(base(23497))
    message = "If they are overlooked while fresh, the total is nearer 13,143 (-44%). The interval"
    stored.result["warnings"] = [
        {"code": "unmeasured-chops", "message": message, "remedy": "", "level": "warning"}
    ]
    (doubt,) = large_doubts(stored)
    assert (doubt.other_figure, doubt.lean) == (pytest.approx(13143), Lean.HIGH)


@pytest.mark.parametrize(
    ("code", "message", "other"),
    [
        ("run-not-spanned", "The usual sum gives 1,000 and the complete sum gives 1,300, so", 1300),
        ("run-not-spanned", "The plan's sum gives 800 and the complete sum gives 1,000, so", 800),
        ("methods-disagree", "estimate (1,000) is 43% above Cormack-Jolly-Seber's (700).", 700),
        ("below-handled", "The estimate (1,000) is below the 1,020 carcasses handled", 1020),
        ("run-outside-surveys", "so it misses about 20% of the run.", 1250),
        ("area-outside-surveys", "30% of the curve's area lies before the first count", 700),
    ],
)
def test_each_older_message_gives_up_its_figure(code, message, other):
    (doubt,) = large_doubts(alone(base(1000, Notice(code, message))))
    assert doubt.other_figure == pytest.approx(other)


def test_the_other_figure_goes_through_the_steps_to_the_river_total():
    survey = (Component("Survey", "carcasses", steps=DOUBLED), base(23497, CHOPS))
    (doubt,) = large_doubts(river(survey, (Component("Hatchery", "count"), base(5000))))
    assert doubt.other_figure == pytest.approx(2 * 13143 + 5000)
    assert "(in “Survey”)" in doubt.sentence


@pytest.mark.parametrize(("change", "is_large"), [(0.09, False), (0.11, True), (-0.11, True)])
def test_large_is_a_tenth_of_the_total(change, is_large):
    assert bool(large_doubts(alone(base(1000, replace(CHOPS, change=change))))) == is_large


def test_a_doubt_about_a_small_part_is_not_large():
    creek = (Component("Creek", "carcasses"), base(90, CHOPS, Notice("few-recaptures", "")))
    assert large_doubts(river(creek, (Component("River", "count"), base(910)))) == []


def test_too_few_fish_subtracted_make_the_total_too_high():
    harvest = Component("Harvest", "anglers", subtract=True)
    parts = (
        (Component("Weir", "count"), base(900)),
        (harvest, base(200, Notice("stratum-not-sampled", ""))),
    )
    assert [doubt.lean for doubt in large_doubts(river(*parts))] == [Lean.HIGH]


def test_an_index_is_a_minimum_until_a_step_expands_it():
    index = base(100, Notice("snorkel-index", "", level="note"))
    assert large_doubts(alone(index))[0].sentence.endswith("so the figure is a minimum.")
    assert large_doubts(river((Component("Pools", "snorkel", steps=DOUBLED), index))) == []


def test_a_late_start_that_is_measured_as_small_is_not_large():
    late, measured = Notice("late-start", ""), Notice("run-outside-surveys", "", change=0.04)
    assert len(large_doubts(alone(base(1000, late)))) == 1
    assert large_doubts(alone(base(1000, late, measured))) == []


def _codes_raised(source):
    """The first argument of a notice, or a code in a row from which notices are made."""
    for node in ast.walk(ast.parse(source)):
        words = []
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Notice", "warn"):
            words = node.args[:1]
        elif isinstance(node, ast.Tuple) and len(node.elts) == 4:
            has_remedy = str(getattr(node.elts[-1], "value", "")).endswith(".")
            words = node.elts[:2] if has_remedy else []
        texts = (word.value for word in words if isinstance(word, ast.Constant))
        yield from (text for text in texts if re.fullmatch(r"[a-z]+(-[a-z]+)*", str(text)))


def test_every_notice_of_an_estimate_is_classed():
    app = ROOT / "estimates"
    files = [*app.glob("methods/**/*.py"), *app.glob("river/*.py"), *app.glob("*.py")]
    sources = [text for path in files if "Notice(" in (text := path.read_text())]
    raised = {code for source in sources for code in _codes_raised(source)}
    assert raised == BEARINGS.keys() | NO_BEARING
    assert not BEARINGS.keys() & NO_BEARING
