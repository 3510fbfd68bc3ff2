"""Checks on the season as a whole. Each gives a code, a subject and a message."""

from collections import Counter
from collections.abc import Iterable, Iterator

from surveys.sheets.entries import TAGGED, Entry, Place


def missed_reaches(surveys: Iterable[Place], reaches: list[str]) -> Iterator[tuple[str, str, str]]:
    surveyed: dict[int, set[str]] = {}
    for place in surveys:
        surveyed.setdefault(place.period or 0, set()).add(place.reach)
    for period, covered in sorted(surveyed.items()):
        for reach in reaches:
            if reach not in covered and "" not in covered:
                message = f"Reach {reach} has no survey in period {period}. If none were found, record that."
                yield "missed-reach", f"{period}:{reach}", message


def excess_recoveries(tallies: Iterable[Entry]) -> Iterator[tuple[str, str, str]]:
    marks: Counter[int | None] = Counter()
    recoveries: Counter[int | None] = Counter()
    for tally in tallies:
        if tally.action == TAGGED:
            marks[tally.place.period] += tally.count
        elif tally.tagged_in is not None:
            recoveries[tally.tagged_in] += tally.count
    for period, found in recoveries.items():
        if found > marks[period]:
            message = f"{found} colour tags from period {period} were recovered, but {marks[period]} were put on."
            yield "excess-recoveries", str(period), message


def two_sources(tallies: Iterable[tuple[Place, bool]]) -> Iterator[tuple[str, str, str]]:
    """Given each survey with tallies, and whether they were uploaded. No tag shows a double here."""
    crews: dict[Place, tuple[set[str], set[str]]] = {}
    for place, uploaded in tallies:
        crews.setdefault(Place(*place.spot), (set(), set()))[uploaded].add(place.crew)
    for spot, (entered, uploaded_by) in crews.items():
        if entered and uploaded_by and (entered & uploaded_by or "" in entered | uploaded_by):
            message = (
                f"There are tallies from both a sheet and a device in {spot}. "
                "If they are the same fish, exclude one set."
            )
            yield "two-sources", ":".join(map(str, spot.spot)), message
