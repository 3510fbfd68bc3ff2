"""Work finished runs out again, as jobs, to learn whether this version still gives their figures."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from estimates import runs
from estimates.differences import figures_of
from estimates.methods.notices import EstimateError
from estimates.models import Approval, EstimateRun, Recomputation
from surveys import jobs
from surveys.changes.writing import holding
from surveys.models import Season, Status, User

# After an upgrade every approved run is due at once. Spacing them lets the crews' uploads through.
_SPACING = timedelta(seconds=5)
_HEAD_START = timedelta(minutes=1)  # so that no worker takes a job from the command that made it
_PENDING = (Status.QUEUED, Status.RUNNING)


def approved_runs(seasons: QuerySet[Season]) -> QuerySet[EstimateRun]:
    """The runs that are these seasons' figures now."""
    latest = Approval.objects.filter(season=OuterRef("pk")).values("run")[:1]
    standing = seasons.annotate(approved=Subquery(latest)).values("approved")
    found = EstimateRun.objects.filter(pk__in=standing).select_related("season")
    return found.defer(*EstimateRun.BULKY).order_by("-season__year", "season__slug")


def start(run: EstimateRun, user: User | None) -> None:
    jobs.enqueue(_waiting_job(run, user, timedelta()))


def do_now(run: EstimateRun) -> Recomputation:
    """For a command, which needs no worker. It is a job all the same, so that pages show it."""
    job = Recomputation.objects.create(season=run.season, run=run, **jobs.later(_HEAD_START))
    jobs.execute(job)
    return job


def _waiting_job(run: EstimateRun, user: User | None, wait: timedelta) -> Recomputation:
    """The one that the run has, or else a new one that the sweep sends after `wait`."""
    with holding(run.season):
        return pending(run) or Recomputation.objects.create(
            season=run.season, run=run, created_by=user, **jobs.later(wait)
        )


def pending(run: EstimateRun) -> Recomputation | None:
    return run.recomputations.filter(status__in=_PENDING).first()


def queue_after_upgrade() -> None:
    _queue_unchecked(approved_runs(Season.objects.all()))


def queue_on_approval(approval: Approval, **signal: Any) -> None:
    _queue_unchecked([approval.run])


def _queue_unchecked(approved: Iterable[EstimateRun]) -> None:
    for place, run in enumerate(filter(_is_unchecked, approved)):
        _waiting_job(run, None, place * _SPACING)


def _is_unchecked(run: EstimateRun) -> bool:
    """Whether other software made it, and this software has not yet worked it out."""
    checks = run.recomputations.filter(software=runs.software(), status=Status.DONE)
    return run.software != runs.software() and not checks.exists()


def perform(job: Recomputation, progress: jobs.Progress) -> None:
    try:
        result = runs.work_out_again(job.run, progress)
    except EstimateError as error:
        jobs.finish(job, software=runs.software(), refusal=str(error))
    else:
        jobs.finish(job, software=runs.software(), figures=figures_of(result))
