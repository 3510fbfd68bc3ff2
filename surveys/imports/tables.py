"""A bare mark-recovery table."""

from typing import Any

from surveys.access import ANALYSE
from surveys.changes.journal import Journal
from surveys.changes.writing import mark_changed
from surveys.imports.base import Importer
from surveys.models import RecoveryTable
from surveys.sheets.matrix import read_table
from surveys.sheets.problems import Problem


class TableImporter(Importer):
    kind = "table"
    label = "Mark-recovery table"
    roles = ANALYSE
    skips_repeats = False  # a table is compared whole, and one file may fill two of them

    def read(self) -> None:
        self.rows = read_table(self.files["sheet"].content)
        for row in self.rows:  # only a warning, since a published table has such a period
            if row["examined"] is not None and (found := sum(row["recovered"])) > row["examined"]:
                message = (
                    f"Period {row['period']} has {found} recaptures, but {row['examined']} "
                    "examined. “Examined” should include the recaptures."
                )
                self.report.warnings.append(Problem("few-examined", message, column="examined"))

    def plan(self) -> None:
        name = _name(self.upload.options)
        stored = RecoveryTable.objects.filter(season=self.season, name=name).first()
        self.table = stored or RecoveryTable(season=self.season, name=name, rows=[])
        before = {row["period"]: row for row in self.table.rows}
        for row in self.rows:
            old = before.pop(row["period"], None)
            outcome = "added" if old is None else "unchanged" if old == row else "changed"
            setattr(self.report, outcome, getattr(self.report, outcome) + 1)
            if outcome == "changed":
                change = "; ".join(f"{k} {old[k]} → {v}" for k, v in row.items() if old[k] != v)
                self.report.differences.append(
                    {"row": None, "record": f"period {row['period']}", "change": change}
                )
        self.report.removed = len(before)
        self.report.differences += [
            {"row": None, "record": f"period {period}", "change": "removed"} for period in before
        ]
        earlier = self.season.upload_set.filter(
            kind=self.kind, imported_at__isnull=False, undone_at=None
        )
        self.report.builds_on = {
            pk
            for pk, options in earlier.values_list("pk", "options")
            if stored and _name(options) == name
        }
        self.report.show(
            name,
            ["Period", "Examined", "Marked", "Recaptured"],
            (
                [row["period"], row["examined"], row["marked"], sum(row["recovered"])]
                for row in self.rows
            ),
        )

    def save(self, journal: Journal) -> None:
        whole = self.upload.options.get("is_whole_run", self.table.is_whole_run)
        if (self.rows, whole) != (self.table.rows, self.table.is_whole_run):
            self.table.rows, self.table.is_whole_run = self.rows, whole
            journal.save(self.table)
            mark_changed(self.season, batch=True)


def _name(options: dict[str, Any]) -> str:
    return str(options.get("name") or RecoveryTable().name)
