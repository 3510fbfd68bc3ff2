"""A sheet for any ledger."""

from dataclasses import replace
from typing import ClassVar

from surveys.carcasses.matching import ASK
from surveys.changes.journal import Journal
from surveys.changes.writing import delete_in_bulk
from surveys.imports.base import MOST_SHOWN_ROWS, Importer
from surveys.ledgers import saving
from surveys.ledgers.base import Ledger
from surveys.ledgers.matching import describe_changes, match
from surveys.ledgers.reading import sheet_lines
from surveys.models import Upload
from surveys.sheets.problems import some
from surveys.sheets.writing import cell


class LedgerImporter(Importer):
    ledger: ClassVar[Ledger]

    def read(self) -> None:
        self.sheet = self.report.sheet = self.ledger.open(self.files["sheet"].content, self.reading)
        self.lines = sheet_lines(
            self.ledger,
            self.sheet,
            self.upload.name,
            self.season,
            lambda share: self.progress(0.35 * share, "Reading the sheet"),
            self.upload.options.get("every_year", False),
        )

    def plan(self) -> None:
        self.progress(0.4, "Checking against the season")
        ledger, report, options = self.ledger, self.report, self.upload.options
        self.changes = changes = match(
            ledger,
            self.season,
            self.lines,
            self.sheet.positions,
            options.get("create", False),
            options.get("overlap", ASK),
        )
        report.errors += [replace(p, column=self.sheet.heading(p.column)) for p in changes.errors]
        report.warnings += changes.warnings
        new = {line.row for line in changes.added}
        report.added = len(new)
        report.unchanged = len({line.row for line in changes.unchanged} - new)
        report.changed, report.removed = len(changes.changed), len(changes.removed)
        report.builds_on = changes.uploads
        report.differences = [
            {
                "row": new and new.row,
                "record": ledger.describe(old.values),
                "change": describe_changes(ledger, old.values, new.values) if new else "removed",
            }
            for old, new in (*changes.changed, *((old, None) for old in changes.removed))
        ]
        if changes.reaches.new:
            report.creates.append(f"reaches {some(reach.code for reach in changes.reaches.new)}")
        report.show(
            "The first new rows, as they were read",
            ["Row", *map(ledger.title, ledger.names)],
            ([x.row, *map(cell, x.values.values())] for x in changes.added[:MOST_SHOWN_ROWS]),
        )

    def save(self, journal: Journal) -> None:
        saving.commit(self.changes, journal, lambda share: self.progress(0.5 + share / 2, "Saving"))

    @classmethod
    def take_back(cls, upload: Upload, journal: Journal) -> None:
        rows = cls.ledger.model._default_manager.filter(upload=upload)
        delete_in_bulk(rows, journal.user, journal.reason)
        saving.settle(cls.ledger, upload.season, journal)


def importer_for(ledger: Ledger) -> type[Importer]:
    shared = {name: getattr(ledger, name) for name in ("kind", "label", "roles", "layout")}
    return type(f"{type(ledger).__name__}Importer", (LedgerImporter,), shared | {"ledger": ledger})
