"""A table in Word."""

from itertools import accumulate

from reports.formats.fitting import USUAL_SIZE, Piece
from reports.formats.word.markup import Element, element, paragraph, run, twips
from reports.formats.word.styles import TABLE_STYLE


def table(piece: Piece) -> Element:
    options = element(
        "tblPr",
        element("tblStyle", val=TABLE_STYLE),
        element("tblW", w=sum(map(twips, piece.widths)), type="dxa"),
        element("tblLayout", type="fixed"),
        element("tblLook", val="0020", firstRow=1),
    )
    grid = element("tblGrid", *(element("gridCol", w=twips(width)) for width in piece.widths))
    made = element("tbl", options, grid, _row(piece, piece.header, "header", stays=True))
    may_end_page = set(accumulate(piece.runs())) - ({len(piece.rows)} if piece.note else set())
    for count, (texts, style) in enumerate(zip(piece.rows, piece.styles, strict=True), 1):
        made.append(_row(piece, texts, style, stays=count not in may_end_page))
    return made


def _row(piece: Piece, texts: list[str], style: str, stays: bool) -> Element:
    flags = ("cantSplit", "tblHeader") if style == "header" else ("cantSplit",)
    row = element("tr", element("trPr", *map(element, flags)))
    widths = [sum(piece.widths)] if style == "group" else piece.widths
    size = "" if piece.size == USUAL_SIZE else "Small "
    for text, width, is_number, gap in zip(
        texts, widths, piece.is_number, piece.gaps, strict=False
    ):
        options = element("tcPr", element("tcW", w=twips(width), type="dxa"))
        if style == "group":
            options.append(element("gridSpan", val=len(piece.widths)))
            options.append(element("shd", val="clear", color="auto", fill="E8F2F5"))
        if gap:
            options.append(element("tcMar", element("left", w=twips(3 + gap), type="dxa")))
        if style == "header":
            options.append(element("vAlign", val="bottom"))
        words = [run(text, is_bold=bool(style))] if text else []
        look = size + ("Table Number" if is_number else "Table Text")
        row.append(element("tc", options, paragraph(look, *words, stays=stays)))
    return row
