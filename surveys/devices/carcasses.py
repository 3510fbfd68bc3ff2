"""A device's fish, tallies and bare surveys."""

from uuid import UUID

from surveys.carcasses import editing, loading
from surveys.carcasses.kind import CARCASSES
from surveys.carcasses.plans import plan_additions, plan_removal
from surveys.carcasses.reading import read_entry
from surveys.changes.journal import Journal
from surveys.changes.writing import check_unlocked, conflict
from surveys.devices import keeper, moving
from surveys.devices.keeper import Clash, Fields, Way
from surveys.intake.commit import commit
from surveys.models import Encounter, Season, Submission, Tally, User
from surveys.models.own_fields import own_columns_of
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.entries import NONE_FOUND, TAGGED, Entry, Place
from surveys.sheets.own_columns import is_own
from surveys.sheets.own_values import read_own
from surveys.sheets.problems import InputError, Problem, refusal

_CLASHES = {"reused-tag"}


def read_record(season: Season, fields: Fields) -> Entry:
    """One entry, with any values for the program's own fields. Raises InputError."""
    entry = read_entry(keeper.sheet_fields(fields))
    if any(map(is_own, fields)):
        entry.own = read_own(fields, own_columns_of(season, CARCASSES.kind))
    if entry.own and entry.action == NONE_FOUND:
        message = "The record has no fish, so there is nothing to keep this value with."
        raise refusal("bad-value", message, column=min(entry.own.values))
    return entry


def held_entry(submission: Submission) -> Entry:
    """A held record as it was sent. A held correction keeps whatever else has been edited since."""
    sent = _as_sent(submission.season, submission.fields)
    stored = loading.by_uuid(submission.season, [submission.uuid])
    if not stored or submission.applied is None:
        return sent
    changes = _changes(_as_sent(submission.season, submission.applied), sent)
    values = _values(stored[0]) | changes
    try:
        return _as_sent(submission.season, values)
    except InputError:  # the two do not make one record
        return sent


def _as_sent(season: Season, fields: Fields) -> Entry:
    entry = read_entry(keeper.sheet_fields(fields))
    if any(map(is_own, fields)):
        entry.own = keeper.own_values_that_fit(fields, own_columns_of(season, CARCASSES.kind))
    return entry


def _values(entry: Entry) -> dict[str, object]:
    return {**entry.values(), **entry.own.values}


def _changes(before: Entry, after: Entry) -> dict[str, object]:
    changes = keeper.changes_between(_values(before), _values(after))
    if "date" in changes:
        changes["period"] = after.place.period  # with none, it follows the date
    return changes


