"""Earlier years in the layouts and spellings that people keep them in."""

import csv
import io
import random

import pytest

from surveys.sheets.grandtab import read_grandtab
from tests.surveys.sheets.accounts import fates, ignored, refused, said

pytestmark = pytest.mark.no_database

BATTLE = ("Battle Creek", "fall", 2019, False, 4600, 3400, 1200)
CLEAR = ("Clear Creek", "fall", 2019, False, 5712, 5712, None)
LIST = ["year,stream,count", "2023,Alder Creek,410", "2024,Alder Creek,655", "2024,Birch Creek,90"]
TOTALS = {("Alder Creek", 2023): 410, ("Alder Creek", 2024): 655, ("Birch Creek", 2024): 90}


def read(*lines, run="fall", species="chinook"):
    return read_grandtab("\n".join(lines).encode(), run, species)


def totals(history):
    return {(figure.stream, figure.year): figure.total for figure in history.figures}


@pytest.mark.parametrize(
    "header",
    [
        "Run Year,Battle Cr. Hatch.,Battle Cr Natural,Battle Cr Tot,Clear Crk",
        "Yr,Battle Creek (hatchery),Battle Creek (in river),Battle Creek (total),Clear Creek*",
        "Season,Battle Creek – Hatchery,Battle creek: In–River,BATTLE CREEK TOTALS,clear creek",
        "year,battle_creek_hatchery,battle_creek_inriver,battle_creek_total,clear_creek",
        "YEAR,Battle.Creek.5..CNFH,Battle.Creek.In.River,Battle.Creek.TOTAL,Clear.Ck.4.",
        "ReturnYear,BattleCreekHatchery,BattleCreekInRiver,BattleCreekTotal,ClearCreek",
        "Year,Hatchery Battle Creek,In-River (Battle Creek),Total: Battle Creek,Clear Creek",
        "Year,Battle Creek Hatchery Returns,Battle Creek Natural Spawners,Battle Creek,Clear Creek Count",
        "Year,Battle Creek Fish Hatchery,Battle Creek,Battle Creek Total Escapement,Clear Creek",
        "Year,Hatchery,In-River,Battle Creek Total,Clear Creek",
    ],
)
def test_headers_in_other_spellings(header):
    found = read(header, "2019,1200,3400,4600,5712")
    assert (found.figures, found.warnings, ignored(found)) == ([BATTLE, CLEAR], [], [])


def test_a_stream_is_not_taken_for_a_part_a_run_or_a_remark():
    names = ["Wild Horse Creek", "Horse Creek", "Hatchery Creek", "Spring_Gulch", "Page Creek"]
    found = read(f"Year,{','.join(names)}", "2019,1,20,300,4000,50000")
    assert [figure.stream for figure in found.figures] == [n.replace("_", " ") for n in names]


@pytest.mark.parametrize("number", [1, 4, 7, 9, 10])
def test_the_real_tables_give_the_same_in_any_order_of_columns(shared, number):
    content = (shared / f"data/grandtab/grandtab_detail_{number}.csv").read_text()
    run = "spring" if number == 4 else "fall"
    expected = set(read(content, run=run).figures)
    columns = list(zip(*csv.reader(io.StringIO(content)), strict=True))
    for seed in range(3):
        random.Random(seed).shuffle(columns)
        csv.writer(text := io.StringIO()).writerows(zip(*columns, strict=True))
        assert set(read(text.getvalue(), run=run).figures) == expected


def test_the_tables_total_may_stand_among_a_streams_parts():
    header = "Battle Creek Total,Battle Creek In-River,Total,Clear Creek,Battle Creek Hatchery,Year"
    found = read(header, "4600,3400,10312,5712,1200,2019")
    assert (found.figures, ignored(found), found.warnings) == ([BATTLE, CLEAR], ["Total"], [])


@pytest.mark.parametrize(
    ("header", "text"),
    [
        ("Remarks", "12"),
        ("Checked by", "JB"),
        ("Caveats", "weir out 12 days"),
        ("Entered", "2020-03-01"),
        ("Basin", "Sacramento River"),
        ("Flow (cfs)", "250"),
        ("Clear Creek Grilse", "300"),
    ],
)
def test_a_column_of_remarks_is_ignored_and_named(header, text):
    found = read(f"Year,{header},Clear Creek", f"2019,{text},5712", "2020,,no survey")
    assert (found.figures, ignored(found)) == ([CLEAR], [header])


def test_a_run_column_in_grandtabs_layout_chooses_the_rows():
    lines = ["Year,Timing,Clear Creek", "2019,Spring,60", "2019,Fall,5712"]
    found = read(*lines)
    assert (found.figures, fates(found)) == ([CLEAR], {"": [3], "another run (spring)": [2]})
    assert "several runs" in refused(lambda: read(*lines, run="")).message


@pytest.mark.parametrize(
    "header",
    [
        "Return Year,River,Escapement",
        "Yr,Stream Name,Number of fish",
        "SEASON,WATERBODY,POPULATION_ESTIMATE",
        "Brood year,Where,Total",
        "year,tributary,n",
        "Year,Population,Run size",
        "Year,Location,Fall Chinook",
    ],
)
def test_a_list_under_its_usual_headers_in_either_order(header):
    lines = [header, *LIST[1:]]
    for found in (read(*lines), read(*(",".join(line.split(",")[::-1]) for line in lines))):
        assert (totals(found), found.warnings, ignored(found)) == (TOTALS, [], [])


