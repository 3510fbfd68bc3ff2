"""Start and perform estimate runs, and keep a season's estimate fresh."""

import json
from dataclasses import asdict, replace
from datetime import timedelta
from typing import Any

import numpy
import scipy
from django.conf import settings as site
from django.db import transaction
from django.db.models import QuerySet

from estimates import inputs
from estimates.comparison import compare
from estimates.figure import figure_of, own_estimates
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.options import no_progress
from estimates.methods.registry import AUTO, METHODS
from estimates.methods.results import Result
from estimates.methods.river.figures import limits
from estimates.methods.river.recipe import Recipe
from estimates.models import EstimateRun, KeptMethod, RunInput
from estimates.one_sex import may_lack_a_sex, one_sex
from estimates.river import following
from estimates.river.bases import carcass_settings, own_seed
from estimates.river.recipes import recipe_in_force
from estimates.saved import interval_options, saved_setting
from estimates.settings import INTERVAL_OPTIONS, RunSettings, label_for
from surveys import jobs
from surveys.changes.writing import holding
from surveys.models import Season, Status, User
from surveys.review import count_held
from surveys.sheets.problems import InputError, counted

# Fish from a device arrive one by one. Waiting lets one run take in many of them.
SETTLING_TIME = timedelta(seconds=60)
SUMMARY_LEVEL = 0.90


def runs_of(season: Season) -> QuerySet[EstimateRun]:
    """For lists: without the bulky results."""
    return season.estimaterun_set.defer(*EstimateRun.BULKY)


def latest_estimate(season: Season) -> EstimateRun | None:
    return figure_of(season).run


def settled(season: Season, settings: RunSettings) -> RunSettings:
    """Settings that choose no method mean the season's saved one, and none means its seed."""
    options = settings.options
    if options.seed is None:
        options = replace(options, seed=interval_options(season)["seed"])
    if not settings.is_unchosen:
        return replace(settings, options=options)
    own = saved_setting(season)
    asked = {name: getattr(options, name) for name in INTERVAL_OPTIONS}
    return replace(own, options=replace(own.options, **asked), recipe=settings.recipe)


def start(
    season: Season,
    settings: RunSettings,
    user: User | None,
    send: bool = True,
    *,
    is_comparison: bool = False,
    **fields: Any,
) -> EstimateRun:
    """Settings that cover the river become the season's, unless `is_comparison` is given.

    What a person asks for goes through `choosing.ask`, which decides that.
    """
    with holding(season):
        settings = settled(season, settings)
        whole = covers_the_river(season, settings)
        is_comparison = is_comparison or not whole
        if not is_comparison:
            supersede(season, settings)
        run = EstimateRun.objects.create(
            season=season,
            settings=settings.to_dict(),
            label=label_for(settings),
            is_whole_run=whole,
            is_comparison=is_comparison,
            rank=own_estimates(season).values_list("rank", flat=True).first() or 0,
            created_by=user,
            **fields,
        )
        if send:
            jobs.enqueue(run)
    return run


def supersede(season: Season, settings: RunSettings) -> None:
    """Drop what these newer settings replace: a waiting estimate, and a method kept from 0.1.0."""
    own_estimates(season).filter(is_automatic=True, status=Status.QUEUED).delete()
    if settings.method == AUTO:
        KeptMethod.objects.filter(season=season).delete()


def covers_the_river(season: Season, settings: RunSettings) -> bool:
    """Where there is a recipe, the carcass estimate is only its first number."""
    if settings.follows_recipe:
        return True
    table = inputs.find_table(season, settings.table)
    whole = settings.subset.is_whole and (table is None or table.is_whole_run)
    return whole and not recipe_in_force(season).components


def refresh_estimate(
    season: Season, batch: bool, estimate: dict[str, Any] | None, **signal: Any
) -> None:
    """New data queue one fresh estimate, with the saved setting. `estimate` asks for a comparison."""
    _queue_own(season, batch)
    if (
        estimate
        and not (other := RunSettings.from_dict(interval_options(season) | estimate)).is_unchosen
    ):
        start(season, other, None, is_automatic=True, is_comparison=True)


