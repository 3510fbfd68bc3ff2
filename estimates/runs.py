"""Start and perform estimate runs, and keep a season's estimate fresh."""

import secrets
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy
import scipy
from django.conf import settings as site
from django.db import transaction
from django.db.models import QuerySet

from estimates import inputs
from estimates.methods import registry
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options
from estimates.methods.results import Result
from estimates.methods.table import SeasonData
from estimates.models import EstimateRun, RunInput
from estimates.models.runs import label_for
from estimates.settings import RunSettings
from surveys import jobs
from surveys.models import Season, Status, User
from surveys.records.writing import holding
from surveys.sheets.problems import InputError

# Fish from a device arrive one by one. Waiting lets one run take in many of them.
SETTLING_TIME = timedelta(seconds=60)

_COMPARED_REPLICATES = 1000
_HEAVY = ("result", "replicates", "comparison")


def runs_of(season: Season) -> QuerySet[EstimateRun]:
    """For lists: without the bulky results."""
    return season.estimaterun_set.defer(*_HEAVY)


def latest_estimate(season: Season) -> EstimateRun | None:
    return season.estimaterun_set.filter(status=Status.DONE, is_whole_run=True).first()


def start(
    season: Season, settings: RunSettings, user: User | None, send: bool = True, **fields: Any
) -> EstimateRun:
    if settings.options.seed is None:
        settings = replace(
            settings, options=replace(settings.options, seed=secrets.randbelow(10**9))
        )
    with holding(season):
        table = inputs.find_table(season, settings.table)
        whole = settings.subset.is_whole and (table is None or table.is_whole_run)
        if whole:  # this run will read the same data, and is the newer wish
            season.estimaterun_set.filter(is_automatic=True, status=Status.QUEUED).delete()
        run = EstimateRun.objects.create(
            season=season,
            settings=settings.to_dict(),
            label=label_for(settings),
            is_whole_run=whole,
            created_by=user,
            **fields,
        )
        if send:
            jobs.enqueue(run)
    return run


def refresh_estimate(
    season: Season, batch: bool, estimate: dict[str, Any] | None, **signal: Any
) -> None:
    """New data queue one fresh run, with the settings of the last."""
    if estimate is not None:
        start(season, RunSettings.from_dict(estimate), None, is_automatic=True)
        return
    runs = runs_of(season).filter(is_whole_run=True)
    waiting = runs.filter(status=Status.QUEUED).first()
    if waiting:  # it has not read the data yet
        if batch:
            jobs.enqueue(waiting)
        return
    last = runs.exclude(status=Status.FAILED, is_automatic=False).first()
    try:
        settings = last.run_settings if last else RunSettings()
        table = inputs.find_table(season, settings.table)
    except EstimateError:
        return  # a person has to choose a table
    if table.is_whole_run if table else inputs.has_records(season):
        start(season, settings, None, send=batch, is_automatic=True, **jobs.later(SETTLING_TIME))


def perform(run: EstimateRun, progress: jobs.Progress) -> None:
    settings, season = run.run_settings, run.season
    try:
        progress(0.02, "Reading the season")
        with holding(season):
            frozen = inputs.freeze(inputs.from_season(season, settings.table))
        data = inputs.thaw(frozen)  # the very data that a recomputation will get
        result = settings.apply(data, lambda share, stage: progress(0.05 + 0.6 * share, stage))
    except (EstimateError, InputError) as error:
        raise jobs.JobError(str(error)) from None
    comparison = _compare(result, settings, data, progress)
    with transaction.atomic():
        jobs.finish(
            run,
            software=f"Escapement {site.VERSION}, NumPy {numpy.__version__}, SciPy {scipy.__version__}",
            revision=season.revision,
            input=RunInput.keep(season, frozen),
            label=label_for(settings, result.to_dict()),
            estimate=result.estimate,
            lower=result.lower,
            upper=result.upper,
            result=result.to_dict(),
            replicates=result.replicates.round(2).tolist(),
            comparison=comparison,
        )


def recompute(run: EstimateRun) -> Result:
    """The run again, from its own stored input and seed."""
    assert run.input is not None
    return run.run_settings.apply(inputs.thaw(run.input.data()))


def _compare(
    result: Result, settings: RunSettings, data: SeasonData, progress: jobs.Progress
) -> list[dict[str, Any]]:
    """Every method on the same carcasses."""
    subset, options, rows = settings.subset.apply(data), settings.options, []
    for index, method in enumerate(registry.METHODS.values()):
        progress(0.65 + 0.35 * index / len(registry.METHODS), "Running the other methods")
        defaults = {
            name: getattr(Options, name)
            for name in registry.METHOD_SETTINGS
            if name not in method.settings
        }
        shared = replace(
            options, replicates=min(options.replicates, _COMPARED_REPLICATES), **defaults
        )
        row: dict[str, Any] = {
            "method": method.name,
            "estimate": None,
            "lower": None,
            "upper": None,
            "note": "",
        }
        try:
            other = (
                result
                if method.name == result.method
                else registry.run(method.name, subset, shared)
            )
        except EstimateError as error:
            row["note"] = error.reason
        else:
            if other.method == method.name:
                row |= {
                    "estimate": other.estimate,
                    "lower": other.lower,
                    "upper": other.upper,
                    "note": method.caution,
                }
            else:
                row["note"] = "No model gave a sound fit."
        rows.append(row)
    return rows
