"""What an importer must do, and what it reports."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, ClassVar

from surveys.access import ENTER, Roles
from surveys.changes.journal import Journal
from surveys.jobs import Progress
from surveys.models import Season, SheetMapping, Upload
from surveys.sheets.columns import Layout, Reading
from surveys.sheets.escapemr import File
from surveys.sheets.problems import Problem
from surveys.sheets.sheet import Sheet

MOST_KEPT = 10_000  # of each list in a stored report
MOST_SHOWN_ROWS = 50


@dataclass
class Report:
    """The counts are of rows."""

    added: int = 0
    unchanged: int = 0
    changed: int = 0
    removed: int = 0
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    differences: list[dict[str, Any]] = field(default_factory=list)  # row, record, change
    creates: list[str] = field(default_factory=list)
    tables: list[dict[str, Any]] = field(default_factory=list)  # title, header and rows, to show
    builds_on: set[int] = field(default_factory=set)
    sheet: Sheet | None = None

    def show(self, title: str, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
        if cells := [["" if value is None else str(value) for value in row] for row in rows]:
            self.tables.append({"title": title, "header": list(header), "rows": cells})

    def to_dict(self) -> dict[str, Any]:
        sheet = self.sheet
        errors = [*(sheet.errors if sheet else ()), *self.errors]
        warnings = [*(sheet.warnings if sheet else ()), *self.warnings]
        counts = {
            name: getattr(self, name) for name in ("added", "unchanged", "changed", "removed")
        }
        return counts | {
            "errors": _listed(errors),
            "warnings": _listed(warnings),
            "error_count": len(errors),
            "warning_count": len(warnings),
            "differences": self.differences[:MOST_KEPT],
            "creates": self.creates,
            "tables": self.tables,
            "ignored_columns": sheet.ignored if sheet else [],
            "columns": _columns(sheet) if sheet else [],
            "unknown_codes": {n: list(found)[:50] for n, found in sheet.unknown_codes.items()}
            if sheet
            else {},
            "taught_codes": sheet.taught_codes if sheet else {},
            "worksheets": sheet.worksheets if sheet else [],
        }


class Importer:
    """One kind of upload. `read` and `plan` save nothing; `plan` and `save` share the season's lock."""

    kind: ClassVar[str]
    label: ClassVar[str]
    roles: ClassVar[Roles] = ENTER
    layout: ClassVar[Layout | None] = None  # if its columns can be mapped
    skips_repeats: ClassVar[bool] = True  # a file that stands imported is not read again

    def __init__(self, upload: Upload, progress: Progress) -> None:
        self.upload, self.season, self.progress = upload, upload.season, progress
        self.report = Report()
        self.replaces: list[Upload] = []  # earlier imports to undo first
        self.files = {
            file.role: File(file.name, bytes(file.content)) for file in upload.files.all()
        }
        self.reading = remembered(Reading(**upload.reading), self.season, self.kind)

    def read(self) -> None:
        raise NotImplementedError

    def plan(self) -> None:
        raise NotImplementedError

    def save(self, journal: Journal) -> None:
        raise NotImplementedError

    @classmethod
    def take_back(cls, upload: Upload, journal: Journal) -> None:
        """Remove what `save` added outside the journal."""


def remembered(reading: Reading, season: Season, kind: str) -> Reading:
    """These answers, over those that the program gave before."""
    mapping = SheetMapping.objects.filter(program=season.stream.program, kind=kind).first()
    return reading.over(Reading(**mapping.reading) if mapping else Reading())


def _listed(problems: list[Problem]) -> list[dict[str, Any]]:
    ordered = sorted(problems, key=lambda problem: (problem.file, problem.row or 0))[:MOST_KEPT]
    return [
        problem.to_dict() | ({"file": problem.file} if problem.file else {}) for problem in ordered
    ]


def _columns(sheet: Sheet) -> list[dict[str, str]]:
    names = {index: name for name, index in sheet.positions.items()}
    top = [row.cells for row, _ in zip(sheet.rows(), range(50), strict=False)]
    return [
        {
            "header": header,
            "column": names.get(index, ""),
            "sample": ", ".join(
                list(
                    dict.fromkeys(
                        row[index][:20] for row in top if row[index : index + 1] not in ([], [""])
                    )
                )[:4]
            ),
        }
        for index, header in enumerate(sheet.header.cells)
        if header
    ]
