"""The IDs that Escapement gives to redds: those with none, and those numbered within a reach."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from hashlib import blake2b
from itertools import combinations
from typing import NamedTuple

from surveys.intake.kind import Values
from surveys.ledgers.lines import Line
from surveys.sheets.problems import Problem, some
from surveys.sheets.values import MOST_TAG_LENGTH, tag_key

_MADE = re.compile(r"auto-[0-9a-f]{6}-\d+")
IN_REACH = " @ "
_A_FIRST = re.compile(r"(.*\D)?0*1")
_FAR_METRES = 200  # well beyond the error of a hand-held GPS in a canyon
_NEAR_METRES = 50  # most readings of one redd lie within this
_METRES_IN_A_DEGREE = 111_200


def is_made(redd_id: str) -> bool:
    return bool(_MADE.fullmatch(redd_id))


class IdMaker:
    """An ID comes from where and when the redd was found, and never from its row's number."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(map(tag_key, taken))
        self._last: Counter[str] = Counter()

    def id_for(self, values: Values) -> str:
        found = [str(values[n]) for n in ("date", "reach", "river_mile", "latitude", "longitude")]
        stem = _short_hash(" ".join(found))
        while True:
            self._last[stem] += 1
            if tag_key(made := f"auto-{stem}-{self._last[stem]}") not in self._taken:
                return made


def _short_hash(text: str) -> str:
    return blake2b(text.encode(), digest_size=3).hexdigest()


def fitted(redd_id: str, ending: str) -> str:
    """The ID with an ending, shortened if need be in a way that keeps it apart from others."""
    if len(whole := redd_id + ending) <= MOST_TAG_LENGTH:
        return whole
    return f"{whole[: MOST_TAG_LENGTH - 7]}~{_short_hash(whole.upper())}"


# IDs that start again in each reach.


class Numbering(Enum):
    WHOLE_STREAM = auto()
    EACH_REACH = auto()
    UNSURE = auto()


class _Redd(NamedTuple):
    number: str  # the ID that the crew wrote, as `tag_key` has it
    reach: str


def _by_redd(lines: Iterable[Line]) -> dict[_Redd, list[Line]]:
    visits: dict[_Redd, list[Line]] = defaultdict(list)
    for line in lines:
        redd_id, reach = line.values["redd_id"], line.values["reach"]
        if redd_id and reach and not is_made(redd_id):
            visits[_Redd(tag_key(redd_id.split(IN_REACH)[0]), reach)].append(line)
    return dict(visits)


def name_by_reach(lines: list[Line], stored: list[Line], numbering: Numbering) -> None:
    """Put the reach in each ID that needs it. A stored redd keeps the ID that it has."""
    known = _by_redd(stored)
    for redd, visits in _by_redd(lines).items():
        stored_id = known[redd][0].values["redd_id"] if redd in known else ""
        for values in (line.values for line in visits if IN_REACH not in line.values["redd_id"]):
            if IN_REACH in stored_id:
                values["redd_id"] = stored_id
            elif numbering is Numbering.EACH_REACH and not stored_id:
                plain = redd.number if redd.number.isdigit() else values["redd_id"]
                values["redd_id"] = fitted(plain, IN_REACH + redd.reach)


