"""An upload of one sheet, of any kind of record. It takes the sheet through `surveys.intake`."""

from copy import copy
from dataclasses import replace
from typing import Any, ClassVar

from surveys.access import ANALYSE
from surveys.changes.journal import Journal
from surveys.checks import READING_CODES
from surveys.imports import accounting
from surveys.imports.base import Importer
from surveys.imports.holding import Holding
from surveys.imports.overwritten import overwritten_by
from surveys.imports.report import MOST_SHOWN_ROWS
from surveys.intake.commit import commit
from surveys.intake.kind import Kind
from surveys.intake.plan.effect import Effect, effect_of
from surveys.intake.plan.questions import AMBIGUOUS_OVERLAP
from surveys.intake.plan.sheets import plan_records
from surveys.intake.plan.types import ASK, REPLACE, Matches, Plan, Terms
from surveys.intake.records import read_records, stops_reading
from surveys.intake.rows import shape_rows
from surveys.intake.seasons import scope_of
from surveys.intake.tables import open_table
from surveys.ledgers.base import Ledger
from surveys.models import Membership, Upload
from surveys.review import accepted_habits
from surveys.sheets.account import Fate
from surveys.sheets.problems import Problem, counted
from surveys.sheets.writing import cell

NEEDS_BIOLOGIST = "needs-biologist"


