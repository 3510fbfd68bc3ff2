"""Every write to a ledger: from an upload, a form or the API."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from uuid import UUID, uuid4

from django.http import Http404

from surveys.carcasses import flags
from surveys.carcasses.matching import ADD
from surveys.changes.journal import Journal
from surveys.changes.writing import check_version, conflict, log_in_bulk, mark_changed, writing
from surveys.ledgers.base import Ledger, Line, Values, with_reach
from surveys.ledgers.matching import Changes, match
from surveys.ledgers.reading import check_date
from surveys.models import Season, User
from surveys.sheets.problems import InputError, refusal

_BATCH = 2000


def commit(
    changes: Changes, journal: Journal, progress: Callable[[float], None] = lambda share: None
) -> None:
    """The caller holds the season's lock."""
    if changes.errors:
        raise InputError(*changes.errors)
    if not (changes.added or changes.changed or changes.removed):
        return
    ledger, season = changes.ledger, changes.season
    rows = ledger.model._default_manager.filter(season=season)

    def fields(line: Line) -> Values:
        values = with_reach(line.values, changes.reaches.known) if ledger.reach_use else line.values
        return ledger.model_fields(values, season, journal) | {"digest": line.digest}

    changes.reaches.save(journal)
    for old in changes.removed:
        journal.delete(rows.get(pk=old.pk or 0))
    for old, new in changes.changed:
        record = rows.get(pk=old.pk or 0)
        for name, value in fields(new).items():
            setattr(record, name, value)
        journal.save(record)
    owners = {"season_id": season.pk, "upload_id": journal.upload and journal.upload.pk}
    for start in range(0, len(changes.added), _BATCH):
        made = rows.bulk_create(
            ledger.model(uuid=line.uuid or uuid4(), **owners, **fields(line))
            for line in changes.added[start : start + _BATCH]
        )
        log_in_bulk(rows.filter(pk__gte=made[0].pk), "+", journal.user, journal.reason)
        progress(start / len(changes.added))
    settle(ledger, season, journal)
    mark_changed(season, batch=journal.upload is not None)


def settle(ledger: Ledger, season: Season, journal: Journal) -> None:
    """Bring the review queue into step with the ledger."""
    ledger.clear_up(season, journal)
    if ledger.checks:
        flags.refresh_findings(season, ledger.checks, ledger.findings(season), journal)


def add(
    ledger: Ledger, season: Season, records: Sequence[Mapping[str, object]], user: User | None
) -> Changes:
    """All or nothing. A record may have an `id`. Sending one again is harmless."""
    lines, problems = [], []
    for number, record in enumerate(records, 1):
        fields = dict(record)
        try:
            uuid = _identifier(fields.pop("id", None))
            lines += [Line(values, number, uuid) for values in _read(ledger, season, fields)]
        except InputError as error:
            problems += [replace(problem, row=number) for problem in error.problems]
    if problems:
        raise InputError(*problems)
    with writing(season):
        fresh = _unseen(ledger, season, lines)
        changes = match(ledger, season, fresh, (), overlap=ADD)
        for old, _ in changes.changed:
            raise conflict(
                "already-stored",
                f"There is a row for {ledger.describe(old.values)} already. Edit that one.",
            )
        changes.unchanged += set(lines) - set(fresh)
        commit(changes, Journal(user))
    return changes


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
) -> None:
    with writing(season):
        old = find(ledger, season, uuid)
        check_version(old.version, version)
        changes = Changes.none(ledger, season)
        rows = _read(ledger, season, old.values | dict(fields))
        if len(rows) != 1:
            raise refusal("bad-value", "That leaves nothing to keep. Remove the row instead.")
        for new in changes.place([Line(rows[0])]):
            key = ledger.key_of(new.values)
            if ledger.unique and key != ledger.key_of(old.values):
                stored = ledger.lines(ledger.rows(season))
                if any(ledger.key_of(other.values) == key for other in stored):
                    taken = f"There is a row for {ledger.describe(new.values)} already."
                    raise conflict("already-stored", taken)
            if new.values != old.values:
                changes.changed.append((old, replace(new, digest=old.digest)))
        commit(changes, Journal(user, reason))


def remove(
    ledger: Ledger, season: Season, uuid: UUID, version: int | None, user: User, reason: str
) -> None:
    """The row's values stay in its history."""
    if not reason.strip():
        raise refusal("missing-value", "Give a reason.", column="reason")
    with writing(season):
        old = find(ledger, season, uuid)
        check_version(old.version, version)
        commit(replace(Changes.none(ledger, season), removed=[old]), Journal(user, reason))


def _read(ledger: Ledger, season: Season, fields: Mapping[str, object]) -> list[Values]:
    rows = ledger.read_row(fields)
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
    digests = dict(arrived.values_list("uuid", "digest")) if uuids else {}
    for line in Changes.none(ledger, season).place([x for x in lines if x.uuid in digests]):
        if line.digest != digests[line.uuid]:
            raise conflict("id-in-use", "Another record has this ID. Edit it, or send a new ID.")
    return [line for line in lines if line.uuid not in digests]
