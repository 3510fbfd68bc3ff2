"""Plausible records and recipes that would count fish twice, or lose them."""

import pytest

from estimates.methods.river.recipe import Component, Step
from estimates.river.presets import PRESETS
from reports.sections.subject import Subject
from tests.estimates.river.test_counts_from_records import base
from tests.support import upload

REDDS = PRESETS["redds"].recipe.components


def fly(season, *rows, **options):
    return upload(
        season, "\n".join(["date,method,reach,new_redds", *rows]), "redd-counts", **options
    )


def warnings_of(run):
    return " ".join(notice["message"] for notice in run.result["warnings"])


def test_a_few_ground_records_do_not_displace_the_flights(river, follow):
    upload(river, "date,redd_id,reach\n2025-10-20,A1,R3\n2025-10-20,A2,", "redds")
    fly(river, "2025-10-15,ground,R1,36")
    assert follow(river, *REDDS).estimate == 280


def test_ground_and_air_are_compared_over_the_same_weeks(river, follow):
    fly(river, "2025-10-16,ground,R1,36")
    from_air = Component(
        "Redds", "redds", settings={"redd_method": "air"}, steps=(Step("air-to-ground"),)
    )
    assert follow(river, from_air).estimate == pytest.approx(140 * 36 / 30)


def test_a_flight_of_two_days_counts_and_an_incomplete_one_is_named(river, follow):
    fly(river, "2025-11-05,air,R1,150", "2025-11-05,air,R2,50", "2025-11-06,air,R3,900")
    fly(river, "2025-11-20,air,R1,NS", "2025-11-20,air,R2,1", "2025-11-20,air,R3,500")
    run = follow(river, base(Step("redds")))
    assert run.estimate == pytest.approx(1000 * 1240 / 260)
    assert "incomplete flight 2025-11-20" in warnings_of(run)


def test_a_count_corrected_to_not_surveyed_is_asked_about_and_then_removed(river, follow):
    assert fly(river, "2025-10-15,air,R1,NS").report["errors"][0]["code"] == "ambiguous-overlap"
    assert fly(river, "2025-10-15,air,R1,NS", overlap="correct").report["removed"] == 1
    assert follow(river, *REDDS).estimate == 220


def test_days_of_no_fish_do_not_make_another_ladders_sheet_a_correction(season):
    days = "date,count\n2025-10-01,0\n2025-10-02,{}\n2025-10-03,{}"
    upload(season, days.format(100, 200), "passage")
    errors = upload(season, days.format(7, 9), "passage").report["errors"]
    assert {error["code"] for error in errors} == {"ambiguous-overlap"}


@pytest.mark.parametrize(
    ("component", "words"),
    [
        (Component("Redds", "redds", steps=(Step("redds"),)), "outside the study area already"),
        (base(Step("redds"), Step("flight-ratios")), "adds these fish already"),
        (base(Step("ad-clips"), Step("ad-clips")), "adds these fish already"),
        (base(Step("males", counted_at="dam"), sex="F", min_length=610), "have no size"),
    ],
)
def test_a_step_that_would_count_fish_twice_is_refused(river, follow, component, words):
    upload(river, "kind,females,males\ndam,40,129", "counts")
    assert words in follow(river, component).error


def test_a_ratio_is_counted_among_the_fish_that_it_acts_on(river, follow):
    assert follow(river, base(Step("grilse"), sex="F", size="adult")).estimate == pytest.approx(
        1000 * 50 / 42
    )
    assert follow(river, base(Step("split-size"), sex="F")).totals["grilse"] == pytest.approx(160)
    every_size = base(Step("small", sex="F"), Step("males"), sex="F", min_length=610)
    assert follow(river, every_size).estimate == pytest.approx(1250 * (1 + 20 / 50))


def test_subtracted_adults_come_out_of_fish_of_unknown_size(river, follow):
    upload(river, "kind,adults,grilse\nhatchery,200,50", "counts")
    taken = Component("Taken", "count", subtract=True, settings={"kind": "hatchery"})
    totals = follow(river, base(), taken).totals
    assert (totals["unsized"], "adult" in totals) == (pytest.approx(750), False)


def test_unsexed_fish_are_shared_between_two_components(river, follow):
    upload(river, "kind,sex,count\nhatchery,F,40\nhatchery,M,30\nhatchery,,10", "counts")
    parts = (Component(s, "count", "hatchery", sex=s, settings={"kind": "hatchery"}) for s in "FM")
    assert follow(river, *parts).estimate == pytest.approx(80)


def test_the_harvests_error_is_not_the_spawners(river, follow):
    upload(
        river, "name,estimate,lower,upper,level,source\nKept,500,200,1200,90%,A report", "figures"
    )
    run = follow(river, base(), Component("Kept", "figure", "harvest", settings={"figure": "Kept"}))
    assert run.upper > 2000
    assert Subject(river, run).spawners.tolist() == [1000]
