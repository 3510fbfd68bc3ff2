"""Word, with real styles, fields and tables, so that it can go on being edited."""

import io
from collections.abc import Iterable
from itertools import count, zip_longest

import docx
from docx.document import Document as File
from docx.enum.section import WD_ORIENTATION
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml.ns import qn
from docx.section import Section
from docx.shared import Pt

from reports.document import Cover, Document
from reports.formats import Progress
from reports.formats.fitting import LANDSCAPE_POINTS, PAGE_POINTS
from reports.formats.items import Listing, Pages
from reports.formats.paper import Setter, clean, listings, on_pages, running_head
from reports.formats.word import front
from reports.formats.word.body import Body, picture
from reports.formats.word.markup import Element, element, field, paragraph, run, tab
from reports.formats.word.paging import likely_pages
from reports.formats.word.styles import set_styles

_LETTER = Pt(612), Pt(792)


def render(document: Document, progress: Progress) -> bytes:
    items = list(Setter(document, "png", progress).items())
    every = on_pages(items)
    file = _blank_file(document)
    if document.cover:
        _add_front(file, document, document.cover, listings(document, items), every)
    else:
        _add(file, front.masthead(document))
    body, places = Body(file, document), count()
    for pages in every:
        is_first = pages is every[0]
        section = file.sections[0] if is_first and not document.cover else file.add_section()
        _set_pages(section, document, pages.is_landscape)
        _number_pages(section, "decimal", restarts=is_first)
        for item, following in zip_longest(pages.items, pages.items[1:]):
            _add(file, body.elements(item, following, next(places)))
    output = io.BytesIO()
    file.save(output)
    return output.getvalue()


def _add(file: File, elements: Iterable[Element]) -> None:
    end = file.element.body.sectPr
    for each in elements:
        end.addprevious(each)


def _blank_file(document: Document) -> File:
    file = docx.Document()
    about = file.core_properties
    about.title, about.comments = clean(document.title)[:250], ""
    about.author = clean("; ".join(document.cover.authors))[:250] if document.cover else ""
    page = file.sections[0]
    page.left_margin = page.right_margin = Pt(54)
    page.top_margin, page.bottom_margin = (Pt(44), Pt(50)) if document.is_brief else (Pt(62),) * 2
    page.header_distance = page.footer_distance = Pt(24 if document.is_brief else 32)
    set_styles(file, document.is_brief)
    return file


def _add_front(
    file: File, document: Document, cover: Cover, lists: list[Listing], every: list[Pages]
) -> None:
    if logo := cover.fitted_logo():
        _add(file, [paragraph("Cover Text", picture(file, logo.png, logo.width, "Logo"))])
    _add(file, front.cover_page(document, cover))
    section = file.add_section()
    _set_pages(section, document, is_landscape=False)
    _number_pages(section, "lowerRoman", restarts=False)
    pages = likely_pages(every)
    for listing in lists:
        _add(file, front.contents(listing, pages))
    file.settings.element.find(qn("w:compat")).addprevious(element("updateFields", val="true"))


def _set_pages(section: Section, document: Document, is_landscape: bool) -> None:
    section.orientation = WD_ORIENTATION.LANDSCAPE if is_landscape else WD_ORIENTATION.PORTRAIT
    section.page_width, section.page_height = _LETTER[::-1] if is_landscape else _LETTER
    section.footer.is_linked_to_previous = False
    footer = section.footer.paragraphs[0]
    if document.is_numbered:
        section.header.is_linked_to_previous = False
        header = section.header.paragraphs[0]
        width = Pt(LANDSCAPE_POINTS if is_landscape else PAGE_POINTS)
        header.paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT)
        left, right = running_head(document)
        header._p.extend([run(left), tab(), run(right)])
    else:
        footer._p.append(run(" · ".join([document.title, *document.details[:1], "Page "])))
    footer._p.extend(field("PAGE", "1"))


def _number_pages(section: Section, numerals: str, restarts: bool) -> None:
    """A new section starts as a copy of the one before it."""
    options = section._sectPr
    for copied in options.findall(qn("w:pgNumType")):
        options.remove(copied)
    start = {"start": 1} if restarts else {}
    options.find(qn("w:pgMar")).addnext(element("pgNumType", fmt=numerals, **start))
