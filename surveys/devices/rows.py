"""A device's records for a ledger: a reach's count, or a visit to a redd.

A key, such as a flight and a reach, has one row, and the device has one record for that row. Any
other record for the key is held, since only a person can say whether it is the same fish or more.
"""

from surveys.changes.journal import Journal
from surveys.changes.writing import check_unlocked, conflict
from surveys.devices import keeper
from surveys.devices.field_kinds import FIRST_VISITS
from surveys.devices.keeper import Clash, Fields, Way
from surveys.devices.settling import HeldRecord
from surveys.devices.stored_rows import StoredRows, values_of
from surveys.ledgers.base import Line
from surveys.models import Submission, User
from surveys.sheets.problems import Problem
from surveys.sheets.values import tag_key


class RowKeeper(StoredRows):
    def add(self, submission: Submission, exported: bool) -> list[Problem]:
        line = self.checked(submission.fields)
        rival = self.rival_of(line)
        if rival and self.is_from_a_sheet_of(rival, line):
            return self._take_from_sheet(submission, line, rival, exported)
        check_unlocked(self.season)
        if rival:
            raise self._clash_with(rival, line)
        if namesakes := self._namesakes(line, None):
            raise Clash(*namesakes)
        if self.ledger.model._default_manager.filter(uuid=submission.uuid).exists():
            raise conflict("id-in-use", "Another record has this ID. Send a new ID.")
        self.insert(line, submission.uuid, Journal(submission.user))
        return self.warnings

    def _take_from_sheet(
        self, submission: Submission, line: Line, stored: Line, exported: bool
    ) -> list[Problem]:
        """Undoing the sheet must now leave the row. Someone else's sheet outlasts the crew's undo."""
        submission.row, submission.row_version = stored.uuid, int(exported)
        if lacking := {n: v for n, v in line.own.values.items() if stored.own.get(n) is None}:
            self.edit(stored, lacking, Journal(submission.user, keeper.CORRECTED))
        self.ledger.model._default_manager.filter(pk=stored.pk or 0).update(upload=None)
        note = Problem("same-as-sheet", "A sheet has given the same already. It counts once.")
        return [*([] if exported else [note]), *self._namesakes(line, stored)]

    def correct(self, submission: Submission, before: Fields) -> list[Problem]:
        self.checked(submission.fields)
        if (stored := self.row_of(submission)) is None:
            raise Clash(keeper.REMOVED_SINCE)
        old, new = self.as_sent(before), self.as_sent(submission.fields)
        changes = keeper.changes_between(values_of(old), values_of(new))
        keeper.check_unedited(values_of(old), changes, values_of(stored), self.title)
        line = self.checked(values_of(stored) | changes)
        self._check_destination(line, stored, old)
        reason = keeper.MOVED if changes.keys() <= {"date", "reach"} else keeper.CORRECTED
        version = self.edit(stored, changes, Journal(submission.user, reason))
        keeper.note_write(submission, stored.version, version)
        return self.warnings

    def _check_destination(self, line: Line, stored: Line, as_last_sent: Line) -> None:
        """Raises Clash."""
        is_moved = self.ledger.key_of(line.values) != self.ledger.key_of(stored.values)
        if is_moved and (rival := self.rival_of(line, stored)):
            raise self._clash_with(rival, line)
        if is_moved and any(stored.values[n] != as_last_sent.values[n] for n in self.counters):
            message = (
                f"The device counted {self.counts(as_last_sent)}, and moved that. The stored row "
                f"has {self.counts(stored)}, which may hold someone else's count."
            )
            raise Clash(Problem("edited-since", message))
        is_renamed = is_moved or line.values.get("status") != stored.values.get("status")
        if is_renamed and (namesakes := self._namesakes(line, stored)):
            raise Clash(*namesakes)

    def take_back(self, submission: Submission) -> None:
        if (stored := self.row_of(submission)) is None:
            return
        check_unlocked(self.season)
        if not submission.row_version:
            message = "Someone else has given this count too, so it stays. Tell the biologist."
            raise conflict("not-yours", message)
        if stored.version != submission.row_version:
            raise keeper.changed_since()
        self.remove(stored, Journal(submission.user, keeper.UNDONE))

    def settle(
        self, submission: Submission, fields: Fields, way: Way, user: User, reason: str
    ) -> list[Problem]:
        HeldRecord(self, submission).keep(fields, way, Journal(user, reason))
        return self.warnings

    def _clash_with(self, rival: Line, line: Line) -> Clash:
        source = "a sheet" if rival.upload_id else "another entry"
        message = (
            f"{self.ledger.describe(rival.values)} is stored already, from {source}, with "
            f"{self.counts(rival)}. This record has {self.counts(line)}."
        )
        return Clash(Problem("already-stored", message))

    def _namesakes(self, line: Line, own_row: Line | None) -> list[Problem]:
        """A new redd under another's ID would pass for a revisit, and never be counted."""
        if line.values.get("status") not in FIRST_VISITS:
            return []
        redd_id, day = line.values["redd_id"], line.values["date"]
        rows = self.ledger.rows(self.season).exclude(pk=own_row.pk if own_row else 0)
        for other, seen, status in rows.values_list("redd_id", "date", "status"):
            if tag_key(other) == tag_key(redd_id) and (seen <= day or status in FIRST_VISITS):
                message = f"This is a new redd, but a redd {other} was recorded on {seen}."
                return [Problem("reused-redd-id", message, column="redd_id")]
        return []
