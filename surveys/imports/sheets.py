"""An upload of one file, of any kind of record. It takes the file through `surveys.intake`."""

from copy import copy
from dataclasses import replace
from typing import Any, ClassVar

from surveys import own_fields
from surveys.access import ANALYSE
from surveys.changes.journal import Journal
from surveys.checks import READING_CODES
from surveys.imports import accounting, other_kinds, profiles
from surveys.imports.base import Importer
from surveys.imports.holding import Holding
from surveys.imports.other_seasons import YEARS, SeasonKey, among, seasons_in
from surveys.imports.overwritten import overwritten_by
from surveys.imports.reading import open_file
from surveys.imports.report import MOST_SHOWN_ROWS, Elsewhere, FileTotal
from surveys.imports.still_stored import still_stored
from surveys.intake.commit import commit
from surveys.intake.kind import Kind
from surveys.intake.plan.effect import Effect, effect_of
from surveys.intake.plan.garbage import without_collecting
from surveys.intake.plan.questions import AMBIGUOUS_OVERLAP
from surveys.intake.plan.sheets import plan_records
from surveys.intake.plan.types import ASK, REPLACE, Matches, Plan, Terms
from surveys.intake.records import read_records
from surveys.intake.scope import Scope
from surveys.intake.seasons import scope_of
from surveys.intake.sources.repeats import without_repeats
from surveys.intake.tables.keeping import kept_in
from surveys.ledgers.base import Ledger
from surveys.models import Membership, Upload
from surveys.review import accepted_habits
from surveys.sheets.account import Fate
from surveys.sheets.problems import Problem, counted
from surveys.sheets.row_numbers import in_its_table
from surveys.sheets.writing import cell

NEEDS_BIOLOGIST = "needs-biologist"


