"""escapeMR's files, stored as ordinary records that have periods but no dates or reaches."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from surveys.access import ANALYSE
from surveys.carcasses.kind import CARCASSES
from surveys.carcasses.plans import plan_additions
from surveys.changes.journal import Journal
from surveys.imports.base import Importer
from surveys.imports.carcasses import show_new_fish
from surveys.imports.report import as_unchanged
from surveys.intake.commit import commit
from surveys.intake.plan.effect import effect_of
from surveys.models import Encounter, SurveyPeriod, Tally, Upload
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.entries import CHOPPED, NO_TRAITS, RECAPTURED, TAGGED, Entry, Place
from surveys.sheets.escapemr import read_files
from surveys.sheets.histories import Histories
from surveys.sheets.problems import Problem, refusal, some


class EscapeMRImporter(Importer):
    """The files are a whole season, so they cannot be mixed with other carcass records."""

    kind = "escapemr"
    label = "escapeMR files"
    roles = ANALYSE
    is_unchanged = False

    def read(self) -> None:
        self.progress(0.05, "Reading the files")
        self.histories = found = read_files(self.files)
        if len(found.tags) > CARCASS_SHEET.most_rows or found.periods > 366:
            limits = f"{CARCASS_SHEET.most_rows:,} histories and 366 periods"
            raise refusal(
                "too-large",
                f"An upload may have {limits}. `escapement estimate` takes more histories.",
            )
        self.report.warnings += found.warnings
        self.report.rows, self.report.columns = list(found.rows), list(found.columns)
        if empty := [found.tags[row] for row in np.flatnonzero(~found.cells.any(axis=1))]:
            self.report.warnings.append(
                Problem(
                    "empty-history",
                    f"Left out, because the history is all zeros: tags {some(empty)}.",
                )
            )

    def plan(self) -> None:
        self.progress(0.3, "Checking against the season")
        uploads = self.season.upload_set.filter(
            kind=self.kind, imported_at__isnull=False, undone_at=None
        )
        options = self.upload.options
        self.replaces = list(uploads) if options.get("replace") or options.get("rereads") else []
        if options.get("rereads") and self._is_as_stored():
            return
        for model in (Encounter, Tally):
            if model.objects.filter(season=self.season).exclude(upload__in=self.replaces).exists():
                remedy = (
                    "Tick “Replace” to use these in place of the earlier files."
                    if uploads and not self.replaces
                    else "Use a new season."
                )
                raise refusal(
                    "season-not-empty",
                    f"The season already has carcass records, and these files would double them. {remedy}",
                )
        if self.season.periods.filter(number=0).exists():
            raise refusal(
                "unknown-period",
                "escapeMR numbers its periods from 1, and this season has a period 0.",
            )
        plan = plan_additions(self.season, list(_entries(self.histories)), create=True, alone=True)
        self.report.added, self.report.creates = len(plan.added), plan.placement.creates
        plan.stored = CARCASSES.stored(self.season) if self.replaces else []
        plan.matches.removed = plan.stored
        self.report.effect = effect_of(plan)
        show_new_fish(plan, self.report)
        self.report.warnings += plan.warnings
        self.report.errors += plan.errors

    def _is_as_stored(self) -> bool:
        """Whether the files, read again, give just what they gave. If not, list the differences."""
        stored = [e for e in CARCASSES.stored(self.season) if e.stored and e.stored.upload_id]
        entries = list(_entries(self.histories))
        now = Counter(entry.digest() for entry in entries)
        then = Counter(entry.stored.digest for entry in stored if entry.stored)
        gone, new = then - now, now - then
        self.report.differences = [
            *(
                {"row": None, "record": e.describe(), "change": "removed"}
                for e in stored
                if e.stored and e.stored.digest in gone
            ),
            *(
                {"row": None, "record": e.describe(), "change": "added"}
                for e in entries
                if e.digest() in new
            ),
        ]
        if gone or new:
            message = "Accepting this replaces the whole import, with any edits made to it since."
            self.report.warnings.append(Problem("replaces-all", message))
            self.report.removed = len(stored)
            return False
        self.replaces, self.is_unchanged, self.report.unchanged = [], True, len(entries)
        self.report.rows = as_unchanged(self.report.rows)
        return True

    def save(self, journal: Journal) -> None:
        if self.is_unchanged:
            return
        found = self.histories
        periods = {period.number: period for period in self.season.periods.all()}
        for index in range(found.periods):
            period = periods.get(index + 1) or SurveyPeriod(season=self.season, number=index + 1)
            period.was_surveyed = True
            if found.sampling:
                period.sampling_rate = found.sampling[index]
            if found.intervals and index < len(found.intervals):
                period.interval = found.intervals[index]
            journal.save(period)
        plan = plan_additions(self.season, list(_entries(found)))
        commit(plan, journal, lambda share: self.progress(0.45 + 0.5 * share, "Saving"))

    @classmethod
    def take_back(cls, upload: Upload, journal: Journal) -> None:
        CARCASSES.take_back(upload, journal)


def _entries(found: Histories) -> Iterator[Entry]:
    places = [Place(number) for number in range(1, found.periods + 1)]
    previous = -1
    for row, period in zip(*(part.tolist() for part in np.nonzero(found.cells)), strict=True):
        first, previous = row != previous, row
        action = CHOPPED if found.cells[row, period] == 2 else TAGGED if first else RECAPTURED
        yield Entry(
            places[period],
            action,
            found.tags[row],
            traits=found.traits[row] if first else NO_TRAITS,
        )
    for place, count in zip(places, found.chops, strict=True):
        if count:
            yield Entry(place, CHOPPED, count=count)
