"""What a workbook holds besides its values: errors, formulas, merges and hidden parts."""

import io
import re
import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.worksheet.formula import ArrayFormula

from surveys.sheets import workbook
from surveys.sheets.grid import Span, read_grid, read_grids
from surveys.sheets.problems import InputError
from tests.surveys import workbooks
from tests.surveys.databases import zipped

pytestmark = pytest.mark.no_database

ERRORS = ["#REF!", "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#VALUE!"]


def cells(content):
    return {row.number: row.cells for row in read_grid(content).rows()}


def edited(content, part, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zipped(parts | {part: change(parts[part].decode())})


def xlsx_of(row, prefix=""):
    """A workbook as a spreadsheet saves it, with this XML as its second row."""

    def sheet(_):
        xml = (
            '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
            f"<sheetData><row><c><v>7</v></c></row><row>{row}</row></sheetData></worksheet>"
        )
        if not prefix:
            return xml
        return re.sub("(</?)", rf"\1{prefix}:", xml).replace("xmlns", f"xmlns:{prefix}")

    content = edited(workbooks.xlsx([[7]]), "xl/worksheets/sheet1.xml", sheet)
    return edited(content, "xl/workbook.xml", lambda xml: xml.replace(' fullCalcOnLoad="1"', ""))


def ods_of(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style", "calcext")
    )
    xml = (
        f"<office:document-content {spaces}><office:automatic-styles>"
        '<style:style style:name="hide" style:family="table">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    return edited(workbooks.ods([[7]]), "content.xml", lambda _: xml)


def ods_cell(attributes='office:value-type="float" office:value="7"', shown=None):
    paragraph = "" if shown is None else f"<text:p>{shown}</text:p>"
    return f"<table:table-cell {attributes}>{paragraph}</table:table-cell>"


def ods_row(content, attributes=""):
    return f"<table:table-row {attributes}>{content}</table:table-row>"


def ods_table(content, attributes='table:name="Data"'):
    return f"<table:table {attributes}>{content}</table:table>"


def test_every_error_in_xlsx_xls_and_csv_is_marked():
    book = xlwt.Workbook()
    page = book.add_sheet("Data")
    for column, code in enumerate([0x17, 0x07, 0x2A, 0x1D, 0x00, 0x24, 0x0F]):
        page.row(0).set_cell_error(column, code)
    page.row(0).set_cell_boolean(7, True)
    row = [*ERRORS, "True"]
    for content in (workbooks.xlsx([row]), workbooks.saved(book), ",".join(row).encode()):
        assert cells(content) == {1: ["#ERROR"] * 7 + ["True"]}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ('<c t="e" r="B2"><v>#REF!</v></c>', ["", "#ERROR"]),
        ("<c r='B2' t='e'><v>#N/A</v></c>", ["", "#ERROR"]),
        ('<c r="A2" t="e"><f>A:A</f><v>#SPILL!</v></c>', ["#ERROR"]),
        ('<c><v>1</v></c><c/><c t="e"><v>#REF!</v></c>', ["1", "", "#ERROR"]),
        ('<c r="A2"><f>1+1</f></c><c r="B2"><f>1+1</f><v/></c>', ["#ERROR", "#ERROR"]),
        ('<c r="A2" t="str"><f>1+1</f></c>', ["#ERROR"]),
        (
            '<c r="A2"><f t="shared" ref="A2:B2" si="0">A1</f></c>'
            '<c r="B2"><f t="shared" si="0"/><v></v></c>',
            ["#ERROR", "#ERROR"],
        ),
        ('<c r="A2" t="str"><f>""</f><v></v></c><c r="B2"><f>1-1</f><v>0</v></c>', ["", "0"]),
    ],
)
@pytest.mark.parametrize("prefix", ["", "x"])
def test_an_xlsx_cell_is_judged_however_it_is_written(row, expected, prefix):
    assert cells(xlsx_of(row, prefix))[2] == expected


def test_an_uncalculated_array_formula_marks_all_its_cells():
    content = workbooks.xlsx([[1, ArrayFormula("B1:B2", "=A1:A2*2")], [2]])
    assert cells(content) == {1: ["1", "#ERROR"], 2: ["2", "#ERROR"]}


def test_xlsxwriters_zero_is_a_result_only_beside_other_results_and_then_with_a_warning():
    with xlsxwriter.Workbook(output := io.BytesIO()) as book:
        page = book.add_worksheet()
        page.write_row("A1", [0, "=2+3"])
        page.write_formula("C1", "=2+3", value=5)
        page.write_formula("C2", "=3-3", value=0)
    assert cells(output.getvalue()) == {1: ["0", "#ERROR", "5"], 2: ["", "", "0"]}
    assert [(p.code, p.row) for p in read_grid(output.getvalue()).warnings] == [("uncalculated", 2)]


