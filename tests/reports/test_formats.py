"""One document in every format, with text that each might run or mangle."""

import csv
import io
import json

import docx
import openpyxl
import pypdf
import pytest

from reports.document import Document, Figure, Heading, Section, Series, Table, Text, text_column
from reports.formats import FORMATS, render
from reports.formats.paper import PAGE_POINTS, pieces

pytestmark = pytest.mark.no_database
AWKWARD = [
    '=HYPERLINK("x")',
    "<script>alert(1)</script>",
    '#read("/x") *bold* $x^$',
    "Río Ñuble, Šárka",
    "W" * 300,
]
MATRIX = Table(
    "Matrix",
    [Heading("Period", "id"), *(Heading(f"P{n}") for n in range(1, 46))],
    [[row, *(1000 * row + n if n < row else None for n in range(1, 46))] for row in range(1, 47)],
    blank="",
)


@pytest.fixture(scope="module")
def files():
    rows = [[text, 1234.5, 0.25] for text in AWKWARD] + [["Later", {"value": 7, "mark": "*"}, None]]
    blocks = [
        *(Text(text + "\x0b", "own") for text in AWKWARD),
        Table(
            "Fish: a/b [1]",
            [text_column("Stream"), Heading("Fish", "1"), Heading("Share", "%0")],
            rows,
        ),
        Figure(
            "Bars",
            "Stream",
            "Fish",
            AWKWARD,
            [Series("$x^$", [1, 2, None, 4, 5])],
            "category",
            has_table=False,
        ),
    ]
    sections = [Section("a", AWKWARD[2], blocks), Section("b", "Wide", [MATRIX])]
    document = Document(AWKWARD[0], ["Draft", AWKWARD[1]], sections)
    stored = Document.from_dict(json.loads(json.dumps(document.to_dict())))
    return {kind: io.BytesIO(render(stored, kind)) for kind in FORMATS}


def test_pdf_shows_text_as_text_inside_its_margins_with_headers_repeated(files):
    texts = [page.extract_text() for page in pypdf.PdfReader(files["pdf"]).pages]
    whole = "".join("".join(texts).replace("\u200b", "").split())
    assert all("".join(text.split()) in whole for text in AWKWARD)
    assert max(line.count("W") for text in texts for line in text.splitlines()) * 8 < PAGE_POINTS
    assert all(f"{1000 * 46 + n:,}" in whole for n in range(1, 46))
    assert all("Period" in text for text in texts if "46,0" in text)


def test_a_wide_table_is_cut_into_pieces_that_fit_and_lose_nothing():
    parts = list(pieces(MATRIX, "Table 1"))
    assert all(
        sum(part.widths) <= PAGE_POINTS + 1e-6 and part.header[0] == "Period" for part in parts
    )
    assert sum(bool(cell) for part in parts for row in part.rows for cell in row[1:]) == 45 * 46 / 2


def test_word_has_real_headings_and_tables(files):
    file = docx.Document(files["docx"])
    assert [p.text for p in file.paragraphs if p.style.name == "Heading 1"][:2] == [
        AWKWARD[2],
        "Wide",
    ]
    assert [row.cells[0].text for row in file.tables[0].rows[1:6]] == AWKWARD
    assert all("tblHeader" in table.rows[0]._tr.xml for table in file.tables)
    assert len(file.inline_shapes) == 1


def test_excel_has_a_sheet_a_table_with_numbers_as_numbers_and_no_formula(files):
    book = openpyxl.load_workbook(files["xlsx"])
    assert book.sheetnames == ["About", "1 Fish ab 1", "2 Bars", "3 Matrix"]
    assert [cell.value for cell in book["1 Fish ab 1"][4]] == [AWKWARD[0], 1234.5, 0.25]
    preliminary = book["1 Fish ab 1"]["B9"]
    assert (preliminary.value, preliminary.number_format) == (7, '#,##0.0"*"')
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def test_csv_disarms_formulas_and_keeps_accents(files):
    rows = list(csv.reader(io.StringIO(files["csv"].getvalue().decode("utf-8-sig"))))
    assert ["'" + AWKWARD[0], "1234.5", "0.25"] in rows
    assert [AWKWARD[3], "1234.5", "0.25"] in rows
    assert not [cell for row in rows for cell in row if cell.startswith("=")]


def test_html_stands_alone_and_escapes_markup(files):
    page = files["html"].getvalue().decode()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert 'src="data:image/svg+xml' in page
    assert "href=" not in page.partition("</style>")[2]


def test_a_continued_table_names_each_rows_stream_and_run():
    headings = [text_column("Stream"), text_column("Run"), *MATRIX.headings[1:]]
    table = Table("Wide", headings, [["Elk Creek", "fall", *range(1000, 1045)]])
    parts = list(pieces(table, "Table 1"))
    assert len(parts) > 1
    assert {tuple(part.rows[0][:2]) for part in parts} == {("Elk Creek", "fall")}
