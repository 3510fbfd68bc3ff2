"""The seasons that one season is compared with, and which records belong to each."""

from calendar import isleap
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from estimates.methods.river.recipe import Recipe
from surveys.models import Season

Row = TypeVar("Row")


@dataclass(frozen=True)
class Year:
    """A run that was split by date from a continuous survey reads that `survey`'s records."""

    season: Season
    recipe: Recipe
    survey: Season

    @property
    def number(self) -> int:
        return self.season.year

    @property
    def holders(self) -> set[int]:
        return {self.season.pk, self.survey.pk}

    @property
    def state(self) -> tuple[object, ...]:
        """It changes whenever the year's records or settings do."""
        return tuple((each.pk, each.slug, each.revision) for each in (self.season, self.survey))

    def rows_in(self, by_season: Mapping[int, list[Row]]) -> list[Row]:
        return by_season.get(self.season.pk) or by_season.get(self.survey.pk, [])

    def holds(self, day: date | None) -> bool:
        """With no split, every record is the run's. With one, only a dated record can be."""
        first, last = self.recipe.start_date, self.recipe.end_date
        if day is None:
            return not (first or last)
        return (first or day) <= day <= (last or day)

    def setting(self, name: str) -> object:
        """From the first part of the year's estimate that has it."""
        return next((c.settings[name] for c in self.recipe.components if name in c.settings), None)


def years_of(season: Season) -> tuple[Year, list[Year]]:
    """The season, and the earlier ones from the oldest. A real one never meets simulated ones."""
    every = Season.objects.filter(stream=season.stream_id, species=season.species)
    by_slug = {each.slug: each for each in every.select_related("recipe").order_by("year")}

    def year(one: Season) -> Year:
        recipe = Recipe.from_dict(one.recipe.content) if hasattr(one, "recipe") else Recipe()
        return Year(one, recipe, by_slug.get(recipe.records_from, one))

    earlier = [
        year(each)
        for each in by_slug.values()
        if each.run == season.run and each.year < season.year and not each.is_draft
        if season.is_simulated or not each.is_simulated
    ]
    return year(by_slug[season.slug]), earlier


def moved(day: date, years: int) -> date:
    """The same day of the calendar, some years on. January stays after its season's December."""
    year = day.year + years
    is_lost = (day.month, day.day) == (2, 29) and not isleap(year)
    return date(year, 3, 1) if is_lost else day.replace(year=year)
