"""A bare mark-recovery table."""

from typing import Any

from django.db.models import QuerySet

from surveys.access import ANALYSE
from surveys.changes.journal import Journal
from surveys.changes.writing import mark_changed
from surveys.imports.base import Importer
from surveys.intake.plan.effect import Effect
from surveys.intake.plan.types import CORRECT, REPLACE
from surveys.models import RecoveryTable, Upload
from surveys.sheets.account import Fate, RowGroup
from surveys.sheets.matrix import TableRow, read_matrix
from surveys.sheets.problems import Problem


class TableImporter(Importer):
    kind = "table"
    label = "Mark-recovery table"
    roles = ANALYSE
    skips_repeats = False  # a table is compared whole, and one file may fill two of them

    def read(self) -> None:
        self.matrix = read_matrix(self.files["sheet"].content)
        self.rows = self.matrix.periods
        self.report.warnings += self.matrix.warnings
        self.report.columns = list(self.matrix.columns)
        for row in self.rows:  # only a warning, since a published table has such a period
            if row["examined"] is not None and (found := sum(row["recovered"])) > row["examined"]:
                message = (
                    f"Period {row['period']} has {found} recaptures, but {row['examined']} "
                    "examined. “Examined” should include the recaptures."
                )
                self.report.warnings.append(Problem("few-examined", message, column="examined"))

    def plan(self) -> None:
        name, report = _name(self.upload.options), self.report
        stored = RecoveryTable.objects.filter(season=self.season, name=name).first()
        self.table = stored or RecoveryTable(season=self.season, name=name, rows=[])
        if self._has_changed_since():
            self.rows = self.table.rows
            message = (
                "The table has been changed since these figures were stored, and the change stands. "
                "To go back to them, say that this sheet corrects the stored rows."
            )
            report.warnings.append(Problem("corrected-since", message))
        self._compare(self.table.rows)
        report.builds_on = {
            pk
            for pk, options in self._earlier().values_list("pk", "options")
            if stored and _name(options) == name
        }
        report.effect = Effect(
            "Carcasses examined", _examined(self.table.rows), _examined(self.rows), []
        )
        report.show(
            name,
            ["Period", "Examined", "Marked", "Recaptured"],
            ([r["period"], r["examined"], r["marked"], sum(r["recovered"])] for r in self.rows),
        )

    def save(self, journal: Journal) -> None:
        whole = self.upload.options.get("is_whole_run", self.table.is_whole_run)
        if (self.rows, whole) != (self.table.rows, self.table.is_whole_run):
            self.table.rows, self.table.is_whole_run = self.rows, whole
            journal.save(self.table)
            mark_changed(self.season, batch=True)

    def _has_changed_since(self) -> bool:
        """Whether these rows were stored before, so that any difference now is a later edit."""
        options = self.upload.options
        if self.rows == self.table.rows or options.get("overlap") in (CORRECT, REPLACE):
            return False
        journals = self._earlier().values_list("journal", flat=True)
        return any(
            row["pk"] == self.table.pk and self.rows in (side["rows"] for side in sides if side)
            for journal in journals
            for row in journal.get("rows", [])
            for sides in [(row["before"], row["after"])]
        )

    def _earlier(self) -> QuerySet[Upload]:
        uploads = self.season.upload_set
        return uploads.filter(kind=self.kind, imported_at__isnull=False, undone_at=None)

    def _compare(self, stored: list[TableRow]) -> None:
        report, before = self.report, {row["period"]: row for row in stored}
        fates: dict[int, Fate] = {}
        for row in self.rows:
            old = before.pop(row["period"], None)
            fate = Fate.ADDED if old is None else Fate.UNCHANGED if old == row else Fate.CORRECTED
            fates[row["period"]] = fate
            if old and old != row:
                was: dict[str, object] = dict(old)
                change = "; ".join(f"{k} {was[k]} → {v}" for k, v in row.items() if was[k] != v)
                report.differences.append(_difference(row["period"], change))
        report.differences += [_difference(period, "removed") for period in before]
        report.added, report.unchanged, report.changed = (
            [*fates.values()].count(fate) for fate in (Fate.ADDED, Fate.UNCHANGED, Fate.CORRECTED)
        )
        report.removed = len(before)
        rows: dict[Fate, list[int]] = {}
        for period, number in self.matrix.row_numbers.items():
            rows.setdefault(fates.get(period, Fate.UNCHANGED), []).append(number)
        report.rows = [RowGroup(fate, "", tuple(sorted(numbers))) for fate, numbers in rows.items()]
        report.rows += [group for group in self.matrix.rows if group.fate is Fate.LEFT_OUT]


def _difference(period: int, change: str) -> dict[str, Any]:
    return {"row": None, "record": f"period {period}", "change": change}


def _examined(rows: list[TableRow]) -> int:
    return sum(row["examined"] or 0 for row in rows)


def _name(options: dict[str, Any]) -> str:
    return str(options.get("name") or RecoveryTable().name)
