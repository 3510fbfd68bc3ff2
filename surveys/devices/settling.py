"""The ways in which a biologist can keep a held count or redd."""

from uuid import UUID, uuid4

from surveys.changes.journal import Journal
from surveys.changes.writing import conflict
from surveys.devices import keeper
from surveys.devices.keeper import Fields, Way
from surveys.devices.stored_rows import StoredRows, values_of
from surveys.ledgers.base import Line
from surveys.models import Submission
from surveys.sheets.problems import refusal


class HeldRecord:
    """`own_row` holds the record's last revision, if it is a correction that is held."""

    def __init__(self, rows: StoredRows, submission: Submission) -> None:
        self.rows, self.submission = rows, submission
        self.own_row = rows.row_of(submission)

    def proposal(self) -> Line:
        """What the device says, with whatever else has been edited in its row since."""
        rows, sent = self.rows, self.rows.as_sent(self.submission.fields)
        if self.own_row is None:
            return sent
        before = rows.as_sent(self.submission.last_stored or {})
        changes = keeper.changes_between(values_of(before), values_of(sent))
        counts = {name: sent.values[name] for name in rows.counters}
        values = values_of(self.own_row) | changes | counts
        own = keeper.own_values_that_fit(values, rows.own_columns)
        return Line(keeper.sheet_fields(values), own=own)

    def keep(self, fields: Fields, way: Way, journal: Journal) -> None:
        act = {Way.SAVE: self._save, Way.REPLACE: self._replace, Way.ADD: self._add_up}[way]
        self.submission.row = act(self.rows.checked(fields), journal)
        # A row that holds someone else's count or decision is not the crew's to undo.
        self.submission.row_version = int(way == Way.SAVE and self.own_row is None)

    def _save(self, line: Line, journal: Journal) -> UUID | None:
        rows, own_row = self.rows, self.own_row
        if rows.ledger.unique and (rival := rows.rival_of(line, own_row)):
            message = f"There is a row for {rows.ledger.describe(rival.values)} already."
            raise conflict("already-stored", message)
        if own_row is None:
            return rows.insert(line, self.submission.uuid, journal)
        rows.edit(own_row, keeper.changes_between(values_of(own_row), values_of(line)), journal)
        return own_row.uuid

    def _replace(self, line: Line, journal: Journal) -> UUID | None:
        if (rival := self.rows.rival_of(line, self.own_row)) is None:
            raise conflict("nothing-stored", "No other row has this date and place.")
        if self.own_row:
            self._take_share_out(self.own_row, journal)
        self.rows.edit(rival, _given(line), journal)
        return rival.uuid

    def _add_up(self, line: Line, journal: Journal) -> UUID | None:
        """The device's count is its own share: its earlier one comes out, and this one goes in."""
        if not self.rows.counters:
            raise refusal("bad-value", "Only counts can be added up.", column="way")
        totals, target = self.totals_if_added(line), self.row_to_add_to(line)
        if self.own_row and self.own_row is not target:
            self._take_share_out(self.own_row, journal)
        if target is None:
            return self.rows.insert(line, uuid4(), journal)
        blanks = {n: v for n, v in _given(line).items() if values_of(target).get(n) in (None, "")}
        self.rows.edit(target, blanks | totals, journal)
        return target.uuid

    def row_to_add_to(self, line: Line) -> Line | None:
        key_of, own_row = self.rows.ledger.key_of, self.own_row
        stays = own_row and key_of(own_row.values) == key_of(line.values)
        return own_row if stays else self.rows.rival_of(line, own_row)

    def totals_if_added(self, line: Line) -> dict[str, int | None]:
        """Raises InputError."""
        target = self.row_to_add_to(line)
        stored: Fields = {} if target is None else target.values
        if target and target is self.own_row:
            stored = self.without_share(target)
        return {name: _sum(stored.get(name), line.values[name]) for name in self.rows.counters}

    def without_share(self, row: Line) -> dict[str, int | None]:
        """Its counts, less what the device last put in. Raises InputError."""
        share = self.rows.as_sent(self.submission.last_stored or {}).values
        left = {n: _sum(row.values[n], share[n] and -share[n]) for n in self.rows.counters}
        if any((count or 0) < 0 for count in left.values()):
            message = "The stored count is less than the device's share of it. Type the right one."
            raise refusal("bad-value", message)
        return left

    def _take_share_out(self, row: Line, journal: Journal) -> None:
        if any((left := self.without_share(row)).values()):
            self.rows.edit(row, left, journal)
        else:
            self.rows.remove(row, journal)


def _given(line: Line) -> dict[str, object]:
    return {name: value for name, value in values_of(line).items() if value not in (None, "")}


def _sum(*counts: object) -> int | None:
    """None where nobody counted."""
    counted = [count for count in counts if isinstance(count, int)]
    return sum(counted) if counted else None
