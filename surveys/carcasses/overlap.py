"""Which stored surveys a sheet restates, judged by the rows that the two have in common."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable
from typing import NamedTuple

from surveys.sheets.entries import RELEASED, TAGGED, Entry


class Verdicts(NamedTuple):
    """Sets of `batch_of` keys. A batch in none of them may or may not be the sheet's own."""

    restated: set[Hashable]
    separate: set[Hashable]  # another crew's work
    doubtful: set[Hashable]  # a fish or two in common, and other tagged fish on each side


def batch_of(entry: Entry) -> Hashable:
    """One source's rows in one survey."""
    return entry.stored and entry.stored.upload_id, entry.place


def judge(
    sheet: list[Entry],
    stored: list[Entry],
    spot: Callable[[Entry], Hashable],
    in_both: Callable[[Entry], bool],
    unmatched: Collection[Entry],
) -> Verdicts:
    """`in_both` says whether the sheet has a stored row. `unmatched` are the sheet's other rows."""
    batches: dict[Hashable, list[Entry]] = {}
    for entry in stored:
        batches.setdefault(batch_of(entry), []).append(entry)
    tagged_spots = {spot(entry) for entry in sheet if entry.tag}
    uploads: dict[int | None, Counter[tuple[bool, str]]] = {}
    evidence = {}
    for key, rows in batches.items():
        evidence[key] = Counter((bool(e.tag), _kind(e) if in_both(e) else "lacks") for e in rows)
        uploads.setdefault(_upload(rows), Counter()).update(evidence[key])

    crews: dict[Hashable, set[str]] = {}
    for entry in sheet:
        crews.setdefault(spot(entry), set()).add(entry.place.crew)
    new_tags = {spot(entry) for entry in unmatched if entry.tag}
    verdicts = Verdicts(set(), set(), set())
    for key, rows in batches.items():
        here, crew, upload = spot(rows[0]), rows[0].place.crew, _upload(rows)
        has_tags = any(entry.tag for entry in rows)
        shared, size = _shares(evidence[key], bool(tagged_spots))
        sources = [evidence[key], uploads[upload]] if upload else [evidence[key]]
        if crew and not shared and here in crews and not crews[here] & {crew, ""}:
            verdicts.separate.add(key)
        elif any(_mostly(source, bool(tagged_spots)) for source in sources):
            verdicts.restated.add(key)
        elif has_tags and here in tagged_spots and not shared:
            verdicts.separate.add(key)
        elif has_tags and here in new_tags and shared < size:
            verdicts.doubtful.add(key)
    return verdicts


def _kind(entry: Entry) -> str:
    describes = entry.action == TAGGED or (entry.action == RELEASED and any(entry.traits))
    return "tagging" if describes else "other"


def _upload(rows: list[Entry]) -> int | None:
    return rows[0].stored.upload_id if rows[0].stored else None


def _shares(evidence: Counter[tuple[bool, str]], by_tags: bool) -> tuple[int, int]:
    """Rows in common, and all rows. Where both sides have tags, only tagged rows count."""
    by_tags = by_tags and any(tagged for tagged, _ in evidence)
    counted = [(kind, n) for (tagged, kind), n in evidence.items() if tagged or not by_tags]
    return sum(n for kind, n in counted if kind != "lacks"), sum(n for _, n in counted)


def _mostly(evidence: Counter[tuple[bool, str]], by_tags: bool) -> bool:
    """Two boats may both see one tag, so half is enough only with a tagging in common."""
    shared, size = _shares(evidence, by_tags)
    only_sightings = evidence[True, "other"] and not evidence[True, "tagging"]
    return 2 * shared > size or (2 * shared == size and not only_sightings)