def _queue_own(season: Season, at_once: bool) -> None:
    by_recipe = bool(recipe_in_force(season).components)
    newest = own_estimates(season).defer(*EstimateRun.BULKY).first()
    if (
        newest
        and newest.status == Status.QUEUED
        and newest.run_settings.follows_recipe == by_recipe
    ):
        if at_once:  # it has not read the data yet, so it will do
            jobs.enqueue(newest)
        return
    settings = saved_setting(season)
    if by_recipe or _has_carcasses(season, settings):
        start(season, settings, None, send=at_once, is_automatic=True, **jobs.later(SETTLING_TIME))


def _has_carcasses(season: Season, settings: RunSettings) -> bool:
    try:
        table = inputs.find_table(season, settings.table)
    except EstimateError:
        return False  # a person has to choose a table
    return table.is_whole_run if table else inputs.has_records(season)


def read_season(season: Season, settings: RunSettings) -> dict[str, Any]:
    """All that the run needs, exactly as a recomputation will get it."""
    with holding(season):
        held = {"held": count} if (count := count_held(season)) else {}
        if not settings.follows_recipe:
            return inputs.freeze(inputs.from_season(season, settings.table)) | held
        recipe = Recipe.from_dict(settings.recipe) if settings.recipe else recipe_in_force(season)
        frozen = following.gather(season, recipe) | held
    return dict(json.loads(json.dumps(frozen, sort_keys=True)))


def as_kept(
    season: Season, settings: RunSettings, frozen: dict[str, Any]
) -> tuple[RunSettings, dict[str, Any]]:
    """Where carcasses are left to the default, an older season keeps the method that it had."""
    if not (kept := KeptMethod.of(season)):
        return settings, frozen
    if not settings.follows_recipe:
        is_open = frozen["kind"] == "carcasses" and not settings.options.age_terms
        return replace(settings, method=settings.method or (kept if is_open else "")), frozen
    bases = list(frozen["bases"])
    for number, component in enumerate(Recipe.from_dict(frozen["recipe"]).components):
        base = bases[number]
        if component.base == "carcasses" and base["data"]["kind"] == "carcasses":
            method = base["settings"].get("method") or kept
            bases[number] = base | {"settings": base["settings"] | {"method": method}}
    return settings, frozen | {"bases": bases}


def with_held_rows(result: dict[str, Any], frozen: dict[str, Any]) -> dict[str, Any]:
    """The stored result, saying first how many rows were waiting in the review queue."""
    if not (count := frozen.get("held")):
        return result
    notice = Notice(
        "held-rows",
        f"This estimate leaves out {counted(count, 'row')} that {'is' if count == 1 else 'are'} held for review.",
        "Mend or discard them under Review.",
    )
    return result | {"warnings": [asdict(notice), *result["warnings"]]}


def with_one_sex(
    result: dict[str, Any], settings: RunSettings, frozen: dict[str, Any]
) -> dict[str, Any]:
    """The stored result, saying first if it lacks a sex that nobody chose to leave out."""
    if settings.follows_recipe:
        recipe = Recipe.from_dict(frozen["recipe"])
        parts = zip(recipe.components, frozen["bases"], strict=True)
        surveys = [base["data"] for part, base in parts if may_lack_a_sex(recipe, part)]
    else:
        surveys = [] if settings.subset.sex else [frozen]
    notices = [asdict(notice) for each in surveys for notice in one_sex(inputs.thaw(each))]
    return result | {"warnings": [*notices, *result["warnings"]]}


def work_out(
    settings: RunSettings, frozen: dict[str, Any], progress: jobs.Progress = no_progress
) -> tuple[str, dict[str, Any]]:
    """The label and result, with nothing stored."""
    if settings.follows_recipe:
        followed = following.compute(frozen, settings.options, progress)
        label, result = followed.label, followed.to_dict()
    else:
        result = settings.apply(inputs.thaw(frozen), progress).to_dict()
        label = label_for(settings, result)
    return label, with_held_rows(with_one_sex(result, settings, frozen), frozen)


