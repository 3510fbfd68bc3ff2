"""HTML: sections for our own pages, and one file that stands alone."""

import base64
import hashlib
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.core.cache import cache
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from reports.charts.figures import chart_of
from reports.document import Block, Document, Figure, Section, Table, kind_of
from reports.document.text import plain_lines
from reports.formats import Progress

_ALONE_INCHES = 8.5
_LONG_TEXT = 24


def render(document: Document, progress: Progress) -> bytes:
    sections = shown_sections(document.sections)
    figures = [block for section in sections for block in section["blocks"] if "figure" in block]
    for number, block in enumerate(figures):
        progress(number / len(figures), "Drawing the charts")
        image = base64.b64encode(chart_of(block["figure"]).render(_ALONE_INCHES))
        block["source"] = f"data:image/svg+xml;base64,{image.decode()}"
    styles = Path(str(finders.find("escapement.css"))).read_text(encoding="utf-8")
    context = {"document": document, "sections": sections, "styles": styles}
    return render_to_string("reports/alone.html", context).encode()


def shown_sections(sections: Iterable[Section]) -> list[dict[str, Any]]:
    shown = []
    for section in sections:
        titles = [getattr(part, "title", "") for part in (section, *section.blocks)]
        blocks = [
            _shown(block) | {"title": "" if title == above else title}
            for block, (above, title) in zip(section.blocks, pairwise(titles), strict=True)
        ]
        shown.append(vars(section) | {"blocks": blocks})
    return shown


def figure_key(figure: Figure) -> str:
    """Names a figure by its content, so that its drawing can be kept."""
    return hashlib.sha256(repr(figure).encode()).hexdigest()[:32]


def kept_figure(key: str) -> Figure | None:
    found: Figure | None = cache.get(f"figure:{key}")
    return found


def _shown(block: Block) -> dict[str, Any]:
    shown: dict[str, Any] = {kind_of(block): block, "lines": plain_lines(block)}
    if isinstance(block, Table):
        shown["html"] = _table(block)
    elif isinstance(block, Figure):
        shown |= {
            "key": figure_key(block),
            "html": "" if block.has_table else _table(block.table()),
        }
        cache.set(f"figure:{shown['key']}", block, 3600)
    return shown


def _table(table: Table) -> SafeString:
    """Built here, since a template takes too long over the 2,000 cells of a long season's matrix."""
    texts = table.texts()
    looks = [
        "number"
        if heading.kind != "text" and index
        else "prose"
        if any(len(row[index]) > _LONG_TEXT for row in texts)
        else ""
        for index, heading in enumerate(table.headings)
    ]
    labels = zip(looks, (heading.label for heading in table.headings), strict=True)
    header = format_html_join("", '<th scope="col" class="{}">{}</th>', labels)
    rows = []
    for index, (first, *rest) in enumerate(texts):
        if index in table.groups:
            rows.append(("group", format_html('<th colspan="{}">{}</th>', len(looks), first)))
        else:
            cells = format_html_join(
                "", '<td class="{}">{}</td>', zip(looks[1:], rest, strict=True)
            )
            row = format_html('<th scope="row" class="{}">{}</th>{}', looks[0], first, cells)
            rows.append(("total" if index in table.totals else "", row))
    body = format_html_join("", '<tr class="{}">{}</tr>', rows)
    return format_html(
        '<div class="scroll" tabindex="0" role="group" aria-label="{}"><table class="report">'
        "<thead><tr>{}</tr></thead><tbody>{}</tbody></table></div>",
        table.title,
        header,
        body,
    )
