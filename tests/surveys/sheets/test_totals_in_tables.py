"""Totals, subtotals and averages in GrandTab's tables and in mark-recovery tables."""

import openpyxl
import pytest

from surveys.sheets.grandtab import read_grandtab
from surveys.sheets.matrix import read_matrix
from tests.surveys import workbooks
from tests.surveys.sheets.accounts import fates, ignored, refused, said

pytestmark = pytest.mark.no_database

YEARS = ["YEAR,Clear Creek,Mill Creek", "2018,410,90", "2019,530,170", "2020,260,40"]
FIGURES = {"Clear Creek": [410, 530, 260], "Mill Creek": [90, 170, 40]}
TABLE = ["period,examined,marked,from_1,from_2", "1,30,26,,", "2,328,112,15,", "3,434,0,2,40"]


def grandtab(*lines):
    return read_grandtab("\n".join(lines).encode(), "fall")


def matrix(*lines):
    return read_matrix("\n".join(lines).encode())


def by_stream(history):
    found = {}
    for figure in history.figures:
        found.setdefault(figure.stream, []).append(figure.total)
    return found


def beside(lines, *cells):
    return [f"{line},{cell}" for line, cell in zip(lines, cells, strict=True)]


def test_grandtabs_total_and_average():
    found = grandtab(
        "YEAR,Clear Creek,Mill Creek,Grand Total",
        "2019,5000,2000,7000",
        "Average 2010-2020,4500,1500,6000",
    )
    assert by_stream(found) == {"Clear Creek": [5000], "Mill Creek": [2000]}
    assert (fates(found), ignored(found)) == ({"": [2], "an average": [3]}, ["Grand Total"])
    assert "Clear Creek has 4,500 against 5,000" in said(found)["total-differs"]


@pytest.mark.parametrize(
    "row",
    [
        "Total,1200,300",
        "Σ,1200,300",
        "Gesamt,1200,300",
        "Gesamt 2020,1200,300",
        "2018-2020,400,100",
        "2018-20,400,100",
        "Mean 2019-2020,395,105",
        "2-yr avg,395,105",
        "2010s,940,260",
        "Max,530,170",
    ],
)
def test_a_row_that_sums_up_years_is_left_out_whatever_its_label(row):
    found = grandtab(*YEARS, row, "1/ Counted by video since 2019")
    assert (by_stream(found), said(found)) == (FIGURES, {})
    assert list(fates(found).values()) == [[2, 3, 4], [5], [6]]


def test_subtotals_are_checked_against_their_own_blocks():
    lines = [*YEARS[:3], "Subtotal,940,260", YEARS[3], "Subtotal,260,40", "Total,1200,300"]
    assert (by_stream(found := grandtab(*lines)), said(found)) == (FIGURES, {})


@pytest.mark.parametrize("label", ["Total", "Gesamt"])
def test_a_row_that_differs_gives_both_figures(label):
    found = grandtab(*YEARS, f"{label},1250,300")
    assert by_stream(found) == FIGURES
    assert "Clear Creek has 1,250 against 1,200." in said(found)["total-differs"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (",1200,300", "the total of other rows. Is it a total"),
        (",7,8", "no year"),
        ("2O21,7,8", "not a year"),
        ('",7,8', "ditto"),
        ('2021,",8', "ditto"),
        ("2021,#N/A,8", "formula"),
    ],
)
def test_a_doubtful_row_is_refused(row, words):
    problem = refused(grandtab, *YEARS, row)
    assert (problem.row, words in problem.message) == (5, True)


@pytest.mark.parametrize(
    "column",
    [
        *((n, 500, 700, 300) for n in ("Total", "Sum", "All streams", "Basin Total", "Upper Sac")),
        ("Sacramento River TOTAL", 500, 700, 300),
        ("Average", 250, 350, 150),
        ("Mittel", 250, 350, 150),
    ],
)
def test_a_column_that_sums_up_streams_is_left_out_whatever_its_label(column):
    found = grandtab(*beside(YEARS, *column))
    assert (by_stream(found), ignored(found), said(found)) == (FIGURES, [column[0]], {})


def test_a_column_that_differs_gives_both_figures_and_one_with_no_header_is_a_question():
    found = grandtab(*beside(YEARS, "Basin total", 500, 750, 300))
    assert by_stream(found) == FIGURES
    assert "2019 has 750 against 700" in said(found)["total-differs"]
    assert "Is it a total?" in refused(grandtab, *beside(YEARS, "", 500, 700, 300)).message


