"""`auto` from files and on stored seasons, and the method that an older season keeps."""

import csv
from datetime import date, timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.core.management import CommandError

from benchmarks import scenarios
from estimates import inputs, runs
from estimates.methods.options import Options
from estimates.methods.river.recipe import Component, Recipe
from estimates.river.recipes import save_recipe, stored_recipe
from estimates.settings import RunSettings
from reports.seasons import build_sections
from reports.sections.subject import Subject
from surveys import jobs
from tests.estimates.test_estimate_command import estimate, flags, printed
from tests.support import run_jobs, simulated_sheet, tables_of, upload

QUICK = Options(replicates=20, seed=1)


@pytest.fixture
def written(tmp_path):
    def write(design):
        scenarios.write_escapemr(scenarios.simulate(design, 1), tmp_path)
        names = {"histories": "CH", "chops": "Chops", "covariates": "Covariates"}
        paths = {role: tmp_path / f"{name}.csv" for role, name in names.items()}
        return [*flags(paths), "--replicates", 20]

    return write


@pytest.mark.no_database
def test_files_get_auto_with_their_flow_readings(written, tmp_path):
    given = [*written("flow"), "--flow", tmp_path / "Flow.csv"]
    result = estimate(*given)
    assert (result["method"], result["details"]["capture_by_flow"] < 0) == ("smooth", True)
    text = printed(*given)
    for words in ("smooth estimate was taken", "is inferred", "5% of tags", "release recaptures"):
        assert words in " ".join(text.split())
    assert estimate(*given, "--capture", "flow")["method"] == "cjs"


@pytest.mark.no_database
@pytest.mark.parametrize(
    ("row", "cause"), [("900," * 11 + "900", "call for 13"), ("900," * 12 + "-9999", "-9999")]
)
def test_a_bad_flow_file_is_named(written, tmp_path, row, cause):
    given = written("ideal")
    header = ",".join(map(str, range(1, row.count(",") + 2)))
    (tmp_path / "Flow.csv").write_text(f"{header}\n{row}\n")
    with pytest.raises(CommandError, match=rf"(?s)Flow\.csv.*{cause}"):
        printed(*given, "--flow", tmp_path / "Flow.csv")


@pytest.mark.no_database
@pytest.mark.parametrize(("reading", "words"), [("NA", "no readings"), ("900", "only one value")])
def test_a_flow_file_that_tells_nothing_is_named(written, tmp_path, reading, words):
    given = [*written("small-150"), "--flow", tmp_path / "Flow.csv"]
    header = ",".join(map(str, range(1, 14)))
    (tmp_path / "Flow.csv").write_text(f"{header}\n{','.join([reading] * 13)}\n")
    (notice,) = (each for each in estimate(*given)["warnings"] if each["code"] == "flow-unused")
    assert f"Flow.csv has {words}" in notice["message"]


@pytest.mark.no_database
def test_second_tags_come_as_a_count_or_as_covariates(written, tmp_path):
    given = [*written("tag-loss-double"), "--method", "smooth"]
    by_count = estimate(*given, "--one-tag-left", 60)
    histories = list(csv.reader((tmp_path / "CH.csv").read_text().splitlines()))[1:]
    recaptured = [row[0] for row in histories if "2" in row[1:]]
    left = dict.fromkeys(recaptured, "both") | dict.fromkeys(recaptured[:60], "one")
    header, *rows = (tmp_path / "Covariates.csv").read_text().splitlines()
    rows = [f"{row},Y,{left.get(row.split(',')[0], '')}" for row in rows]
    (tmp_path / "Covariates.csv").write_text("\n".join([f"{header},second_tag,tags_left", *rows]))
    assert by_count["details"]["tag_loss"] > 0.05
    assert estimate(*given)["estimate"] == pytest.approx(by_count["estimate"])
    with pytest.raises(CommandError, match="already give second tags"):
        printed(*given, "--one-tag-left", 0)


def finished(season, method=""):
    run = runs.start(season, RunSettings(method, QUICK), None, send=False)
    jobs.execute(run)
    return run


@pytest.fixture
def small(season):
    """With few recaptures, so that `auto` takes smooth."""
    upload(season, simulated_sheet(fish=300))
    return season


def test_a_new_season_gets_auto_on_its_pages_and_in_its_report(small, signed_in, biologist):
    run, client = finished(small), signed_in(biologist)
    assert run.result["method"] == "smooth"
    assert runs.recompute(run).upper == run.upper
    assert "The smooth estimate was taken" in client.get(f"{small.get_absolute_url()}runs/").text
    page = client.get(run.get_absolute_url())
    planner = client.get(page.context["planner"])
    assert "Two tags on each carcass" in planner.text
    data = inputs.from_season(small)
    tags = data.counts @ (data.histories == 1).any(axis=1)
    assert planner.context["outlook"].tagged == pytest.approx(tags, rel=0.08)
    tables = tables_of(build_sections(Subject(small, run)))
    assert list(tables["Both estimates"]) == ["Cormack-Jolly-Seber", "Smooth Jolly-Seber"]
    assert len(tables["What if"]) == 3


def test_an_older_season_keeps_cjs_until_a_biologist_chooses_auto(small):
    import_module("estimates.migrations.0004_keep_cjs").keep_cjs(apps, None)
    assert finished(small).result["method"] == "cjs"
    assert estimate("--season", small.slug, "--replicates", 0)["method"] == "cjs"
    assert finished(small, "auto").result["method"] == "smooth"
    assert finished(small).result["method"] == "smooth"


def test_an_older_seasons_recipe_keeps_cjs_too(small):
    def base_method(**settings):
        recipe = Recipe((Component("Spawners", "carcasses", settings=settings),))
        save_recipe(small, recipe, stored_recipe(small)[1], None)
        return finished(small).result["components"][0]["result"]["method"]

    assert base_method() == "smooth"
    import_module("estimates.migrations.0004_keep_cjs").keep_cjs(apps, None)
    assert (base_method(), base_method(method="auto")) == ("cjs", "smooth")


def test_a_gauge_gives_each_period_its_mean_flow(small):
    days = (date(2025, 9, 29) + timedelta(n) for n in range(84))
    upload(
        small, "date,flow_cfs\n" + "".join(f"{d},{100 + n}\n" for n, d in enumerate(days)), "flows"
    )
    schedule = inputs.from_season(small).schedule
    assert schedule.flow.tolist() == [103 + 7 * (number - 1) for number in schedule.numbers]


def test_stored_second_tags_reach_the_run_and_blanks_are_not_guessed(season):
    header = "period,reach,tag,action,second_tag,tags_left\n"
    tagged = "".join(f"1,R1,{tag},tagged,Y,\n" for tag in range(1, 5))
    upload(season, f"{header}{tagged}2,R1,1,chopped,,one\n2,R1,2,chopped,,\n")
    data = inputs.from_season(season)
    assert (data.tag_checks, data.notices[-1].code) == (None, "tags-left-unrecorded")
    upload(season, f"{header}3,R1,3,chopped,,both\n")
    run_jobs()
    checks = inputs.thaw(inputs.freeze(inputs.from_season(season))).tag_checks
    assert (checks.since_tagging, checks.checked, checks.one_left) == ((1, 2), (1, 1), 1)
