"""What counts as a period, and as a carcass, in escapeMR's files."""

import csv

import openpyxl
import pytest

from surveys.sheets.escapemr import File, read_files
from tests.surveys import workbooks
from tests.surveys.sheets.accounts import fates, ignored, refused, said

pytestmark = pytest.mark.no_database

CELLS = [[1, 0, 1], [1, 1, 0], [0, 2, 0], [1, 0, 0]]
ROWS = ["411,1,0,1", "412,1,1,0", "413,0,2,0", "414,1,0,0"]
HISTORIES = "\n".join(["DiscTag,1,2,3", *ROWS]) + "\n"


def read(histories=HISTORIES, **others):
    texts = {"histories": histories, **others}
    return read_files(
        {r: File(r, t if isinstance(t, bytes) else t.encode()) for r, t in texts.items()}
    )


def with_column(name, cells, header="DiscTag,1,2,3", place=4):
    lines = [line.split(",") for line in [header, *ROWS]]
    return "\n".join(
        ",".join([*line[:place], str(cell), *line[place:]])
        for line, cell in zip(lines, [name, *cells], strict=True)
    )


@pytest.mark.parametrize(
    "header",
    [
        "Tag,1,2,3",
        "Tag2021,X1,X2,X3",
        "Fish,Week 51,Week 52,Week 1",
        "Tag,10/14/2025,10/21/2025,10/28/2025",
        "Tag,X10.14.2025,X10.21.2025,X10.28.2025",
        "Tag,21-Oct,28-Oct,4-Nov",
        "Tag,Oct 21-23,Oct 30-Nov 1,Tue 4 Nov",
        "Tag,1st,2nd,3rd",
        "Tag,A,B,C",
        "Tag,0,1,2",
    ],
)
@pytest.mark.parametrize("name", ["Total", "Sex", "clip", "Anything", "Age3", "Total 2021"])
@pytest.mark.parametrize("place", [1, 4])
def test_a_column_that_looks_like_a_history_is_named_and_is_no_period(header, name, place):
    found = read(with_column(name, [2, 2, 2, 1], header, place))
    assert (found.cells.tolist(), found.tags) == (CELLS, ["411", "412", "413", "414"])
    assert ignored(found) == [name]
    assert said(found) == {"ignored-columns": f"Not read as periods: {name}."}


def test_many_traits_do_not_become_periods():
    text = "Tag,Sex,Clip,Fresh,Spawned,1,2,Seen\n7,1,0,1,1,1,2,2\n8,2,1,0,0,0,1,1"
    assert read(text).cells.tolist() == [[1, 2], [0, 1]]


@pytest.mark.parametrize("name", ["", "X", "...1", "Unnamed: 0"])
def test_rs_row_numbers_are_neither_a_period_nor_the_tag(name):
    found = read(with_column(name, [1, 2, 3, 4], "Fish,X1,X2,X3", 0))
    assert (found.cells.tolist(), found.tags[0]) == (CELLS, "411")


@pytest.mark.parametrize("name", ["", "3", "99", "2021", "Week4", "X3.1", "Count", "Species"])
def test_a_column_that_may_change_the_histories_is_refused(name):
    header = "DiscTag,1,2,3" if name else "DiscTag,1,2,3,Note"
    problem = refused(read, with_column(name, [1, 2, 0, 1], header))
    assert problem.column == (name or "column 5")


@pytest.mark.parametrize("header", ["Tag,Sex,Clip,Total", "Tag,early,mid,late", "Sex,1,2,3"])
def test_columns_with_no_evidence_are_refused(header):
    assert refused(read, "\n".join([header, *ROWS])).code == "bad-layout"


@pytest.mark.parametrize("header", ["Tag,first,2,3", "Tag,1,2,#REF!", 'Tag,1,2,"', "Tag,1,2,NA"])
def test_a_period_whose_header_is_spoilt_is_not_dropped(header):
    assert "Is this a period?" in refused(read, "\n".join([header, *ROWS])).message


def test_periods_are_put_in_order_and_a_gap_is_named():
    assert read("Tag,10,11,9\n7,0,2,1").cells.tolist() == [[1, 0, 2]]
    assert "period-gap" in said(read("Tag,1,2,4\n7,1,0,2"))


def test_a_file_with_no_header_says_how_it_was_read():
    assert "all 3 columns" in said(read("\n".join(ROWS)))["no-header"]
    summed = with_column("", [2, 2, 2, 1]).split("\n", 1)[1]
    assert "adds up the others" in refused(read, summed).message


