"""The styles and lists of a Word file."""

from typing import NamedTuple

from docx.document import Document as File
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from reports.formats.fitting import PAGE_POINTS
from reports.formats.word.markup import BRAND, QUIET, Element, element, twips

TABLE_STYLE = "ReportTable"
_CENTRE, _RIGHT = WD_ALIGN_PARAGRAPH.CENTER, WD_ALIGN_PARAGRAPH.RIGHT


class Look(NamedTuple):
    """Sizes are in points."""

    size: float
    before: float = 0
    after: float = 8
    colour: str = "000000"
    is_bold: bool = False
    align: WD_ALIGN_PARAGRAPH | None = None
    indent: float = 0
    hanging: float = 0


LOOKS = {
    "Normal": Look(11),
    "Title": Look(21, 0, 6, BRAND, True),
    "Heading 1": Look(15, 18, 6, BRAND, True),
    "Heading 2": Look(12.5, 12, 5, BRAND, True),
    "Heading 3": Look(11, 8, 4, BRAND, True),
    "Caption": Look(10, 8, 5),
    "Figure": Look(11, 8, 0),
    "Figure Caption": Look(10, 3, 12),
    "Lead": Look(12.5),
    "Note": Look(9, 4, 10, QUIET),
    "Caution": Look(11, 6, 10, indent=8),
    "Reference": Look(11, 0, 5, indent=24, hanging=24),
    "Equation": Look(11, 2, 6),
    "List Bullet": Look(11, 0, 8),
    "List Number": Look(11, 0, 8),
    "Table Text": Look(9, 1.5, 1.5),
    "Table Number": Look(9, 1.5, 1.5, align=_RIGHT),
    "Small Table Text": Look(8, 1.5, 1.5),
    "Small Table Number": Look(8, 1.5, 1.5, align=_RIGHT),
    "Header": Look(8.5, 0, 0, QUIET),
    "Footer": Look(9, 0, 0, QUIET, align=_CENTRE),
    "Cover Program": Look(15, 10, 6, BRAND, True, _CENTRE),
    "Cover Title": Look(23, 90, 26, BRAND, True, _CENTRE),
    "Cover Text": Look(13, 0, 4, align=_CENTRE),
    "Cover Date": Look(13, 18, 4, align=_CENTRE),
    "Cover Status": Look(13, 70, 3, is_bold=True, align=_CENTRE),
    "Cover Details": Look(10, 0, 26, QUIET, align=_CENTRE),
    "TOC Heading": Look(15, 14, 6, BRAND, True),
    "TOC 1": Look(10.5, 4, 1, is_bold=True),
    "TOC 2": Look(10.5, 0, 1, indent=18),
    "Table of Figures": Look(10, 0, 2, indent=24, hanging=24),
}
_BRIEF_LOOKS = {
    "Normal": Look(10, 0, 4),
    "Title": Look(17, 0, 4, BRAND, True),
    "Heading 1": Look(12, 9, 4, BRAND, True),
    "Lead": Look(12.5, 0, 4),
    "Note": Look(8.5, 3, 4, QUIET),
    "Figure": Look(10, 0, 0),
}
# Word knows its own styles by these names.
_WORD_NAMES = {"TOC 1": "toc 1", "TOC 2": "toc 2", "Table of Figures": "table of figures"}