def test_an_xls_formula_that_was_not_calculated_or_failed_is_marked():
    content = workbooks.xls([[1, xlwt.Formula("2+3")], [xlwt.Formula("A1")]])
    empty, division_by_zero = b"\3\0\0\0\0\0\xff\xff", b"\2\0\7\0\0\0\xff\xff"
    for each in (content, content.replace(empty, division_by_zero)):
        assert cells(each) == {1: ["1", "#ERROR"], 2: ["#ERROR"]}
    assert cells(content.replace(empty, struct.pack("<d", 5))) == {1: ["1", "5"], 2: ["5"]}


@pytest.mark.parametrize(
    ("attributes", "shown", "expected"),
    [
        ('office:value-type="string" office:string-value="" calcext:value-type="error"', "#BEZUG!", "#ERROR"),
        ('office:value-type="float" office:value="0"', "#DIV/0!", "#ERROR"),
        ('office:value-type="float" office:value="0"', "Err:502", "#ERROR"),
        ("", None, "#ERROR"),
        ('office:value-type="float"', None, "#ERROR"),
        ('office:value-type="float" office:value="0"', None, "#ERROR"),
        ('office:value-type="float" office:value="0"', "0", "0"),
        ("", "", ""),
    ],
)  # fmt: skip
def test_an_ods_formula_is_judged_however_it_is_written(attributes, shown, expected):
    gap = ods_cell('table:number-columns-repeated="2"')
    formula = ods_cell(f'table:formula="of:=[.A1]" {attributes}', shown)
    rows = ods_row(gap, 'table:number-rows-repeated="3"') + ods_row(gap + formula + ods_cell())
    assert cells(ods_of(ods_table(rows))) == {4: ["", "", expected, "7"]}


def arranged_xlsx():
    book = openpyxl.Workbook()
    page = book.active
    for _ in range(4):
        page.append([7, 7, 7, 7])
    page.merge_cells("A2:B3")
    page.row_dimensions[4].hidden = page.row_dimensions[9].hidden = True
    page.column_dimensions.group("C", "F", hidden=True)
    book.create_sheet("Old").append([7])
    book.create_sheet("Empty")
    book["Old"].sheet_state = book["Empty"].sheet_state = "hidden"
    return workbooks.saved(book)


def arranged_xls():
    book = xlwt.Workbook()
    old, page, empty = (book.add_sheet(name) for name in ("Old", "Data", "Empty"))
    page.write_merge(1, 2, 0, 1, 7)
    for row in range(4):
        for column in range(2 if row in (1, 2) else 0, 4):
            page.write(row, column, 7)
    page.row(3).hidden = page.row(8).hidden = True
    for column in range(2, 6):
        page.col(column).hidden = True
    old.write(0, 0, 7)
    old.visibility = empty.visibility = 1
    return workbooks.saved(book)


def arranged_ods():
    seven, covered = ods_cell(), "<table:covered-table-cell/>"
    merged = seven.replace(
        ">", ' table:number-rows-spanned="2" table:number-columns-spanned="2">', 1
    )
    data = (
        '<table:table-column table:number-columns-repeated="2"/>'
        '<table:table-column table:number-columns-repeated="4" table:visibility="collapse"/>'
        + ods_row(seven * 4)
        + ods_row(merged + covered + seven * 2)
        + ods_row(covered * 2 + seven * 2)
        + ods_row(seven * 4, 'table:visibility="filter"')
        + ods_row(ods_cell(""), 'table:visibility="collapse" table:number-rows-repeated="1000"')
    )
    return ods_of(
        ods_table(data)
        + ods_table(ods_row(seven), 'table:name="Old" table:style-name="hide"')
        + ods_table(ods_row(ods_cell("")), 'table:name="Empty" table:style-name="hide"')
    )


@pytest.mark.parametrize("write", [arranged_xlsx, arranged_xls, arranged_ods])
def test_merges_and_hidden_parts_that_hold_anything_are_named(write):
    grid = read_grid(write())
    assert grid.merged == (Span(top=2, left=0, bottom=3, right=1),)
    assert (grid.hidden_rows, grid.hidden_columns, grid.hidden_sheets) == ({4}, {2, 3}, ("Old",))
    assert [",".join(row.cells) for row in grid.rows()] == ["7,7,7,7", "7,,7,7", ",,7,7", "7,7,7,7"]


def test_a_workbook_whose_data_are_all_hidden_says_so():
    book = openpyxl.Workbook()
    book.create_sheet("Fish").append([7])
    book["Fish"].sheet_state = "hidden"
    with pytest.raises(InputError, match=r"hidden sheets hold anything \(Fish\)"):
        read_grids(workbooks.saved(book))


def test_read_gives_each_sheets_name_and_text():
    assert workbook.read(workbooks.xlsx([["a", 1.0]], More=[[2.5]])) == [
        ("Data", "a,1\r\n"),
        ("More", "2.5\r\n"),
    ]
