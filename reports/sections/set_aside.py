"""The records that are in no estimate, and why: those held, discarded and excluded."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from surveys.models import Encounter, Outcome, Season, Tally

HELD, DISCARDED, EXCLUDED = "Held for review", "Discarded", "Excluded"
_NO_REASON = "No reason was recorded."
_MOST_REASONS = 12  # of each fate


class SetAside(NamedTuple):
    fate: str
    reason: str
    records: int


def set_aside(season: Season) -> list[SetAside]:
    reasons = {HELD: _held(season), DISCARDED: _discarded(season), EXCLUDED: _excluded(season)}
    return [row for fate, counts in reasons.items() for row in _commonest(fate, counts)]


def _commonest(fate: str, counts: Counter[str]) -> Iterator[SetAside]:
    shown = counts.most_common(_MOST_REASONS)
    yield from (SetAside(fate, reason or _NO_REASON, records) for reason, records in shown)
    if rest := counts.total() - sum(records for _, records in shown):
        yield SetAside(fate, "Other reasons.", rest)


def _held(season: Season) -> Counter[str]:
    """Messages name their own rows' values, so one stands for all of its kind."""
    kinds: dict[tuple[str, str], list[str]] = {}
    for rows in (season.held_rows, season.submissions):
        for problems in rows.filter(outcome=Outcome.HELD).values_list("problems", flat=True):
            first = problems[0] if problems else {}
            kind = (first.get("code", ""), first.get("column", ""))
            kinds.setdefault(kind, []).append(first.get("message", ""))
    counts: Counter[str] = Counter()
    for messages in kinds.values():
        counts["For example: " * (len(set(messages)) > 1) + messages[0]] += len(messages)
    return counts


def _discarded(season: Season) -> Counter[str]:
    return Counter(
        reason
        for rows in (season.held_rows, season.submissions)
        for reason in rows.filter(outcome=Outcome.DISCARDED).values_list("reason", flat=True)
    )


def _excluded(season: Season) -> Counter[str]:
    """The reason is in the history, on the change that last excluded the record."""
    counts: Counter[str] = Counter()
    for model in (Encounter, Tally):
        records = model.objects.filter(season=season, excluded=True).values_list("pk", flat=True)
        changes = model.history.filter(id__in=records).order_by("history_id")
        reasons: dict[int, str] = {}
        for pk, is_excluded, why in changes.values_list("id", "excluded", "history_change_reason"):
            if is_excluded:
                reasons.setdefault(pk, why or "")
            else:
                reasons.pop(pk, None)
        counts.update(reasons.get(pk, "") for pk in records)
    return counts
