"""HTML: sections for our own pages, and one file that stands alone."""

import base64
import hashlib
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import NotRequired, TypedDict

from django.contrib.staticfiles import finders
from django.core.cache import cache
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from reports.document import Block, Document, Equation, Figure, RiverMap, Section, Table, Text
from reports.formats import Progress
from reports.formats.drawing import Drawn, picture_of
from reports.formats.equations import spoken
from reports.formats.html import html_of, table_html

_ALONE_INCHES = 8.5


class ShownBlock(TypedDict):
    title: str  # blank if it has a caption, or would repeat the title above it
    html: SafeString | str  # for a figure, the table of its numbers
    text: NotRequired[Text]
    table: NotRequired[Table]
    figure: NotRequired[Figure | RiverMap]
    equation: NotRequired[Equation]
    spoken: NotRequired[str]  # the equation in words
    key: NotRequired[str]  # of the drawing of a figure or an equation
    source: NotRequired[str]  # the drawing itself, in a file that stands alone


class ShownSection(TypedDict):
    key: str
    title: str
    heading: str  # with its number
    is_inner: bool
    blocks: list[ShownBlock]


def render(document: Document, progress: Progress) -> bytes:
    sections = shown_sections(document.sections)
    figures = [block for section in sections for block in section["blocks"] if "key" in block]
    for number, block in enumerate(figures):
        progress(number / len(figures), "Drawing the charts")
        drawn = block.get("equation") or block["figure"]
        image = base64.b64encode(picture_of(drawn).render(_ALONE_INCHES))
        block["source"] = f"data:image/svg+xml;base64,{image.decode()}"
    styles = Path(str(finders.find("escapement.css"))).read_text(encoding="utf-8")
    context = {"document": document, "sections": sections, "styles": styles}
    return render_to_string("reports/alone.html", context | {"lists": _lists(document)}).encode()


def shown_sections(sections: Iterable[Section]) -> list[ShownSection]:
    """A tab shows a few sections out of their report, so none there is inside another."""
    sections = list(sections)
    is_report = any(section.number for section in sections)
    shown = []
    for section in sections:
        titles = [getattr(part, "title", "") for part in (section, *section.blocks)]
        is_inner = is_report and section.level > 1
        blocks = [
            _shown(block, "" if title == above else title, is_inner)
            for block, (above, title) in zip(section.blocks, pairwise(titles), strict=True)
        ]
        shown.append(
            ShownSection(
                key=section.key,
                title=section.title,
                heading=section.heading,
                is_inner=is_inner,
                blocks=blocks,
            )
        )
    return shown


def figure_key(figure: Drawn) -> str:
    """Names a figure by its content, so that its drawing can be kept."""
    return hashlib.sha256(repr(figure).encode()).hexdigest()[:32]


def kept_figure(key: str) -> Drawn | None:
    found: Drawn | None = cache.get(f"figure:{key}")
    return found


def _shown(block: Block, title: str, is_inner: bool) -> ShownBlock:
    if isinstance(block, Table):
        return ShownBlock(title="" if block.number else title, html=table_html(block), table=block)
    if isinstance(block, Text):
        return ShownBlock(title="", html=html_of(block), text=block)
    if not isinstance(block, Drawn):
        return ShownBlock(title="", html=html_of(block, is_inner))
    cache.add(f"figure:{(key := figure_key(block))}", block, 3600)
    if isinstance(block, Equation):  # the page does not wait for it to be typeset
        return ShownBlock(title="", html="", equation=block, spoken=spoken(block.tex), key=key)
    html = table_html(block.table()) if isinstance(block, Figure) and not block.has_table else ""
    return ShownBlock(title="" if block.number else title, html=html, figure=block, key=key)


def _lists(document: Document) -> dict[str, list[Table | Figure | RiverMap]]:
    blocks = [b for b in document.blocks() if isinstance(b, Table | Figure | RiverMap) and b.number]
    return {
        "List of tables": [block for block in blocks if isinstance(block, Table)],
        "List of figures": [block for block in blocks if not isinstance(block, Table)],
    }
