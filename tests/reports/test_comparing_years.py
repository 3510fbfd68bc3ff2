"""A year beside earlier ones: like with like, and with nothing dropped unseen."""

from datetime import date

import pytest

from estimates import approvals, runs
from estimates.methods.river.recipe import Component, Recipe
from estimates.river.presets import count_of
from estimates.river.recipes import save_recipe
from reports.annual.grandtab import grandtab_sheet
from reports.annual.summary import Year, annual_summary
from reports.seasons import approved_report, draft_report
from surveys import seasons
from surveys.models import AnnualFigure, Stream
from tests.support import carcass_sheet, run_jobs, tables_of, upload

RUN = Component("Run", "figure", settings={"figure": "Run"})


def approve(season, *components, version=1):
    save_recipe(season, Recipe(components), version, None)
    run_jobs()
    approvals.approve(runs.latest_estimate(season), "preliminary", None)


def test_harvest_is_in_the_total_but_not_in_changes_or_grandtab(program, reported):
    reported("Elk Creek", 2024, 1000)
    season = reported("Elk Creek", 2025, 1000, status=None)
    upload(season, "kind,count\nharvest,500", "counts")
    approve(season, RUN, count_of("harvest", "Anglers", "harvest"))
    year = Year([program], 2025)
    assert (year.figures[0].total, year.changes(year.figures)[0]) == (1500, 0)
    assert "leaving out harvest, was about the same as that of 2024" in str(approved_report(season))
    assert grandtab_sheet([program], "chinook", "fall").splitlines()[-1] == "[2025],1000"


def test_a_river_or_run_that_is_missing_this_year_is_named(program, reported):
    reported("Big River", 2024, 10_000)
    reported("Small Creek", 2024, 100)
    reported("Small Creek", 2025, 110)
    valley = Stream.objects.create(program=program, name="Valley", slug="valley", is_total=True)
    AnnualFigure.objects.create(stream=valley, run="winter", year=2025, total=800)
    summary = annual_summary(Year([program], 2025))
    assert "Not in the totals: Big River fall (no estimate)" in str(summary)
    assert "Valley winter, 800" in str(summary)
    assert tables_of(summary.sections)["Streams by year"]["Small Creek"] == ["fall", 100, 110]


def test_carcasses_and_redds_stand_beside_earlier_years(program, reported):
    for year, fish in ((2023, 10), (2024, 20), (2025, 60)):
        season = reported("Elk Creek", year, 1000, status=None)
        seasons.add_periods(season, date(year, 10, 1), 3, 7, None)
        upload(season, carcass_sheet({"F,800,fresh,no,unspawned": fish}), create=True)
        upload(
            season, f"date,reach,new_redds\n{year}-10-15,R1,{fish * 2}", "redd-counts", create=True
        )
        approve(season, RUN)
    earlier = next(each for each in draft_report(season).sections if each.key == "earlier")
    assert tables_of([earlier])["Carcasses, by year"] == {
        2023: [10, 10],
        2024: [20, 20],
        2025: [60, 60],
    }
    chart = next(b for b in earlier.blocks if getattr(b, "title", "").startswith("Redds by reach"))
    assert [series.values for series in chart.series] == [[30], [120]]


def test_a_report_on_an_out_of_date_run_says_so(signed_in, biologist, reported):
    season = reported("Elk Creek", 2025, 1000, status=None)
    url = f"/seasons/{season.slug}/runs/{runs.latest_estimate(season).pk}/approve/"
    upload(season, "kind,count\ntrap,5", "counts")
    assert "cannot be final" in signed_in(biologist).get(url).text
    signed_in(biologist).post(url, {"status": "preliminary", "replaces": 0})
    assert "records changed after this estimate" in str(approved_report(season))


def test_schaefers_cells_follow_the_formula(season):
    upload(
        season,
        "period,examined,marked,from_1,from_2\n1,,26,,\n2,328,112,15,\n3,434,0,2,40",
        "table",
    )
    approve(season, Component("Run", "carcasses", settings={"method": "schaefer"}), version=0)
    cells = tables_of(approved_report(season).sections)["Schaefer's estimate for each cell"]
    assert cells[3][2:] == pytest.approx([2 * 26 / 17 * 434 / 42, 40 * 112 / 40 * 434 / 42])
