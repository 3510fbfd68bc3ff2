"""What PDF and Word share: the order of things on paper, and their contents."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from reports.document import (
    Block,
    Document,
    Equation,
    Figure,
    Prose,
    RiverMap,
    Subheading,
    Table,
    Text,
)
from reports.document.captions import first_sentence
from reports.formats import Progress
from reports.formats.drawing import drawing_of
from reports.formats.equations import spoken, typeset
from reports.formats.fitting import PAGE_POINTS as PAGE_POINTS
from reports.formats.fitting import Piece
from reports.formats.fitting import pieces as pieces
from reports.formats.items import Entry, Formula, Item, Listing, Pages, Passage, Picture, Run, Title

CHART_INCHES = 6.8
FIGURES_NOTE = "The numbers behind each chart are in this report's Excel and CSV files."
_MOST_APPENDED_ROWS = 70
_MOST_TURNED_TEXT = 700  # characters that may go with a table to its landscape page
_MOST_LEADING_TEXT = 300  # characters: about three lines
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    """Without characters that XML forbids."""
    return _CONTROL.sub(" ", text)


def running_head(document: Document) -> tuple[str, str]:
    """Its left and right. A page that is copied alone still says if it is a draft, or simulated."""
    status, *rest = document.details or [""]
    marks = [line for line in rest if line.startswith(("Revision", "Simulated"))]
    number = document.cover.number if document.cover else ""
    short = (re.sub(r"^(Revision \d+).*", r"\1", mark) for mark in marks)
    return document.title, " · ".join(filter(None, [number, status, *short]))


class Setter:
    """Turns a document's blocks into items. One that has no numbers gets those that it was issued with."""

    def __init__(self, document: Document, image_kind: str, progress: Progress) -> None:
        self.document, self.image_kind, self.progress = document, image_kind, progress
        self.figures = sum(isinstance(block, Figure | RiverMap) for block in document.blocks())
        self.counts: Counter[str] = Counter()
        self.appended: list[Piece] = []

    def items(self) -> Iterator[Item]:
        is_appendix = False
        for section in self.document.sections:
            # Only the first appendix starts a page, since many are short.
            starts_page = section.is_appendix and not is_appendix
            is_appendix = section.is_appendix if section.level == 1 else is_appendix
            yield Title(
                section.title, section.level, section.shown_number, is_appendix, starts_page
            )
            yield from _kept_together([item for b in section.blocks for item in self._set(b)])
        if self.appended:
            yield Title("Appendix: the numbers behind the figures")
            yield from self.appended
        self.progress(0.9, "Laying out the pages")

    def _set(self, block: Block) -> Iterator[Item]:
        match block:
            case Text():
                runs = [
                    Run(text, is_italic=is_name, is_link=bool(key))
                    for part, key in block.parts()
                    for text, is_name in block.italics_in(part)
                ]
                yield Passage(runs, block.style)
            case Subheading():
                yield Title(block.text, level=3)
            case Prose():
                for paragraph, count in block.counted():
                    runs = [Run(s.text, s.is_bold, s.is_italic) for s in paragraph.spans]
                    yield Passage(runs, paragraph.marker, count)
            case Equation():
                yield Formula(spoken(block.tex), block.number, *typeset(block.tex, self.image_kind))
                yield from [Passage([Run(block.where)], "where")] if block.where else []
            case Table():
                number = block.number or self._following("Table")
                yield from pieces(block, number, may_turn=self.document.is_numbered)
            case _:
                yield self._picture(block)

    def _following(self, series: str) -> str:
        self.counts[series] += 1
        return f"{series} {self.counts[series]}"

    def _picture(self, figure: Figure | RiverMap) -> Picture:
        self.progress(0.85 * self.counts["Figure"] / self.figures, "Drawing the charts")
        number = self._following("Figure")
        chart = drawing_of(figure)
        words = figure.caption if figure.number else self._plain_caption(figure, number)
        image = chart.render(CHART_INCHES, self.image_kind)
        return Picture(figure.number or number, words, image, 72 * chart.height)

    def _plain_caption(self, figure: Figure | RiverMap, number: str) -> str:
        if isinstance(figure, RiverMap) or figure.has_table:
            return f"{figure.title}."
        if len(figure.x) > _MOST_APPENDED_ROWS or self.document.is_brief:
            return f"{figure.title}. Its numbers are in the Excel and CSV files."
        self.appended += pieces(_side_by_side(figure.table()), f"For {number.lower()}")
        return f"{figure.title}. Its numbers are in the appendix."


def _kept_together(items: list[Item]) -> Iterator[Item]:
    """A heading's few words never end a page while their table or figure starts the next."""
    opening: list[Passage] | None = []  # the paragraphs since a heading, while there is no more
    for item in items:
        if opening is not None and isinstance(item, Passage):
            opening.append(item)
            continue
        is_short = sum(len(each.text) for each in opening or ()) <= _MOST_LEADING_TEXT
        leads_in = is_short and isinstance(item, Piece | Picture)
        yield from (replace(each, leads_in=leads_in) for each in opening or ())
        yield item
        opening = [] if isinstance(item, Title) else None
    yield from opening or ()


def on_pages(items: list[Item]) -> list[Pages]:
    """A landscape table takes its heading with it, and the few words that bring it in."""
    turned = [isinstance(item, Piece) and item.is_landscape for item in items]
    for place in [place for place, is_turned in enumerate(turned) if is_turned]:
        start, length = place, 0
        while start and isinstance(above := items[start - 1], Title | Passage):
            length += len(above.text)
            if isinstance(above, Passage) and (
                length > _MOST_TURNED_TEXT or isinstance(items[start], Title)
            ):
                break
            start -= 1
        turned[start:place] = [True] * (place - start)
    return [
        Pages(is_landscape, [item for item, _ in run])
        for is_landscape, run in groupby(zip(items, turned, strict=True), lambda pair: pair[1])
    ]


def listings(document: Document, items: list[Item]) -> list[Listing]:
    """The contents, and the lists of tables and of figures. Only a report with a cover has them."""
    sections, tables, figures = [], [], []
    for place, item in enumerate(items if document.cover else []):
        if isinstance(item, Title) and item.level < 3:
            sections.append(Entry(item.number, item.text, item.level, place))
        elif isinstance(item, Picture):
            figures.append(Entry(f"{item.number}.", _listed(item.words, document), 1, place))
        elif isinstance(item, Piece) and not item.is_continued:
            tables.append(Entry(f"{item.number}.", _listed(item.words, document), 1, place))
    every = (
        Listing("Contents", "", sections),
        Listing("List of tables", "Table", tables),
        Listing("List of figures", "Figure", figures),
    )
    return [listing for listing in every if listing.entries]


def _listed(caption: str, document: Document) -> str:
    sentence = first_sentence(caption)
    return sentence.removesuffix(f", {document.about}") if document.about else sentence


def _side_by_side(table: Table) -> Table:
    """A long, narrow table as three short ones, to save pages."""
    if len(table.headings) > 2 or len(table.rows) < 15:
        return table
    height = -(-len(table.rows) // 3)
    padded = [*table.rows, *[[None, None]] * (3 * height - len(table.rows))]
    rows = [
        [cell for part in range(3) for cell in padded[part * height + i]] for i in range(height)
    ]
    return Table(table.title, [*table.headings] * 3, rows, blank="")
