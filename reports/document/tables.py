"""A table of a report."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from estimates.rounding import whole_parts
from reports.document.captions import Captioned
from reports.document.cells import Cell, Heading, plain, shown
from surveys.templatetags.formats import BLANK


@dataclass
class Table(Captioned):
    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    totals: list[int] = field(default_factory=list)  # rows in bold
    groups: list[int] = field(default_factory=list)  # rows that only head those below them
    blank: str = BLANK
    adds_up: bool = False  # as shown. A report that was approved without this stays as it was

    def __post_init__(self) -> None:
        self.headings = [Heading(*heading) for heading in self.headings]
        self.rows = [[plain(cell) for cell in row] for row in self.rows]

    @property
    def heading(self) -> str:
        """With its number and caption, if it has them."""
        return f"{self.number}. {self.caption}" if self.number else self.title

    def texts(self) -> list[list[str]]:
        return [
            [
                ("" if index in self.groups or h.kind == "text" else self.blank)
                if cell is None
                else shown(cell, h.kind)
                for cell, h in zip(row, self.headings, strict=True)
            ]
            for index, row in enumerate(self.shown_rows())
        ]

    def shown_rows(self) -> Sequence[Sequence[Cell]]:
        """Where it `adds_up`, each column whose last row is its sum is rounded to keep that so."""
        if not self.adds_up:
            return self.rows
        *rows, last = [list(row) for row in self.rows]
        for column in (i for i, heading in enumerate(self.headings) if heading.kind == "0"):
            counted = [row for row in rows if isinstance(row[column], int | float)]
            parts = [cell for row in rows if isinstance(cell := row[column], int | float)]
            total = last[column]
            if isinstance(total, int | float) and math.isclose(math.fsum(parts), total):
                for row, whole in zip(counted, whole_parts(parts, total), strict=True):
                    row[column] = whole
                last[column] = round(total)
        return [*rows, last]

    def without_empty_columns(self) -> Self:
        keep = [
            i for i, _ in enumerate(self.headings) if any(r[i] not in (None, "") for r in self.rows)
        ]
        self.headings = [self.headings[i] for i in keep]
        self.rows = [[row[i] for i in keep] for row in self.rows]
        return self
