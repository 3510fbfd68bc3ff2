"""Live counts, from a file or an upload to a run and its report. The sums are by hand."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from estimates import runs
from estimates.methods.river.recipe import Component, Step
from reports.seasons import draft_report
from tests.support import run_jobs, upload
from tests.surveys.uploads.command import run as command

# 7 days × 500 fish is 3,500 fish-days.
SHEET = "date,reach,live,dead\n" + "".join(
    f"2025-10-{day:02},R1,{live},{dead}\n"
    for day, live, dead in [(1, 0, 0), (8, 100, 0), (15, 300, 20), (22, 100, 90), (29, 0, 30)]
)
LIFE = {"survey_life": 10, "survey_life_source": "Tagging in 2019", "efficiency": 0.7}


@pytest.fixture
def counted(season):
    assert upload(season, SHEET, "live-counts", create=True).imported_at
    return season


@pytest.fixture
def from_file(tmp_path):
    def estimate(text, *flags):
        (path := tmp_path / "live.csv").write_text(text, encoding="utf-8")
        return command("estimate", "--live-counts", path, "--json", *flags)

    return estimate


def codes(result):
    return {notice["code"] for notice in result["warnings"]}


def test_a_file_needs_no_database_and_the_default_method_is_named(from_file):
    result, _ = from_file(SHEET, "--survey-life", 10, "--efficiency", 0.7)
    assert (result["method"], result["fish_days"]) == ("live-trapezoid", 3500)
    assert result["lower"] < result["estimate"] == pytest.approx(500)
    assert (len(result["periods"]), "default-method" in codes(result)) == (5, True)
    peak, _ = from_file(SHEET, "--factor", 2, "--factor-source", "A weir")
    assert (peak["method"], peak["estimate"]) == ("live-peak", 640)


@pytest.mark.parametrize("header", ["day", "DOY", "Day of year"])
@pytest.mark.parametrize("days", [(280, 290, 300), (355, 365, 10), (360, 370, 380)])
def test_days_may_be_numbers_even_past_new_year(from_file, header, days):
    text = f"{header},live\n{days[2]},0\n{days[0]},0\n{days[1]},50"
    assert from_file(text, "--survey-life", 10)[0]["fish_days"] == 500


def test_a_count_in_a_file_may_be_a_mean(from_file):
    assert from_file(SHEET.replace("300", "300.5"), "--survey-life", 10)[0]["fish_days"] == 3503.5


def test_two_spellings_of_a_reach_are_one_reach(from_file):
    result, _ = from_file(SHEET.replace("R1,100", "r1,100"), "--survey-life", 10)
    assert result["fish_days"] == 3500


def test_a_blank_row_is_passed_over_with_a_warning(from_file):
    result, _ = from_file(SHEET + "2025-10-18,R1,,\n", "--survey-life", 10)
    assert (result["fish_days"], "blank-count" in codes(result)) == (3500, True)


def test_reaches_whose_miles_overlap_warn(from_file):
    rows = (f"2025-10-{day},{ends},9\n" for day in (11, 18, 25) for ends in ("2,0", "3,1"))
    result, _ = from_file("date,UpperRM,LowerRM,live\n" + "".join(rows), "--survey-life", 10)
    assert "reaches-overlap" in codes(result)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (SHEET, (), "need a survey life"),
        (SHEET, ("--method", "cjs"), "live-trapezoid"),
        (SHEET, ("--survey-life", 10, "--sex", "F"), "only dates and --reaches"),
        ("date,live\n280,0\n290,5", (), "head the column “day”"),
        (SHEET, ("--factor", 2), "needs its source"),
        (SHEET.replace("300", "-3"), ("--survey-life", 10), "row 4"),
        ("date,species,live\n2025-10-01,coho,5\n2025-10-01,chum,6", (), "several species"),
        ("date,Coho live,Chum live\n2025-10-01,5,6", (), "several species"),
    ],
)
def test_what_cannot_be_estimated_is_refused_in_plain_words(from_file, text, flags, words):
    assert words in from_file(text, *flags)[1]


def test_a_recipe_carries_the_interval_through_its_steps_and_is_reported(counted, follow):
    steps = (Step("factor", value=2),)
    run = follow(counted, Component("Spawners", "live-trapezoid", settings=LIFE, steps=steps))
    assert run.lower < run.estimate == pytest.approx(1000)
    assert (run.totals["method"], run.result["fish_days"]) == ("Live-count area (trapezoid)", 3500)
    assert runs.recompute(run).upper == run.upper
    (section,) = (s for s in draft_report(counted).sections if s.key == "live-counts")
    _, chart, _, words, terms = section.blocks
    assert "3,500 fish-days. With a survey life of 10 days" in words.text
    assert "efficiency of 0.7, that is 500 fish" in words.text
    assert sum(chart.series[0].values) == pytest.approx(3500)
    assert terms.texts()[1] == ["Survey life (days)", "10", terms.blank, "Tagging in 2019"]


def test_two_methods_on_the_same_counts_are_not_added_up(counted, follow):
    both = (Component(base, base, settings=LIFE) for base in ("live-trapezoid", "live-gaussian"))
    assert "counted twice" in follow(counted, *both).error


def test_the_command_takes_a_seasons_counts_with_flags_or_its_recipes_settings(counted, follow):
    def estimate(*flags):
        return command("estimate", "--season", counted.slug, "--json", *flags)

    assert "--survey-life" in estimate()[1]
    assert estimate("--survey-life", 7)[0]["estimate"] == 500
    follow(counted, Component("Spawners", "live-trapezoid", settings=LIFE))
    assert estimate()[0]["estimate"] == pytest.approx(500)
    result, _ = estimate("--method", "live-gaussian")
    assert (result["method"], "from-recipe" in codes(result)) == ("live-gaussian", True)
    assert result["estimate"] == pytest.approx(500, rel=0.01)


def test_a_biologist_is_led_from_an_upload_to_the_estimate(client, biologist, bare_season):
    season = bare_season
    client.force_login(biologist)
    sheet = SimpleUploadedFile("walks.csv", SHEET.replace("2025", str(season.year)).encode())
    client.post(reverse("uploads", args=[season.slug]), {"sheet": sheet, "kind": ""})
    sent = season.upload_set.get()
    assert sent.kind == "live-counts"
    client.post(reverse("confirm-upload", args=[season.slug, sent.pk]))
    form = reverse("new-recipe-component", args=[season.slug]) + "?base=live-trapezoid"
    next_step = client.get(season.get_absolute_url()).context["next"]
    assert form in client.get(next_step.url).text
    given = {"name": "Spawners", "version": 0, "survey_life": 10}
    assert "such as 0.8" in client.post(form, given | {"efficiency": 70}).text
    assert client.post(form, given | {"efficiency": 0.7}).status_code == 302
    client.post(reverse("follow-recipe", args=[season.slug]))
    run_jobs()
    page = client.get(season.get_absolute_url()).text
    assert '<strong id="estimate">500</strong>' in page
    assert form not in page


def test_the_api_knows_an_upload_and_takes_the_bases(client, biologist, season):
    client.force_login(biologist)
    api = f"/api/v1/seasons/{season.slug}"
    sent = {"file": SimpleUploadedFile("walks.csv", SHEET.encode()), "create": 1, "confirm": 1}
    assert client.post(f"{api}/uploads/", sent).json()["kind"] == "live-counts"

    def put(**settings):
        component = {"name": "Spawners", "base": "live-peak", "settings": settings}
        recipe = {"version": 0, "components": [component]}
        return client.put(f"{api}/recipe/", recipe, "application/json")

    assert "needs its source" in put(factor=2).text
    assert put(factor=2, factor_source="A weir", reaches=["R1"]).status_code == 200
    queued = client.post(f"{api}/runs/", {}, "application/json").json()
    run_jobs()
    assert client.get(f"{api}/runs/{queued['id']}/").json()["estimate"] == 640
    assert (
        "320, which a factor of 2 expands to 640 fish"
        in client.get(reverse("run", args=[season.slug, queued["id"]])).text
    )
