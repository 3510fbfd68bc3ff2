"""What comes before the first section of a Word file."""

from collections.abc import Iterator

from reports.document import Cover, Document
from reports.formats.items import Listing
from reports.formats.paper import FIGURES_NOTE
from reports.formats.word.markup import (
    Element,
    element,
    field,
    field_end,
    field_start,
    paragraph,
    run,
    tab,
)


def masthead(document: Document) -> Iterator[Element]:
    yield paragraph("Title", run(document.title))
    yield paragraph("Note", run(" · ".join(document.details)))


def cover_page(document: Document, cover: Cover) -> Iterator[Element]:
    lines = [
        ("Cover Program", cover.program),
        ("Cover Details", cover.contact),
        ("Cover Text", cover.number),
        ("Cover Title", cover.title or document.title),
        *(("Cover Text", author) for author in cover.authors),
        ("Cover Date", cover.issued),
        ("Cover Status", "".join(document.details[:1])),
        ("Cover Details", " · ".join(document.details[1:])),
    ]
    yield from (paragraph(style, run(text)) for style, text in lines if text)
    if cover.citation:
        yield paragraph("Caption", run("Suggested citation", is_bold=True), stays=True)
        yield paragraph("Reference", run(cover.citation))


def anchor(place: int) -> str:
    return f"_Toc{place + 1:06}"


def contents(listing: Listing, pages: list[int]) -> Iterator[Element]:
    """One field, which spans its entries."""
    yield paragraph("TOC Heading", run(listing.title), stays=True)
    code = rf'TOC \h \z \c "{listing.series}"' if listing.series else r'TOC \o "1-2" \h \z'
    for entry in listing.entries:
        link = element(
            "hyperlink",
            run(f"{entry.number} {entry.text}".strip()),
            tab(),
            *field(rf"PAGEREF {anchor(entry.place)} \h", str(pages[entry.place])),
            anchor=anchor(entry.place),
        )
        start = field_start(code) if entry is listing.entries[0] else []
        end = [field_end()] if entry is listing.entries[-1] else []
        style = "Table of Figures" if listing.series else f"TOC {entry.level}"
        yield paragraph(style, *start, link, *end)
    if listing.series == "Figure":
        yield paragraph("Note", run(FIGURES_NOTE))
