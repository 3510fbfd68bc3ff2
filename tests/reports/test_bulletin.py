"""The weekly bulletin. The records are invented, and the sums are done by hand."""

import io
from datetime import date, timedelta

import docx
import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from pypdf import PdfReader

from estimates import approvals, runs
from reports import formats
from reports.bulletin.document import bulletin
from surveys.models import Reach, SeasonReach, Survey, SurveyPeriod, Tally
from tests.reports.years import chops, filled, year_of
from tests.support import run_jobs, tables_of, upload

# The totals of CDFW's winter-run bulletin of 10 September 2024: 161 females, and 89 of 94 spawned.
WINTER_RUN = """date,reach,action,count,sex,condition,spawn_status
2024-07-01,A,chopped,89,F,fresh,spawned
2024-07-01,A,chopped,5,F,fresh,unspawned
2024-09-10,B,chopped,60,F,decayed,unspawned
2024-09-10,B,chopped,7,F,fresh,
2024-09-10,B,chopped,39,M,fresh,unspawned"""


@pytest.fixture
def winter(program):
    return filled(year_of(program, 2024, "winter"), WINTER_RUN)


def words(document):
    parts = (getattr(block, "text", getattr(block, "note", "")) for block in document.blocks())
    return " ".join(parts)


def glance(document):
    table = next(document.tables())
    return dict(zip((heading.label for heading in table.headings), table.rows[0], strict=True))


def test_the_minimum_number_of_redds_is_females_by_the_share_that_spawned(winter):
    document = bulletin(winter)
    assert glance(document) == {
        "Carcasses": 200,
        "Female carcasses": 161,
        "Pre-spawn mortality": pytest.approx(5 / 94),
        "Minimum redds": pytest.approx(152.4, abs=0.05),
    }
    assert "redds is 152.4: 161 female carcasses × 89/94 that spawned." in words(document)
    assert document.details[:2] == ["Provisional", "To 10 Sep 2024"]


@pytest.mark.parametrize(("second", "minimum"), [(52, 152.4), (53, 153)])
def test_the_aerial_count_is_the_minimum_when_it_is_larger(winter, second, minimum):
    sheet = "date,reach,method,new_redds\n2024-06-01,A,air,100\n2024-06-01,A,ground,400\n"
    document = bulletin(filled(winter, f"{sheet}2024-07-01,B,air,{second}", "redd-counts"))
    assert glance(document)["Minimum redds"] == pytest.approx(minimum, abs=0.05)
    assert tables_of(document.sections)["Redds by reach"]["B"] == [
        *(second, pytest.approx(second / (100 + second)), None, None)
    ]
    assert "Ground surveys, which it does not use, found more: 400." in words(document)


def test_a_bulletin_as_of_a_day_leaves_out_what_came_later_in_every_year(program, winter):
    filled(winter, "date,reach,method,new_redds\n2024-08-01,A,air,500", "redd-counts")
    chops(year_of(program, 2023, "winter"), {"2023-07-15": 30, "2023-07-16": 1000})
    document = bulletin(winter, date(2024, 7, 15))
    assert glance(document)["Minimum redds"] == 89
    assert "by 15 Jul 2024: 94. By the same day of the 2023 season: 30." in words(document)
    assert "last survey by then was on 1 Jul 2024" in words(document)
    assert "Redds by reach" not in tables_of(document.sections)


def test_a_day_before_the_first_survey_has_nothing_found(winter):
    document = bulletin(winter, date(2024, 5, 1))
    assert "Carcasses by 1 May 2024: 0." in words(document)
    assert formats.render(document, "html")


