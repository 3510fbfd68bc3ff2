"""Add, edit and remove a ledger's rows, for a form or the API."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from uuid import UUID

from django.http import Http404

from surveys.changes.journal import Journal
from surveys.changes.writing import check_version, conflict, writing
from surveys.intake import commit as committing
from surveys.intake.plan.sheets import identify
from surveys.intake.plan.types import Matches, Plan
from surveys.intake.positions import position_warnings
from surveys.ledgers.base import Ledger, Line, Values
from surveys.ledgers.checking import check_date
from surveys.ledgers.store import settle as settle
from surveys.models import Season, User
from surveys.models.own_fields import own_columns_of
from surveys.sheets.own_values import from_json, read_own, without_own
from surveys.sheets.problems import InputError, Problem, refusal


def commit(
    changes: Plan[Line], journal: Journal, progress: Callable[[float], None] = lambda share: None
) -> None:
    """Save rows that needed no matching. The caller holds the season's lock."""
    changes.errors += [*changes.placement.errors, *identify(changes)]
    changes.warnings += position_warnings(changes)
    committing.commit(changes, journal, progress)


def empty_plan(ledger: Ledger, season: Season) -> Plan[Line]:
    return Plan(ledger, season, ledger.placement(season, False), Matches())


def add(
    ledger: Ledger, season: Season, records: Sequence[Mapping[str, object]], user: User | None
) -> Plan[Line]:
    """All or nothing. A record may have an `id`. Sending one again is harmless."""
    lines, problems, columns = [], [], own_columns_of(season, ledger.kind)
    for number, record in enumerate(records, 1):
        fields = dict(record)
        try:
            uuid = _identifier(fields.pop("id", None))
            rows, own = _read(ledger, season, fields), read_own(fields, columns)
            lines += [Line(values, number, uuid, own=own) for values in rows]
        except InputError as error:
            problems += [replace(problem, row=number) for problem in error.problems]
    if problems:
        raise InputError(*problems)
    with writing(season):
        plan = empty_plan(ledger, season)
        placed = plan.placement.place(lines)
        plan.matches.added = _unstored(ledger, season, _unseen(ledger, season, placed))
        plan.matches.unchanged = list(set(placed) - set(plan.added))
        commit(plan, Journal(user))
    return plan


def find(ledger: Ledger, season: Season, uuid: UUID) -> Line:
    for line in ledger.lines(ledger.rows(season).filter(uuid=uuid)):
        return line
    raise Http404("There is no such record in this season.")


def edit(
    ledger: Ledger,
    season: Season,
    uuid: UUID,
    version: int | None,
    fields: Mapping[str, object],
    user: User,
    reason: str = "",
) -> list[Problem]:
    """Returns the new warnings."""
    with writing(season):
        old = find(ledger, season, uuid)
        check_version(old.version, version)
        plan = empty_plan(ledger, season)
        rows = _read(ledger, season, old.values | dict(fields))
        if len(rows) != 1:
            raise refusal("bad-value", "That leaves nothing to keep. Remove the row instead.")
        own = read_own(fields, own_columns_of(season, ledger.kind), old.own)
        for new in plan.placement.place([Line(rows[0], own=own)]):
            key = ledger.key_of(new.values)
            if ledger.unique and key != ledger.key_of(old.values):
                stored = ledger.lines(ledger.rows(season))
                if any(ledger.key_of(other.values) == key for other in stored):
                    taken = f"There is a row for {ledger.describe(new.values)} already."
                    raise conflict("already-stored", taken)
            if new.values != old.values or new.own != old.own:
                plan.changed.append((old, new))
        commit(plan, Journal(user, reason))
    return plan.warnings


def remove(
    ledger: Ledger, season: Season, uuid: UUID, version: int | None, user: User, reason: str
) -> None:
    """The row's values stay in its history."""
    if not reason.strip():
        raise refusal("missing-value", "Give a reason.", column="reason")
    with writing(season):
        old = find(ledger, season, uuid)
        check_version(old.version, version)
        plan = empty_plan(ledger, season)
        plan.removed.append(old)
        commit(plan, Journal(user, reason))


def _read(ledger: Ledger, season: Season, fields: Mapping[str, object]) -> list[Values]:
    rows = ledger.read_row(without_own(fields))
    for values in rows:
        check_date(season, values.get("date"))
    return rows


def _identifier(given: object) -> UUID | None:
    try:
        return UUID(str(given)) if given else None
    except ValueError:
        raise refusal("bad-value", "An id must be a UUID.", column="id") from None


def _unseen(ledger: Ledger, season: Season, lines: list[Line]) -> list[Line]:
    """Without those whose id has arrived before, even if that row has since been removed."""
    uuids = [line.uuid for line in lines if line.uuid]
    if len(uuids) != len(set(uuids)):
        raise refusal("repeated-record", "Two records have the same id.", column="id")
    if ledger.model._default_manager.filter(uuid__in=uuids).exclude(season=season).exists():
        raise conflict("id-in-use", "Another record has this ID. Send a new ID.")
    arrived = ledger.model.history.filter(uuid__in=uuids, season=season, history_type="+")
    rows = arrived.values_list("uuid", "digest", "own_values") if uuids else []
    first = {uuid: (digest, from_json(own)) for uuid, digest, own in rows}
    for line in (line for line in lines if line.uuid in first):
        digest, own = first[line.uuid]
        if digest not in ledger.digests_of(line) or line.own.filled_from(own) != own:
            raise conflict("id-in-use", "Another record has this ID. Edit it, or send a new ID.")
    return [line for line in lines if line.uuid not in first]


def _unstored(ledger: Ledger, season: Season, lines: list[Line]) -> list[Line]:
    """Where a key has one row, the same row again is harmless, and another is refused."""
    if not ledger.unique or not lines:
        return lines
    known = {ledger.key_of(line.values): line for line in ledger.stored(season)}
    fresh = []
    for line in lines:
        if (old := known.setdefault(ledger.key_of(line.values), line)) is line:
            fresh.append(line)
        elif old.pk is None and ledger.total_of:
            message = (
                f"Record {old.row} counts {ledger.describe(old.values)} too. Send their total."
            )
            raise refusal("repeated-row", message, line.row, ledger.total_of)
        elif not _says_nothing_new(ledger, old, line):
            taken = f"There is a row for {ledger.describe(old.values)} already. Edit that one."
            raise conflict("already-stored", taken)
    return fresh


def _says_nothing_new(ledger: Ledger, old: Line, new: Line) -> bool:
    if new.own.filled_from(old.own) != old.own:
        return False
    return old.digest in ledger.digests_of(new) or all(
        name in ledger.key or value in (ledger.blanks[name], old.values[name])
        for name, value in new.values.items()
    )
