"""The page that each item is likely to fall on, so that the contents are filled when first opened.

Only Word knows its own pages. The file asks it to work them out again as it opens.
"""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise

from reports.formats.fitting import (
    LANDSCAPE_HEIGHT,
    LANDSCAPE_POINTS,
    PAGE_HEIGHT,
    PAGE_POINTS,
    Piece,
    ems,
)
from reports.formats.items import Formula, Item, Pages, Passage, Picture, Title
from reports.formats.word.styles import LOOKS

_LINE = 1.15  # of the type's size
_TIGHTER = 0.95  # the sizes that fitting.py gives err on the large side


def likely_pages(every: list[Pages]) -> list[int]:
    found: list[int] = []
    for pages in every:
        first = found.pop() + 1 if found else 1
        found += _flow(pages, first)
    return found[:-1]


def _flow(pages: Pages, page: int) -> Iterator[int]:
    """Each item's page, and then the last page."""
    width, room = (
        (LANDSCAPE_POINTS, LANDSCAPE_HEIGHT) if pages.is_landscape else (PAGE_POINTS, PAGE_HEIGHT)
    )
    heights = [_heights(item, width) for item in pages.items]
    used = 0.0
    for place, item in enumerate(pages.items):
        last = place
        while _stays_with_next(pages.items[last]) and last + 1 < len(heights):
            last += 1
        needed = sum(map(sum, heights[place:last])) + heights[last][0]
        if used and (used + needed > room or (isinstance(item, Title) and item.starts_page)):
            page, used = page + 1, 0
        yield page
        for height in heights[place]:
            if used and used + height > room:
                page, used = page + 1, item.height(item.header) if isinstance(item, Piece) else 0
            used += height
    yield page


def _stays_with_next(item: Item) -> bool:
    return isinstance(item, Title) or (isinstance(item, Passage) and item.leads_in)


def _heights(item: Item, width: float) -> list[float]:
    """Of the parts between which a page may end."""
    match item:
        case Title():
            return [_text(item.text, f"Heading {item.level}", width)]
        case Passage():
            style = item.style.title() if item.style.title() in LOOKS else "Normal"
            height = _text(item.text, style, width)
            count = max(1, int(height // 30))
            return [height / count] * count
        case Formula():
            return [item.height + 10]
        case Picture():
            return [item.height + 4 + _text(item.caption, "Figure Caption", width)]
    rows = [_TIGHTER * item.height(*row) for row in zip(item.rows, item.styles, strict=True)]
    parts = [sum(rows[a:b]) for a, b in pairwise([0, *accumulate(item.runs())])] or [0]
    parts[0] += _text(item.caption, "Caption", width) + item.height(item.header)
    parts[-1] += _text(item.note, "Note" if item.note else "Table Text", width)
    return parts


def _text(text: str, style: str, width: float) -> float:
    look = LOOKS[style]
    lines = max(1, math.ceil(ems(text) * _TIGHTER * look.size / (width - look.indent)))
    spacing = 1.1 if look.size == 11 else 1
    return max(look.before - 6, 0) + lines * look.size * _LINE * spacing + look.after
