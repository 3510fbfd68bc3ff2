"""Which rows of a sheet are stored already, which correct a stored row, and which are new.

A tagged row is known by its tag. An untagged row is not: a tally of 39 beside a stored 37 may be
a correction or another boat's fish. The tagged rows around it decide. Where they cannot, we ask.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from surveys.carcasses.overlap import Verdicts, batch_of, judge
from surveys.checks import group_by_fish
from surveys.sheets.entries import (
    CHOPPED,
    POSITION,
    RELEASED,
    TAGGED,
    TALLY_TRAITS,
    Entry,
    Place,
    Traits,
    first_sighting,
)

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
        self.unnamed = {self._spot(e) for e in (*incoming, *stored) if not e.place.crew}
        self.crews = {entry.place.crew for entry in incoming}
        self.result = Matches()

    def run(self) -> Matches:
        result = self.result
        self._pair(self.old, lambda entry: entry.uuid)
        self.by_id = {new for _, new in result.changed}
        unknown_ids = [entry for entry in self.new if entry.uuid]
        self._pair((e for e in self.old if e.tag), _digest, self._same)
        self._pair((e for e in self.old if e.tag), self._sighting, allowed=self._same_sighting)
        further = self._set_aside(unknown_ids)
        restated, separate, doubtful = self._judge()
        covered = restated | {
            batch_of(e)
            for e in self.stored
            if self.overlap in (CORRECT, REPLACE)
            and self._spot(e) in self.spots
            and (batch_of(e) not in separate or self._same_crew(e))
        }
        separate -= covered
        # A restated survey's own rows have first claim.
        rivals = sorted(
            (e for e in self.old if not e.tag and batch_of(e) not in separate),
            key=lambda entry: batch_of(entry) not in restated,
        )

        def repeated(old: Entry, new: Entry) -> None:
            (self._ask if batch_of(old) in doubtful - covered else self._same)(old, new)

        for own in (True, False):
            rows = [e for e in rivals if (batch_of(e) in restated) == own]
            self._pair(rows, _digest, repeated)
            self._pair(rows, self._content, repeated, _crews_agree)
        self._compare_tallies(rivals, restated, covered, ())
        self._compare_tallies(rivals, restated, covered, TALLY_TRAITS)
        self._find_corrections([e for e in self.old if batch_of(e) in covered])
        self._pair(
            (e for e in rivals if batch_of(e) not in covered),
            lambda e: None if e.tag or e.is_tally else self._spot(e),
            self._ask,
        )
        if self.overlap == ASK:
            self._question_guesses()
        gone = [e for e in self.old if batch_of(e) in covered and self._spot(e) in self.spots]
        (result.removed if self.overlap == REPLACE else result.missing).extend(gone)
        crowded = {self._spot(e) for e in self.old if not e.tag and batch_of(e) in separate}
        result.added = [entry for entry in self.sheet if entry in self.new or entry in further]
        result.beside = [
            e for e in self.new if not e.tag and self._spot(e) in crowded and self.overlap != ADD
        ]
        return result

    def _question_guesses(self) -> None:
        """A survey with tagged fish that the sheet lacks may hold a second boat's tallies too."""
        result = self.result
        mixed = {batch_of(entry) for entry in self.old if entry.tag}
        sure: list[tuple[Entry, Entry]] = []
        for old, new in result.changed:
            doubt = not old.tag and batch_of(old) in mixed and new not in self.by_id
            # With no row unchanged, nothing shows that this is the same sheet.
            (result.unclear if doubt or not result.unchanged else sure).append((old, new))
        result.changed = sure

    def _set_aside(self, unknown_ids: list[Entry]) -> set[Entry]:
        """An outbox's rows have IDs, so one with a new ID is a new fish, however like the last.

        That does not hold if the sheet's taggings are stored under other IDs.
        """
        if any(entry.action == TAGGED and entry not in self.new for entry in unknown_ids):
            return set()
        further = [entry for entry in unknown_ids if entry in self.new]
        self._take([], further)
        return set(further)

    def _judge(self) -> Verdicts:
        if self.overlap == ADD:
            return Verdicts(set(), {batch_of(entry) for entry in self.stored}, set())
        untagged = {entry.digest() for entry in self.new if not entry.tag}
        # The same tag on the same measured fish, that week or that day: the place was corrected.
        moved = {key for entry in self.new for key in _measured(entry)}

        def in_both(entry: Entry) -> bool:
            if entry not in self.old:
                return True
            return (
                not moved.isdisjoint(_measured(entry)) if entry.tag else _digest(entry) in untagged
            )

        return judge(self.sheet, self.stored, self._spot, in_both, self.new)

    def _same_crew(self, old: Entry) -> bool:
        return not old.place.crew or bool({old.place.crew, ""} & self.crews)

    def _same_sighting(self, old: Entry, new: Entry) -> bool:
        same_act = old.action == new.action or RELEASED in (old.action, new.action)
        if self.overlap == ADD and same_act:  # further fish overwrite nothing
            return not differences(old, self._corrected(old, new))
        return same_act and _crews_agree(old, new)

    def _spot(self, entry: Entry) -> Hashable:
        """Where the entry is, as far as this sheet can say."""
        period, day, reach, _ = entry.place
        return (
            period,
            day if "date" in self.fields else None,
            reach if "reach" in self.fields else "",
        )

    def _survey(self, entry: Entry) -> Hashable:
        """Its spot, and its crew where every row there names one."""
        spot = self._spot(entry)
        return spot, "" if spot in self.unnamed else entry.place.crew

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
            (None if "place" in without else self._survey(entry)),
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

    def _ask(self, old: Entry, new: Entry) -> None:
        self.result.unclear.append((old, new))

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
            given.pop("action", None)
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

    def _compare_tallies(
        self,
        rivals: list[Entry],
        restated: set[Hashable],
        covered: set[Hashable],
        ignoring: tuple[str, ...],
    ) -> None:
        """Compare totals, since a device saves a tally one fish at a time."""
        groups: dict[Hashable, tuple[list[Entry], list[Entry]]] = defaultdict(lambda: ([], []))
        stored = [entry for entry in rivals if entry.is_tally and entry in self.old]
        for side, entries in enumerate((stored, list(self.new) if stored else ())):
            for entry in entries:
                if entry.is_tally:
                    kind = self._content(entry, ("count", "comment", *POSITION, *ignoring))
                    groups[kind][side].append(entry)
        tagged_spots = {self._spot(entry) for entry in self.sheet if entry.tag} if groups else ()
        mixed = {batch_of(e) for e in self.old if e.tag and self._spot(e) in tagged_spots} - covered
        for olds, news in groups.values():
            if not olds or not news:
                continue
            own = [old for old in olds if batch_of(old) in restated] or olds
            regrouped = len(own) > 1 or (len(news) > 1 and not ignoring)
            if regrouped and _total(own) == _total(news) and mixed.isdisjoint(map(batch_of, own)):
                self._take(own, news)
                self.result.unchanged += news
                continue
            tapped = all(_is_entered(old) and batch_of(old) in restated for old in own)
            if tapped and (part := _part_with(news, _total(own))):  # the other rows are new
                self._take(own, part)
                self.result.unchanged += part
                continue
            unsure = ignoring and len(own) > len(news) and self.overlap == ASK
            if unsure or not all(batch_of(old) in covered for old in own):
                self._take(own, news)
                self._ask(replace(own[0], count=_total(own)), news[0])
            elif not ignoring or len(own) > len(news):  # or else each has its likeliest match later
                self._take(own, news[: len(own)])
                for old, new in zip(own, news, strict=False):
                    self._compare(old, new)
                self.result.removed += own[len(news) :]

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
        self._pair(olds, lambda e: None if e.tag else (self._survey(e), e.is_tally, e.action))


