"""Text in scripts that the usual fonts lack."""

import io

import pypdf
import pytest
from django.core.management import call_command
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager

from reports import files, fonts
from reports.charts.figures import chart_of
from reports.document import Document, Figure, Section, Series, Text
from reports.formats import render

# Letters for private use, so that no font of the machine that runs the tests has them.
RARE = "\U000f1234\U000f1235"
FIGURE = Figure("Fish", "Stream", "Fish", [RARE], [Series("Fish", [1])], "category")
DOCUMENT = Document("Report", ["Draft"], [Section("a", "Streams", [Text(RARE), FIGURE])])


@pytest.fixture
def install(monkeypatch, tmp_path):
    """A system with no fonts, and a way to give it one."""
    installed = []
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: installed)
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))

    def make(characters):
        pen = TTGlyphPen(None)
        pen.moveTo((0, 0))
        pen.lineTo((400, 700))
        pen.lineTo((800, 0))
        pen.closePath()
        glyphs = dict.fromkeys([".notdef", *(f"u{ord(c):X}" for c in characters)], pen.glyph())
        font = FontBuilder(1000)
        font.setupGlyphOrder(list(glyphs))
        font.setupCharacterMap({ord(c): f"u{ord(c):X}" for c in characters})
        font.setupGlyf(glyphs)
        font.setupHorizontalMetrics(dict.fromkeys(glyphs, (900, 0)))
        font.setupHorizontalHeader(ascent=800, descent=-200)
        font.setupNameTable({"familyName": "Weir", "styleName": "Regular", "psName": "Weir"})
        font.setupOS2()
        font.setupPost()
        font.save(path := str(tmp_path / "weir.ttf"))
        installed.append(path)

    return make


def first_page(document):
    return pypdf.PdfReader(io.BytesIO(render(document, "pdf"))).pages[0]


def test_any_script_without_a_font_is_named_and_no_other(install):
    assert fonts.cover("Río Šárka φ ĉ × − Волга\u200b\u00a0\n").missing == ""
    assert fonts.cover("鮭 さけ 연어 ปลา").missing == "鮭さけ연어ปลา"


def test_a_system_font_is_used_in_the_pdf_and_in_charts(install):
    install(RARE)
    page = first_page(DOCUMENT)
    assert any("Weir" in font["/BaseFont"] for font in page["/Resources"]["/Font"].values())
    assert "no font" not in page.extract_text()
    chart = chart_of(FIGURE).render(5).decode()
    assert 'id="Weir-' in chart
    assert "Install a font" not in chart


def test_without_one_the_pdf_and_the_chart_say_so(install):
    assert "no font for U+F1234, U+F1235" in first_page(DOCUMENT).extract_text()
    assert "Install a font on the server for U+F1234" in chart_of(FIGURE).render(5).decode()


def test_the_pages_and_the_command_warn_until_a_font_is_installed(
    install, reported, signed_in, biologist, tmp_path
):
    season, client = reported("Sake 鮭", 2025, 900), signed_in(biologist)

    def warned():
        said = io.StringIO()
        output = tmp_path / "report.pdf"
        call_command("report", season=season.slug, output=output, stdout=io.StringIO(), stderr=said)
        pages = [
            client.get(url).text for url in (f"/seasons/{season.slug}/report/", "/summary/2025/")
        ]
        return ["no font for 鮭 (U+9BAD)" in text for text in (said.getvalue(), *pages)]

    assert warned() == [True] * 3
    install("鮭")
    assert warned() == [False] * 3


def test_a_file_is_made_again_once_its_font_is_installed(install, season, biologist):
    def file():
        return files.request_file(season, DOCUMENT, "pdf", False, biologist).pk

    first = file()
    assert file() == first
    install(RARE)
    assert file() != first
