"""A report as sections of text, tables and figures. Every format renders this, and it is JSON."""

from reports.document.cells import (
    PRELIMINARY_MARK,
    Cell,
    Heading,
    Marked,
    shown,
    text_column,
    with_interval,
)
from reports.document.cover import Cover
from reports.document.figures import Figure, MapLabel, MapLine, RiverMap, Series
from reports.document.tables import Table
from reports.document.text import Equation, Link, Paragraph, Prose, Span, Subheading, Text
from reports.document.whole import Block, Document, Section, adding_up, kind_of
from reports.document.words import day, in_words, years_in_words

__all__ = [
    "PRELIMINARY_MARK",
    "Block",
    "Cell",
    "Cover",
    "Document",
    "Equation",
    "Figure",
    "Heading",
    "Link",
    "MapLabel",
    "MapLine",
    "Marked",
    "Paragraph",
    "Prose",
    "RiverMap",
    "Section",
    "Series",
    "Span",
    "Subheading",
    "Table",
    "Text",
    "adding_up",
    "day",
    "in_words",
    "kind_of",
    "shown",
    "text_column",
    "with_interval",
    "years_in_words",
]
