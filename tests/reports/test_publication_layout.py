"""A numbered report with a cover, in every format, with text that each might run or mangle."""

import base64
import csv
import io
import json
import re
from functools import cache
from html import unescape

import docx
import openpyxl
import pypdf
import pytest
from PIL import Image

from reports.document import (
    Cover,
    Document,
    Equation,
    Heading,
    MapLabel,
    MapLine,
    Paragraph,
    Prose,
    RiverMap,
    Section,
    Span,
    Subheading,
    Table,
    Text,
    text_column,
)
from reports.formats import render
from reports.formats.fitting import pieces
from reports.numbering import numbered

pytestmark = [pytest.mark.no_database, pytest.mark.slow]
AWKWARD = '=1+1 <b>&amp; #read("x") *a* $x^$ {PAGE} \\b'
PLACES = [
    "program",
    "title",
    "author",
    "number",
    "issued",
    "citation",
    "section",
    "subheading",
    "text",
    "caution",
    "prose",
    "bullet",
    "caption",
    "note",
    "about",
    "status",
]
SIZES = (20, 25, 20, 70)  # of the groups: the last is longer than a page


def awkward(place):
    return f"{AWKWARD} {place}"


def grouped():
    rows, groups = [], []
    for number, size in enumerate(SIZES):
        groups.append(len(rows))
        rows += [[f"Basin {number}", None], *([f"Creek {number}-{n}", n] for n in range(size))]
    headings = [text_column("Stream"), Heading("Spawners")]
    return Table("Streams", headings, rows, groups=groups, key="streams")


def wide(columns=18, rows=12):
    headings = [Heading("Period", "id"), *(Heading(f"P{n}") for n in range(columns))]
    return Table("Matrix", headings, [[row, *[12345] * columns] for row in range(rows)])


def publication():
    Image.new("RGB", (30, 20)).save(logo := io.BytesIO(), "png")
    program, title, author, *rest = map(awkward, PLACES[:6])
    cover = Cover(program, title, [author], *rest, base64.b64encode(logo.getvalue()).decode())
    thirds = Table(
        "Thirds",
        [text_column("Part"), Heading("Fish")],
        [["a", 10.4], ["b", 20.4], ["c", 30.2], ["All", 61.0]],
        awkward("note"),
        totals=[3],
        adds_up=True,
        key="thirds",
        caption=awkward("caption"),
    )
    line = MapLine(AWKWARD, [[0, 0], [1, 1]])
    blocks = [
        Subheading(awkward("subheading")),
        Text(awkward("text"), cites=["thirds", "streams"]),
        Text(awkward("caution"), "caution"),
        Prose(
            [
                Paragraph([Span(awkward("prose"), is_bold=True)]),
                Paragraph([Span(awkward("bullet"))], "bullet"),
            ]
        ),
        Equation(r"\hat{N} = \frac{M C}{R}", "where R is the recaptures."),
        thirds,
        RiverMap("Map", [line], [MapLabel(AWKWARD, 0, 0, "reach")]),
    ]
    sections = [
        Section("a", awkward("section"), blocks),
        Section("b", "By stream", [grouped()], is_appendix=True),
        Section("c", "Recoveries", [wide()], is_appendix=True),
    ]
    document = Document("Report", ["Draft", awkward("status")], sections, cover=cover)
    stored = json.dumps(numbered(document, awkward("about")).to_dict())
    return Document.from_dict(json.loads(stored))


@cache
def made(kind):
    return render(publication(), kind)


@cache
def pages():
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(made("pdf"))).pages]


def word():
    return docx.Document(io.BytesIO(made("docx")))


def excel():
    return openpyxl.load_workbook(io.BytesIO(made("xlsx")))


def csv_cells():
    return [cell for row in csv.reader(io.StringIO(made("csv").decode())) for cell in row]


def html_text():
    return unescape(re.sub("<[^>]*>", "", made("html").decode()))


TEXTS = {
    "pdf": lambda: "".join(pages()),
    "docx": lambda: "".join(paragraph.text for paragraph in word().paragraphs),
    "xlsx": lambda: "".join(str(cell.value) for sheet in excel() for row in sheet for cell in row),
    "csv": lambda: "".join(csv_cells()),
    "html": html_text,
}


@pytest.mark.parametrize("kind", TEXTS)
def test_users_text_stays_text_and_numbers_are_the_same_in_every_format(kind):
    whole = "".join(TEXTS[kind]().split())
    wanted = [*map(awkward, PLACES), "(Table 1; Table A1)", "Table B1. Matrix", "(1)"]
    assert [text for text in wanted if "".join(text.split()) not in whole] == []


