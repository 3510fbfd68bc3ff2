"""Every year's results: this season's, earlier approved reports', and those entered from print."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from django.db.models import Q, QuerySet

from reports.document import years_in_words
from reports.models import SeasonReport
from reports.sections.subject import Subject
from reports.years.water import BY_REACH, Water
from surveys.extents import NOT_STATED, RiverExtent
from surveys.models import Measure, Season, YearlyResult
from surveys.models.printed import MEASURES_IN_UNITS

_Facts: TypeAlias = Mapping[str, float | Mapping[str, float | None] | None]
# The names under which sections leave results, where those are not a measure's own.
_RENAMED: dict[str, tuple[str, str]] = {
    "females_length": (Measure.MEAN_LENGTH, "All females"),
    "males_length": (Measure.MEAN_LENGTH, "All males"),
    "hatchery": (Measure.HATCHERY_SHARE, ""),
    "hatchery_fish": (Measure.HATCHERY_FISH, ""),
    "hatchery_females": (Measure.RETURNS_FEMALES, ""),
}


class YearValue(NamedTuple):
    """A share is a fraction. A value with no `source` was worked out from records."""

    year: int
    group: str
    value: float
    covers: str
    source: str = ""
    lower: float | None = None
    upper: float | None = None
    level: float | None = None
    method: str = ""


@dataclass(frozen=True)
class OverYears:
    """One measure over the years. Only the `like` values cover what this year's do."""

    year: int
    like: Mapping[tuple[int, str], YearValue]  # by year and group
    unlike: tuple[YearValue, ...] = ()

    @property
    def years(self) -> list[int]:
        return sorted({year for year, _ in self.like})

    @property
    def groups(self) -> list[str]:
        """This year's come first, if they are from its records."""
        return list(dict.fromkeys(group for _, group in self.like))

    @property
    def can_compare(self) -> bool:
        return any(self.earlier(group) for year, group in self.like if year == self.year)

    def at(self, year: int, group: str = "") -> float | None:
        return found.value if (found := self.like.get((year, group))) else None

    def now(self, group: str = "") -> float | None:
        return self.at(self.year, group)

    def earlier(self, group: str = "") -> dict[int, float]:
        found = (each for each in self.like.values() if each.group == group)
        return dict(sorted((each.year, each.value) for each in found if each.year < self.year))


