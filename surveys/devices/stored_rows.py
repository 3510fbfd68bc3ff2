"""A ledger's rows in one season, as a device's records meet them."""

from dataclasses import replace
from uuid import UUID, uuid4

from django.db.models import Q

from surveys.changes.journal import Journal
from surveys.devices import keeper
from surveys.devices.field_kinds import counters_of
from surveys.devices.keeper import Fields
from surveys.ledgers import saving
from surveys.ledgers.base import Ledger, Line
from surveys.models import Season, Submission, User
from surveys.models.own_fields import own_columns_of
from surveys.sheets.own_values import read_own
from surveys.sheets.problems import InputError, Problem, refusal


def values_of(line: Line) -> dict[str, object]:
    return {**line.values, **line.own.values}


class StoredRows:
    def __init__(self, ledger: Ledger, season: Season) -> None:
        self.ledger, self.season = ledger, season
        self.own_columns = own_columns_of(season, ledger.kind)
        self.counters = counters_of(ledger)
        self.warnings: list[Problem] = []  # from the checks on what has been written

    # Reading.

    def as_sent(self, fields: Fields) -> Line:
        """Raises InputError, though never for a reach or an own field that has gone since."""
        rows = self.ledger.read_row(keeper.sheet_fields(fields))
        if len(rows) != 1:
            message = "Give the count. Write 0 if there were none."
            raise refusal("missing-value", message, column=self.ledger.total_of)
        return Line(rows[0], own=keeper.own_values_that_fit(fields, self.own_columns))

    def checked(self, fields: Fields) -> Line:
        """The record as it would be stored. Raises InputError."""
        line = replace(self.as_sent(fields), own=read_own(fields, self.own_columns))
        placement = self.ledger.placement(self.season, False)
        if not placement.place([line]):
            raise InputError(*placement.errors)
        return line

    def title(self, name: str) -> str:
        own = {column.name: column.label for column in self.own_columns}
        return own.get(name) or self.ledger.title(name)

    def describe(self, submission: Submission) -> str:
        line = self.as_sent(submission.fields)
        return f"{self.ledger.label}: {self.ledger.describe(line.values)} ({self.counts(line)})"

    def counts(self, line: Line) -> str:
        """“live fish 12, dead fish 3”, or where a redd is."""
        names = self.counters or ["reach", "status"]
        return ", ".join(f"{self.title(n).lower()} {keeper.shown(line.values[n])}" for n in names)

    # Stored rows.

    def row_of(self, submission: Submission) -> Line | None:
        """The row that holds an earlier revision of the record, if one does."""
        if submission.last_stored is None:
            return None
        return self._find(submission.row_uuid)

    def _find(self, uuid: UUID) -> Line | None:
        return next(self.ledger.lines(self.ledger.rows(self.season).filter(uuid=uuid)), None)

    def rival_of(self, line: Line, own_row: Line | None = None) -> Line | None:
        """Another stored row with the same key. Of several repeats, one like the line comes first."""
        ledger, key = self.ledger, self.ledger.key_of(line.values)
        that_day = ledger.rows(self.season).filter(**{ledger.path("date"): line.values["date"]})
        others = ledger.lines(that_day.exclude(pk=own_row.pk if own_row else 0))
        rivals = [other for other in others if ledger.key_of(other.values) == key]
        return max(rivals, key=lambda rival: self.is_from_a_sheet_of(rival, line), default=None)

    def is_from_a_sheet_of(self, stored: Line, line: Line) -> bool:
        is_alike = stored.values == line.values or stored.digest in self.ledger.digests_of(line)
        if not is_alike or stored.own.at_odds_with(line.own):
            return False
        receipts = self.season.submissions
        was_sent = receipts.filter(Q(row=stored.uuid) | Q(uuid=stored.uuid))
        return stored.upload_id is not None and not was_sent.exists()

    # Writes.

    def insert(self, line: Line, uuid: UUID, journal: Journal) -> UUID:
        plan = saving.empty_plan(self.ledger, self.season)
        plan.added.append(replace(line, uuid=uuid4() if self._find(uuid) else uuid))
        saving.commit(plan, journal)
        self.warnings += plan.warnings
        return plan.added[0].uuid or uuid

    def edit(self, row: Line, changes: Fields, journal: Journal) -> int:
        """Returns the row's new version."""
        which, (user, reason) = self._which(row), _signature(journal)
        self.warnings += saving.edit(*which, row.version, changes, user, reason)
        return saving.find(*which).version

    def remove(self, row: Line, journal: Journal) -> None:
        saving.remove(*self._which(row), row.version, *_signature(journal))

    def _which(self, row: Line) -> tuple[Ledger, Season, UUID]:
        assert row.uuid is not None
        return self.ledger, self.season, row.uuid


def _signature(journal: Journal) -> tuple[User, str]:
    assert journal.user is not None
    return journal.user, journal.reason
