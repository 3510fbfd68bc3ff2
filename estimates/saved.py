"""A season's saved setting: its steps, if it has any, and the settings of its newest estimate."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet

from estimates import inputs
from estimates.figure import own_estimates
from estimates.methods.options import Options
from estimates.methods.registry import METHOD_SETTINGS
from estimates.methods.river.recipe import Component, Recipe
from estimates.models import EstimateRun
from estimates.river.presets import PRESETS
from estimates.river.recipes import recipe_in_force
from estimates.settings import INTERVAL_OPTIONS, RECIPE, SEED, RunSettings
from surveys.models import Season, Status
from surveys.quick_reads import once_a_page

# How carcasses are estimated, apart from which of them.
_OF_THE_METHOD = ("method", *METHOD_SETTINGS, "fresh_tags_only")


def saved_setting(season: Season) -> RunSettings:
    """What the season's figure is worked out with, whenever its data change."""
    if recipe_in_force(season).components:
        return RunSettings(RECIPE, Options(**interval_options(season)))
    return carcass_setting(season)


@once_a_page
def carcass_setting(season: Season) -> RunSettings:
    """The saved setting of a season with no steps."""
    last = _chosen(season).exclude(settings__method=RECIPE).first()
    return RunSettings.from_dict((last.settings if last else {}) | interval_options(season))


@once_a_page
def interval_options(season: Season) -> dict[str, Any]:
    """The level, replicates and seed, which comparisons share unless they name their own."""
    last = _chosen(season).first()
    stored = last.settings if last else {}
    return {"seed": SEED} | {name: stored[name] for name in INTERVAL_OPTIONS if name in stored}


def _chosen(season: Season) -> QuerySet[EstimateRun]:
    """A choice that gave no estimate is not kept, and neither is one made after a final figure."""
    own = (
        own_estimates(season)
        .only("settings", "season")
        .exclude(status=Status.FAILED, is_automatic=False)
    )
    return own.filter(pk__in=season.approvals.values("run")[:1]) if season.is_locked else own


def has_carcass_data(season: Season) -> bool:
    return inputs.has_records(season) or season.recoverytable_set.exists()


def as_recipe(season: Season) -> Recipe:
    """The saved setting in a form to which steps can be added."""
    recipe = recipe_in_force(season)
    if recipe.components or not has_carcass_data(season):
        return recipe
    return only_carcasses(carcass_setting(season))


def only_carcasses(settings: RunSettings) -> Recipe:
    return with_method(PRESETS["plain"].recipe, settings.to_dict())


def carcass_method(season: Season) -> dict[str, Any]:
    """The season's way of estimating carcasses, as flat settings, with or without steps."""
    part = carcass_part(as_recipe(season))
    return method_of(part) if part else {}


def method_of(part: Component) -> dict[str, Any]:
    return {
        name: part.settings[name] for name in (*_OF_THE_METHOD, "table") if name in part.settings
    }


def carcass_part(recipe: Recipe) -> Component | None:
    """The part that is estimated by mark-recapture, if there is just one."""
    found = [each for each in recipe.components if each.base == "carcasses"]
    return found[0] if len(found) == 1 else None


def with_method(recipe: Recipe, settings: Mapping[str, Any]) -> Recipe:
    """The same steps and the same fish, with the method and model of these flat settings."""
    if (old := carcass_part(recipe)) is None:
        return recipe
    usual = RunSettings().to_dict()
    chosen = {
        name: settings[name]
        for name in (*_OF_THE_METHOD, "table")
        if settings.get(name) and settings[name] != usual.get(name)
    }
    kept = {name: value for name, value in old.settings.items() if name not in _OF_THE_METHOD}
    new = replace(old, settings=kept | chosen)
    return replace(recipe, components=tuple(new if c is old else c for c in recipe.components))