class SheetImporter(Importer):
    of: ClassVar[Kind[Any]]
    shown: ClassVar[tuple[str, ...]]  # the columns of the first new rows, in the preview

    def read(self) -> None:
        kind, options = self.of, self.upload.options
        self.progress(0.02, "Reading the sheet")
        scope = scope_of(self.season, kind, options.get("every_year", False))
        sheet = open_table(kind, self.files["sheet"].content, self.reading, scope)
        self.sheet = self.report.sheet = sheet
        rows = shape_rows(kind, sheet, scope)
        self.holding = Holding(self.upload, sheet, rows)
        self.records = read_records(
            kind,
            sheet,
            self.holding.with_mends(rows),
            self.upload.name,
            lambda share: self.progress(0.1 + 0.2 * share, "Reading the sheet"),
        )
        self.fields = kind.stated(sheet, self.records)

    def plan(self) -> None:
        self.progress(0.3, "Checking against the season")
        report, sheet = self.report, self.sheet
        self._plan = plan = self._plan_sound_rows()
        sheet.errors = self.holding.without_held(sheet.errors, plan.uploads)
        report.errors += self.holding.without_held(self._in_its_words(plan.errors), plan.uploads)
        self._put_off_the_question()
        report.errors += self._needs_a_biologist(plan)
        self._gather_warnings(plan)
        if reread := self.upload.options.get("rereads"):
            report.warnings += overwritten_by(Upload.objects.get(pk=reread), plan)
        accounting.close(sheet, plan, report, self.holding, self.empty_fates(plan))
        self.describe(plan)

    def save(self, journal: Journal) -> None:
        self._plan.errors = []  # those of rows that are held
        commit(self._plan, journal, lambda share: self.progress(0.45 + 0.5 * share, "Saving"))
        self.holding.save(self._plan, journal)
        if self.upload.options.get("rereads"):
            accounting.drop_unused_reaches(self._plan, self.upload.options["rereads"], journal)

    def account_for_repeat(self) -> None:
        self.read()
        self.sheet.errors, self.sheet.warnings = [], []
        self.sheet.account.enter(sorted(self.sheet.account.unsettled), Fate.UNCHANGED)
        self.report.rows = self.sheet.account.groups()

    def unchanged_total(self) -> Effect:
        kind, season = self.of, self.season
        placement = kind.placement(season, False)
        return effect_of(Plan(kind, season, placement, Matches(), stored=kind.stored(season)))

    @classmethod
    def take_back(cls, upload: Upload, journal: Journal) -> None:
        cls.of.take_back(upload, journal)

    def empty_fates(self, plan: Plan[Any]) -> accounting.EmptyFate:
        """The fate of a row that finds nothing."""
        return lambda record: (Fate.LEFT_OUT, "not surveyed")

    def describe(self, plan: Plan[Any]) -> None:
        kind, report = self.of, self.report
        report.changed, report.removed = len(plan.changed), len(plan.removed)
        report.builds_on = plan.uploads | self.holding.builds_on
        report.builds_on |= {kind.origin_of(old).upload_id or 0 for old in plan.removed} - {0}
        report.creates, report.effect = plan.placement.creates, effect_of(plan)
        report.differences = [
            {"row": new.row, "record": self.name_of(old), "change": kind.describe_changes(old, new)}
            for old, new in plan.changed
        ]
        report.differences += [
            {"row": None, "record": kind.describe_record(old), "change": "removed"}
            for old in plan.removed
        ]
        labels = (kind.layout.by_name[name].label.split(" (")[0] for name in self.shown)
        first = ((record.row, kind.values_of(record)) for record in plan.added[:MOST_SHOWN_ROWS])
        report.show(
            "The first new rows, as they were read",
            ["Row", *(label + " (mm)" * (label == "Fork length") for label in labels)],
            ([row, *(cell(values[name]) for name in self.shown)] for row, values in first),
        )

    def name_of(self, record: Any) -> str:
        return self.of.describe_record(record)

    def _plan_sound_rows(self) -> Plan[Any]:
        """Some errors show only in a plan. Where their rows are held, plan again without them."""
        options, records = self.upload.options, self.records
        terms = Terms(
            frozenset(self.fields),
            self.upload.name,
            options.get("create", False),
            options.get("overlap", ASK),
            options.get("rereads") or options.get("replaces"),
            bool(options.get("rereads")),
        )
        if any(stops_reading(problem, self.sheet) for problem in self.sheet.errors):
            terms = replace(terms, replaces=None, rereads=False)  # no row was read to replace any
        held: list[Problem] = []
        while True:
            # A plan changes its records, so it gets copies if there may be a second one.
            tried = list(map(copy, records)) if self.holding.is_possible else records
            plan = plan_records(self.of, self.season, tried, terms)
            faults = self.holding.holdable(plan.errors, plan.uploads)
            if not faults:
                plan.errors += held
                return plan
            held += faults
            rows = {problem.row for problem in faults}
            records = [record for record in records if rows.isdisjoint(self.of.rows_of(record))]

    def _put_off_the_question(self) -> None:
        """While some rows cannot be read, the totals under each answer would be wrong."""
        report = self.report
        others = [p for p in (*self.sheet.errors, *report.errors) if p.code != AMBIGUOUS_OVERLAP]
        if others:
            report.errors = [p for p in report.errors if p.code != AMBIGUOUS_OVERLAP]
            report.can_hold = not any(stops_reading(problem, self.sheet) for problem in others)
        else:
            report.answers = self._plan.answers

    def _needs_a_biologist(self, plan: Plan[Any]) -> list[Problem]:
        """A crew may edit any record, but may not remove another person's or overwrite it wholesale."""
        options, user = self.upload.options, self.upload.created_by
        is_wholesale = options.get("overlap") == REPLACE or options.get("replaces")
        taken = plan.outgoing if is_wholesale else plan.removed
        if user is None or options.get("by_biologist") or not taken or plan.matches.doubts:
            return []
        members = Membership.objects.filter(program=self.season.stream.program, user=user)
        if members.filter(role__in=ANALYSE).exists() or self.of.entered_by(taken) <= {user.pk}:
            return []
        message = (
            f"This would remove or overwrite {counted(len(taken), 'stored record')}, and not all are "
            "yours. That needs a biologist, who can allow it on this upload's page."
        )
        return [Problem(NEEDS_BIOLOGIST, message)]

    def _gather_warnings(self, plan: Plan[Any]) -> None:
        """The review queue gets each row's doubt. The preview omits held rows and accepted habits."""
        sheet, accepted = self.sheet, accepted_habits(self.season)

        def worth_telling(problems: list[Problem]) -> list[Problem]:
            return [
                problem
                for problem in problems
                if problem.code not in accepted
                and (problem.rows or problem.row not in self.holding.held)
            ]

        self.report.warnings += worth_telling(self._in_its_words(plan.warnings))
        self.report.warnings += self.holding.warnings()
        plan.warnings += [problem for problem in sheet.warnings if problem.code in READING_CODES]
        sheet.warnings = worth_telling(sheet.warnings)

    def _in_its_words(self, problems: list[Problem]) -> list[Problem]:
        """With the sheet's own headers for our columns."""
        heading, fields = self.sheet.heading, self.fields
        return [replace(p, column=heading(fields.get(p.column or "", p.column))) for p in problems]


class LedgerImporter(SheetImporter):
    of: ClassVar[Ledger]

    def name_of(self, record: Any) -> str:
        return self.of.describe(record.values)

    def empty_fates(self, plan: Plan[Any]) -> accounting.EmptyFate:
        return lambda record: (Fate.LEFT_OUT, self.of.nothing_found)


def importer_for(ledger: Ledger) -> type[Importer]:
    shared = {name: getattr(ledger, name) for name in ("kind", "label", "roles", "layout")}
    own = {"of": ledger, "ledger": ledger, "shown": tuple(ledger.names)}
    return type(f"{type(ledger).__name__}Importer", (LedgerImporter,), shared | own)