class SheetImporter(Importer):
    of: ClassVar[Kind[Any]]
    shown: ClassVar[tuple[str, ...]]  # the columns of the first new rows, in the preview

    @without_collecting()
    def read(self) -> None:
        kind, report = self.of, self.report
        self.progress(0.02, "Reading the file")
        content = self.files["sheet"].content
        self.source, self.found = open_file(kind, content, self.reading, self.season, self._scope())
        report.source, report.profiles = self.source, self.found.names
        report.own_profile = self.found.own.name if self.found.own else ""
        self.holding = Holding(self.upload, self.source)
        self.records: list[Any] = []
        self.fields: dict[str, str] = {}
        self._note_other_seasons()
        self.source.warnings += other_kinds.left_behind(self.kind, self.source)
        self._read_parts()
        self.source.gather()
        if self.source.is_stopped:
            self.records = []
        else:
            self.records = without_repeats(kind, self.records, self.source)
            total = sum(amount for _, amount in kind.counted(self.records, self.season))
            report.file_total = FileTotal(kind.total_label, total)

    def _scope(self) -> Scope:
        options = self.upload.options
        is_one_of_many = options.get("every_year", False) or YEARS in options.get("fills", ())
        scope = scope_of(self.season, self.of, is_one_of_many)
        return replace(scope, must_be_named=frozenset(options.get("must_be_named", ())))

    def _note_other_seasons(self) -> None:
        own = SeasonKey.of(self.season)
        self.seasons = seasons_in(self.of, self.source, self.season)
        self.report.elsewhere = [
            Elsewhere(str(key), rows, sorted(key.differences(own)))
            for key, rows in sorted(self.seasons.items())
            if key != own
        ]

    def _read_parts(self) -> None:
        kind, parts = self.of, self.source.parts
        done, size = 0, max(sum(len(part.rows) for part in parts), 1)
        for part in parts:
            rows, part.rows, part.elsewhere = self.holding.with_mends(part), [], []

            def progress(share: float, before: int = done, count: int = len(rows)) -> None:
                self.progress(0.1 + 0.2 * (before + share * count) / size, "Reading the rows")

            records = read_records(kind, part.sheet, rows, self.upload.name, progress)
            self.records += records
            self.fields = kind.stated(part.sheet, records) | self.fields
            done += len(rows)

    def plan(self) -> None:
        self.progress(0.3, "Checking against the season")
        report, source = self.report, self.source
        self._plan = plan = self._plan_sound_rows()
        source.errors = self.holding.without_held(source.errors, plan.uploads)
        report.errors += self.holding.without_held(self._in_its_words(plan.errors), plan.uploads)
        self._put_off_the_question()
        report.errors += self._needs_a_biologist(plan)
        self._gather_warnings(plan)
        report.warnings += still_stored(self.upload, plan, source.unchosen_days)
        if reread := self.upload.options.get("rereads"):
            report.warnings += overwritten_by(Upload.objects.get(pk=reread), plan)
        accounting.close(source, plan, report, self.holding, self.empty_fates(plan))
        self.describe(plan)

    def save(self, journal: Journal) -> None:
        program = self.season.stream.program
        for kept in (each for sheet in self.source.sheets for each in kept_in(sheet).values()):
            own_fields.keep(program, self.kind, *kept, journal.user)
        self._plan.errors = []  # those of rows that are held
        commit(self._plan, journal, lambda share: self.progress(0.45 + 0.5 * share, "Saving"))
        self.holding.save(self._plan, journal)
        if self.upload.options.get("rereads"):
            accounting.drop_unused_reaches(self._plan, self.upload.options["rereads"], journal)
        profiles.remember(self.upload, self.reading, self.source, self.found)

    def other_seasons(self) -> list[SeasonKey]:
        keys = among(self.seasons, self.season, self.upload.options.get("fills", ()))
        return [key for key in keys if key != SeasonKey.of(self.season)]

    def account_for_repeat(self) -> None:
        self.read()
        source = self.source
        source.errors, source.warnings = [], []
        source.account.enter(sorted(source.account.unsettled), Fate.UNCHANGED)
        self.report.rows = source.account.groups()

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
            {"record": self.name_of(old), "change": kind.describe_changes(old, new)}
            | self._at(new.row)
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

    def _at(self, row: int | None) -> dict[str, int | str | None]:
        table = self.source.table_of(row)
        return {"row": in_its_table(row), "table": table} if row and table else {"row": row}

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
        if self.source.is_stopped:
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
        others = [p for p in report.all_errors if p.code != AMBIGUOUS_OVERLAP]
        if others:
            report.errors = [p for p in report.errors if p.code != AMBIGUOUS_OVERLAP]
            report.can_hold = not any(map(self.source.stops, others))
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
        source, accepted = self.source, accepted_habits(self.season)

        def worth_telling(problems: list[Problem]) -> list[Problem]:
            return [
                problem
                for problem in problems
                if problem.code not in accepted
                and (problem.rows or problem.row not in self.holding.held)
            ]

        self.report.warnings += worth_telling(self._in_its_words(plan.warnings))
        self.report.warnings += self.holding.warnings()
        plan.warnings += [problem for problem in source.warnings if problem.code in READING_CODES]
        source.warnings = worth_telling(source.warnings)

    def _in_its_words(self, problems: list[Problem]) -> list[Problem]:
        """With the sheet's own headers for our columns."""
        sheet_of, fields = self.source.sheet_of, self.fields
        return [
            replace(p, column=sheet_of(p.row).heading(fields.get(p.column or "", p.column)))
            for p in problems
        ]


class LedgerImporter(SheetImporter):
    of: ClassVar[Ledger]

    def name_of(self, record: Any) -> str:
        return self.of.describe(record.values)

    def empty_fates(self, plan: Plan[Any]) -> accounting.EmptyFate:
        return lambda record: (Fate.LEFT_OUT, self.of.nothing_found)


def importer_for(ledger: Ledger) -> type[Importer]:
    shared = {name: getattr(ledger, name) for name in ("kind", "label", "roles", "layout")}
    own = {"of": ledger, "ledger": ledger, "shown": tuple(ledger.names)}
    own["never_set"] = (*ledger.amounts, ledger.identity.name)
    return type(f"{type(ledger).__name__}Importer", (LedgerImporter,), shared | own)
