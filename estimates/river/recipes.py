"""A season's stored recipe: find it, change it, or copy last year's."""

from dataclasses import replace
from datetime import date

from estimates.methods.river.recipe import Component, Recipe, Step, bad_recipe
from estimates.methods.river.steps import kind_of
from estimates.models import SeasonRecipe
from estimates.river.presets import PRESETS
from surveys.changes.journal import Journal
from surveys.changes.writing import check_version, mark_changed, writing
from surveys.models import Season, User
from surveys.quick_reads import once_a_page
from surveys.sheets.problems import refusal

_OF_ONE_YEAR = ("redds_below", "holidays", "closed_dates")


@once_a_page
def stored_recipe(season: Season) -> tuple[Recipe, int]:
    """The recipe, which may be empty, and its version."""
    stored = SeasonRecipe.objects.filter(season=season).first()
    return (Recipe.from_dict(stored.content), stored.version) if stored else (Recipe(), 0)


@once_a_page
def recipe_in_force(season: Season) -> Recipe:
    """With none stored and no marks to go by, a counter or a snorkel count stands alone."""
    if (recipe := stored_recipe(season)[0]).components:
        return recipe
    for preset, rows in (
        ("counter", season.passagecount_set),
        ("snorkel", season.snorkelcount_set),
    ):
        if rows.exists() and not _has_marks(season):
            return replace(recipe, components=PRESETS[preset].recipe.components)
    is_split = recipe != Recipe()
    return replace(recipe, components=PRESETS["plain"].recipe.components) if is_split else recipe


def check_no_overlap(recipe: Recipe, survey: Season) -> None:
    """Two runs that share a survey must not both count a day of it."""
    first, last = zip(
        *(
            (r.start_date or date.min, r.end_date or date.max)
            for r in (recipe, stored_recipe(survey)[0])
        ),
        strict=True,
    )
    if max(first) <= min(last):
        raise bad_recipe(
            f"This run's dates overlap those of {survey}, so fish would be counted twice.",
            "Under Split by date, end one season before the other begins.",
        )


def _has_marks(season: Season) -> bool:
    marks = (
        season.encounter_set.exclude(action="chopped"),
        season.tally_set.filter(action="tagged"),
    )
    return season.recoverytable_set.exists() or any(rows.exists() for rows in marks)


def save_recipe(season: Season, recipe: Recipe, version: int | None, user: User | None) -> None:
    with writing(season):
        stored = SeasonRecipe.objects.filter(season=season).first()
        check_version(stored.version if stored else 0, version)
        if recipe.records_from:
            _check_survey(season, recipe.records_from)
        stored = stored or SeasonRecipe(season=season)
        stored.content = recipe.to_dict()
        Journal(user).save(stored)
        mark_changed(season)


def _check_survey(season: Season, slug: str) -> None:
    recipes = SeasonRecipe.objects.filter(season__stream=season.stream)
    lends = recipes.filter(content__records_from=season.slug).exists()
    if lends or recipes.filter(season__slug=slug, content__has_key="records_from").exists():
        message = "A season that holds a continuous survey cannot also read another's."
        raise refusal("bad-recipe", message, column="records_from")


def last_recipe(season: Season) -> SeasonRecipe | None:
    earlier = SeasonRecipe.objects.filter(
        season__stream=season.stream,
        season__species=season.species,
        season__run=season.run,
        season__year__lt=season.year,
        content__has_key="components",
    )
    return earlier.select_related("season").order_by("-season__year").first()


def carried_forward(earlier: SeasonRecipe, season: Season) -> Recipe:
    """Without the earlier year's typed counts, and with its dates moved on."""
    recipe, years = Recipe.from_dict(earlier.content), season.year - earlier.season.year
    seasons = season.stream.seasons.filter(species=season.species)
    old = seasons.filter(slug=recipe.records_from).first()
    new = old and seasons.filter(run=old.run, year=old.year + years).first()
    return Recipe(
        tuple(map(_without_counts, recipe.components)),
        _moved(recipe.start_date, years),
        _moved(recipe.end_date, years),
        new.slug if new else "",
    )


def _without_counts(component: Component) -> Component:
    settings = {n: v for n, v in component.settings.items() if n not in _OF_ONE_YEAR}
    return replace(component, settings=settings, steps=tuple(map(_untyped, component.steps)))


def _untyped(step: Step) -> Step:
    is_rule = step.kind in ("factor", "eggs") or step.value == 1  # such as a male for each redd
    value = step.value if is_rule and not kind_of(step).is_share else None
    return replace(step, top=None, bottom=None, value=value, sample_size=None, flights=())


def _moved(day: date | None, years: int) -> date | None:
    if day is None:
        return None
    return day.replace(day.year + years, day=28 if (day.month, day.day) == (2, 29) else day.day)


def pass_on_change(season: Season, batch: bool, **signal: object) -> None:
    """A season that reads this one's survey is out of date too, unless it is final."""
    borrowers = Season.objects.filter(
        stream=season.stream_id, is_locked=False, recipe__content__records_from=season.slug
    )
    for borrower in borrowers:
        mark_changed(borrower, batch)