def test_the_long_term_share_pools_the_years_that_had_the_same_reaches(program):
    only_a = chops(year_of(program, 2021, "winter"), {"2021-07-01": 999})
    for year, (a, b, late) in {2022: (10, 30, 100), 2023: (40, 20, 0)}.items():
        season = chops(year_of(program, year, "winter"), {f"{year}-07-01": a})
        chops(season, {f"{year}-07-02": b} | ({f"{year}-09-11": late} if late else {}), "B")
    document = bulletin(filled(year_of(program, 2024, "winter"), WINTER_RUN))
    assert tables_of(document.sections)["Carcasses by reach"] == {
        "A": [94, 0.47, 0.5, 0.25],
        "B": [106, 0.53, 0.5, 0.75],
        "All": [200, None, None, None],
    }
    assert f"2022–2023. Left out, since their reaches differed: {only_a.year}." in words(document)


def test_a_recaptured_fish_counts_once_an_excluded_one_never_and_held_rows_are_named(season):
    sheet = (
        "date,reach,tag,action,sex,condition,spawn_status\n"
        "2025-10-01,R1,1,tagged,F,fresh,partial\n2025-10-08,R2,1,chopped,,,\n"
        "2025-10-08,R2,2,tagged,F,fresh,unspawned\n2025-10-08,R2,3,tagged,F,fresh,unspawned\n"
        "2025-10-08,Nowhere,4,tagged,F,fresh,spawned"
    )
    upload(season, sheet, hold=True)
    season.encounter_set.filter(carcass__tag="3").update(excluded=True)
    document = bulletin(season)
    assert list(glance(document).values()) == [2, 2, 0.5, 1]
    assert "It leaves out 1 row held for review." in words(document)
    assert "Partly spawned females (1) count as spawned." in words(document)


@pytest.mark.parametrize(
    ("kind", "sheet"),
    [
        ("redd-counts", "date,reach,new_redds\n2024-06-01,A,1\n2024-06-20,A,3"),
        ("redds", "date,redd_id\n2024-06-01,1\n2024-06-20,2\n2024-06-20,3\n2024-06-20,4"),
    ],
)
def test_fry_emerge_after_958_degree_days(program, kind, sheet):
    """At 10 °C that is the 96th day, which for 1 June is 5 September."""
    season = filled(year_of(program, 2024, "winter"), sheet, kind)
    assert "emerged" not in words(bulletin(season, date(2024, 9, 5)))
    days = (f"{date(2024, 6, 1) + timedelta(n)},10" for n in range(95))
    filled(season, "\n".join(["date,water_temp_c", *days]), "temperatures")
    assert "from 0% of the redds" in words(bulletin(season, date(2024, 9, 4)))
    said = words(bulletin(season, date(2024, 9, 5)))
    assert "from 25% of the redds: 1 of 4." in said
    assert "2 of the 96 days had no reading" in said


def test_it_omits_what_the_season_lacks(program):
    undated = filled(year_of(program, 2024), "period,action,count\n1,chopped,50\n2,chopped,70")
    document = bulletin(undated, date(2024, 10, 1))
    assert [section.key for section in document.sections] == ["glance", "timing"]
    assert "with no date are all counted" in words(document)


def test_an_empty_seasons_page_says_what_to_do(season, crew, signed_in):
    page = signed_in(crew).get(reverse("bulletin", args=[season.slug]))
    assert "Upload a sheet" in page.text


def test_the_estimate_is_the_seasons_figure_and_crews_see_it_only_once_approved(
    reported, biologist, crew, signed_in
):
    season = reported("Alder Creek", 2024, 4321, status="", limits="4000,5000,0.9")
    chops(season, {"2024-10-01": 3})
    run_jobs()
    address = reverse("bulletin", args=[season.slug])
    run = runs.latest_estimate(season)
    said = (
        "estimate is 4,321 fish. Its 90% interval, the range that sampling error allows, is "
        f"{run.lower:,.0f} to {run.upper:,.0f}"
    )
    assert f"{said}. The estimate has not been approved." in signed_in(biologist).get(address).text
    assert "4,321" not in signed_in(crew).get(address).text
    assert "4,321" not in signed_in(crew).get(f"{address}download.csv").text
    approvals.approve(run, "preliminary", None)
    assert f"{said}. The estimate is approved as preliminary." in signed_in(crew).get(address).text
    assert "bulletin is provisional" in signed_in(crew).get(address).text
    approvals.approve(run, "final", None)
    assert "provisional" not in signed_in(crew).get(address).text.lower()