def recompute(run: EstimateRun, replicates: int | None = None) -> Result:
    """The run again, from its own stored input and seed."""
    settings, frozen = _as_it_ran(run)
    if replicates is not None:
        settings = replace(settings, options=replace(settings.options, replicates=replicates))
    if settings.follows_recipe:
        return following.compute(frozen, settings.options).result
    return settings.apply(inputs.thaw(frozen))


def work_out_again(run: EstimateRun, progress: jobs.Progress) -> dict[str, Any]:
    """The same, in the form in which a run stores its result."""
    return work_out(*_as_it_ran(run), progress)[1]


def _as_it_ran(run: EstimateRun) -> tuple[RunSettings, dict[str, Any]]:
    """Where it left the method to the default, it keeps the one that it got. Defaults change."""
    assert run.input is not None
    settings, frozen = run.run_settings, run.input.data()
    if not settings.follows_recipe:
        return replace(settings, method=settings.method or run.result["method"]), frozen
    for base, component in zip(frozen["bases"], run.result["components"], strict=True):
        if component["base"] == "carcasses" and not base["settings"].get("method"):
            base["settings"]["method"] = component["result"]["method"]
    return settings, frozen


def software() -> str:
    return f"Escapement {site.VERSION}, NumPy {numpy.__version__}, SciPy {scipy.__version__}"


def perform(run: EstimateRun, progress: jobs.Progress) -> None:
    settings, season = run.run_settings, run.season
    try:
        progress(0.02, "Reading the season")
        frozen = read_season(season, settings)
        method = _by_recipe if settings.follows_recipe else _by_method
        result, fields = method(*as_kept(season, settings, frozen), progress)
        fields["totals"]["interval"] = _summary_interval(result)
        fields["result"] = with_held_rows(with_one_sex(fields["result"], settings, frozen), frozen)
        fields["totals"]["warnings"] = sorted(
            {each["code"] for each in fields["result"]["warnings"]}
        )
    except (EstimateError, InputError) as error:
        raise jobs.JobError(str(error)) from None
    with transaction.atomic():
        jobs.finish(
            run,
            software=software(),
            revision=season.revision,
            input=RunInput.keep(season, frozen),
            estimate=result.estimate,
            lower=result.lower,
            upper=result.upper,
            replicates=_rounded(result),
            **fields,
        )


def _by_method(
    settings: RunSettings, frozen: dict[str, Any], progress: jobs.Progress
) -> tuple[Result, dict[str, Any]]:
    data = inputs.thaw(frozen)
    result = settings.apply(data, lambda share, stage: progress(0.05 + 0.6 * share, stage))
    return result, {
        "label": label_for(settings, result.to_dict()),
        "result": result.to_dict(),
        "comparison": compare(result, settings, data, progress),
        "totals": {"method": METHODS[result.method].label, "in-river": result.estimate},
    }


def _by_recipe(
    settings: RunSettings, frozen: dict[str, Any], progress: jobs.Progress
) -> tuple[Result, dict[str, Any]]:
    followed = following.compute(
        frozen, settings.options, lambda share, stage: progress(0.05 + 0.6 * share, stage)
    )
    workings = []
    for number, (start, base) in enumerate(zip(followed.starts, frozen["bases"], strict=True)):
        working: dict[str, Any] = {"replicates": _rounded(start.result), "comparison": []}
        if start.result.method in METHODS:
            own = carcass_settings(base, own_seed(settings.options, number))
            working["comparison"] = compare(start.result, own, inputs.thaw(base["data"]), progress)
        workings.append(working)
    totals = {row["name"]: row["estimate"] for row in followed.result.tables["totals"]}
    return followed.result, {
        "label": followed.label,
        "result": followed.to_dict(),
        "workings": workings,
        "totals": totals | {"method": followed.method, "is_reported": followed.is_reported},
    }


def _rounded(result: Result) -> list[float]:
    return list(result.replicates.round(2).tolist())


def _summary_interval(result: Result) -> tuple[float | None, float | None]:
    """Summaries set runs side by side, so they all take one level."""
    if result.lower is None:
        return None, None
    return limits(numpy.append(result.estimate, result.replicates), SUMMARY_LEVEL)