class CarcassKeeper:
    def __init__(self, season: Season) -> None:
        self.season = season

    def describe(self, submission: Submission) -> str:
        return _as_sent(self.season, submission.fields).describe()

    def add(self, submission: Submission, exported: bool) -> list[Problem]:
        for stored in loading.by_uuid(self.season, [submission.uuid]):
            self._take_from_sheet(submission, stored)
            return []
        check_unlocked(self.season)
        try:
            return self._add(submission.uuid, submission.fields, Journal(submission.user))
        except InputError as error:
            raise _as_clash(error) from None

    def _add(self, uuid: UUID, fields: Fields, journal: Journal) -> list[Problem]:
        entry = read_record(self.season, fields)
        entry.uuid = uuid
        commit(plan := plan_additions(self.season, [entry]), journal)
        return plan.warnings

    def _take_from_sheet(self, submission: Submission, stored: Entry) -> None:
        """It came already, in an exported outbox. Undoing that sheet must now leave it."""
        sent = _values(read_record(self.season, submission.fields))
        if submission.revision:  # nothing says which of the two was corrected last
            given = {name: value for name, value in sent.items() if value not in (None, "")}
            keeper.check_unedited({}, given, _values(stored), self._title)
        for model in (Encounter, Tally):
            model.objects.filter(uuid=submission.uuid).update(upload=None)

    def correct(self, submission: Submission, before: Fields) -> list[Problem]:
        old, new = _as_sent(self.season, before), read_record(self.season, submission.fields)
        if (old.action == NONE_FOUND) != (new.action == NONE_FOUND):
            message = "A fish cannot become a survey with no fish, or the reverse. Undo it instead."
            raise refusal("bad-value", message, column="action")
        if new.action == NONE_FOUND:
            return self._move_bare_survey(submission, old, new)
        for stored in loading.by_uuid(self.season, [submission.uuid]):
            return self._correct_fish(submission, old, new, stored)
        raise Clash(keeper.REMOVED_SINCE)

    def _move_bare_survey(self, submission: Submission, old: Entry, new: Entry) -> list[Problem]:
        left, journal = moving.survey_of(self.season, old), Journal(submission.user, keeper.MOVED)
        warnings = self._add(submission.uuid, submission.fields, journal)
        move = moving.Move(submission, left, moving.survey_of(self.season, new), journal)
        return warnings + moving.clear_up(move, old.conditions or {})

    def _correct_fish(
        self, submission: Submission, old: Entry, new: Entry, stored: Entry
    ) -> list[Problem]:
        changes = _changes(old, new)
        # The server chose the period of a record that gave none, so that is nobody's edit.
        given = {n: v for n, v in changes.items() if n != "period" or old.place.period is not None}
        keeper.check_unedited(_values(old), given, _values(stored), self._title)
        if old.key != new.key and self._has_anothers_traits(stored):
            changes |= new.traits._asdict()
        reason = keeper.MOVED if changes.keys() <= set(Place._fields) else keeper.CORRECTED
        try:
            return self._edit(submission, stored, changes, Journal(submission.user, reason))
        except InputError as error:
            raise _as_clash(error) from None

    def _has_anothers_traits(self, stored: Entry) -> bool:
        """A recapture under a wrong tag shows the sex and length of the fish that has that tag."""
        return stored.action != TAGGED and len(loading.by_tag(self.season, [stored.key])) > 1

    def _edit(
        self, submission: Submission, stored: Entry, changes: Fields, journal: Journal
    ) -> list[Problem]:
        assert journal.user is not None
        uuid, was = submission.uuid, CARCASSES.origin_of(stored)
        surveys = self.season.survey_set
        left = surveys.filter(pk=was.survey_id or 0).first()
        warnings = editing.edit(
            self.season, uuid, was.version, changes, journal.user, journal.reason
        )
        now = CARCASSES.origin_of(loading.one(self.season, uuid))
        if journal.user == submission.user:
            keeper.note_write(submission, was.version, now.version)
        entered = surveys.filter(pk=now.survey_id or 0).first()
        return warnings + moving.clear_up(moving.Move(submission, left, entered, journal), {})

    def _title(self, name: str) -> str:
        own = {column.name: column for column in own_columns_of(self.season, CARCASSES.kind)}
        return (CARCASS_SHEET.by_name | own)[name].label.split(" (")[0]

    def take_back(self, submission: Submission) -> None:
        if moving.is_bare_survey(submission):
            raise conflict("is-survey", "Only a biologist can remove a survey.")
        for entry in loading.by_uuid(self.season, [submission.uuid]):
            check_unlocked(self.season)
            if CARCASSES.origin_of(entry).version != submission.row_version:
                raise keeper.changed_since()
            commit(plan_removal(self.season, entry), Journal(submission.user, keeper.UNDONE))

    def settle(
        self, submission: Submission, fields: Fields, way: Way, user: User, reason: str
    ) -> list[Problem]:
        if way != Way.SAVE:
            raise refusal("bad-value", "A fish is saved or discarded.", column="way")
        for stored in loading.by_uuid(self.season, [submission.uuid]):
            changes = {name: value for name, value in fields.items() if name != "kind"}
            return self._edit(submission, stored, changes, Journal(user, reason))
        return self._add(submission.uuid, fields, Journal(user, reason))


def _as_clash(error: InputError) -> Exception:
    is_clash = {problem.code for problem in error.problems} <= _CLASHES
    return Clash(*error.problems) if is_clash else error