class Results:
    """`extents` are those of each year's estimate, with this one's."""

    def __init__(self, subject: Subject, extents: Mapping[int, RiverExtent]) -> None:
        self.season, self._extents = subject.season, extents
        self._values: dict[str, list[YearValue]] = defaultdict(list)
        self._waters: dict[int, Water] = {}
        self._add_facts(self.season, subject.to_compare)
        for season, facts in self._earlier_reports():
            self._add_facts(season, facts)
        rows = YearlyResult.objects.filter(
            season__in=self._seasons(), result_year__lte=self.season.year
        )
        for row in rows.select_related("season").order_by("-season__year", "pk"):
            self._add_row(row)

    def of(self, measure: str) -> OverYears:
        """Records come before print, and a later season's rows before an earlier one's."""
        values = self._values[measure]
        like: dict[tuple[int, str], YearValue] = {}
        others = []
        wanted = self._covered(measure)
        for each in values:
            covers = wanted.get(each.group if measure in BY_REACH else "", each.covers)
            if _same(each.covers, covers):
                like.setdefault((each.year, each.group), each)
            elif each.year < self.season.year:
                others.append(each)
        unlike = tuple(each for each in others if (each.year, each.group) not in like)
        return OverYears(self.season.year, like, unlike)

    def every(self, measure: str) -> list[YearValue]:
        return self._values[measure]

    def _covered(self, measure: str) -> dict[str, str]:
        """By reach, or for the whole measure. Of this year's extents, the one with most years."""
        values = self._values[measure]
        if measure in BY_REACH:
            mine = [each for each in values if each.year == self.season.year]
            return {each.group: each.covers for each in reversed([*mine, *values])}
        counts = Counter(each.covers.casefold() for each in values)
        offered = [each.covers for each in values if each.year == self.season.year]
        usual = self._waters[self.season.pk].of(measure, "")
        return {"": max(offered, key=lambda covers: counts[covers.casefold()], default=usual)}

    def _seasons(self) -> QuerySet[Season]:
        """This one and earlier ones of its run. A real season never meets simulated ones."""
        season = self.season
        same = Season.objects.filter(
            stream=season.stream_id, species=season.species, run=season.run
        )
        real = Q() if season.is_simulated else Q(is_simulated=False)
        return same.filter(real, year__lte=season.year)

    def _earlier_reports(self) -> Iterable[tuple[Season, _Facts]]:
        seasons = self._seasons().exclude(pk=self.season.pk).in_bulk()
        reports = SeasonReport.objects.filter(approval__season__in=list(seasons)).order_by("pk")
        latest = dict(reports.values_list("approval__season", "facts"))
        return [(seasons[pk], facts) for pk, facts in latest.items()]

    def _water(self, season: Season, counted: Iterable[str] = ()) -> Water:
        extent = self._extents.get(season.year, NOT_STATED)
        return self._waters.setdefault(season.pk, Water(season, extent, set(counted)))

    def _add_facts(self, season: Season, facts: _Facts) -> None:
        redds = facts.get(Measure.REDDS_BY_REACH)
        water = self._water(season, redds if isinstance(redds, Mapping) else ())
        for measure, group, value in _flattened(facts):
            found = YearValue(season.year, group, value, water.of(measure, group))
            self._values[measure].append(found)

    def _add_row(self, row: YearlyResult) -> None:
        measure = Measure(row.measure)
        scale = 100.0 if measure.is_percent else 1.0
        if typed := MEASURES_IN_UNITS.get(measure):
            measure, scale = typed.measure, typed.unit.scale
        lower, upper = (None if end is None else end / scale for end in (row.lower, row.upper))
        stated = row.covers and f"“{row.covers}”"
        covers = stated or self._water(row.season).of(measure, row.group)
        place = (row.result_year, row.group, row.value / scale, covers, row.source)
        self._values[measure].append(YearValue(*place, lower, upper, row.level, row.method))


def _same(covers: str, other: str) -> bool:
    return covers.casefold() == other.casefold()


def _flattened(facts: _Facts) -> Iterator[tuple[str, str, float]]:
    for name, fact in facts.items():
        measure, group = _RENAMED.get(name, (name, ""))
        for key, value in fact.items() if isinstance(fact, Mapping) else [(group, fact)]:
            if isinstance(value, int | float):
                yield measure, key, value


def left_out(*runs: OverYears) -> str:
    """A sentence on the years that cover other water, or nothing."""
    years: dict[str, set[int]] = defaultdict(set)
    for each in (each for run in runs for each in run.unlike):
        years[each.covers].add(each.year)
    others = "; ".join(f"{years_in_words(y)} ({covers})" for covers, y in years.items())
    return others and f"Left out, as they cover other water: {others}."


def stated_extent(*runs: OverYears) -> str:
    """What the values cover, where their rows say so. Otherwise it is the season's own water."""
    covers = (each.covers for run in runs for each in run.like.values())
    return " and ".join(dict.fromkeys(each for each in covers if each.startswith("“")))


def table_note(*runs: OverYears) -> str:
    """What the values cover, where they are from, and which were left out."""
    values = [each for run in runs for each in run.like.values()]
    covers = stated_extent(*runs)
    sources = dict.fromkeys(each.source.rstrip(".") or "the survey's records" for each in values)
    sentences = (
        f"Covers {covers}." if covers else "",
        f"Source: {'; '.join(sources)}.",
        left_out(*runs),
    )
    return " ".join(filter(None, sentences))
