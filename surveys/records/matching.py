"""Which rows of a sheet are stored already, which correct a stored row, and which are new.

A tagged row is known by its tag. An untagged row is not: a tally of 39 beside a stored 37 may be
a correction or another boat's fish. The tagged rows around it decide. Where they cannot, we ask.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from surveys.checks import group_by_fish
from surveys.sheets.entries import CHOPPED, RELEASED, Entry, Place, Traits, first_sighting

ASK, CORRECT, REPLACE, ADD = "ask", "correct", "replace", "add"
OVERLAPS = {
    ASK: "Work it out, and ask me if it is unclear",
    CORRECT: "It corrects the stored rows",
    REPLACE: "It replaces those surveys: also remove stored rows that it lacks",
    ADD: "Its untagged fish and tallies are further fish",
}


@dataclass
class Matches:
    added: list[Entry] = field(default_factory=list)
    unchanged: list[Entry] = field(default_factory=list)  # incoming
    changed: list[tuple[Entry, Entry]] = field(default_factory=list)  # stored, and as it will be
    removed: list[Entry] = field(default_factory=list)
    missing: list[Entry] = field(default_factory=list)  # stored, not in the sheet, and kept
    unclear: list[tuple[Entry, Entry]] = field(default_factory=list)  # stored, incoming
    beside: list[Entry] = field(default_factory=list)  # untagged, added to another sheet's survey
    digests: dict[Entry, str] = field(default_factory=dict)  # of the rows behind `changed`
    uploads: set[int] = field(default_factory=set)  # whose rows were matched


def differences(old: Entry, new: Entry) -> dict[str, tuple[Any, Any]]:
    before, after = old.values(), new.values()
    return {name: (before[name], after[name]) for name in before if before[name] != after[name]}


def match(
    incoming: list[Entry], stored: list[Entry], fields: Iterable[str], overlap: str = ASK
) -> Matches:
    """`fields` are those that the sheet has columns for."""
    if not stored:
        return Matches(added=incoming)
    return _Matcher(incoming, stored, frozenset(fields), overlap).run()


class _Matcher:
    def __init__(
        self, incoming: list[Entry], stored: list[Entry], fields: frozenset[str], overlap: str
    ) -> None:
        self.sheet, self.stored, self.fields, self.overlap = incoming, stored, fields, overlap
        self.new, self.old = dict.fromkeys(incoming), dict.fromkeys(stored)  # not yet matched
        self.describing = {first_sighting(group) for group in group_by_fish(stored).values()}
        self.spots = {self._spot(entry) for entry in incoming}
        self.result = Matches()

    def run(self) -> Matches:
        self._pair(self.old, lambda entry: entry.uuid)
        self._pair((e for e in self.old if e.tag), _digest, self._same)
        self._pair((e for e in self.old if e.tag), self._sighting, allowed=_same_act)
        covered, separate = self._judge_surveys()
        self._pair((e for e in self.old if _survey(e) not in separate), _digest, self._same)
        rivals = [e for e in self.old if not e.tag and _survey(e) not in separate]
        self._pair(rivals, self._content, self._same)
        self._compare_tallies(rivals, covered)
        self._find_corrections([e for e in self.old if _survey(e) in covered])
        self._pair(
            (e for e in rivals if _survey(e) not in covered and not e.is_tally),
            lambda e: None if e.tag or e.is_tally else self._spot(e),
            lambda old, new: self.result.unclear.append((old, new)),
        )
        result = self.result
        if (
            self.overlap == ASK and not result.unchanged
        ):  # nothing shows that this is the same sheet
            result.unclear += result.changed
            result.changed = []
        gone = [e for e in self.old if _survey(e) in covered and self._spot(e) in self.spots]
        (result.removed if self.overlap == REPLACE else result.missing).extend(gone)
        crowded = {self._spot(e) for e in self.old if not e.tag and _survey(e) in separate}
        result.added = list(self.new)
        result.beside = [
            e for e in self.new if not e.tag and self._spot(e) in crowded and self.overlap != ADD
        ]
        return result

    def _spot(self, entry: Entry) -> Hashable:
        """Where the entry is, as far as this sheet can say."""
        period, day, reach, _ = entry.place
        return (
            period,
            day if "date" in self.fields else None,
            reach if "reach" in self.fields else "",
        )

    def _sighting(self, entry: Entry) -> Hashable:
        return (entry.key, self._spot(entry), entry.action == CHOPPED) if entry.tag else None

    def _content(self, entry: Entry, without: Iterable[str] = ()) -> Hashable:
        values = entry.values() | {"tag": entry.key}
        names = sorted(self.fields.intersection(values).difference(Place._fields, without))
        if (
            entry.tag and entry.action != "tagged"
        ):  # a stored recapture carries its carcass's traits
            names = [name for name in names if name not in Traits._fields]
        return (
            (None if "place" in without else self._spot(entry)),
            entry.is_tally,
            *(values[n] for n in names),
        )

    def _pair(
        self,
        candidates: Iterable[Entry],
        key: Callable[[Entry], Hashable],
        settle: Callable[[Entry, Entry], None] | None = None,
        allowed: Callable[[Entry, Entry], bool] = lambda old, new: True,
    ) -> None:
        waiting: dict[Hashable, list[Entry]] = defaultdict(list)
        for old in reversed([entry for entry in candidates if entry in self.old]):
            waiting[key(old)].append(old)
        waiting.pop(None, None)
        for new in list(self.new) if waiting else ():
            queue = waiting.get(key(new), [])
            for index in range(len(queue) - 1, max(len(queue) - 200, -1), -1):
                if allowed(queue[index], new):
                    old = queue.pop(index)
                    self._take([old], [new])
                    (settle or self._compare)(old, new)
                    break

    def _take(self, olds: list[Entry], news: list[Entry]) -> None:
        for old in olds:
            del self.old[old]
            if old.stored and old.stored.upload_id:
                self.result.uploads.add(old.stored.upload_id)
        for new in news:
            del self.new[new]

    def _same(self, old: Entry, new: Entry) -> None:
        self.result.unchanged.append(new)

    def _compare(self, old: Entry, new: Entry) -> None:
        corrected = old if _digest(old) == new.digest() else self._corrected(old, new)
        if corrected is old or not differences(old, corrected):
            self.result.unchanged.append(new)
        else:
            self.result.changed.append((old, corrected))
            self.result.digests[corrected] = new.digest()

    def _corrected(self, old: Entry, new: Entry) -> Entry:
        """The stored entry with the sheet's values. A blank never erases what a crew entered."""
        assert old.stored is not None
        given = {name: value for name, value in new.values().items() if name in self.fields}
        if old.stored.upload_id is None:
            given = {name: value for name, value in given.items() if value not in ("", None)}
        if old.key == new.key:
            given.pop("tag", None)
        if RELEASED in (old.action, new.action) and CHOPPED not in (old.action, new.action):
            del given["action"]
        if old not in self.describing and old.key == new.key:
            traits = old.traits.filled_from(new.traits._replace(condition=""))
        elif old not in self.describing:
            traits = new.traits
        else:
            traits = old.traits._replace(**{n: given[n] for n in Traits._fields if n in given})
        place = old.place._replace(**{n: given[n] for n in Place._fields if n in given})
        own = {
            n: value
            for n, value in given.items()
            if n not in Place._fields and n not in Traits._fields
        }
        return replace(old, place=place, traits=traits, row=new.row, **own)

    def _judge_surveys(self) -> tuple[set[Hashable], set[Hashable]]:
        """The stored surveys that this sheet restates, and those that it clearly does not."""
        touched = {_survey(e) for e in self.stored if self._spot(e) in self.spots}
        if self.overlap == ADD:
            return set(), {_survey(e) for e in self.stored}
        has_tags = any(entry.tag for entry in self.sheet)
        untagged = {entry.digest() for entry in self.new if not entry.tag}
        tagged_sources = {
            source for e in self.stored if e.tag and has_tags for source in _sources(e)
        }
        size: Counter[Hashable] = Counter()
        shared: Counter[Hashable] = Counter()
        for entry in self.stored:
            for source in _sources(entry):
                if entry.tag or source not in tagged_sources:
                    size[source] += 1
                    shared[source] += entry not in self.old or _digest(entry) in untagged
        covered = {
            _survey(e) for e in self.stored if any(2 * shared[s] >= size[s] for s in _sources(e))
        }
        if self.overlap != ASK:
            covered |= touched
        tagged_spots = {self._spot(entry) for entry in self.sheet if entry.tag}
        crews = {(self._spot(entry), entry.place.crew) for entry in self.sheet}
        separate = set()
        for entry in self.stored:
            spot, survey = self._spot(entry), _survey(entry)
            other_crew = entry.place.crew and not crews & {(spot, entry.place.crew), (spot, "")}
            if other_crew and not shared[survey]:
                covered.discard(survey)
            if (
                survey not in covered
                and not shared[survey]
                and (other_crew or (entry.tag and spot in tagged_spots))
            ):
                separate.add(survey)
        return covered, separate

    def _compare_tallies(self, rivals: list[Entry], covered: set[Hashable]) -> None:
        """Compare totals, since a device saves a tally one fish at a time."""
        groups: dict[Hashable, tuple[list[Entry], list[Entry]]] = defaultdict(lambda: ([], []))
        for side, entries in enumerate(([e for e in rivals if e in self.old], list(self.new))):
            for entry in entries:
                if entry.is_tally:
                    groups[
                        self._content(
                            entry, ("count", "comment", "river_mile", "latitude", "longitude")
                        )
                    ][side].append(entry)
        for olds, news in groups.values():
            if not olds or not news:
                continue
            self._take(olds, news)
            if len(olds) + len(news) > 2 and sum(e.count for e in olds) == sum(
                e.count for e in news
            ):
                self.result.unchanged += news
            elif all(_survey(old) in covered for old in olds):
                for old, new in zip(olds, news, strict=False):
                    self._compare(old, new)
                self.result.removed += olds[len(news) :]
                self.new.update(dict.fromkeys(news[len(olds) :]))
            else:
                self.result.unclear.append(
                    (replace(olds[0], count=sum(e.count for e in olds)), news[0])
                )

    def _find_corrections(self, olds: list[Entry]) -> None:
        """Pair what is left of restated surveys: first by one changed field, then loosely."""

        def moved(old: Entry, new: Entry) -> bool:
            near = old.place.period == new.place.period or (
                old.place.date and old.place.date == new.place.date
            )
            return bool(near) or (
                self._spot(old) in self.spots and bool(old.tag or old.traits.individual)
            )

        self._pair(olds, lambda e: (e.key, self._spot(e)) if e.tag else None)
        self._pair(olds, lambda e: self._content(e, ["place"]), allowed=moved)
        self._pair(olds, lambda e: (e.key, e.place.period, e.action) if e.tag else None)
        self._pair(olds, lambda e: self._content(e, ["tag"]) if e.tag else None, allowed=_misread)
        for name in Traits._fields:
            self._pair(olds, lambda e, name=name: None if e.tag else self._content(e, [name]))  # type: ignore[misc]
        self._pair(olds, lambda e: None if e.tag else (self._spot(e), e.is_tally, e.action))


def _digest(entry: Entry) -> str:
    return entry.stored.digest if entry.stored else entry.digest()


def _survey(entry: Entry) -> Hashable:
    """One source's rows in one survey."""
    return entry.stored and entry.stored.upload_id, entry.place


def _sources(entry: Entry) -> list[Hashable]:
    upload = entry.stored and entry.stored.upload_id
    return [_survey(entry), upload] if upload else [_survey(entry)]


def _same_act(old: Entry, new: Entry) -> bool:
    crews = {old.place.crew, new.place.crew} - {""}
    return len(crews) < 2 and (old.action == new.action or RELEASED in (old.action, new.action))


def _misread(old: Entry, new: Entry) -> bool:
    """Whether one tag could be a slip for the other."""
    if new.traits.fork_length_mm and new.traits.fork_length_mm == old.traits.fork_length_mm:
        return True
    first, second = Counter(old.tag.upper()), Counter(new.tag.upper())
    return max((first - second).total(), (second - first).total()) <= 1
