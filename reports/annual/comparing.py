"""A figure against earlier years. Only figures of its own extent count, and the rest say why not."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from reports.annual.figures import YearFigure
from reports.annual.in_river import LEFT_OUT
from reports.document import years_in_words
from surveys.extents import RiverExtent


def change(total: float | None, base: float | None) -> float | None:
    return total / base - 1 if total is not None and base else None


def ten_year_mean(totals: Mapping[int, int | None], year: int) -> tuple[float | None, int]:
    """Of the ten years before this one, and how many had an estimate. A blank is not a zero."""
    known = [total for y in range(year - 10, year) if (total := totals.get(y)) is not None]
    return (fmean(known) if len(known) > 1 else None), len(known)


def of_extent(figures: Iterable[YearFigure], extent: RiverExtent) -> list[YearFigure]:
    """For each year that has one, its figure of this extent."""
    return [like for figure in figures if (like := figure.of_extent(extent))]


def by_extent(figures: Iterable[YearFigure]) -> list[list[YearFigure]]:
    """In groups of like extent, with the whole river's first."""
    groups: dict[str, list[YearFigure]] = {}
    for figure in figures:
        groups.setdefault(figure.extent.key, []).append(figure)
    return sorted(groups.values(), key=lambda like: not like[0].extent.is_whole)


def is_other_method(now: YearFigure, then: YearFigure) -> bool:
    return bool(now.method and then.method) and now.method.casefold() != then.method.casefold()


@dataclass(frozen=True)
class Comparison:
    """`like` are the ten years before that share the figure's extent, and `unlike` the others."""

    now: YearFigure
    like: tuple[YearFigure, ...]
    unlike: tuple[YearFigure, ...]
    is_without_hatchery: bool = False  # the earlier years' returns were taken out of `like`

    @cached_property
    def last(self) -> YearFigure | None:
        return next((each for each in self.like if each.year == self.now.year - 1), None)

    @property
    def unlike_last(self) -> YearFigure | None:
        return next((each for each in self.unlike if each.year == self.now.year - 1), None)

    @property
    def last_year(self) -> int | None:
        return last.spawners if (last := self.last) else None

    @cached_property
    def mean(self) -> float | None:
        return ten_year_mean({each.year: each.spawners for each in self.like}, self.now.year)[0]

    @property
    def on_last_year(self) -> float | None:
        return change(self.now.spawners, self.last_year)

    @property
    def on_mean(self) -> float | None:
        return change(self.now.spawners, self.mean)

    @property
    def mean_name(self) -> str:
        years = len(self.like)
        return "the ten-year mean" if years == 10 else f"the mean of {years} of the last ten years"

    @property
    def withheld(self) -> str:
        """What is left out of the comparison, in sentences, or nothing."""
        return " ".join(filter(None, [LEFT_OUT * self.is_without_hatchery, self._other_extents()]))

    def _other_extents(self) -> str:
        years: dict[str, list[int]] = {}
        for each in self.unlike:
            years.setdefault(_covering(each.extent), []).append(each.year)
        if not years:
            return ""
        others = ", or ".join(f"{years_in_words(y)} ({name})" for name, y in years.items())
        return f"Not compared with {others}: this figure covers {_covering(self.now.extent)}."


def _covering(extent: RiverExtent) -> str:
    return extent.in_words + ", it is assumed" * (extent.is_assumed and not extent.is_whole)


def compare(now: YearFigure, figures: Iterable[YearFigure]) -> Comparison:
    """`figures` are those of the same stream and run, of any years."""
    like, unlike = [], []
    for each in sorted(figures, key=lambda figure: figure.year):
        if now.year - 10 <= each.year < now.year:
            same = each.of_extent(now.extent)
            if same and same.spawners is not None:
                like.append(same)
            elif each.spawners is not None:
                unlike.append(each)
    return Comparison(now, tuple(like), tuple(unlike))
