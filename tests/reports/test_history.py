import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from reports.annual.figures import stream_figures
from reports.annual.grandtab import grandtab_sheet
from reports.annual.summary import Year
from reports.annual.trends import trend_figure
from surveys.history import import_history
from surveys.models import AnnualFigure
from surveys.sheets.grandtab import read_grandtab
from surveys.sheets.problems import InputError

TABLE = b"YEAR,Alder Ck Hatchery 1/,Alder Ck In-River,Alder Ck TOTAL,Birch Creek\n2022,10,90,100,0\n[2023],,50,50,\n"


def real(shared, number, run=""):
    return read_grandtab((shared / f"data/grandtab/grandtab_detail_{number}.csv").read_bytes(), run)


@pytest.mark.parametrize(
    ("number", "run", "stream", "wanted"),
    [
        (9, "fall", "Feather River", (104922, 89946, 14976)),
        (9, "fall", "American River", (178629, 163742, 14887)),
        (10, "fall", "Merced River", (3079, 2530, 549)),
        (7, "fall", "Battle Creek", (152998, 64764, 88234)),
        (7, "fall", "Sacramento River", (66485, 66485, None)),
        (4, "", "Mill Creek", (1426, 1426, None)),
    ],
)
def test_real_tables_give_2003(shared, number, run, stream, wanted):
    (found,) = [
        f for f in real(shared, number, run).figures if (f.stream, f.year) == (stream, 2003)
    ]
    assert (found.total, found.in_river, found.hatchery) == wanted


def test_the_spring_streams_add_up_to_grandtabs_own_total(shared):
    figures = real(shared, 4).figures
    with (shared / "data/grandtab/grandtab_detail_4.csv").open() as file:
        printed = {
            int(row[0].strip("[]")): int(row[-1]) for row in list(csv.reader(file))[1:] if row[-1]
        }
    short = {
        y: total - sum(f.total for f in figures if f.year == y) for y, total in printed.items()
    }
    # In these years the file's own columns fall short: 7,038 + 500 + 400 + 150 + 256 is not 8,844.
    assert {year: n for year, n in short.items() if n} == {1972: 500, 1993: 2, 1998: 1, 2002: 2}


def test_the_valleys_totals_have_a_trend_but_join_no_summary(program, shared):
    call_command("history", shared / "data/grandtab/grandtab_detail_1.csv", stdout=io.StringIO())
    totals = AnnualFigure.objects.filter(year=2003).values_list("run", "total")
    assert dict(totals) == {"late-fall": 8882, "winter": 8218, "spring": 30697, "fall": 590992}
    assert AnnualFigure.objects.get(run="fall", year=2024).is_preliminary
    assert Year([program], 2003).figures == []


def test_real_tables_export_and_read_back_the_same(program, shared):
    for number in (7, 9, 10):
        call_command(
            "history",
            shared / f"data/grandtab/grandtab_detail_{number}.csv",
            "--run=fall",
            stdout=io.StringIO(),
        )
    exported = read_grandtab(grandtab_sheet([program], "chinook", "fall").encode(), "fall")
    assert set(exported.figures) == {
        f for number in (7, 9, 10) for f in real(shared, number, "fall").figures
    }


def test_the_page_previews_then_imports_and_blank_is_not_zero(signed_in, biologist, program):
    client, url = signed_in(biologist), f"/history/{program.slug}/import/"
    given = {"run": "fall", "species": "chinook"}
    preview = client.post(url, given | {"sheet": SimpleUploadedFile("table.csv", TABLE)})
    assert preview.context["outcome"].new_streams == ["Alder Creek", "Birch Creek"]
    assert not program.streams.exists()
    for _ in range(2):
        client.post(
            url,
            given | {"previewed": preview.context["previewed"], "name": "table.csv", "confirm": ""},
        )
    assert set(
        AnnualFigure.objects.values_list("stream__name", "year", "total", "is_preliminary")
    ) == {
        ("Alder Creek", 2022, 100, False),
        ("Alder Creek", 2023, 50, True),
        ("Birch Creek", 2022, 0, False),
    }
    assert client.get(f"/history/{program.slug}/chinook/fall.csv").text.splitlines()[1:] == [
        "2022,10,90,100,0",
        "[2023],,50,50,",
    ]
    assert "50*" in client.get(f"/history/{program.slug}/alder-creek/chinook/fall/").text


@pytest.mark.parametrize(
    ("content", "run", "words"),
    [
        (TABLE, "", "Choose the run"),
        (TABLE.replace(b"90", b"9O"), "fall", "row 2, column “Alder Ck In-River”"),
        (TABLE.replace(b"[2023]", b"2022"), "fall", "2022 is in row 2 too"),
        (b"YEAR,Hatchery,TOTAL\n2022,1,1\n", "fall", "Which stream"),
        (b"a,b\n1,2\n", "fall", "YEAR column"),
    ],
)
def test_a_doubtful_table_is_refused(content, run, words):
    with pytest.raises(InputError, match=words):
        read_grandtab(content, run)


def test_a_trend_has_gaps_intervals_and_changes_of_method(reported):
    stream = reported("Alder Creek", 2025, 900, limits="800,1000,0.9").stream
    for year, method in ((2021, "Schaefer"), (2022, "Schaefer"), (2025, "Replaced by the season")):
        AnnualFigure.objects.create(stream=stream, run="fall", year=year, total=500, method=method)
    figure = trend_figure(stream_figures(stream, "chinook", "fall"))
    assert figure.series[0].values == [500, 500, None, None, 900]
    assert figure.series[0].upper[-1] == pytest.approx(1000, rel=0.03)
    assert figure.marks == [(2024.5, "2025: Reported figure")]


def test_the_command_and_the_preview_show_the_account(signed_in, biologist, program, tmp_path):
    content = b"Fall run\nYEAR,Alder Ck,Birch Ck,Total\n2022,10,90,100\nAverage,10,80,100\n"
    (path := tmp_path / "table.csv").write_bytes(content)
    call_command("history", path, "--run=fall", stdout=(out := io.StringIO()))
    assert out.getvalue().splitlines()[1:6] == [
        "Rows: 1 read, 2 left out.",
        "  Left out (above the header): 1 row (1)",
        "  Left out (an average): 1 row (4)",
        "Columns: 3 used, 1 ignored.",
        "  Ignored “Total”: A total of other columns",
    ]
    given = {"run": "fall", "species": "chinook", "sheet": SimpleUploadedFile("t.csv", content)}
    page = signed_in(biologist).post(f"/history/{program.slug}/import/", given).text
    for words in (
        "1 left out: an average",
        "A total of other columns",
        "Birch Ck has 80 against 90",
    ):
        assert words in page


def test_a_list_is_imported_by_the_page_for_the_species_chosen(signed_in, biologist, program):
    content = b"Stream,Species,Count,Year,Source\nAlder Ck,coho,41,2022,Weir log\nAlder Ck,Chinook,9,2022,\n"
    given = {"run": "fall", "species": "coho", "sheet": SimpleUploadedFile("t.csv", content)}
    signed_in(biologist).post(f"/history/{program.slug}/import/", given | {"confirm": ""})
    stored = AnnualFigure.objects.values_list("stream__name", "species", "total", "source")
    assert list(stored) == [("Alder Creek", "coho", 41, "Weir log (t.csv)")]


def test_two_names_for_one_stream_are_refused(program):
    history = read_grandtab(b"YEAR,Yuba,Yuba River\n2022,10,90\n", "fall")
    with pytest.raises(InputError, match="one stream"):
        import_history(program, history, "table.csv", None, dry_run=False)
