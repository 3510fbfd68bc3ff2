"""What a group of doubts could change in the three totals that a mark-recapture estimate rests on."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from math import ceil
from typing import NamedTuple, TypeVar
from uuid import UUID

from django.core.cache import cache
from django.db.models import Count, Q, Sum

from surveys.doubts.groups import HELD_ROWS, Group
from surveys.models import Carcass, Encounter, Outcome, Season, Tally
from surveys.models.review import CARCASS_KIND
from surveys.sheets.carcass_columns import ACTION
from surveys.sheets.entries import CHOPPED, RECAPTURED, TAGGED
from surveys.sheets.values import tag_key

T = TypeVar("T")

_MOST_WEIGHED = 500  # of a larger group, evenly spaced ones stand for the rest
_UNKNOWN_TAG = "unknown-tag"


class Totals(NamedTuple):
    fish: float = 0  # different carcasses
    releases: float = 0  # of tagged ones, early enough to be found again
    recaptures: float = 0

    def times(self, factor: float) -> "Totals":
        return Totals(*(factor * each for each in self))


def added_up(parts: Iterable[Totals]) -> Totals:
    return Totals(*map(sum, zip(*parts, strict=True)))


class Supposing(StrEnum):
    EXCLUDED = "excluded"
    MISREAD = "misread"  # each unknown tag is really a recapture of one of the season's fish
    LET_IN = "let-in"  # held rows and records are saved as they stand


class _Sighting(NamedTuple):
    period: int
    action: str
    uuid: UUID


@dataclass(frozen=True)
class Stakes:
    season: Season
    totals: Totals
    last_period: int

    @classmethod
    def of(cls, season: Season) -> "Stakes":
        key = f"stakes:{season.pk}:{season.revision}"
        if (counted := cache.get(key)) is None:
            cache.set(key, counted := _count(season))
        return cls(season, *counted)

    def changes(self, group: Group) -> dict[Supposing, Totals]:
        """Empty for a group that is not about carcass records."""
        if group.is_held:
            rows = self._held_rows() if group.kind == HELD_ROWS else self._held_records()
            return {Supposing.LET_IN: self._if_let_in(rows)} if rows else {}
        if not (records := group.records):
            return {}
        changes = {Supposing.EXCLUDED: self._if_excluded(records)}
        if group.kind == _UNKNOWN_TAG:
            changes[Supposing.MISREAD] = Totals(fish=-len(records), recaptures=len(records))
        return changes

    def _if_excluded(self, records: Sequence[UUID]) -> Totals:
        chosen = set(_sample(records))
        fish: dict[int, list[_Sighting]] = defaultdict(list)
        carcasses = Encounter.objects.filter(uuid__in=chosen).values("carcass")
        rows = Encounter.objects.filter(carcass__in=carcasses, excluded=False).order_by("pk")
        for carcass, *row in rows.values_list("carcass", "period__number", "action", "uuid"):
            fish[carcass].append(_Sighting._make(row))
        tallies = Tally.objects.filter(uuid__in=chosen, excluded=False)
        columns = ("period__number", "action", "tagged_in", "count")
        lost = [
            *map(self._of_fish, fish.values()),
            *(self._of_fish(_without(chosen, each)).times(-1) for each in fish.values()),
            *(_of_tally(self.last_period, *row) for row in tallies.values_list(*columns)),
        ]
        return added_up(lost).times(-len(records) / len(chosen))

    def _of_fish(self, sightings: list[_Sighting]) -> Totals:
        """Estimates count a fish once in a period."""
        periods = {each.period for each in sightings}
        chopped = {each.period for each in sightings if each.action == CHOPPED}
        releases = periods - chopped - {self.last_period}
        return Totals(1, len(releases), len(periods) - 1) if sightings else Totals()

    def _held_rows(self) -> list[Mapping[str, object]]:
        rows = self.season.held_rows.filter(outcome=Outcome.HELD, upload__kind=CARCASS_KIND)
        every = rows.values_list("cells", flat=True)
        return [{column: text for _, column, text in cells} for cells in every]

    def _held_records(self) -> list[Mapping[str, object]]:
        """A held correction is of a fish that counts already."""
        held = self.season.submissions.filter(outcome=Outcome.HELD)
        return [each.fields for each in held if each.kind == CARCASS_KIND and not each.applied]

    def _if_let_in(self, rows: Sequence[Mapping[str, object]]) -> Totals:
        chosen = _sample(rows)
        keys = [tag_key(str(row.get("tag") or "")) for row in chosen]
        fish = Carcass.objects.filter(season=self.season, tag_key__in=set(keys) - {""})
        known = set(fish.values_list("tag_key", flat=True))
        added = (_of_row(row, key, key in known) for row, key in zip(chosen, keys, strict=True))
        return added_up(added).times(len(rows) / len(chosen))


def _sample(every: Sequence[T]) -> Sequence[T]:
    return every[:: ceil(len(every) / _MOST_WEIGHED)]


def _without(records: set[UUID], sightings: list[_Sighting]) -> list[_Sighting]:
    """Excluding a fish's tagging excludes its recaptures too."""
    first = min(sightings, key=lambda each: (each.action != TAGGED, each.period))
    if first.uuid in records and first.action != RECAPTURED:
        return []
    return [each for each in sightings if each.uuid not in records]


def _of_tally(last: int, period: int, action: str, tagged_in: int | None, count: int) -> Totals:
    if tagged_in is not None:
        return Totals(recaptures=count)
    return Totals(count, count if action == TAGGED and period != last else 0)


def _of_row(row: Mapping[str, object], key: str, is_known: bool) -> Totals:
    """From its text, since a held row could not be read whole."""
    said = str(row.get("action") or "").casefold()
    action = ACTION.get(said, said)
    if not key:
        counts = (str(text) for name, text in row.items() if name.startswith("count"))
        return Totals(fish=sum(int(n) for n in counts if n.isdecimal() and len(n) < 7) or 1)
    releases = int(action != CHOPPED)
    return Totals(0, releases, 1) if is_known and action != TAGGED else Totals(1, releases)


def _count(season: Season) -> tuple[Totals, int]:
    """The season's totals, and its last period with records."""
    sightings = Encounter.objects.filter(season=season, excluded=False).order_by()
    by_period = list(
        sightings.values_list("period__number").annotate(
            Count("pk"), released=Count("pk", filter=~Q(action=CHOPPED))
        )
    )
    tallies = Tally.objects.filter(season=season, excluded=False).order_by()
    summed = list(
        tallies.values_list("period__number", "action", "tagged_in").annotate(Sum("count"))
    )
    last = max((row[0] for row in (*by_period, *summed)), default=0)
    fish = sightings.aggregate(fish=Count("carcass", distinct=True))["fish"]
    releases = sum(released for period, _, released in by_period if period != last)
    tagged = Totals(fish, releases, sum(seen for _, seen, _ in by_period) - fish)
    return added_up([tagged, *(_of_tally(last, *row) for row in summed)]), last
