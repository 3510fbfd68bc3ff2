"""Word, with real styles, headings and tables, so that it can go on being edited."""

import io
from typing import Any

import docx
from docx.document import Document as File
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor

from reports.document import Document, Text
from reports.formats import Progress
from reports.formats.paper import CHART_INCHES, Picture, Piece, Title, clean, items

_BRAND, _QUIET = RGBColor(0x12, 0x40, 0x4D), RGBColor(0x52, 0x64, 0x6A)
_SHORT_TABLE = 16  # rows that stay on one page


def render(document: Document, progress: Progress) -> bytes:
    file = _blank_file(document)
    file.add_heading(clean(document.title), 0)
    file.add_paragraph(clean(" · ".join(document.details)), "Note")
    for item in items(document, "png", progress):
        if isinstance(item, Title):
            file.add_heading(clean(item.text), 1)
        elif isinstance(item, Text):
            file.add_paragraph(clean(item.text), {"lead": "Lead", "note": "Note"}.get(item.style))
        elif isinstance(item, Picture):
            _add_picture(file, item, has_caption=not document.is_brief)
        else:
            _add_table(file, item, has_caption=not document.is_brief)
    output = io.BytesIO()
    file.save(output)
    return output.getvalue()


def _blank_file(document: Document) -> Any:
    file: Any = docx.Document()
    about = file.core_properties
    about.title, about.author, about.comments = clean(document.title)[:250], "", ""
    page, styles = file.sections[0], file.styles
    page.left_margin = page.right_margin = Pt(54)
    page.top_margin = page.bottom_margin = Pt(62)
    styles["Normal"].font.name, styles["Normal"].font.size = "Arial", Pt(10)
    styles["Normal"].paragraph_format.space_after = Pt(6)
    for name in ("Title", "Heading 1", "Caption"):
        styles[name].font.color.rgb = _BRAND
    styles["Title"].font.size = Pt(20)
    styles["Caption"].paragraph_format.space_before = Pt(8)
    styles["Caption"].paragraph_format.space_after = Pt(4)
    for name, size in (("Lead", 12.5), ("Note", 9), ("Table Text", 8), ("Table Number", 8)):
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size = styles["Normal"], Pt(size)
        if name.startswith("Table"):
            style.paragraph_format.space_before = style.paragraph_format.space_after = Pt(1.5)
            style.paragraph_format.line_spacing = 1
    styles["Note"].font.color.rgb = _QUIET
    styles["Note"].paragraph_format.space_before = Pt(4)
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer = page.footer.paragraphs[0]
    footer.style, footer.text = "Note", clean(f"{document.title} · {document.details[0]} · Page ")
    _child(footer._p, "fldSimple", instr="PAGE").append(footer.add_run("1")._r)
    if document.is_brief:
        _tighten(file)
    return file


def _tighten(file: File) -> None:
    page, styles = file.sections[0], file.styles
    page.top_margin, page.bottom_margin, page.footer_distance = Pt(44), Pt(50), Pt(24)
    for name, size in (("Title", 16), ("Heading 1", 11.5), ("Normal", 9.5), ("Note", 8)):
        styles[name].font.size = Pt(size)
        styles[name].paragraph_format.line_spacing = 1
        styles[name].paragraph_format.space_after = Pt(4)
    styles["Heading 1"].paragraph_format.space_before = Pt(10)


def _add_picture(file: File, picture: Picture, has_caption: bool) -> None:
    drawn = file.add_picture(io.BytesIO(picture.image), width=Inches(CHART_INCHES))
    drawn._inline.docPr.set("descr", clean(picture.caption))
    if has_caption:
        file.paragraphs[-1].paragraph_format.keep_with_next = True
        file.add_paragraph(clean(picture.caption), "Caption")


def _add_table(file: Any, piece: Piece, has_caption: bool) -> None:
    if has_caption:
        file.add_paragraph(clean(piece.caption), "Caption").paragraph_format.keep_with_next = True
    table = file.add_table(0, len(piece.header))
    table.autofit = False
    _rule(table._tbl.tblPr)
    for column, width in zip(table.columns, piece.widths, strict=True):
        column.width = Pt(width)
    # By id, since python-docx looks a style's name up afresh for every cell.
    ids = [file.styles["Table Number" if n else "Table Text"].style_id for n in piece.is_number]
    last = len(piece.rows)
    for number, (texts, style) in enumerate(
        zip([piece.header, *piece.rows], ["header", *piece.styles], strict=True)
    ):
        row = table.add_row()
        for flag in ("cantSplit", "tblHeader")[: 1 + (style == "header")]:
            _child(row._tr.get_or_add_trPr(), flag)
        cells = [row.cells[0].merge(row.cells[-1])] if style == "group" else row.cells
        stays = number < 2 or style == "group" or number >= last - 1 or last <= _SHORT_TABLE
        for cell, text, style_id in zip(cells, texts, ids, strict=False):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style_id
            if stays and (number < last or piece.note):
                paragraph.paragraph_format.keep_with_next = True
            if text:
                paragraph.add_run(clean(text)).bold = True if style else None
            if style in ("header", "group"):
                _child(cell._tc.get_or_add_tcPr(), "shd", val="clear", color="auto", fill="E8F2F5")
    file.add_paragraph(clean(piece.note), "Note" if piece.note else "Table Text")


def _rule(properties: Any) -> None:
    """Word insists on the schema's order: borders, layout, margins, look."""
    borders, margins = _child(properties, "tblBorders"), _child(properties, "tblCellMar")
    for edge in ("bottom", "insideH"):
        _child(borders, edge, val="single", sz="4", color="C9D3D4")
    for edge in ("left", "right"):
        _child(margins, edge, w="70", type="dxa")
    layout = properties.find(qn("w:tblLayout"))
    layout.addprevious(borders)
    layout.addnext(margins)


def _child(parent: Any, name: str, **attributes: str) -> Any:
    element = OxmlElement(f"w:{name}", {qn(f"w:{key}"): value for key, value in attributes.items()})
    parent.append(element)
    return element
