"""Put a gauge's daily means among a season's records, around whatever people have put there."""

from collections.abc import Hashable
from typing import NamedTuple

from surveys.changes.journal import Journal
from surveys.gauges.services import Fetched, Wanted
from surveys.ledgers import saving
from surveys.ledgers.base import Ledger, Line
from surveys.models import Season
from surveys.sheets.values import tag_key

_FETCHED = "Fetched from "  # how the reason for each of a fetch's changes starts


class Stored(NamedTuple):
    """Numbers of days."""

    added: int
    revised: int
    withdrawn: int
    left_alone: int


class _Past(NamedTuple):
    untouched: set[int]  # fetched rows that no person has changed
    removed: set[Hashable]  # the day and station of each fetched row that a person removed


def store(ledger: Ledger, season: Season, wanted: Wanted, fetched: Fetched) -> Stored:
    """The caller holds the season's lock."""
    station, column = wanted.station.name, wanted.quantity.column
    past, stored = _past(ledger, season), ledger.stored(season)
    by_key = {ledger.key_of(line.values): line for line in stored}
    lines = [
        Line(values)
        for day, mean in sorted(fetched.means.items())
        for values in ledger.read_row({"date": day, "station": station, column: mean})
    ]
    plan, left_alone = saving.empty_plan(ledger, season), 0
    for new in plan.placement.place(lines):
        old = by_key.get(key := ledger.key_of(new.values))
        if old is None and key not in past.removed:
            plan.matches.added.append(new)
        elif old and old.values[column] == new.values[column]:
            continue
        elif old and old.pk in past.untouched:
            plan.changed.append((old, new))
        else:
            left_alone += 1
    # An earlier station's days go too, or they could be taken for the stream's.
    plan.removed.extend(
        line
        for line in stored
        if line.pk in past.untouched
        and (
            tag_key(line.values["station"]) != tag_key(station)
            or line.values["date"] in fetched.unmeasured
        )
    )
    saving.commit(plan, Journal(None, f"{_FETCHED}{wanted.station.service.label}"))
    return Stored(len(plan.added), len(plan.changed), len(plan.removed), left_alone)


def _past(ledger: Ledger, season: Season) -> _Past:
    history = ledger.model.history.filter(season=season)
    ours = history.filter(history_user=None, history_change_reason__startswith=_FETCHED)
    theirs = history.exclude(history_id__in=ours.values("history_id"))
    untouched = set(ours.values_list("id", flat=True)) - set(theirs.values_list("id", flat=True))
    removals = theirs.filter(history_type="-", id__in=ours.values("id"))
    return _Past(untouched, set(map(ledger.key_of, removals.values("date", "station"))))
