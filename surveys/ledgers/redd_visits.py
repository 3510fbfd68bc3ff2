"""A redd as the sum of its visits. The preview, the estimate and the reports all count it here."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import dropwhile, pairwise
from typing import Any

from surveys.ledgers.lines import Line
from surveys.models.redds import Extent, ReddStatus
from surveys.sheets.values import tag_key

REVISITS = (ReddStatus.STILL_VISIBLE, ReddStatus.NO_LONGER_VISIBLE, ReddStatus.COMBINED)
_PROVE_A_REDD = (ReddStatus.NEW, ReddStatus.OK)  # a dig that is only “still visible” is still a dig


@dataclass(frozen=True, eq=False)
class Redd:
    visits: list[Line]  # in order of date

    @property
    def name(self) -> str:
        return str(self.visits[0].values["redd_id"])

    @cached_property
    def counted_visits(self) -> list[Line]:
        """Those from the one at which it counts. A test dig has none, unless it became a redd."""
        statuses = self._statuses
        if ReddStatus.TEST_DIG not in statuses:
            return self.visits
        last_dig = max(n for n, status in enumerate(statuses) if status == ReddStatus.TEST_DIG)
        proofs = (n for n in range(last_dig, len(statuses)) if statuses[n] in _PROVE_A_REDD)
        return self.visits[next(proofs, len(statuses)) :]

    @property
    def found_on(self) -> date:
        day: date = (self.counted_visits or self.visits)[0].values["date"]
        return day

    @property
    def reach(self) -> str:
        return str(self.first("reach") or "")

    def first(self, column: str) -> Any:
        """The earliest value that a visit gives, or None."""
        return next(_given(self.visits, column), None)

    def latest(self, column: str) -> Any:
        return next(_given(reversed(self.visits), column), None)

    @property
    def seen_dry_on(self) -> date | None:
        """A summary gives a redd's last status beside the depth at which it was found."""
        visits = dropwhile(
            lambda visit: _is_dry(visit) and (visit.values["depth_m"] or 0) > 0, self.counted_visits
        )
        return next((visit.values["date"] for visit in visits if _is_dry(visit)), None)

    @property
    def went_dry_undated(self) -> bool:
        return self.seen_dry_on is None and any(map(_is_dry, self.counted_visits))

    @property
    def seen_emerged_on(self) -> date | None:
        """Only a change counts, since a summary may give a redd's last status on every row."""
        for before, visit in pairwise(self.counted_visits):
            if visit.values["status"] == ReddStatus.EMERGED != before.values["status"]:
                day: date = visit.values["date"]
                return day
        return None

    def doubts(self) -> Iterator[tuple[str, str]]:
        """A code and a message for each thing in its statuses that may make the count wrong."""
        statuses, redd = self._statuses, f"Redd {self.name}"
        if self.counted_visits and statuses[0] in REVISITS:
            yield (
                "redd-not-new",
                f"{redd} is “{statuses[0]}” at its first visit, and counts from then. Is an "
                "earlier visit missing, or its ID mistyped?",
            )
        if statuses.count(ReddStatus.NEW) > 1:
            yield (
                "redd-new-twice",
                f"{redd} is new on more than one day, and counts once. If these are two redds, "
                "give the later one its own ID.",
            )
        if not self.counted_visits and not set(statuses) <= {ReddStatus.TEST_DIG, *REVISITS}:
            yield (
                "redd-or-test-dig",
                f"{redd} is a test dig on some of its visits, and is not new on a later one, so it "
                "does not count.",
            )

    @property
    def _statuses(self) -> list[str]:
        return [visit.values["status"] for visit in self.visits]


def with_test_digs(visits: Iterable[Line]) -> list[Redd]:
    """One for each ID, and one for each row that has none."""
    by_id: dict[Hashable, list[Line]] = defaultdict(list)
    for visit in sorted(visits, key=lambda visit: visit.values["date"]):
        by_id[tag_key(visit.values["redd_id"]) or visit].append(visit)
    return [Redd(each) for each in by_id.values()]


def redds_in(visits: Iterable[Line]) -> list[Redd]:
    """Those that count."""
    return [redd for redd in with_test_digs(visits) if redd.counted_visits]


def _is_dry(visit: Line) -> bool:
    return bool(
        visit.values["status"] == ReddStatus.DEWATERED or visit.values["dewatered"] == Extent.YES
    )


def _given(visits: Iterable[Line], column: str) -> Iterator[Any]:
    return (value for visit in visits if (value := visit.values[column]) not in (None, ""))
