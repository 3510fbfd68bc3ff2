"""Hold a sheet's bad rows for review, and know them when the sheet comes again."""

from collections.abc import Collection, Iterable
from typing import Any, TypeAlias

from surveys.changes.journal import Journal
from surveys.changes.writing import log_in_bulk, mark_changed
from surveys.intake.plan.questions import AMBIGUOUS_OVERLAP
from surveys.intake.plan.types import Plan
from surveys.intake.sources.source import Part, Source
from surveys.models import HeldRow, Outcome, Upload
from surveys.sheets.grid import Row
from surveys.sheets.own_columns import is_own
from surveys.sheets.problems import Problem, counted, rows_named
from surveys.sheets.row_numbers import in_its_table

Texts: TypeAlias = frozenset[tuple[str, str]]  # a row's cells that are read, by column name


def texts_of(held: HeldRow) -> Texts:
    return _telling((column, text) for _, column, text in held.cells)


def _telling(cells: Iterable[tuple[str, str]]) -> Texts:
    """A row is the same row after one of its columns has become the program's own field."""
    return frozenset((name, text) for name, text in cells if name and text and not is_own(name))


class Holding:
    """One upload's dealings with held rows: its own, and those of the imports before it."""

    def __init__(self, upload: Upload, source: Source) -> None:
        self.upload, self.source = upload, source
        rows = [row for part in source.parts for row in part.rows]
        self.is_wanted = bool(upload.options.get("hold"))
        earlier = upload.season.held_rows.filter(upload__kind=upload.kind).select_related("upload")
        earlier = earlier.defer("upload__report", "upload__journal")
        self.earlier = list(earlier) if earlier.exists() else []  # that query is slow to build
        self.is_possible = self.is_wanted or any(e.outcome == Outcome.HELD for e in self.earlier)
        self._rows = {row.number: row for row in rows} if self.is_possible else {}
        # A row that was held before its details were read is still the same row.
        self._details = {c.name for s in source.sheets for c in s.layout.columns if c.is_detail}
        self._again = self._met_again(rows)
        self.held: dict[int | None, list[Problem]] = {}
        self.newly_held: set[int] = set()
        self.builds_on: set[int] = set()

    def with_mends(self, part: Part) -> list[Row]:
        """A row that a biologist has mended or discarded is treated so again."""
        sheet, rows, discarded = part.sheet, part.rows, set()
        for number, cells in rows if self._again else ():
            if (held := self._again.get(number)) is None or not held.resolved_by_id:
                continue
            sheet.errors = [problem for problem in sheet.errors if problem.row != number]
            if held.outcome == Outcome.DISCARDED:
                discarded.add(number)
                sheet.warn(
                    "discarded", "A biologist discarded this row, so it was left out.", number
                )
            else:
                del cells[len(sheet.headers) :]
                for column, index in sheet.cell_keys.items():
                    cells[index] = held.mended.get(column, cells[index])
        sheet.account.leave_out(discarded, "discarded under Review")
        return [row for row in rows if row.number not in discarded] if discarded else rows

    def holdable(self, errors: Iterable[Problem], related: Collection[int]) -> list[Problem]:
        return [
            problem
            for problem in errors
            if problem.row in self._rows and problem.code != AMBIGUOUS_OVERLAP
            if not self.source.stops(problem)
            if self.is_wanted or self._held_already(problem.row, related)
        ]

    def without_held(self, errors: list[Problem], related: Collection[int]) -> list[Problem]:
        """Hold the rows of these errors where that is allowed. Returns the errors that remain."""
        if self.source.is_stopped:
            return errors
        for problem in self.holdable(errors, related):
            self.held.setdefault(problem.row, []).append(problem)
            if held := self._held_already(problem.row, related):
                self.builds_on.add(held.upload_id)
            else:
                self.newly_held.add(problem.row or 0)
        return [problem for problem in errors if problem.row not in self.held]

    def warnings(self) -> list[Problem]:
        by_table: dict[str, list[int]] = {}
        for row in sorted(filter(None, self.held)):
            by_table.setdefault(self.source.table_of(row), []).append(row)
        return [self._warning(rows) for rows in by_table.values()]

    def _warning(self, rows: list[int]) -> Problem:
        first = self.held[rows[0]][0]
        message = (
            f"Held for review, and in no estimate until mended: {counted(len(rows), 'row')} "
            f"({rows_named(rows)}). The first: {first.message}"
        )
        return Problem("held", message, rows[0], first.column, rows=tuple(rows))

    def save(self, plan: Plan[Any], journal: Journal) -> None:
        season = self.upload.season
        made = HeldRow.objects.bulk_create(map(self._held_row, sorted(self.newly_held)), 500)
        if made:
            log_in_bulk(self.upload.held_rows.all(), "+", journal.user, journal.reason)
        for held in (mended := self._mended_in_the_sheet(plan)):
            held.outcome, held.reason = (
                Outcome.SAVED,
                f"It came again, mended, in {self.upload.name}.",
            )
            journal.save(held)
        if made or mended:
            mark_changed(season, batch=True)

    def _held_row(self, number: int) -> HeldRow:
        sheet, cells = self.source.sheet_of(number), self._rows[number].cells
        names = {index: name for name, index in sheet.cell_keys.items()}
        headers = [
            *sheet.headers,
            *(f"column {i + 1}" for i in range(len(sheet.headers), len(cells))),
        ]
        # A column that went into a derived one is shown only where that could not be made.
        derived = range(len(sheet.given_headers), len(sheet.headers))
        merged = {i for i, t in sheet.feeds.items() if cells[sheet.positions[t.name]]}
        shown = {
            i for i, h in enumerate(headers) if i in names or (h and i not in (*derived, *merged))
        }
        return HeldRow(
            season=self.upload.season,
            upload=self.upload,
            table=self.source.table_of(number)[:300],
            row=in_its_table(number),
            cells=[[h, names.get(i, ""), cells[i]] for i, h in enumerate(headers) if i in shown],
            problems=[self.source.placed(problem).to_dict() for problem in self.held[number]],
        )

    def _texts(self, row: Row) -> Texts:
        keys = self.source.sheet_of(row.number).cell_keys
        return _without(_telling((name, row.cells[i]) for name, i in keys.items()), self._details)

    def _held_texts(self, held: HeldRow) -> Texts:
        return _without(texts_of(held), self._details)

    def _met_again(self, rows: list[Row]) -> dict[int | None, HeldRow]:
        """The earlier held rows that are in this sheet just as they were, one to one."""
        waiting: dict[Texts, list[HeldRow]] = {}
        for held in reversed(self.earlier):
            waiting.setdefault(self._held_texts(held), []).append(held)
        queues = ((row.number, waiting.get(self._texts(row))) for row in rows) if waiting else ()
        return {number: queue.pop() for number, queue in queues if queue}

    def _held_already(self, number: int | None, related: Collection[int]) -> HeldRow | None:
        """Another boat's sheet could have the same bad row, so the uploads must be related."""
        held = self._again.get(number)
        is_open = held is not None and held.outcome == Outcome.HELD
        return held if held and is_open and self._is_related(held, related) else None

    def _is_related(self, held: HeldRow, related: Collection[int]) -> bool:
        return held.upload_id in related or held.upload.name == self.upload.name

    def _mended_in_the_sheet(self, plan: Plan[Any]) -> list[HeldRow]:
        """Held rows that the crew has put right. Left open, they would be saved a second time."""
        still_bad = {self._again[row] for row in self.held if row in self._again}
        related = plan.uploads | {self.upload.options.get("replaces") or 0}
        waiting = [
            held
            for held in self.earlier
            if held.outcome == Outcome.HELD
            and held not in still_bad
            and self._is_related(held, related)
        ]
        numbers = (
            [row for record in plan.incoming for row in plan.kind.rows_of(record)]
            if waiting
            else []
        )
        saved = {number: self._texts(self._rows[number]) for number in numbers}
        indexes: dict[frozenset[str], dict[Texts, list[int]]] = {}
        mended = []
        for held in waiting:
            for ignored in self._could_differ_in(held, held.upload_id in related):
                if ignored not in indexes:
                    indexes[ignored] = {}
                    for number, texts in saved.items():
                        indexes[ignored].setdefault(_without(texts, ignored), []).append(number)
                alike = indexes[ignored].get(_without(self._held_texts(held), ignored), [])
                if (number := next((n for n in alike if n in saved), 0)) and saved.pop(number):
                    mended.append(held)
                    break
        return mended

    def _could_differ_in(self, held: HeldRow, is_version: bool) -> list[frozenset[str]]:
        """The cells that were at fault, or any other one. Another date may be next week's row."""
        headers = {problem["column"] for problem in held.problems}
        faulty = frozenset(
            column for header, column, _ in held.cells if header in headers and column
        )
        days = set() if is_version else {"date", "period"}
        names = {name: None for sheet in self.source.sheets for name in sheet.cell_keys}
        others = (frozenset([name]) for name in names if name not in ("date", "period"))
        return [frozenset(), faulty - days, *others]


def _without(texts: Texts, columns: Collection[str]) -> Texts:
    return frozenset(cell for cell in texts if cell[0] not in columns)