@pytest.mark.parametrize(
    ("as_of", "why"), [("2019-01-01", "outside this season"), ("soon", "Enter a valid date")]
)
def test_a_wrong_day_is_refused_on_the_page(winter, crew, signed_in, as_of, why):
    page = signed_in(crew).get(reverse("bulletin", args=[winter.slug]), {"as_of": as_of})
    assert (page.status_code, why in page.text) == (400, True)


def test_the_pages_downloads_keep_its_day(winter, crew, signed_in):
    client, address = signed_in(crew), reverse("bulletin", args=[winter.slug])
    assert "download.csv?as_of=2024-07-15" in client.get(address, {"as_of": "2024-07-15"}).text
    assert "by 15 Jul 2024: 94." in client.get(f"{address}download.csv?as_of=2024-07-15").text


def test_the_command_writes_it_in_each_format(winter, tmp_path):
    def written(kind, *more):
        path = tmp_path / f"bulletin.{kind}"
        call_command("report", "--season", winter.slug, "--bulletin", "--output", path, *more)
        return path

    assert "152.4" in written("html").read_text()
    assert "152.4" in " ".join(p.text for p in docx.Document(written("docx")).paragraphs)
    assert openpyxl.load_workbook(written("xlsx")).worksheets[1]["B4"].value == 161
    assert "94,94,0.0532,89" in written("csv", "--as-of", "2024-07-15").read_text("utf-8-sig")
    with pytest.raises(CommandError, match="outside this season"):
        written("csv", "--as-of", "2020-07-15")
    with pytest.raises(CommandError, match="goes with --bulletin"):
        call_command("report", "--year", 2024, "--as-of", "2024-07-15", "--output", "x.csv")


def test_ten_reaches_and_twenty_earlier_years_fit_two_pages(program):
    now = year_of(program, 2024, "winter")
    names = [f"R{n}" for n in range(10)]
    rows = [f"2024-07-01,{name},chopped,9,F,fresh,partial" for name in names]
    filled(now, "\n".join([WINTER_RUN.partition("\n")[0], *rows]))
    flights = [f"2024-06-01,{name},{way},5" for name in names for way in ("air", "ground")]
    filled(now, "\n".join(["date,reach,method,new_redds", *flights]), "redd-counts")
    filled(now, "date,water_temp_c\n2024-06-05,11", "temperatures")
    reaches = list(Reach.objects.all())
    for year in range(2004, 2024):
        _chopped_in_every_reach(year_of(program, year, "winter"), reaches)
    document = bulletin(now)
    pages = PdfReader(io.BytesIO(formats.render(document, "pdf"))).pages
    assert len(pages) == 2
    assert "pools 20 earlier years: 2004–2023" in " ".join(page.extract_text() for page in pages)


def _chopped_in_every_reach(season, reaches):
    """Stored directly, since twenty uploads take long."""
    period = SurveyPeriod.objects.create(season=season, number=1)
    for reach in reaches:
        SeasonReach.objects.get_or_create(season=season, reach=reach, use="carcasses")
    place = {"season": season, "period": period}
    surveys = [Survey(**place, reach=reach, date=date(season.year, 6, 20)) for reach in reaches]
    Tally.objects.bulk_create(
        Tally(**place, survey=survey, action="chopped", count=season.year - 2000)
        for survey in Survey.objects.bulk_create(surveys)
    )


def test_females_are_called_a_minimum_where_some_carcasses_have_no_sex(winter):
    assert "Sex was not recorded" not in words(bulletin(winter))
    document = bulletin(filled(winter, "date,reach,action,count\n2024-09-17,B,chopped,300"))
    assert "Sex was not recorded for 300 of the carcasses" in words(document)
