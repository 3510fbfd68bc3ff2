"""How far a sheet is proved to be a version of one stored source.

Identical, cumulative, or tied by tags or IDs is proof. A coincidence of sex and length is not.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, fields
from typing import Generic

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Item, Source, grouped
from surveys.intake.plan.pairing import Pair, Pairing
from surveys.intake.plan.weights import LARGE_COUNT, PROOF, PROOF_UNDER_ONE_NAME


@dataclass
class Evidence:
    """Counts over the surveys that the sheet and the source share."""

    taggings: int = 0  # in common, or any other name that can be given only once
    sightings: int = 0  # of the same tags, which two boats can both make
    unchanged_names: int = 0
    names_changed_alike: int = 0  # all in the same column, or only in their place
    names_lacking: int = 0
    same: int = 0  # sets of identical unnamed rows that both have, as many times each
    weight: int = 0  # of those
    same_zeros: int = 0  # rows of no fish, which any two sheets can share
    grown: int = 0  # sets that the sheet has more of
    lost: int = 0  # sets that the sheet lacks, wholly or in part
    unexplained: int = 0  # lost rows that differ from the sheet's in more than one column
    further: int = 0  # sets that only the sheet has, and no other source either

    @classmethod
    def pooled(cls, parts: Iterable["Evidence"]) -> "Evidence":
        names, parts = [field.name for field in fields(cls)], list(parts)
        return cls(*(sum(getattr(part, name) for part in parts) for name in names))

    @property
    def names(self) -> int:
        return self.taggings + self.sightings

    @property
    def is_tied(self) -> bool:
        """Most of the source's tags are in the sheet, and something is the same besides."""
        mostly = self.names >= self.names_lacking + (not self.taggings)
        confirmed = self.unchanged_names or self.same or self.names_changed_alike > 1
        return bool((self.taggings or self.sightings > 1) and mostly and confirmed)

    @property
    def is_repeated(self) -> bool:
        """Each shared survey is the same on both sides."""
        differences = self.grown + self.lost + self.further + self.names_lacking
        return bool(self.same or self.same_zeros or self.unchanged_names) and not differences

    @property
    def could_be_chance(self) -> bool:
        return 0 < self.weight < PROOF and not self.taggings

    @property
    def is_unmistakable(self) -> bool:
        return self.weight >= 2 * PROOF_UNDER_ONE_NAME and not self.grown + self.lost

    def is_mostly_the_same(self, has_same_name: bool) -> bool:
        if self.names_lacking or self.same <= max(
            self.grown + self.lost, self.further * bool(self.lost)
        ):
            return False
        if has_same_name and not self.lost:
            return self.weight >= PROOF_UNDER_ONE_NAME
        return self.weight >= PROOF and (has_same_name or not self.unexplained)

    def is_strong(self, has_same_name: bool) -> bool:
        """Strong enough that a row which differs is a correction."""
        return self.is_tied or self.is_mostly_the_same(has_same_name)


class Scales(Generic[R]):
    """Weighs each source against the sheet's rows that are still unclaimed."""

    def __init__(self, pairing: Pairing[R], named: list[Pair[R]]) -> None:
        self.pairing, self.comparison = pairing, pairing.comparison
        self.named: dict[Source[R] | None, list[Pair[R]]] = {}
        for pair in named:
            self.named.setdefault(pair.old.source, []).append(pair)
        shared = (
            i for i in self.comparison.old if i.name is None and i.survey in self.comparison.surveys
        )
        self._stored_in = grouped(shared, lambda item: item.survey)
        self._named_surveys = {item.survey for item in self.comparison.new if item.name}

    def weigh(self, source: Source[R]) -> Evidence:
        evidence, surveys = Evidence(), self.comparison.surveys
        self._weigh_names(evidence, self.named.get(source, []))
        shared = [item for item in self.pairing.left(source.items) if item.survey in surveys]
        evidence.names_lacking = sum(
            i.name is not None and i.survey in self._named_surveys for i in shared
        )
        unnamed = grouped((item for item in shared if item.name is None), lambda item: item.survey)
        for survey, olds in unnamed.items():
            self._weigh_survey(evidence, survey, olds, source.upload is None)
        return evidence

    def _weigh_names(self, evidence: Evidence, pairs: list[Pair[R]]) -> None:
        content, changes = self.comparison.content, Counter[tuple[bool, ...]]()
        day_of = self.comparison.day_of
        for pair in pairs:
            old, new = pair
            is_proof = self.pairing.kind.is_named_once(new.record) or new.record.uuid is not None
            evidence.taggings += is_proof
            evidence.sightings += not is_proof
            if old.twin is new or not self.pairing.differs(pair):
                evidence.unchanged_names += 1
            elif old.survey == new.survey:
                changes[tuple(a != b for a, b in zip(content(old), content(new), strict=True))] += 1
            elif is_proof and content(old) == content(new) and day_of(old) == day_of(new):
                changes[True,] += 1  # only its reach or crew has changed
        if len(changes) == 1 and sum(next(iter(changes))) == 1:
            evidence.names_changed_alike = changes.total()

    def _weigh_survey(
        self, evidence: Evidence, survey: Hashable, olds: list[Item[R]], is_tapped: bool
    ) -> None:
        news = [item for item in self.pairing.new_in([survey]) if item.name is None]
        if not news:
            return
        stored, given = self._sets(olds, is_tapped), self._sets(news, is_tapped)
        rivals = self._stored_in[survey]  # type: ignore[index]
        if len(rivals) > len(olds) and self._sets(self.pairing.left(rivals), is_tapped) == given:
            given = stored  # the sheet joins several crews' rows, each as it is stored
        examples = {self._key(item, is_tapped): item for item in olds}
        for key, count in stored.items():
            if given[key] == count:
                weight = self.comparison.weight(examples[key])
                evidence.same += weight > 0
                evidence.same_zeros += weight == 0
                evidence.weight += weight and min(weight + count.bit_length() - 1, LARGE_COUNT)
            else:
                evidence.grown += given[key] > count
                evidence.lost += given[key] < count
        evidence.further += len(given.keys() - stored.keys())
        if stored != given:
            evidence.unexplained += _unexplained(stored - given, given - stored)

    def _sets(self, items: list[Item[R]], is_tapped: bool) -> Counter[tuple[object, ...]]:
        sets: Counter[tuple[object, ...]] = Counter()
        for item in items:
            is_lump = is_tapped and self.pairing.kind.lump_of(item.record) is not None
            amount = self.pairing.kind.amount_of((item.twin or item).record) if is_lump else 1
            sets[self._key(item, is_tapped)] += int(amount or 0)
        return sets

    def _key(self, item: Item[R], is_tapped: bool) -> tuple[object, ...]:
        lump = self.pairing.kind.lump_of(item.record) if is_tapped else None
        return self.comparison.content(item) if lump is None else (lump,)


def _unexplained(lost: Counter[tuple[object, ...]], gained: Counter[tuple[object, ...]]) -> int:
    """How many lost rows are left when the best single column is ignored."""

    def without(rows: Counter[tuple[object, ...]], index: int) -> Counter[tuple[object, ...]]:
        return Counter(row[:index] + row[index + 1 :] for row in rows.elements())

    columns = range(max(map(len, lost), default=0))
    return min(((without(lost, i) - without(gained, i)).total() for i in columns), default=0)