def test_a_lists_other_runs_and_species_are_left_out_and_counted():
    lines = [
        "Basin,Stream,Species,Run,Year,Count,Lower CI",
        "Upper,alder ck,Chinook,Fall,2023,410,300",
        "Upper,Alder Creek,CHN,late fall,2023,35,20",
        "Upper,Alder Creek,Coho,fall,2023,7,5",
        "Upper,Alder Creek,Chinook,Fall,2024,,",
    ]
    found = read(*lines)
    assert totals(found) == {("Alder Creek", 2023): 410}
    assert fates(found) == {
        "": [2],
        "another run (late-fall)": [3],
        "another species (coho)": [4],
        "no figures": [5],
    }
    assert ignored(found) == ["Basin", "Lower CI"]
    assert totals(read(*lines, species="coho")) == {("Alder Creek", 2023): 7}
    every_run = read(*lines, run="").figures
    assert [(figure.run, figure.total) for figure in every_run] == [
        ("fall", 410),
        ("late-fall", 35),
    ]
    assert "Every row is of another" in refused(lambda: read(*lines, run="winter")).message


@pytest.mark.parametrize(
    "table",
    [
        "Year,Stream,Source,Count|2019,Battle Ck,Hatchery,1200|2019,Battle Ck,In-River,3400",
        "Year,Stream,Origin,Total|2019,Battle Ck,H,1200|2019,Battle Ck,W,3400|2019,Battle Ck,T,4600",
        "Year,Stream,Count|2019,Battle Creek Hatchery,1200|2019,Battle Creek In-River,3400",
        "Year,Stream,Count|2019,Battle Ck CNFH,1200|2019,Battle Ck Upstr.,400|2019,Battle Ck Downstr.,3000",
        "Year,Stream,Hatchery,In River,Escapement|2019,Battle Creek,1200,3400,4600",
        "Year,Stream,Natural spawners,Hatchery returns|2019,Battle Creek,3400,1200",
    ],
)
def test_a_lists_hatchery_and_in_river_fish_make_one_figure(table):
    found = read(*table.split("|"))
    assert (found.figures, found.warnings) == ([BATTLE], [])


def test_a_list_keeps_its_sources_and_its_preliminary_years():
    found = read(
        "Year,Stream,Count,Status,Source",
        "2022,Alder Creek,5,final,Annual report",
        "2023,Alder Creek,6,preliminary,",
        "[2024],Alder Creek,7,,",
    )
    assert [figure.is_preliminary for figure in found.figures] == [False, True, True]
    assert found.sources == {("Alder Creek", "fall", 2022): "Annual report"}


@pytest.mark.parametrize(
    "row", ["2024,Total,745", "2024,All streams,745", "Total,Alder Creek,1065", ",Total,1155"]
)
def test_a_lists_totals_are_left_out_and_checked(row):
    found = read(*LIST, row)
    assert (totals(found), said(found), fates(found)["a total"]) == (TOTALS, {}, [5])
    assert list(said(read(*LIST, row + "0"))) == ["total-differs"]


def test_a_title_and_an_empty_column_make_no_difference_and_a_stream_may_be_called_silver():
    found = read("Season,Fall", "Year,Stream,Run,Count", "2023,Silver,,410")
    assert (totals(found), ignored(found)) == ({("Silver", 2023): 410}, ["Run"])


def test_the_only_column_of_figures_is_taken_with_a_warning():
    found = read("year,stream,adults", *LIST[1:])
    assert (totals(found), list(said(found))) == (TOTALS, ["assumed-column"])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("year,stream,count|2024,Alder Creek,5|2024,ALDER CK,5", "2024 is in row 2 too"),
        ("year,stream,type,count|2024,A Creek,,5|2024,A Creek,hatchery,3", "is in row 2 too"),
        ("year,stream,count|2023,Alder Creek,5|2024,,6", "no stream"),
        ('year,stream,count|2023,Alder Creek,5|2024,",6', "ditto"),
        ("year,stream,count|2023,Alder Creek,5|,Birch Creek,6", "no year"),
        ("year,stream,count|2023,Alder Creek,many", "not a number"),
        ("year,stream,run,count|2023,A Creek,fall,5|2024,A Creek,,6", "no run"),
        ("year,stream,run,count|2023,A Creek,hybrid,5", "not recognised as a run"),
        ("year,stream,origin,count|2023,A Creek,stray,5", "hatchery, in-river or total"),
        ("year,stream,count,estimate|2023,Alder Creek,50,410", "Which column"),
        ("year,stream,adults,jacks|2023,Alder Creek,50,10", "Which column"),
        ("year,count|2023,410", "Which stream"),
        ("year,A Creek Hatchery,A Creek|2023,10,50", "two sets of columns"),
        ("year,A Creek In-River,A Creek Natural|2023,50,50", "gives the same figure"),
        ("year,type,A Creek|2023,hatchery,50", "its own column"),
        ("year,Alder Creek|2023,about fifty", "not a number"),
    ],
)
def test_a_table_that_could_mean_two_things_is_refused(table, words):
    assert words in refused(read, *table.split("|")).message
