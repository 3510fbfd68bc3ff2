"""A sheet with no species column may name its species in a title, a tab or a heading."""

import re
from itertools import takewhile
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.scope import Scope
from surveys.sheets.belonging import SPECIES_CODES
from surveys.sheets.grid import Row
from surveys.sheets.problems import some
from surveys.sheets.sheet import Sheet

_SPECIES = frozenset(SPECIES_CODES.values()) - {"other"}


def question(kind: SheetKind[Any], sheet: Sheet, rows: list[Row], scope: Scope | None) -> None:
    if not scope or "species" not in kind.layout.by_name or "species" in sheet.positions:
        return
    above = takewhile(lambda row: row.number < sheet.header.number, sheet.grid.rows())
    titles = [("title", number, " ".join(cells)) for number, cells in above]
    for place, number, text in [("tab's name", sheet.header.number, sheet.grid.name), *titles]:
        if others := _other_species_in(text, scope):
            message = f"The {place} says {some(others)}, but every row counts as {scope.species}."
            sheet.warn("species-in-title", message, number)
    _refuse_blocks(sheet, rows, scope)


def _other_species_in(text: str, scope: Scope) -> list[str]:
    named = _SPECIES.intersection(re.findall(r"[a-z]+", text.casefold()))
    return [] if scope.species in named else sorted(named)


def _refuse_blocks(sheet: Sheet, rows: list[Row], scope: Scope) -> None:
    """The fault is the whole file's. To hold the heading alone would let its rows in."""
    short = (text for text in sheet.cells[0] if len(text.split()) < 4 and text[:1].isalpha())
    headings = {text for text in short if _other_species_in(text, scope)}
    for number, cells in rows if headings else ():
        if cells[0] in headings and not any(cells[1:]):
            message = (
                f"Row {number} says “{cells[0]}”, as if the rows below it were of that species. "
                "Give the sheet a species column, or each species a tab."
            )
            sheet.error("species-heading", message, sheet.header.number)
            return
