"""What an upload would do, or did. It is stored as JSON, and pages, commands and the API read that."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from surveys.imports.mapping import how_it_was_read
from surveys.intake.plan.effect import Effect
from surveys.intake.plan.types import Answer
from surveys.intake.sources.source import Source
from surveys.sheets.account import ColumnFate, Fate, RowGroup
from surveys.sheets.problems import Problem, one_for_each_habit, runs_of
from surveys.sheets.sheet import Sheet

MOST_KEPT = 10_000  # of each list in a stored report
MOST_SHOWN_ROWS = 50


class TotalsAnswer(NamedTuple):
    """One way to read the rows that may be totals, with the season's total if it is chosen."""

    bare_totals: str
    label: str
    total: float | None  # None if the file would still have an error or a question


class FileTotal(NamedTuple):
    """What the file's sound rows count, whatever is stored already."""

    label: str
    total: float


class Elsewhere(NamedTuple):
    """Another season that the file has rows for."""

    season: str
    rows: int
    differs_in: list[str]


@dataclass
class Report:
    """`added` and `unchanged` count rows of the file. `changed` and `removed` count stored records."""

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
    sheet: Sheet | None = None  # a source of one table, for a caller that has opened it itself
    rows: list[RowGroup] = field(default_factory=list)
    columns: list[ColumnFate] = field(default_factory=list)  # where there is no source to say
    effect: Effect | None = None
    answers: list[Answer] = field(default_factory=list)
    totals_answers: list[TotalsAnswer] = field(default_factory=list)
    newly_held: int = 0
    can_hold: bool = False  # whether holding some rows would let the others in
    source: Source | None = None
    profiles: list[str] = field(default_factory=list)  # the names of those that it was read with
    own_profile: str = ""
    held_for: list[str] = field(default_factory=list)  # the codes of the held rows' errors
    file_total: FileTotal | None = None
    elsewhere: list[Elsewhere] = field(default_factory=list)

    @property
    def all_errors(self) -> list[Problem]:
        return [*(self.source.errors if self.source else ()), *self.errors]

    def show(self, title: str, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
        if cells := [["" if value is None else str(value) for value in row] for row in rows]:
            self.tables.append({"title": title, "header": list(header), "rows": cells})

    def count(self, fate: Fate) -> int:
        return sum(len(group.rows) for group in self.rows if group.fate is fate)

    def to_dict(self) -> dict[str, Any]:
        source = self.source = self.source or (Source.of(self.sheet) if self.sheet else None)
        errors, warnings = self.all_errors, [*(source.warnings if source else ()), *self.warnings]
        if source and source.is_numbered:
            errors, warnings = (list(map(source.placed, each)) for each in (errors, warnings))
        warnings = one_for_each_habit(warnings)
        counts = {
            name: getattr(self, name) for name in ("added", "unchanged", "changed", "removed")
        }
        return counts | {
            "held": self.count(Fate.HELD),
            "left_out": self.count(Fate.LEFT_OUT),
            "newly_held": self.newly_held,
            "can_hold": self.can_hold,
            "held_for": self.held_for,
            "total": _effect(self.effect) if self.effect and not errors else None,
            "account": self._account(is_refused=bool(errors)),
            "answers": [answer._asdict() for answer in self.answers],
            "totals_answers": [answer._asdict() for answer in self.totals_answers],
            "errors": _listed(errors),
            "warnings": _listed(warnings),
            "error_count": len(errors),
            "warning_count": len(warnings),
            "differences": self.differences[:MOST_KEPT],
            "creates": self.creates,
            "tables": self.tables,
            "profiles": self.profiles,
            "own_profile": self.own_profile,
            "file_total": self.file_total and self.file_total._asdict(),
            "elsewhere": [each._asdict() for each in self.elsewhere],
            **how_it_was_read(source),
        }

    def _account(self, is_refused: bool) -> dict[str, Any]:
        source = self.source
        groups = list(source.by_table(self.rows)) if source else self.rows
        groups = _waiting(groups) if is_refused else groups
        return {
            "rows_read": sum(len(group.rows) for group in groups),
            "rows": [
                {"fate": group.fate.value, "reason": group.reason, "count": len(group.rows)}
                | {"rows": [list(run) for run in runs_of(group.rows)], "file": group.file}
                for group in groups
            ],
            "columns": [
                asdict(fate) | {"use": fate.use.value}
                for fate in (source.column_fates() if source else self.columns)
            ],
            "tables": [
                asdict(fate) | {"use": fate.use.value} for fate in (source.tables if source else ())
            ],
        }


def rows_in(stored_group: Mapping[str, Any]) -> list[int]:
    """The row numbers of one line of a stored account."""
    return [row for first, last in stored_group["rows"] for row in range(first, last + 1)]


def as_unchanged(groups: Iterable[RowGroup]) -> list[RowGroup]:
    """The account of a file whose rows are all stored already."""
    merged: dict[tuple[Fate, str, str], list[int]] = {}
    for group in groups:
        stays = group.fate in (Fate.LEFT_OUT, Fate.JOINED)
        fate = (group.fate, group.reason) if stays else (Fate.UNCHANGED, "")
        merged.setdefault((*fate, group.file), []).extend(group.rows)
    return [
        RowGroup(fate, why, tuple(sorted(rows)), file) for (fate, why, file), rows in merged.items()
    ]


def _waiting(groups: list[RowGroup]) -> list[RowGroup]:
    """A refused file adds nothing, so its sound rows only wait."""
    kept = [group for group in groups if group.fate not in (Fate.ADDED, Fate.CORRECTED)]
    sound: dict[str, list[int]] = {}
    for group in groups:
        if group.fate in (Fate.ADDED, Fate.CORRECTED):
            sound.setdefault(group.file, []).extend(group.rows)
    reason = "sound, and waiting for the rest of the file"
    return [
        *(RowGroup(Fate.REFUSED, reason, tuple(rows), file) for file, rows in sound.items()),
        *kept,
    ]


def _effect(effect: Effect) -> dict[str, Any]:
    return {
        "label": effect.label,
        "before": effect.before,
        "after": effect.after,
        "lines": [line._asdict() for line in effect.lines[:MOST_KEPT]],
    }


def _listed(problems: list[Problem]) -> list[dict[str, Any]]:
    ordered = sorted(problems, key=lambda problem: (problem.file, problem.row or 0))[:MOST_KEPT]
    return [
        problem.to_dict()
        | ({"file": problem.file} if problem.file else {})
        | ({"rows": list(problem.rows[:MOST_KEPT])} if problem.rows else {})
        for problem in ordered
    ]
