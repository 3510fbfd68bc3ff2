"""A sheet's records beside the stored ones, in the terms in which they are compared."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, TypeVar

from surveys.intake.kind import Kind, R
from surveys.intake.plan.own_values import OwnColumns
from surveys.intake.plan.types import CORRECT, REPLACE, Past, Terms
from surveys.sheets.values import tag_key

K = TypeVar("K", bound=Hashable)
_VERSION_MARKS = re.compile(
    r"\.\w{2,4}$|\(\d+\)|(?<![a-z])(v\d+|rev\d*|revised|corrected|fixed|final|updated|copy( of)?|new)(?![a-z])"
)


@dataclass(slots=True, eq=False)
class Item(Generic[R]):
    """A record. One that a row of the sheet once gave is seen as that row, whatever edits it has had."""

    record: R
    name: Hashable
    place: tuple[Any, ...]  # its values for the survey's columns, with blanks as None
    survey: tuple[Any, ...] = ()  # its place, less what the other side leaves blank
    source: "Source[R] | None" = None  # of a stored record
    twin: "Item[R] | None" = None  # a row of the sheet that is just as this record arrived
    is_outdated: bool = False  # the twin has been corrected by a later sheet
    is_removed: bool = False  # it stands for a record that is gone
    content: tuple[Any, ...] | None = None
    digests: tuple[str, ...] = ()  # of a row of the sheet


@dataclass(eq=False)
class Source(Generic[R]):
    """The stored records of one upload, or those entered by hand in one survey."""

    upload: int | None
    has_same_name: bool
    items: list[Item[R]] = field(default_factory=list)


class Comparison(Generic[R]):
    def __init__(
        self, kind: Kind[R], records: list[R], stored: list[R], terms: Terms, past: Past
    ) -> None:
        self.kind, self.identity, self.terms, self.past = kind, kind.identity, terms, past
        self.content_columns = tuple(
            name
            for name in kind.values_of(records[0])
            if name in terms.stated and name not in self.identity.survey
        )
        self.own = OwnColumns(kind, stored, terms, past)
        self._places: dict[tuple[Any, ...], tuple[Any, ...]] = {}
        items = [self._item(record) for record in records]
        self.new = [item for item in items if not kind.says_nothing_found(item.record)]
        self.empty = [item for item in items if kind.says_nothing_found(item.record)]
        self.old = [self._item(record) for record in stored]
        self._sheet_places = {item.place for item in items}
        self._removed_from: dict[Item[R], int] = {}
        self._find_twins()
        self.sources = self._sort_into_sources()
        _name_surveys(items, self.old)
        self.surveys = {item.survey for item in items}

    def content(self, item: Item[R]) -> tuple[Any, ...]:
        """What a record says, apart from its place, as far as the sheet has columns for it."""
        item = item.twin or item
        if item.content is None:
            values = self.kind.compared_values(item.record)
            item.content = tuple(map(values.__getitem__, self.content_columns))
        return item.content

    def apart_from(self, item: Item[R], columns: Collection[str]) -> Hashable:
        """Equal for two records that differ only in these columns."""
        pairs = zip(
            (*self.identity.survey, *self.content_columns),
            (*item.survey, *self.content(item)),
            strict=True,
        )
        return tuple([value for name, value in pairs if name not in columns])

    @cached_property
    def survey_columns(self) -> list[tuple[str, ...]]:
        """The ways in which a row's place can be corrected. A period follows its date."""
        when = self.identity.when
        others: list[tuple[str, ...]] = [
            (name,) for name in self.identity.survey[len(when) :] if name in self.terms.stated
        ]
        return [when, *others] if when else others

    def weight(self, item: Item[R]) -> int:
        """How unlikely it is, from 0 to 4, that another crew has the very same row."""
        record = (item.twin or item).record
        amount = self.kind.amount_of(record)
        if not amount:
            return 0
        if amount > 1:
            return 2 if amount < 4 else 3 if amount < 10 else 4
        return (
            2 if any(isinstance(value, float) and value > 1 for value in self.content(item)) else 1
        )

    def is_joint_total(self, old: Item[R]) -> bool:
        """Whether another crew's count was added to it. One crew's sheet does not speak for both."""
        if old.record.uuid in self.past.sharing:
            return True
        changed_by = self.past.corrected_by.get(old.record.uuid, ()) if old.record.uuid else ()
        return any(self.past.uploads[upload].was_further_work for upload in changed_by)

    def day_of(self, item: Item[R]) -> Any:
        """Its date, or its period if the sheet has no dates."""
        return None if self._day_index is None else item.place[self._day_index]

    def covers(self, old: Item[R]) -> bool:
        """Whether a stored record is of the dates, and the crew, that the sheet speaks for."""
        if old.survey in self.surveys:
            return True
        if self._only_crew and old.place[self._who_index] not in (None, self._only_crew):
            return False
        if (day := self.day_of(old)) is None:
            return None in self._days
        return bool(self._span) and self._span[0] <= day <= self._span[1]

    @cached_property
    def _day_index(self) -> int | None:
        when = self.identity.when
        for index in reversed(range(len(when))):
            if any(place[index] is not None for place in self._sheet_places):
                return index
        return 0 if when else None

    @cached_property
    def _days(self) -> set[Any]:
        return {None if self._day_index is None else p[self._day_index] for p in self._sheet_places}

    @cached_property
    def _span(self) -> tuple[Any, ...]:
        return (min(days), max(days)) if (days := self._days - {None}) else ()

    @cached_property
    def _who_index(self) -> int:
        return self.identity.survey.index(self.identity.who)

    @cached_property
    def _only_crew(self) -> Any:
        crews = {p[self._who_index] for p in self._sheet_places} if self.identity.who else set()
        return crews.pop() if len(crews) == 1 else None

    def _item(self, record: R) -> Item[R]:
        raw = self.kind.place_of(record)
        if (place := self._places.get(raw)) is None:
            pairs = zip(self.identity.survey, raw, strict=True)
            place = self._places[raw] = tuple(
                _folded(value) if name in self.terms.stated else None for name, value in pairs
            )
        return Item(record, self.kind.name_of(record), place)

    def _find_twins(self) -> None:
        """A row that arrives as it did before takes back no edit, correction or removal since."""
        for item in self.new:
            item.digests = self.kind.digests_of(item.record)
        rows = {digest: item for item in self.new for digest in item.digests[1:]}
        rows |= {item.digests[0]: item for item in self.new}
        for item in self.old:
            if twin := rows.get(self.kind.origin_of(item.record).digest):
                _see_as(item, twin)
        self._share_out_twins(rows)
        overrules = self.terms.overlap in (CORRECT, REPLACE) and not self.terms.rereads
        if (self.past.former_digests or self.past.removed) and not overrules:
            self._find_former_twins(rows)

    def _share_out_twins(self, rows: dict[str, Item[R]]) -> None:
        """Records that arrived alike may be told apart by a column that the sheet has gained."""
        if all(len(item.digests) == 1 for item in self.new):
            return
        stored = grouped(self.old, lambda item: self.kind.origin_of(item.record).digest)
        for digest, news in grouped(self.new, lambda item: item.digests[-1]).items():
            spare = Counter(item.digests[0] for item in news)
            spare.subtract({own: len(stored.get(own, ())) for own in spare if own != digest})
            plain_first = sorted(spare.elements(), key=lambda own: own != digest)
            for item, own in zip(stored.get(digest, ()), plain_first, strict=False):
                _see_as(item, rows[own])

    def _find_former_twins(self, rows: dict[str, Item[R]]) -> None:
        """Only rows that no stored record stands for now can be those of one that has changed."""
        spare = Counter(rows[item.digests[0]] for item in self.new)
        spare.subtract(item.twin for item in self.old if item.twin)
        by_chance = self._readings_alike_by_chance(rows)
        for item in (item for item in self.old if item not in by_chance):
            for digest in () if item.twin else self.past.former_digests.get(item.record.uuid, ()):
                if (twin := rows.get(digest)) and spare[twin] > 0 and not item.twin:
                    spare[twin] -= 1
                    _see_as(item, twin).is_outdated = True
        for upload, digest in self.past.removed:
            if (twin := rows.get(digest)) and spare[twin] > 0:
                spare[twin] -= 1
                gone = Item(twin.record, twin.name, twin.place, twin=twin, is_removed=True)
                self.old.append(gone)
                self._removed_from[gone] = upload

    def _readings_alike_by_chance(self, rows: dict[str, Item[R]]) -> set[Item[R]]:
        """A reading that was moved off a wrong date may be the same as that day's true reading.

        It is taken so where the sheet has other rows, and no other of that reading's upload.
        """
        kind, former = self.kind, self.past.former_digests
        if len(self.new) < 2 or kind.amount_of(self.new[0].record) is not None:
            return set()

        def former_rows(item: Item[R]) -> list[Item[R]]:
            return [rows[digest] for digest in former.get(item.record.uuid, ()) if digest in rows]

        by_chance = set()
        for items in grouped(self.old, lambda item: kind.origin_of(item.record).upload_id).values():
            met = [item for item in items if item.twin or former_rows(item)]
            if len(met) == 1 < len(items) and all(
                self.day_of(row) != self.day_of(met[0]) for row in former_rows(met[0])
            ):
                by_chance.add(met[0])
        return by_chance

    def _sort_into_sources(self) -> list[Source[R]]:
        named_alike = self._uploads_named_alike()
        sources: dict[Hashable, Source[R]] = {}
        for item in self.old:
            upload = (
                self._removed_from[item]
                if item.is_removed
                else self.kind.origin_of(item.record).upload_id
            )
            if (key := upload or item.place) not in sources:
                sources[key] = Source(upload, upload in named_alike)
            item.source = sources[key]
            sources[key].items.append(item)
        return list(sources.values())

    def _uploads_named_alike(self) -> set[int]:
        """Those with the sheet's file name, and those whose rows such a file repeated."""
        name = _base_name(self.terms.file)
        return {
            each
            for pk, earlier in self.past.uploads.items()
            if _base_name(earlier.name) == name
            for each in (pk, *(() if earlier.was_further_work else earlier.builds_on))
        }