def set_styles(file: File, is_brief: bool) -> None:
    for name, look in (LOOKS | (_BRIEF_LOOKS if is_brief else {})).items():
        _set_style(file, name, look)
    styles = file.styles
    styles["Normal"].paragraph_format.line_spacing = 1 if is_brief else 1.1
    styles["Heading 3"].font.italic = True
    styles["TOC Heading"].base_style = styles["Normal"]  # so that it takes no heading's number
    styles["Figure Caption"].base_style = styles["Caption"]
    for name in ("Caption", "Figure Caption"):
        styles[name].paragraph_format.keep_together = True
    for name in ("toc 1", "toc 2", "table of figures"):
        styles[name].paragraph_format.right_indent = Pt(24)
        stops = styles[name].paragraph_format.tab_stops
        stops.add_tab_stop(Pt(PAGE_POINTS), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    stops = styles["Equation"].paragraph_format.tab_stops
    stops.add_tab_stop(Pt(PAGE_POINTS / 2), WD_TAB_ALIGNMENT.CENTER)
    stops.add_tab_stop(Pt(PAGE_POINTS), WD_TAB_ALIGNMENT.RIGHT)
    styles["Header"].paragraph_format.tab_stops.clear_all()
    # The schema puts borders and shading before spacing.
    spacing = styles["Caution"].element.pPr.spacing
    spacing.addprevious(element("pBdr", _line("left", 20, "74490A", space=6)))
    spacing.addprevious(element("shd", val="clear", color="auto", fill="FDF1D8"))
    rules = (_line(edge, 10, BRAND, space=16) for edge in ("top", "bottom"))
    styles["Cover Title"].element.pPr.spacing.addprevious(element("pBdr", *rules))
    styles.element.append(_table_style())


def _set_style(file: File, name: str, look: Look) -> None:
    if name in file.styles:
        style = file.styles[name]
    else:
        is_words = name in _WORD_NAMES
        style = file.styles.add_style(
            _WORD_NAMES.get(name, name), WD_STYLE_TYPE.PARAGRAPH, is_words
        )
        style.base_style, style.style_id = file.styles["Normal"], name.replace(" ", "")
    # The template's fonts and colours are those of a theme, which would win over ours.
    style.element.get_or_add_rPr().clear()
    font, form = style.font, style.paragraph_format
    font.name, font.size, font.bold = "Times New Roman", Pt(look.size), look.is_bold
    font.color.rgb = RGBColor.from_string(look.colour)
    form.space_before, form.space_after = Pt(look.before), Pt(look.after)
    form.alignment, form.line_spacing = look.align, None if look.size == 11 else 1
    if look.indent:
        form.left_indent, form.first_line_indent = Pt(look.indent), Pt(-look.hanging)


def _line(edge: str, eighths: int, colour: str, space: int = 0) -> Element:
    return element(edge, val="single", sz=eighths, space=space, color=colour)


def _table_style() -> Element:
    rules = _line("top", 6, BRAND), _line("bottom", 6, BRAND), _line("insideH", 2, "D5DDDD")
    margins = (element(edge, w=twips(3), type="dxa") for edge in ("left", "right"))
    header = element("tcPr", element("tcBorders", _line("bottom", 4, BRAND)))
    return element(
        "style",
        element("name", val="Report Table"),
        element("basedOn", val="TableNormal"),
        element("tblPr", element("tblBorders", *rules), element("tblCellMar", *margins)),
        element("tblStylePr", header, type="firstRow"),
        type="table",
        customStyle=1,
        styleId=TABLE_STYLE,
    )


def add_list(file: File, *levels: tuple[str, str], is_headings: bool = False) -> int:
    """A series that Word numbers from 1. Each level is a kind of numeral, and a pattern."""
    numbering = file.part.numbering_part.element
    own = 1 + max(int(number) for number in numbering.xpath("w:abstractNum/@w:abstractNumId"))
    series = element("abstractNum", element("multiLevelType", val="multilevel"), abstractNumId=own)
    indent = element("pPr", element("ind", left=twips(18), hanging=twips(18)))
    for depth, (numeral, pattern) in enumerate(levels):
        level = element("lvl", element("start", val=1), element("numFmt", val=numeral), ilvl=depth)
        level.append(element("suff", val="space" if is_headings else "tab"))
        level.extend([element("lvlText", val=pattern), *([] if is_headings else [indent])])
        series.append(level)
    numbering.find(qn("w:num")).addprevious(series)
    return int(numbering.add_num(own).numId)


def in_list(series: int, depth: int = 0) -> Element:
    return element("numPr", element("ilvl", val=depth), element("numId", val=series))
