"""A season's doubts by kind: those that are open, and those that were settled together."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from surveys.checks import HABITS, POSITION_CODES, TITLES
from surveys.doubts.shown import write_shown
from surveys.ledgers.kinds import LEDGERS
from surveys.models import FlagStatus, Outcome, Season

# Kinds of doubt, beside the warnings' codes.
HELD_ROWS, HELD_RECORDS = "held-rows", "held-records"
KIND_TITLES = TITLES | {HELD_ROWS: "Held rows of sheets", HELD_RECORDS: "Records that clash"}
_A_DETAIL = "The doubt is about a detail, and not about whether the fish counts."
ADVICE = {
    HELD_ROWS: "The rest of their sheets were imported. These are in no estimate until you mend "
    "them, or the crew sends them again, corrected.",
    HELD_RECORDS: "These came from a device and overwrote nothing. What they add or change is in "
    "no estimate until you settle them.",
    "unknown-tag": "Each counts as a new carcass until its tagging arrives or its tag is corrected.",
    "missed-reach": "If it was surveyed, enter the survey, even if it found nothing.",
} | dict.fromkeys(
    ("male-spawn-status", "no-head-tag", "east-longitude", "no-position", *POSITION_CODES),
    _A_DETAIL,
)


class Doubt(NamedTuple):
    pk: int
    version: int
    record: UUID | None = None  # a carcass record, which can be excluded


@dataclass(frozen=True)
class Group:
    kind: str
    doubts: list[Doubt]

    @property
    def title(self) -> str:
        return KIND_TITLES[self.kind]

    @property
    def size(self) -> int:
        return len(self.doubts)

    @property
    def advice(self) -> str:
        return ADVICE.get(self.kind, "")

    @property
    def ledger(self) -> str:
        """The kind of record that raises these, if it is not carcasses."""
        return next((kind for kind, each in LEDGERS.items() if self.kind in each.checks), "")

    @property
    def is_held(self) -> bool:
        return self.kind in (HELD_ROWS, HELD_RECORDS)

    @property
    def is_habit(self) -> bool:
        return self.kind in HABITS

    @property
    def records(self) -> list[UUID]:
        return [doubt.record for doubt in self.doubts if doubt.record]

    @property
    def shown(self) -> str:
        return write_shown((doubt.pk, doubt.version) for doubt in self.doubts)


def open_groups(season: Season) -> list[Group]:
    found: dict[str, list[Doubt]] = defaultdict(list)
    for kind, rows in (
        (HELD_RECORDS, season.submissions.values_list("pk", "revision")),
        (HELD_ROWS, season.held_rows.values_list("pk", "version")),
    ):
        found[kind] = [Doubt(*row) for row in rows.filter(outcome=Outcome.HELD)]
    flags = season.flags.filter(status=FlagStatus.OPEN)
    for code, pk, version, record in flags.values_list("code", "pk", "version", "record"):
        found[code].append(Doubt(pk, version, record))
    return [Group(kind, doubts) for kind, doubts in found.items() if doubts]


class Decision(NamedTuple):
    """The doubts of one kind that one person settled in one way, for one reason."""

    group: Group
    outcome: str
    reason: str
    by: str
    at: datetime | None

    @property
    def key(self) -> str:
        return f"{self.group.kind}-{self.group.doubts[0].pk}"

    @property
    def can_reopen(self) -> bool:
        return self.outcome != FlagStatus.FIXED


def decisions(season: Season) -> list[Decision]:
    """Discarded records and rows, and then warnings, the latest first."""
    return [*_discarded(season), *_decided(season)]


def _discarded(season: Season) -> list[Decision]:
    found: dict[tuple[str, str, str], list[Doubt]] = defaultdict(list)
    who = ("reason", "resolved_by__username")
    for kind, rows in (
        (HELD_RECORDS, season.submissions.values_list("pk", "revision", *who)),
        (HELD_ROWS, season.held_rows.values_list("pk", "version", *who)),
    ):
        for pk, version, reason, by in rows.filter(outcome=Outcome.DISCARDED).order_by("-pk"):
            found[kind, reason, by or ""].append(Doubt(pk, version))
    return [
        Decision(Group(kind, doubts), Outcome.DISCARDED, reason, by, None)
        for (kind, reason, by), doubts in found.items()
    ]


def _decided(season: Season) -> list[Decision]:
    found: dict[tuple[str, str, str, str], list[Doubt]] = defaultdict(list)
    latest: dict[tuple[str, str, str, str], datetime | None] = {}
    flags = season.flags.exclude(status=FlagStatus.OPEN).order_by("-resolved_at")
    columns = ("pk", "version", "resolved_at", "code", "status", "reason", "resolved_by__username")
    for pk, version, at, code, status, reason, by in flags.values_list(*columns):
        key = (code, status, reason, by or "")
        found[key].append(Doubt(pk, version))
        latest.setdefault(key, at)
    return [Decision(Group(key[0], each), *key[1:], latest[key]) for key, each in found.items()]
