"""A figure carries its extent, and unlike extents are never joined. The figures are invented."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps

from estimates import approvals, runs
from estimates.extents import extent_of
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.models import Approval
from estimates.river.presets import count_of
from estimates.river.recipes import save_recipe
from reports.annual.figures import stream_figures
from reports.annual.grandtab import grandtab_sheet
from reports.annual.summary import Year, annual_summary
from reports.annual.trends import trend_figure
from reports.sections.timing import timing_sections
from surveys import seasons
from surveys.history import import_history
from surveys.models import AnnualFigure, Reach
from surveys.setup import save_reach
from surveys.sheets.grandtab import read_grandtab
from surveys.sheets.problems import InputError
from tests.support import carcass_sheet, run_jobs, tables_of, upload

TABLE = "period,examined,marked,from_1,from_2\n1,,26,,\n2,328,112,15,\n3,434,0,2,40"
CARCASSES = Component("Run", "carcasses", settings={"method": "schaefer"})
EXPANDED = Component(
    "Run", "carcasses", settings={"method": "schaefer"}, steps=(Step("redds", top=20, bottom=10),)
)
PART = "Above the weir"


def surveyed(program, year, part, has_reach_outside=False):
    season = seasons.start_season(program, "Elk Creek", "fall", year)
    if has_reach_outside:
        save_reach(
            season,
            Reach(stream=season.stream, code="A", upstream=9, downstream=4),
            ["carcasses"],
            True,
            None,
        )
        save_reach(season, Reach(stream=season.stream, code="B"), ["redds"], False, None)
    upload(season, TABLE, "table")
    upload(season, "kind,count\nhatchery,70", "counts")
    save_recipe(season, Recipe((part,)), 0, None)
    run_jobs()
    return approvals.approve(runs.latest_estimate(season), "preliminary", None).run


def past(stream, year, total, extent=""):
    return AnnualFigure.objects.create(
        stream=stream, run="fall", year=year, total=total, extent=extent
    )


@pytest.fixture
def in_part(reported):
    """600 fish above the weir in 2025, after two years of the whole river."""
    season = reported("Elk Creek", 2025, 600, status=None)
    approvals.approve(runs.latest_estimate(season), "preliminary", None, extent=PART)
    past(season.stream, 2023, 3000)
    past(season.stream, 2024, 1000)
    return season


@pytest.mark.parametrize(
    ("part", "has_reach_outside", "wanted"),
    [
        (EXPANDED, True, "Whole river"),
        (CARCASSES, True, "Study area, river miles 4 to 9"),
        (CARCASSES, False, "Whole river (assumed)"),
        (count_of("hatchery", "Hatchery", "hatchery"), False, "Hatchery only"),
    ],
)
def test_the_steps_settle_it_and_an_old_approval_is_read_alike(
    program, part, has_reach_outside, wanted
):
    run = surveyed(program, 2025, part, has_reach_outside)
    assert str(extent_of(run)) == wanted
    stored = Approval.objects.values_list("extent", "extent_basis").get()
    Approval.objects.update(extent="", extent_basis="")
    import_module("estimates.migrations.0007_read_old_extents").read_extents(apps, None)
    assert Approval.objects.values_list("extent", "extent_basis").get() == stored


def test_a_bare_survey_is_not_the_whole_of_a_river_that_another_year_expands(program):
    bare = surveyed(program, 2024, CARCASSES)
    surveyed(program, 2025, EXPANDED)
    year = Year([program], 2025)
    assert str(extent_of(bare)) == "Surveyed reaches (assumed)"
    assert year.changes(year.figures) == [None, None]


def test_nothing_joins_a_part_to_the_whole_and_each_place_says_why(
    in_part, program, manager, signed_in
):
    why = "Not compared with 2023–2024 (the whole river): this figure covers “Above the weir”."
    home = signed_in(manager).get("/").text
    assert why in home
    assert "It includes 1 figure for only part of a river" in home
    assert "on last year" not in home
    assert 'class="spark"' not in home
    chart = trend_figure(stream_figures(in_part.stream, "chinook", "fall"))
    assert {s.label: s.values for s in chart.series} == {
        "Whole river": [3000, 1000, None],
        PART: [None, None, 600],
    }
    summary = annual_summary(Year([program], 2025))
    tables = tables_of(summary.sections)
    assert tables["Fall run"][f"Elk Creek ({PART})"][1:3] == ["unlike", "unlike"]
    assert tables["Streams by year"]["Elk Creek"] == ["fall", 3000, 1000, None, 2000]
    assert why in str(summary)
    assert "from the whole river to “Above the weir”" in str(summary)


def test_a_year_may_have_both_and_each_is_compared_with_its_like(in_part, program):
    past(in_part.stream, 2025, 1500, "Whole river")
    past(in_part.stream, 2024, 300, "above the Weir")
    year = Year([program], 2025)
    (whole,) = year.figures
    assert (whole.total, year.comparison(whole).on_last_year) == (1500, 0.5)
    assert [(f.total, year.comparison(f).on_last_year) for f in whole.others] == [(600, 1)]
    assert tables_of(annual_summary(year).sections)["Totals by run"]["All runs"][0] == 1500


def test_the_export_keeps_a_part_apart_and_reads_back(in_part, program):
    sheet = grandtab_sheet([program], "chinook", "fall")
    header, *rows = sheet.splitlines()
    assert header.endswith("Elk Creek TOTAL,Elk Creek (part: Above the weir)")
    assert rows == ["2023,,,3000,", "2024,,,1000,", "[2025],,,,600"]
    found = read_grandtab(sheet.encode(), "fall").figures
    assert [(f.stream, f.total, f.extent) for f in found[1:]] == [
        ("Elk Creek", 1000, ""),
        ("Elk Creek", 600, PART),
    ]
    alone = read_grandtab(b"YEAR,Elk Creek (part: Upstream)\n2020,5\n", "fall").figures
    assert [(f.total, f.extent) for f in alone] == [(5, "Upstream")]


def test_a_list_states_extents_and_a_silent_one_does_not_undo_them(program):
    def load(text):
        return import_history(program, read_grandtab(text.encode(), "fall"), "a.csv", None, False)

    silent = "year,stream,count\n2020,Elk Creek,50\n"
    load(silent)
    stated = (
        "year,stream,count,extent\n2020,Elk Creek,50,Study area\n2020,Elk Creek,90,entire river\n"
    )
    load(stated)
    wanted = {(50, "Study area"), (90, "Whole river")}
    assert set(AnnualFigure.objects.values_list("total", "extent")) == wanted
    assert load(stated).unchanged == 2
    AnnualFigure.objects.filter(total=90).delete()
    assert load(silent).unchanged == 1
    with pytest.raises(InputError, match="two figures of the same extent"):
        load(stated + "2020,Elk Creek,70,\n")


def test_historys_form_takes_a_part_but_no_second_whole(in_part, program, biologist, signed_in):
    client, url = signed_in(biologist), f"/history/{program.slug}/figures/new/"
    given = {"stream": in_part.stream_id, "species": "chinook", "run": "fall", "year": 2024}
    given |= {"coverage": "estimated", "total": 400}
    assert "of the same extent" in client.post(url, given | {"extent": "the whole  river"}).text
    assert client.post(url, given | {"extent": PART}).status_code == 302
    assert "+50% on last year (400)" in client.get("/rivers/").text


def test_it_is_stated_at_approval_and_outlasts_reopening(reported, biologist, signed_in):
    season, client = reported("Elk Creek", 2025, 600, status=None), signed_in(biologist)
    run = runs.latest_estimate(season)
    url = f"/seasons/{season.slug}/runs/{run.pk}/approve/"
    assert "The records do not show which" in client.get(url).text
    client.post(url, {"status": "final", "replaces": 0, "extent": PART})
    approvals.reopen(season, None, "A late sheet")
    assert approvals.approve(run, "preliminary", None).extent == PART
    api = f"/api/v1/seasons/{season.slug}/runs/{run.pk}/approval/"
    reply = client.post(api, {"status": "final", "extent": "whole"}, "application/json").json()
    assert (reply["extent"], reply["is_extent_assumed"]) == ("Whole river", False)


def test_overview_and_the_bulletin_leave_out_counts_of_another_stretch(program):
    for year, upstream in ((2023, 9), (2024, 30), (2025, 9)):
        season = seasons.start_season(program, "Elk Creek", "fall", year)
        season.reach_uses.all().delete()
        reach = Reach(
            stream=season.stream, code="R1", name=str(year), upstream=upstream, downstream=0
        )
        save_reach(season, reach, ["carcasses"], True, None)
        seasons.add_periods(season, date(year, 10, 1), 3, 7, None)
        upload(season, carcass_sheet({"F,800,fresh,no,spawned": year - 2020}))
    words = str(timing_sections(season))
    assert "By the same day of the 2023 season: 3." in words
    assert "another stretch of river: 2024." in words


def test_a_part_is_named_beside_the_figure(in_part, manager, signed_in):
    assert f"Covers only: <strong>{PART}" in signed_in(manager).get(in_part.get_absolute_url()).text
