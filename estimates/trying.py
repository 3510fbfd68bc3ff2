"""What a choice would do to the figure: a quick estimate with no interval, which is not stored."""

from dataclasses import dataclass, field, replace

from estimates import runs, saved
from estimates.changes import Basis
from estimates.contrasts import Contrast, contrast
from estimates.figure import figure_of
from estimates.methods.notices import EstimateError
from estimates.methods.river.recipe import Recipe
from estimates.settings import RECIPE, RunSettings
from surveys.models import Season
from surveys.sheets.problems import InputError


@dataclass(frozen=True)
class Effect:
    """With no `estimate`, the `refusal` says why."""

    estimate: float | None = None
    contrast: Contrast | None = None
    refusal: str = ""
    warnings: list[str] = field(default_factory=list)  # those that the figure does not have


def effect_of(season: Season, settings: RunSettings) -> Effect:
    quick = replace(settings, options=replace(settings.options, replicates=0))
    try:
        _, result = runs.work_out(*runs.as_kept(season, quick, runs.read_season(season, quick)))
    except (EstimateError, InputError) as error:
        return Effect(refusal=str(error))
    figure = figure_of(season).run
    known = figure.totals.get("warnings", ()) if figure else ()
    warnings = [
        each["message"]
        for each in result["warnings"]
        if each["code"] == "parts-differ"
        or (each["level"] == "warning" and each["code"] not in known)
    ]
    against = contrast(figure, Basis(settings, result, season.revision))
    return Effect(result["estimate"], against, warnings=warnings)


def effect_of_steps(season: Season, recipe: Recipe) -> Effect:
    plain = saved.carcass_setting(season)
    if not recipe.components:
        return effect_of(season, plain)
    return effect_of(season, RunSettings(RECIPE, plain.interval_only, recipe=recipe.to_dict()))