def test_a_total_column_is_checked():
    assert "row 5 has 2 against 1" in said(read(with_column("Sum", [2, 2, 2, 2])))["total-differs"]


@pytest.mark.parametrize(
    "row", ["Total,3,3,1", "TOTAL 2021,3,2,1", "Gesamt,3,3,1", "Mean,.75,.75,.25"]
)
def test_a_totals_row_is_no_carcass(row):
    found = read(f"Fall 2025\n{HISTORIES}{row}\nChecked by the office")
    assert found.cells.tolist() == CELLS
    assert list(fates(found, "histories").values()) == [[3, 4, 5, 6], [1], [7], [8]]
    assert list(said(found)) == ["ignored-rows"]


@pytest.mark.parametrize("label", ["Total", "Gesamt"])
def test_a_totals_row_under_few_fish_is_no_carcass_either(label):
    assert read(f"Tag,1,2,3\n7,1,0,1\n8,1,1,0\n{label},2,1,1").tags == ["7", "8"]


def test_a_totals_row_that_differs_gives_both_figures_and_one_with_no_label_is_a_question():
    assert "has 9 against 3" in said(read(HISTORIES + "Total,9,3,1"))["total-differs"]
    assert "Is it a total" in refused(read, HISTORIES + ",3,3,1").message


def test_tags_that_only_resemble_labels_and_untagged_chops_are_carcasses():
    found = read(HISTORIES + "SUM-12,1,0,0\nRED,0,1,0\n,0,0,2\n415,0,0,0")
    assert found.tags[4:] == ["SUM-12", "RED", "", "415"]
    assert fates(found, "histories") == {"": [2, 3, 4, 5, 6, 7, 8], "never seen": [9]}


@pytest.mark.parametrize("row", ['",0,0,2', "ditto,0,0,2", '415,",0,0', "A15,1,#REF!,0"])
def test_a_ditto_or_an_error_is_refused(row):
    assert refused(read, HISTORIES + row).row == 6


def test_hidden_parts_are_named_and_a_merged_tag_is_refused():
    book = openpyxl.Workbook()
    for row in [["Tag", 1, 2], [7, 1, 0], [8, 0, 2]]:
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.create_sheet("Week 3").append([9])
    book["Week 3"].sheet_state = "hidden"
    assert list(said(read(workbooks.saved(book)))) == ["hidden-rows", "ignored-sheets"]
    book.active.merge_cells("A2:A3")
    assert refused(read, workbooks.saved(book)).code == "merged-cells"


def test_a_total_among_the_chops_is_checked_and_is_no_period():
    found = read(chops="id,1,2,3,Total\n1,10,42,5,58\nTotal,10,42,5,57")
    assert (found.chops, fates(found, "chops")) == ([10, 42, 5], {"": [2], "a total": [3]})
    assert "58 against 57" in said(found)["total-differs"]
    for role, text in (("chops", "id,1,2,Total\n1,4,5,9"), ("intervals", "id,1,Total\n1,2,2")):
        assert "Not read as periods: id, Total" in refused(read, **{role: text}).message


def test_chops_that_are_numbered_otherwise_are_named():
    assert "periods-differ" in said(read(chops="id,2,3,4\n1,10,42,5"))


def test_every_row_of_the_covariates_has_a_fate():
    rows = ["1,411,F,700", "2,411,F,700", "3,412,M,800", "4,9,M,900", "5,Total,4,3100"]
    found = read(covariates="\n".join(["X,Fish,sex,length", *rows]))
    assert [traits.fork_length_mm for traits in found.traits] == [700, 800, None, None]
    assert fates(found, "covariates") == {
        "": [2, 4],
        "its tag's traits again": [3],
        "no history": [5],
        "a total": [6],
    }
    assert "total-differs" not in said(found)


@pytest.mark.parametrize("name", ["demo", "AR_2021", "FR_2021", "SRwinter_2021"])
def test_the_real_files_are_read_whole(shared, name):
    paths = [shared / f"data/escapemr/{name}_{part}.csv" for part in ("CH", "Chops")]
    histories, chops = (list(csv.reader(path.read_text().splitlines()))[1:] for path in paths)
    found = read(paths[0].read_bytes(), chops=paths[1].read_bytes())
    assert found.cells.tolist() == [list(map(int, row[1:])) for row in histories]
    assert (found.chops, found.warnings) == (list(map(float, chops[0][1:])), [])