def numbering_of(lines: list[Line], stored: list[Line]) -> Numbering:
    """What the IDs that are in two reaches show. One alone may be a slip, or lie on a boundary."""
    if any(IN_REACH in line.values["redd_id"] for line in stored):
        return Numbering.EACH_REACH
    new = _by_redd(line for line in lines if IN_REACH not in line.values["redd_id"])
    old = _by_redd(stored)
    if not (pairs := list(_namesakes(new, old))):
        return Numbering.WHOLE_STREAM
    visits, numbers = old | new, {first.number for first, _ in pairs}
    is_common = 2 * len(pairs) >= _outside_the_largest_reach(visits)
    has_a_first = any(map(_A_FIRST.fullmatch, numbers))
    is_a_habit = is_common and (has_a_first or len(numbers) > 1)
    gaps = [_metres_between(visits[first], visits[second]) for first, second in pairs]
    if apart := [gap > _FAR_METRES for gap in gaps if gap is not None]:
        if 2 * sum(apart) > len(apart) and (is_a_habit or sum(apart) > 2):
            return Numbering.EACH_REACH
        if not any(apart) and not _seen_together(pairs, new):
            return Numbering.WHOLE_STREAM
    if not is_a_habit:
        return Numbering.UNSURE if len(numbers) > 2 and has_a_first else Numbering.WHOLE_STREAM
    if _seen_together(pairs, new):
        return Numbering.EACH_REACH
    if _seen_together(pairs, visits):  # a stored day again, so its reach may have been corrected
        return Numbering.UNSURE if has_a_first else Numbering.WHOLE_STREAM
    return Numbering.EACH_REACH if has_a_first and len(numbers) > 1 else Numbering.UNSURE


def _namesakes(
    new: dict[_Redd, list[Line]], old: dict[_Redd, list[Line]]
) -> Iterator[tuple[_Redd, _Redd]]:
    """Each redd that is not stored, with one of the same number in another reach."""
    first_of: dict[str, _Redd] = {}
    for redd in (*(r for r in old if r in new), *old, *new):
        if (first := first_of.setdefault(redd.number, redd)) != redd and redd not in old:
            yield first, redd


def _outside_the_largest_reach(redds: Iterable[_Redd]) -> int:
    sizes = Counter(redd.reach for redd in redds)
    return sizes.total() - max(sizes.values())


def _seen_together(pairs: list[tuple[_Redd, _Redd]], visits: dict[_Redd, list[Line]]) -> bool:
    def days(redd: _Redd) -> set[object]:
        return {line.values["date"] for line in visits.get(redd, ())}

    return any(days(first) & days(second) for first, second in pairs)


def _position(line: Line) -> tuple[float, float] | None:
    """0 and 0 is a GPS with no fix, and a longitude may have lost its sign."""
    latitude, longitude = line.values["latitude"], line.values["longitude"]
    return (latitude, abs(longitude)) if latitude and longitude else None


def _metres_between(first: list[Line], second: list[Line]) -> float | None:
    here, there = (next(filter(None, map(_position, lines)), None) for lines in (first, second))
    if not here or not there:
        return None
    east = (here[1] - there[1]) * math.cos(math.radians(here[0]))
    return math.hypot(here[0] - there[0], east) * _METRES_IN_A_DEGREE


def start_again_each_survey(lines: list[Line]) -> bool:
    """Whether most IDs that come again on another day do so in another place."""
    visits: dict[tuple[str, str], list[Line]] = defaultdict(list)
    for line in (line for line in lines if line.values["redd_id"]):
        visits[tag_key(line.values["redd_id"]), line.values["reach"]].append(line)
    again = [each for each in visits.values() if each[0].values["date"] != each[-1].values["date"]]
    gaps = [gap for each in again if (gap := _metres_between(each[:1], each[-1:])) is not None]
    moved = sum(gap > _NEAR_METRES for gap in gaps)
    return moved > 2 and 2 * moved > len(gaps)


def far_apart(lines: list[Line]) -> Iterator[Problem]:
    """Visits that share an ID and a reach, but not a place, may be to two redds."""
    doubtful = [
        visits[0]
        for visits in _by_redd(lines).values()
        if any(
            (_metres_between([a], [b]) or 0) > _FAR_METRES for a, b in combinations(visits[:20], 2)
        )
    ]
    if doubtful:
        message = (
            f"Each of these redds counts once, though its visits are over {_FAR_METRES} m apart: "
            f"{some((line.values['redd_id'] for line in doubtful), 8)}. Was an ID used twice?"
        )
        yield Problem("redd-far-apart", message, doubtful[0].row, "redd_id")
