import numpy as np
import pytest

from benchmarks.redd_trials import DESIGNS, score
from estimates.methods.notices import EstimateError
from estimates.methods.redds import observer_error
from estimates.methods.redds.observer_error import Trial
from estimates.methods.river.recipe import Component, Step
from estimates.river.recipes import stored_recipe
from reports.seasons import draft_report
from surveys import seasons
from tests.estimates.river.conftest import follow as follow
from tests.support import upload

CORRECTED = Component("Redds", "redds", steps=(Step("observer-error"),))
TRIALS = (
    "date,reach,visible,reported\n2025-10-01,R1,50,40\n2025-10-08,R1,30,21\n2025-10-08,R2,20,19"
)


@pytest.fixture
def counted(season):
    upload(season, "date,reach,new_redds\n2025-10-15,R1,60\n2025-10-15,R2,20", "redd-counts")
    return season


def warnings(run):
    return {notice["code"] for notice in run.result["warnings"]}


def test_the_variance_by_arithmetic():
    """Rates of 0.7, 0.8 and 0.9 have a variance of 0.01. The season is two equal surveys."""
    trials = [Trial(100, reported) for reported in (70, 80, 90)]
    error = observer_error.observer_error(trials, [("R1", 40), ("R1", 40)])
    assert (error.se**2, error.df) == pytest.approx((0.01 / 3 + 0.01 / 2 + 0.8 * 0.2 / 100, 2))


def test_copies_of_a_days_trial_do_not_narrow_the_interval():
    trials = [Trial(100, reported, "R1", f"day {reported}") for reported in (70, 80, 90)]
    once, often = (observer_error.observer_error(trials * n, [("R1", 80)]) for n in (1, 10))
    assert (often.se, often.df) == pytest.approx((once.se, once.df))


def test_many_trials_of_two_days_are_too_few():
    trials = [Trial(100, 80 + n, "R1", f"day {n % 2}") for n in range(20)]
    with pytest.raises(EstimateError, match="at least 3 reach-days"):
        observer_error.observer_error(trials, [("R1", 80)])


@pytest.mark.parametrize("design", DESIGNS[1:3], ids=lambda design: design.name)
def test_the_interval_holds_a_simulated_truth(design):
    found = score(design, 300, np.random.default_rng(1))
    assert 0.85 < found.coverage < 0.95
    assert abs(found.bias) < 0.04


def test_the_wenatchees_trials_correct_another_streams_season(counted, follow, shared):
    content = (shared / "data/redds/wenatchee_redd_observer_trials.csv").read_bytes()
    report = upload(counted, content, "redd-trials").report
    assert (report["errors"], report["warnings"], report["added"]) == ([], [], 100)
    assert upload(counted, content + b"\n", "redd-trials").report["unchanged"] == 100
    run = follow(counted, CORRECTED)
    assert run.estimate == pytest.approx(80 * 5570 / 3423)
    assert run.lower / 0.8 < run.estimate < run.upper / 1.25
    assert warnings(run) == {"trials-from-elsewhere"}
    steps = next(t for t in draft_report(counted).tables() if t.title == "Expansion steps")
    assert "5,570 visible / 3,423 reported in 100 trials: net error −38.5%" in steps.rows[1][-1]


def test_few_trials_are_warned_of_and_eggs_follow_the_correction(counted, follow):
    upload(counted, TRIALS, "redd-trials")
    steps = (Step("observer-error"), Step("eggs", value=1000))
    run = follow(counted, Component("Redds", "redds", steps=steps))
    assert (run.estimate, warnings(run)) == (pytest.approx(100), {"few-trials"})
    assert run.result["tables"]["extras"][0]["estimate"] == pytest.approx(100_000)


def test_a_season_with_no_trials_takes_the_streams_last_and_says_so(counted, follow):
    assert "no observer trials" in follow(counted, CORRECTED).error
    earlier = seasons.start_season(counted.stream.program, "Alder Creek", "fall", 2023)
    upload(earlier, TRIALS.replace("2025", "2023"), "redd-trials")
    run = follow(counted, CORRECTED)
    assert run.estimate == pytest.approx(100)
    assert "Alder Creek fall 2023" in str(run.result["warnings"])


def test_missed_redds_are_not_added_twice_or_to_fish(counted, follow):
    twice = Component("Redds", "redds", steps=(Step("redd-detection"), Step("observer-error")))
    assert "already" in follow(counted, twice).error
    fish = Component("Fish", "carcasses", steps=(Step("observer-error"),))
    assert "count of redds" in follow(counted, fish).error


def test_a_trial_whose_parts_do_not_add_up_is_refused(season):
    sheet = "Visible redds,Correct redds,False ID,Total Features\n48,26,5,30"
    assert "come to 31" in upload(season, sheet, "redd-trials").report["errors"][0]["message"]


@pytest.mark.parametrize(
    "sheet",
    [
        "Known Redds,Missed,False Positives\n48,22,5",
        "Known Redds,Found,False\n48,26,5",
        "Found,Missed,False\n26,22,5",
    ],
)
def test_a_trial_may_give_any_two_of_visible_found_and_missed(season, sheet):
    assert upload(season, sheet, "redd-trials").report["errors"] == []
    assert list(season.reddtrial_set.values_list("visible", "reported")) == [(48, 31)]


def test_more_redds_cannot_be_missed_than_were_visible(season):
    report = upload(season, "Known,Missed,False\n20,22,5", "redd-trials").report
    assert "only 20" in report["errors"][0]["message"]


def test_the_step_is_chosen_on_the_page_and_through_the_api(counted, signed_in, biologist):
    client, url = signed_in(biologist), f"/seasons/{counted.slug}/recipe/"
    upload(counted, TRIALS, "redd-trials")
    component = {"name": "Redds", "base": "redds", "steps": [{"kind": "observer-error"}]}
    client.put(f"/api/v1{url}", {"version": 0, "components": [component]}, "application/json")
    assert stored_recipe(counted)[0].components[0].steps == CORRECTED.steps
    client.post(f"{url}preset/1/", {"preset": "redds"})
    client.post(f"{url}0/new/?kind=observer-error", {"version": 2})
    assert "net error −20.0%" in client.get(url).content.decode()
