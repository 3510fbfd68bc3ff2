"""This year among earlier ones: Gough's printed tables, and what is never compared."""

import pytest

from estimates.examples import published
from estimates.figure import figure_of
from reports.document import Figure, Table, Text
from reports.seasons import live_sections
from reports.sections.subject import Subject
from reports.years.results import Results
from surveys.models import AnnualFigure, Measure, Reach, Season, Stream
from tests.support import upload

HEADER = "year,measure,group,value,covers,source\n"


def earlier(season):
    """The section's text, and its tables and figures by key."""
    season = Season.objects.get(pk=season.pk)
    sections = live_sections(season, figure_of(season).run, ("redds", "earlier"))
    blocks = next((each.blocks for each in sections if each.key == "earlier"), [])
    shown = {block.key: block for block in blocks if isinstance(block, Table | Figure)}
    texts = [block for block in blocks if isinstance(block, Text)]
    assert {key for text in texts for key in text.cites} == shown.keys()
    assert all(block.caption for block in shown.values())
    return " ".join(text.text for text in texts), shown


def results(season, rows):
    found = upload(season, HEADER + "\n".join(f"{row},A report" for row in rows), "yearly-results")
    assert found.imported_at, found.report


@pytest.mark.slow
def test_the_klamath_gives_what_gough_prints(program):
    published.load(program, published.EXAMPLES[-1])
    text, shown = earlier(Season.objects.get())
    assert "a mean of 1,242 in 1993–2016 (from 243 in 1993 to 3,456 in 2014)" in text
    assert "from 51.8% in 2002 to 72.9% in 2007" in text
    assert "peaked in calendar week 44" in text
    assert "(p < 0.01); “Basin above the Trinity”, −0.90 (p = 0.02)" in text
    totals = {row[0]: row[-1] for row in shown["carcasses-years"].rows}
    assert [totals[year] for year in (2001, 2007, 2014, 2017)] == [1128, 1239, 2555, 1269]
    assert 2003 not in totals  # reach C1 was not surveyed
    cutoffs = {row[0]: row[-3:] for row in shown["length-years"].rows}
    assert (cutoffs[2007], cutoffs[2017]) == ([510, None, None], [None, 640, 550])
    ages = {row[0]: row[-4:] for row in shown["age-years"].texts()}
    assert ages["2011"] == ["45.7%", "23.2%", "31.0%", "0.1%"]
    assert shown["redd-years"].rows[-1][-2:] == [10, 468]  # R7 was new in 2017


def test_the_box_plot_has_the_quartiles_of_earlier_years(season):
    shares = zip(range(2020, 2026), (10, 50, 20, 40, 30, 90), strict=True)
    results(season, [f"{year},hatchery-by-reach,R1,{share}%," for year, share in shares])
    whiskers, box, now = earlier(season)[1]["hatchery-reach-range"].series
    assert [*whiskers.lower, *box.lower, *box.values, *box.upper, *whiskers.upper] == pytest.approx(
        [0.1, 0.2, 0.3, 0.4, 0.5]
    )
    assert now.values == [0.9]


def test_results_of_other_water_are_named_and_left_out(season):
    results(season, ["2023,unspawned,,40,Upper river", "2024,unspawned,,10,", "2025,unspawned,,5,"])
    text, shown = earlier(season)
    assert "5.0%, against 10.0% in 2024" in text
    assert [row[0] for row in shown["spawning-years"].rows] == [2024, 2025]
    assert "2023 (“Upper river”)" in shown["spawning-years"].note


def test_a_reach_whose_ends_moved_is_not_compared(reported):
    for year, end in ((2024, 4), (2025, 6)):
        season = reported("Elk Creek", year, 1000, status=None)
        season.reach_uses.all().delete()
        reach = Reach.objects.create(
            stream=season.stream, code="R1", name=year, upstream=end, downstream=0
        )
        season.reach_uses.create(reach=reach, use="carcasses")
        results(season, [f"{year},density-by-reach,R1,{year - 2000},", f"{year},grilse,,9,"])
    text, shown = earlier(season)
    assert "Carcass density cannot be compared" in text
    assert "2024 (river miles 0 to 4)" in text
    assert shown.keys().isdisjoint({"density-range", "sex-years"})


def test_weeks_run_on_past_new_year_and_a_running_total_stands(season):
    rows = ["2024,redds-so-far,51,5,", "2024,redds-so-far,52,9,"]
    results(season, [*rows, "2025,redds-so-far,52,3,", "2025,redds-so-far,1,7,"])
    shown = earlier(season)[1]
    assert shown["redds-so-far-years"].rows == [[2024, 5, 9, 9], [2025, None, 3, 7]]
    assert shown["redds-so-far-range"].x == ["2025-12-15", "2025-12-22", "2025-12-29"]


def test_an_escapement_of_another_extent_is_not_compared(reported):
    season = reported("Elk Creek", 2025, 1000)
    place = {"stream": season.stream, "run": "fall"}
    AnnualFigure.objects.create(**place, year=2023, total=800)
    AnnualFigure.objects.create(**place, year=2024, total=100, extent="Above the weir")
    text, shown = earlier(season)
    assert "not compared with 2024" in text
    assert shown["escapement-trend"].series[0].values == [800, None, 1000]


def test_the_basins_share_is_compared_only_over_the_same_streams(program, reported):
    season = reported("Elk Creek", 2025, 1000)
    Stream.objects.update(basin="Elk basin")
    other = Stream.objects.create(program=program, name="Big River", slug="big", basin="Elk basin")
    for stream, year, total in (
        (other, 2025, 3000),
        (other, 2024, 900),
        (season.stream, 2024, 100),
        (season.stream, 2023, 500),
    ):
        AnnualFigure.objects.create(stream=stream, run="fall", year=year, total=total)
    text, shown = earlier(season)
    assert "25.0% of the 4,000 fish in the 2 streams" in text
    assert shown["basin-years"].rows == [[2024, 0.1], [2025, 0.25]]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("2024,unspawned,,120,", "value"),
        ("2024,mean-length,Females,76.5,", "value"),
        ("2024,carcasses-by-week,60,5,", "group"),
        ("2024,redds-by-reach,,5,", "group"),
        ("2024,grilse,R1,5,", "group"),
    ],
)
def test_a_result_that_cannot_be_is_refused(season, row, column):
    errors = upload(season, f"{HEADER}{row},A report", "yearly-results").report["errors"]
    assert [error["column"] for error in errors] == [column]


def test_a_result_in_cm_or_by_the_mile_is_compared_in_the_stored_unit(season):
    results(season, ["2024,mean-length-cm,Females,71.5,", "2024,density-a-mile,R1,160.9344,"])
    found = Results(Subject(season, None), {})
    (length,), (density,) = found.every(Measure.MEAN_LENGTH), found.every(Measure.DENSITY_BY_REACH)
    assert (length.value, density.value) == pytest.approx((715, 100))
