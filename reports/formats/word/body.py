"""A report's items in Word."""

import io
from collections.abc import Iterator

from docx.document import Document as File
from docx.shared import Pt

from reports.document import Document
from reports.formats.fitting import Piece
from reports.formats.items import Formula, Item, Passage, Picture, Title
from reports.formats.paper import CHART_INCHES, clean
from reports.formats.word import markup
from reports.formats.word.front import anchor
from reports.formats.word.markup import Element, bookmark, element, paragraph, run, tab
from reports.formats.word.styles import add_list, in_list
from reports.formats.word.tables import table

_STYLES = {
    "lead": "Lead",
    "note": "Note",
    "caution": "Caution",
    "reference": "Reference",
    "bullet": "List Bullet",
    "number": "List Number",
}
_UNNUMBERED = 0  # as a series


def picture(file: File, image: bytes, points: float, description: str) -> Element:
    inline = file.part.new_pic_inline(io.BytesIO(image), Pt(points))
    inline.docPr.set("descr", clean(description))
    return element("r", element("drawing", inline))


class Body:
    """Word keeps the numbers of headings, captions and citations, so they follow an editor's changes."""

    def __init__(self, file: File, document: Document) -> None:
        self.file, self.document = file, document
        chapters = ("decimal", "%1"), ("decimal", "%1.%2")
        appendices = ("upperLetter", "Appendix %1."), ("decimal", "%1.%2")
        self.chapters = add_list(file, *chapters, is_headings=True)
        self.appendices = add_list(file, *appendices, is_headings=True)
        self.numbered_list = _UNNUMBERED
        for depth in (0, 1) if document.is_numbered else ():
            options = file.styles[f"Heading {depth + 1}"].element.pPr
            options.spacing.addprevious(in_list(self.chapters, depth))

    def elements(self, item: Item, following: Item | None, place: int) -> Iterator[Element]:
        match item:
            case Title():
                yield self._heading(item, place)
            case Passage():
                yield self._passage(item, stays=item.leads_in or isinstance(following, Formula))
            case Formula():
                is_explained = isinstance(following, Passage) and following.style == "where"
                yield self._formula(item, stays=is_explained)
            case Picture():
                drawn = picture(self.file, item.image, 72 * CHART_INCHES, item.caption)
                yield paragraph("Figure", drawn, stays=not self.document.is_brief)
                yield from self._caption(item, place)
            case Piece():
                yield from self._caption(item, place)
                yield table(item)
                yield paragraph("Note" if item.note else "Table Text", run(item.note))

    def _heading(self, title: Title, place: int) -> Element:
        made = paragraph(
            f"Heading {title.level}", *bookmark(anchor(place), 2 * place, run(title.text))
        )
        if title.starts_page and place:
            made[0].append(element("pageBreakBefore"))
        if self.document.is_numbered and title.level < 3:
            series = self.appendices if title.is_appendix else self.chapters
            made[0].append(in_list(series if title.number else _UNNUMBERED, title.level - 1))
        return made

    def _passage(self, passage: Passage, stays: bool) -> Element:
        made = paragraph(_STYLES.get(passage.style, "Normal"), stays=stays)
        for each in passage.runs:
            if each.is_link:
                made.extend(markup.reference_to(each.text))
            else:
                made.append(run(each.text, each.is_bold, each.is_italic))
        if passage.count == 1:
            self.numbered_list = add_list(self.file, ("decimal", "%1."))
        if passage.count:
            made[0].append(in_list(self.numbered_list))
        return made

    def _formula(self, formula: Formula, stays: bool) -> Element:
        drawn = picture(self.file, formula.image, formula.width, formula.alt)
        made = paragraph("Equation", tab(), drawn, stays=stays)
        made[0].append(element("textAlignment", val="center"))
        if formula.number:
            made.extend([tab(), run("("), *markup.counted("Equation", formula.number), run(")")])
        return made

    def _caption(self, item: Picture | Piece, place: int) -> Iterator[Element]:
        if self.document.is_brief:
            return
        is_table = isinstance(item, Piece)
        series = "Table" if is_table else "Figure"
        if (isinstance(item, Piece) and item.is_continued) or not item.number.startswith(series):
            number = [run(item.number, is_bold=True)]
            if self.document.is_numbered:
                number = markup.reference_to(item.number, is_bold=True)
        else:
            number = markup.counted(series, item.number, is_bold=True)
            number = bookmark(markup.name_of(item.number), 2 * place + 1, *number)
        words = bookmark(
            anchor(place), 2 * place, *number, run(". ", is_bold=True), run(item.words)
        )
        yield paragraph("Caption" if is_table else "Figure Caption", *words, stays=is_table)
