"""What each name in braces stands for in one report: a live figure, or a table's or figure's number."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from reports.document import Document, Figure, RiverMap, Table
from reports.writing.live_figures import MEANINGS, Printed
from reports.writing.markup import names_in


class Offer(NamedTuple):
    """An entry of the editor's menu."""

    typed: str
    label: str


class Names:
    """`document` is numbered."""

    def __init__(self, figures: Printed, document: Document) -> None:
        self._figures = figures
        self._numbered = [b for b in document.blocks() if isinstance(b, Table | Figure | RiverMap)]
        titles = Counter(_tidy(_by_title(block)) for block in self._numbered)
        self._words = dict(figures)
        for block in self._numbered:
            # A title that two tables share could point at the wrong one.
            if titles[_tidy(_by_title(block))] == 1:
                self._words[_tidy(_by_title(block))] = block.number
        self._words |= {_tidy(_by_key(b)): b.number for b in reversed(self._numbered) if b.key}

    def fill(self, name: str) -> str:
        """A name that cannot be filled stays in sight."""
        if words := self._words.get(_tidy(name)):
            return words
        return f"[{name.strip()}: not available]" if _is_known(name) else f"{{{name}}}"

    def gaps(self, text: str) -> list[str]:
        """A sentence on each name in the text that cannot be filled."""
        return [_why_not(name) for name in names_in(text) if _tidy(name) not in self._words]

    def figure_offers(self) -> Iterator[Offer]:
        for name, meaning in MEANINGS.items():
            yield Offer(f"{{{name}}}", f"{meaning}: {self._figures.get(name, 'not available')}")

    def reference_offers(self) -> Iterator[Offer]:
        for block in self._numbered:
            name = _by_title(block) if _tidy(_by_title(block)) in self._words else _by_key(block)
            if _tidy(name) in self._words:
                yield Offer(f"{{{name}}}", f"{block.number}. {block.title}")


def _kind(block: Table | Figure | RiverMap) -> str:
    return "table" if isinstance(block, Table) else "figure"


def _by_title(block: Table | Figure | RiverMap) -> str:
    return f"{_kind(block)}: {block.title}".replace("{", "(").replace("}", ")")


def _by_key(block: Table | Figure | RiverMap) -> str:
    return f"{_kind(block)}: {block.key}"


def _tidy(name: str) -> str:
    return " ".join(name.replace(":", ": ").casefold().split()).replace(" :", ":")


def _is_reference(name: str) -> bool:
    return _tidy(name).startswith(("table:", "figure:"))


def _is_known(name: str) -> bool:
    return _tidy(name) in MEANINGS or _is_reference(name)


def _why_not(name: str) -> str:
    if _is_reference(name):
        return f"{{{name}}} is not the name of one table or figure in this report."
    if _is_known(name):
        return f"{{{name}}} is not available for this report."
    return f"{{{name}}} is not a live figure, so it is printed as typed."