def test_subtotal_columns_and_a_grand_total_before_them():
    found = grandtab(
        "YEAR,Region,A Creek,B Creek,North,C Creek,D Creek,Subtotal",
        "2018,114,11,23,34,30,50,80",
        "2019,135,17,25,42,32,61,93",
        "2020,111,13,29,42,37,32,69",
    )
    assert (ignored(found), said(found)) == (["Region", "North", "Subtotal"], {})


def test_a_bare_total_is_the_last_streams_or_the_tables_as_its_figures_show():
    header = "YEAR,Clear Creek,Mill Creek Hatchery,Mill Creek In-River,Total"
    for total in (90, 500):
        found = grandtab(header, f"2018,410,20,70,{total}")
        assert (by_stream(found), said(found)) == ({"Clear Creek": [410], "Mill Creek": [90]}, {})


def test_a_streams_parts_are_joined_in_any_order_and_spelling():
    header = "YEAR,MILL CK TOTAL,Clear Creek,Mill_Ck_In_River,Mill Ck Hatchery"
    found = grandtab(header, "2018,90,410,70,20")
    assert (found.figures[0], said(found)) == (("Mill Creek", "fall", 2018, False, 90, 70, 20), {})


def test_a_creek_that_equals_the_others_in_one_year_is_kept_with_a_warning():
    found = grandtab("YEAR,Clear Creek,Mill Creek,Deer Creek", "2018,100,200,300")
    assert (len(found.figures), list(said(found))) == (3, ["possible-total"])


def test_a_merged_figure_is_refused_but_not_a_merged_title():
    book = openpyxl.Workbook()
    for line in ["Fall run", *YEARS]:
        book.active.append(line.split(","))
    book.active.merge_cells("A1:C1")
    book.active.row_dimensions[4].hidden = True
    assert list(said(read_grandtab(workbooks.saved(book), "fall"))) == ["hidden-rows"]
    book.active.merge_cells("B3:B4")
    problem = refused(read_grandtab, workbooks.saved(book), "fall")
    assert (problem.code, problem.row, problem.column) == ("merged-cells", 3, "Clear Creek")


@pytest.mark.parametrize("number", [1, 4, 7, 9, 10])
def test_no_real_stream_is_taken_for_a_total(shared, number):
    content = (shared / f"data/grandtab/grandtab_detail_{number}.csv").read_bytes()
    found = read_grandtab(content, "spring" if number == 4 else "fall")
    totals = [column.header for column in found.columns if "of other columns" in column.note]
    assert totals == (["TOTAL SPRING RUN 7/"] if number == 4 else [])
    assert "possible-total" not in said(found)


@pytest.mark.parametrize(
    "row", ["Total,792,138,17,40", "Season,792,138,17,40", "Mean,264,46,8.5,40"]
)
def test_a_tables_total_row_is_left_out(row):
    found = matrix("Fall 2025", *TABLE, row)
    assert (found.periods, found.warnings) == (matrix(*TABLE).periods, [])
    assert list(fates(found).values()) == [[3, 4, 5], [1], [6]]


@pytest.mark.parametrize("name", ["Total", "Recaptures", "Total 2025"])
def test_a_tables_total_column_is_left_out(name):
    found = matrix(*beside(TABLE, name, 0, 15, 42))
    assert (found.periods, found.warnings, ignored(found)) == (matrix(*TABLE).periods, [], [name])


def test_a_tables_totals_that_differ_give_both_figures():
    assert (
        "marked has 140 against 138" in said(matrix(*TABLE, "Total,792,140,17,40"))["total-differs"]
    )
    assert "44 against 42" in said(matrix(*beside(TABLE, "Total", 0, 15, 44)))["total-differs"]


@pytest.mark.parametrize(
    "lines",
    [[*TABLE, ",792,138,17,40"], [*TABLE, "99,792,138,17,40"], beside(TABLE, "", 0, 15, 42)],
)
def test_a_tables_total_with_no_label_is_a_question(lines):
    assert "Is it a total" in refused(matrix, *lines).message


def test_a_blank_or_dash_where_a_count_belongs_is_named():
    message = said(matrix(*TABLE[:2], "2,328,-,15,", "3,434,,,"))["blank-value"]
    assert message.endswith(": marked in period 2, from_1 in period 3.")


def test_the_published_tables_give_no_warning(shared):
    paths = sorted((shared / "reference/tables").glob("*.csv"))
    assert [read_matrix(path.read_bytes()).warnings for path in paths] == [[]] * 19
