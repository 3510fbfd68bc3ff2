"""Tables taken as far as their records, with no database and no child process."""

import csv
import io
from datetime import date
from typing import NamedTuple

from surveys.carcasses.kind import CARCASSES
from surveys.imports.mapping import how_it_was_read
from surveys.intake.records import read_records
from surveys.intake.scope import Scope
from surveys.intake.sources.opening import open_source
from surveys.intake.sources.source import Source
from surveys.sheets.columns import Reading
from surveys.sheets.grid import Grid
from surveys.sheets.profiles import Profile

SCOPE = Scope(
    "Trial Creek fall 2025", "Trial Creek", "chinook", "fall", 2025, date(2025, 3, 1), date(2026, 2, 28)
)  # fmt: skip


class Read(NamedTuple):
    records: list
    source: Source

    @property
    def warnings(self):
        return {problem.code for problem in self.source.warnings}


def grid(name, rows):
    """`rows` are lists of cells, or one text with " / " between its rows."""
    if isinstance(rows, str):
        return Grid(rows.replace(" / ", "\n"), name=name)
    csv.writer(text := io.StringIO()).writerows(rows)
    return Grid(text.getvalue(), name=name)


def read(grids, kind=CARCASSES, profile=None, **answers):
    """It checks that each row is a record, is an error, or has a fate in the account."""
    profile = profile or Profile()
    reading = Reading(**answers).grouped().over(profile.reading(SCOPE.stream))
    source = open_source(kind, grids, reading, profile, SCOPE)
    records = [r for part in source.parts for r in read_records(kind, part.sheet, part.rows)]
    source.gather()
    how_it_was_read(source)
    assert all(source.placed(problem).message for problem in source.errors + source.warnings)
    if source.is_stopped:
        return Read([], source)
    recorded = {row for record in records for row in kind.rows_of(record)}
    assert recorded <= source.account.unsettled <= recorded | {p.row for p in source.errors}
    return Read(records, source)