def _see_as(item: Item[R], twin: Item[R]) -> Item[R]:
    item.twin, item.name, item.place = twin, twin.name, twin.place
    return item


def _folded(value: Any) -> Any:
    return (
        (tag_key(" ".join(value.split())) if value else None) if isinstance(value, str) else value
    )


def _base_name(file: str) -> str:
    """“Week 3 (1).xlsx” and “week_3 corrected.csv” have one name."""
    return "".join(filter(str.isalnum, _VERSION_MARKS.sub("", file.casefold())))


def agree(first: Item[R], second: Item[R]) -> bool:
    """Whether two places could be one. A blank is not a different reach or crew."""
    return first.place == second.place or all(
        a == b or a is None or b is None for a, b in zip(first.place, second.place, strict=True)
    )


def _name_surveys(new: list[Item[R]], old: list[Item[R]]) -> None:
    """Where one side leaves a reach or a crew blank, that day's surveys cannot be told apart by it."""
    sides = [{item.place: item.place[:1] for item in items} for items in (new, old)]
    for index in range(1, len(new[0].place)):
        blank, named = (
            [
                {key for place, key in side.items() if (place[index] is None) is wanted}
                for side in sides
            ]
            for wanted in (True, False)
        )
        merged = blank[0] & named[1] | blank[1] & named[0]
        for side in sides:
            for place, key in side.items():
                side[place] = (*key, None if key in merged else place[index])
    for items, side in zip((new, old), sides, strict=True):
        for item in items:
            item.survey = side[item.place]


def grouped(items: Iterable[Item[R]], key: Callable[[Item[R]], K]) -> dict[K, list[Item[R]]]:
    groups: dict[K, list[Item[R]]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