def test_no_spreadsheet_holds_a_formula():
    assert not [c for sheet in excel() for row in sheet for c in row if c.data_type == "f"]
    assert not [cell for cell in csv_cells() if cell.startswith("=")]


def test_excels_parts_add_up_to_its_total():
    assert [cell.value for cell in excel()["Table 1 Thirds"]["B"][3:7]] == [11, 20, 30, 61]


def test_the_pdfs_contents_give_the_pages_that_things_are_on():
    _, contents, *body = pages()
    for name in ("Appendix A. By stream", "Appendix B. Recoveries", "Table B1. Matrix"):
        pattern = r"\s*".join(map(re.escape, name.split()))
        page = int(re.search(pattern + r"[ .\n]*(\d+)", contents)[1])
        assert re.search(pattern, body[page - 1])
        assert body[page - 1].split()[-1] == str(page)


def test_a_group_that_fits_a_page_is_on_one_and_a_longer_one_has_its_header_again():
    def holding(text):
        return [page for page in pages() if text in page]

    for number in range(3):
        [page] = holding(f"Creek {number}-")
        assert f"Basin {number}" in page
    first, *rest = holding("Creek 3-")
    assert "Basin 3" in first
    assert rest
    assert all("Spawners" in page and "Table A1, continued" in page for page in rest)


def test_a_wide_table_and_its_heading_are_on_a_landscape_page():
    boxes = [page.mediabox for page in pypdf.PdfReader(io.BytesIO(made("pdf"))).pages]
    assert [box.width > box.height for box in boxes] == [False] * (len(boxes) - 1) + [True]
    assert "Recoveries" in pages()[-1]
    assert pages()[-1].count("12,345") == 18 * 12
    assert [s.page_width > s.page_height for s in word().sections] == [False, False, False, True]


def test_a_table_of_a_few_rows_is_split_and_not_turned():
    parts = pieces(wide(rows=3), "Table 1", may_turn=True)
    assert [(part.is_landscape, len(part.header)) for part in parts] == [(False, 10)] * 2


def test_words_fields_are_filled_and_each_refers_to_a_bookmark_that_is_there():
    file = word()
    body = file.element.body
    codes = [code.split() for code in body.xpath(".//w:instrText/text()")]
    assert [code[1] for code in codes if code[0] == "SEQ"] == (
        ["Equation", "Table", "Figure", "Table", "Table"]
    )
    targets = {code[1] for code in codes if code[0] in ("REF", "PAGEREF")}
    assert len(targets) == 3 + 4 + 2  # sections, captions and citations
    assert targets <= set(body.xpath(".//w:bookmarkStart/@w:name"))
    entries = [p.text for p in file.paragraphs if p.style.name == "toc 1"]
    assert entries[:2] == [f"1 {awkward('section')}\t1", "Appendix A. By stream\t2"]
    assert all(body.xpath(".//wp:docPr/@descr"))


def test_word_keeps_a_groups_rows_together():
    rows = word().tables[1].rows[1:]
    ends = [r.cells[0].text for r in rows if not r._tr.xpath(".//w:keepNext")]
    assert ends[:4] == ["Creek 0-19", "Creek 1-24", "Creek 2-19", "Creek 3-1"]


def test_each_link_in_html_leads_somewhere_in_the_file():
    page = made("html").decode().partition("</style>")[2]
    links = re.findall(r'href="([^"]*)"', page)
    assert "#table-a1" in links
    assert all(f'id="{link[1:]}"' in page for link in links)


def test_a_report_that_was_stored_without_numbers_gains_no_words():
    table = {"type": "table", "title": "Fish", "headings": [["Count", "0"]], "rows": [[1200]]}
    section = {"key": "a", "title": "Summary", "blocks": [{"type": "text", "text": "So."}, table]}
    old = Document.from_dict({"title": "Creek", "details": ["Final"], "sections": [section]})
    [page] = pypdf.PdfReader(io.BytesIO(render(old, "pdf"))).pages
    assert page.extract_text().split() == (
        [
            "Creek",
            "Final",
            "Summary",
            "So.",
            "Table",
            "1.",
            "Fish",
            "Count",
            "1,200",
            "Creek",
            "·",
            "Final",
            "1",
            "of",
            "1",
        ]
    )
    paragraphs = docx.Document(io.BytesIO(render(old, "docx"))).paragraphs
    assert [p.text for p in paragraphs if p.text] == (
        ["Creek", "Final", "Summary", "So.", "Table 1. Fish"]
    )
