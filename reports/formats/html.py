"""A block as HTML. Every piece of text is escaped, by `format_html` or `escape`."""

from html import escape
from itertools import groupby

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from reports.document import Paragraph, Prose, Span, Subheading, Table, Text
from reports.document.captions import anchor_of

_LONG_TEXT = 24


def html_of(block: Text | Subheading | Prose, is_inner: bool = False) -> SafeString:
    match block:
        case Text():
            parts = [
                (_link(text) if key else format_html("<em>{}</em>", text) if is_name else text,)
                for part, key in block.parts()
                for text, is_name in block.italics_in(part)
            ]
            return format_html(
                '<p class="{}">{}</p>', block.style, format_html_join("", "{}", parts)
            )
        case Subheading():
            return format_html("<h4>{}</h4>" if is_inner else "<h3>{}</h3>", block.text)
    runs = groupby(block.paragraphs, lambda paragraph: paragraph.marker)
    return format_html_join("", "{}", [(_paragraphs(m, list(run)),) for m, run in runs])


def _link(number: str) -> SafeString:
    return format_html('<a href="#{}">{}</a>', anchor_of(number), number)


def _paragraphs(marker: str, paragraphs: list[Paragraph]) -> SafeString:
    each = [(format_html_join("", "{}", [(_span(s),) for s in p.spans]),) for p in paragraphs]
    if not marker:
        return format_html_join("", "<p>{}</p>", each)
    items = format_html_join("", "<li>{}</li>", each)
    return format_html("<ul>{}</ul>" if marker == "bullet" else "<ol>{}</ol>", items)


def _span(span: Span) -> str:
    text = format_html("<em>{}</em>", span.text) if span.is_italic else span.text
    return format_html("<strong>{}</strong>", text) if span.is_bold else text


def table_html(table: Table) -> SafeString:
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
            cells = _cells(looks[1:], rest)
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


def _cells(looks: list[str], texts: list[str]) -> SafeString:
    """As `format_html_join` would write them, which is slow over thousands."""
    pairs = zip(looks, texts, strict=True)
    return SafeString("".join(f'<td class="{look}">{escape(text)}</td>' for look, text in pairs))
