"""Ask for an estimate, which may be only a comparison, or make a setting the season's own."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from django.db.models import Max

from estimates import inputs, runs, saved
from estimates.methods import registry
from estimates.methods.notices import EstimateError
from estimates.methods.river.recipe import Recipe
from estimates.models import EstimateRun, KeptMethod
from estimates.river.recipes import recipe_in_force, save_recipe, stored_recipe
from estimates.settings import RECIPE, RunSettings
from surveys.changes.writing import conflict, holding, writing
from surveys.models import Season, Status, User

PART_OF_RUN = "This covers only part of the fish, so it cannot be the season's figure."


def asked_for(season: Season, given: Mapping[str, Any]) -> RunSettings:
    """From flat settings. What they leave open is as the season has it."""
    named = {name: value for name, value in given.items() if value is not None}
    settings = runs.settled(season, RunSettings.from_dict(saved.interval_options(season) | named))
    if settings.follows_recipe or settings.table:
        return settings
    return replace(settings, table=_only_usable_table(season))


def _only_usable_table(season: Season) -> str:
    """The table that the season's steps name, if its records hold no recapture to estimate from."""
    part = saved.carcass_part(recipe_in_force(season))
    table: str = part.settings.get("table", "") if part else ""
    if not table or season.encounter_set.exists():
        return ""
    return "" if season.tally_set.exclude(tagged_in=None).exists() else table


def is_saved(season: Season, settings: RunSettings) -> bool:
    """Whether these are the season's own settings, though perhaps in other words."""
    return _spelled_out(season, settings) == _spelled_out(season, saved.saved_setting(season))


def _spelled_out(season: Season, settings: RunSettings) -> RunSettings:
    if settings.follows_recipe:
        is_same = settings.recipe == recipe_in_force(season).to_dict()
        return replace(settings, recipe=None) if is_same else settings
    try:
        table = inputs.find_table(season, settings.table)
    except EstimateError:
        return settings
    method = settings.method or default_method(season, settings, is_table=table is not None)
    return replace(settings, method=method, table=table.name if table else "")


def default_method(season: Season, settings: RunSettings, is_table: bool) -> str:
    """What settings that name no method will get."""
    if is_table:
        return "jolly-seber"
    if settings.options.capture or settings.options.survival:
        return "cjs"
    return "smooth" if settings.options.age_terms else KeptMethod.of(season) or registry.AUTO


def ask(season: Season, settings: RunSettings, user: User | None) -> EstimateRun:
    """The saved setting gives the season's figure afresh. Any other gives a comparison."""
    with holding(season):
        is_own = is_saved(season, settings) and not season.is_locked
        return runs.start(season, settings, user, is_comparison=not is_own)


def with_steps(season: Season, settings: RunSettings) -> RunSettings:
    """A carcass method, taken through the season's steps where it can be: like is then set by like."""
    recipe = recipe_in_force(season)
    if settings.follows_recipe or not _fits(recipe, settings):
        return settings
    changed = saved.with_method(recipe, settings.to_dict())
    return RunSettings(RECIPE, settings.interval_only, recipe=changed.to_dict())


def _fits(recipe: Recipe, settings: RunSettings) -> bool:
    part = saved.carcass_part(recipe)
    if part is None or not settings.subset.is_whole:
        return False
    return settings.table in ("", part.settings.get("table", ""))


def use(season: Season, settings: RunSettings, user: User | None) -> EstimateRun:
    """Save a method as the season's, and estimate with it. The season's steps stay."""
    with writing(season):
        settings = with_steps(season, _method_of(settings))
        if not _can_stand(season, settings):
            raise conflict("part-of-run", PART_OF_RUN)
        if settings.recipe:
            _save_if_changed(season, Recipe.from_dict(settings.recipe), user)
        return runs.start(season, replace(settings, recipe=None), user)


def _method_of(settings: RunSettings) -> RunSettings:
    """A comparison's own steps may be older than the season's, so only its method is taken."""
    part = saved.carcass_part(Recipe.from_dict(settings.recipe or {}))
    if part is None:
        return replace(settings, recipe=None)
    method = saved.method_of(part)
    return RunSettings.from_dict(settings.to_dict() | {"method": "", "recipe": None} | method)


def _save_if_changed(season: Season, recipe: Recipe, user: User | None) -> None:
    if recipe.to_dict() != recipe_in_force(season).to_dict():
        save_recipe(season, recipe, stored_recipe(season)[1], user)


def usability(season: Season) -> Callable[[EstimateRun], bool]:
    """Says of a comparison whether to offer it for the season, with no further queries."""
    recipe = recipe_in_force(season)

    def can_be_used(run: EstimateRun) -> bool:
        if season.is_locked or run.status != Status.DONE:
            return False
        settings = _method_of(run.run_settings)
        if not recipe.components:
            return run.is_whole_run and not settings.follows_recipe
        return settings.follows_recipe or _fits(recipe, settings)

    return can_be_used


def _can_stand(season: Season, settings: RunSettings) -> bool:
    if settings.follows_recipe:
        return bool(recipe_in_force(season).components)
    try:
        return runs.covers_the_river(season, settings)
    except EstimateError:  # its table is gone
        return False


def adopt(run: EstimateRun, user: User | None) -> EstimateRun:
    """“Use this for the season.” Gives the estimate that is the figure now, or soon will be."""
    season = run.season
    with writing(season):
        if run.status != Status.DONE:
            raise conflict("not-finished", "Only a finished comparison can be used.")
        if run.is_out_of_date or not stands_as_it_is(run):
            return use(season, run.run_settings, user)
        promote(run)
        return run


def stands_as_it_is(run: EstimateRun) -> bool:
    """Whether it follows the season's steps, or like the season has none."""
    settings, has_steps = run.run_settings, bool(recipe_in_force(run.season).components)
    return run.is_whole_run and not settings.recipe and settings.follows_recipe == has_steps


def promote(run: EstimateRun) -> None:
    """Put a finished estimate ahead of the season's others. The caller holds the season's lock."""
    every = run.season.estimaterun_set
    run.is_comparison, run.rank = False, every.aggregate(top=Max("rank"))["top"] + 1
    every.filter(pk=run.pk).update(is_comparison=False, rank=run.rank)
    runs.supersede(run.season, run.run_settings)
    if run.is_out_of_date:
        runs.refresh_estimate(run.season, batch=True, estimate=None)