def _digest(entry: Entry) -> str:
    return entry.stored.digest if entry.stored else entry.digest()


def _total(tallies: list[Entry]) -> int:
    return sum(tally.count for tally in tallies)


def _is_entered(entry: Entry) -> bool:
    return entry.stored is not None and entry.stored.upload_id is None


def _part_with(tallies: list[Entry], total: int) -> list[Entry]:
    """Some of the tallies that add up to the total, if any do."""
    sums: dict[int, list[Entry]] = {0: []}
    for tally in tallies[:12]:
        sums = {n + tally.count: [*rows, tally] for n, rows in sums.items()} | sums
    return sums.get(total, [])


def _measured(entry: Entry) -> list[Hashable]:
    if entry.action != TAGGED or not entry.traits.fork_length_mm:
        return []
    fish = (entry.key, entry.traits.sex, entry.traits.fork_length_mm)
    return [(fish, when) for when in entry.place[:2] if when is not None]


def _crews_agree(old: Entry, new: Entry) -> bool:
    return len({old.place.crew, new.place.crew} - {""}) < 2


def _misread(old: Entry, new: Entry) -> bool:
    """Whether one tag could be a slip for the other."""
    if new.traits.fork_length_mm and new.traits.fork_length_mm == old.traits.fork_length_mm:
        return True
    first, second = Counter(old.tag.upper()), Counter(new.tag.upper())
    return max((first - second).total(), (second - first).total()) <= 1
