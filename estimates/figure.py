"""A season's one figure. Every page, report, command and API reply asks `figure_of`."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from django.db.models import OuterRef, Q, QuerySet, Subquery

from estimates.models import Approval, EstimateRun
from surveys.access import ANALYSE, role_in
from surveys.models import Season, Status

_NEWEST_FIRST = ("-rank", "-pk")
_SEARCHED_FOR_WORKING = 20


class Role(StrEnum):
    """What an estimate is to its season."""

    FIGURE = "figure"
    APPROVED = "approved"  # what crews and managers see, while biologists have a newer one
    EARLIER = "earlier"
    COMPARISON = "comparison"
    UNFINISHED = "unfinished"  # of the season's setting, but waiting, under way or failed


@dataclass(frozen=True)
class SeasonFigure:
    """`run` is the figure for the reader for whom the season was found.

    Biologists and commands get the current estimate. Crews and managers get the approved one, and
    so does everyone once it is final.
    """

    run: EstimateRun | None
    approval: Approval | None
    waiting_since: datetime | None  # when the current estimate was made, if it is not approved

    @property
    def is_approved(self) -> bool:
        return self.approval is not None and self.approval.run == self.run

    @property
    def awaits_approval(self) -> bool:
        return self.waiting_since is not None

    @property
    def superseded_approval(self) -> Approval | None:
        """The approval, if it is of another estimate than the figure."""
        return None if self.is_approved else self.approval

    def role_of(self, run: EstimateRun) -> Role:
        if run == self.run:
            return Role.FIGURE
        if self.approval and run == self.approval.run:
            return Role.APPROVED
        if run.is_comparison or not run.is_whole_run:
            return Role.COMPARISON
        if run.status != Status.DONE:
            return Role.UNFINISHED
        is_later = self.run and (run.rank, run.pk) > (self.run.rank, self.run.pk)
        return Role.COMPARISON if is_later else Role.EARLIER  # only a final figure has later ones


def own_estimates(season: Season | OuterRef) -> QuerySet[EstimateRun]:
    """Those that were made with the season's setting of the day, newest first."""
    own = Q(is_whole_run=True, is_comparison=False)
    if isinstance(season, Season):  # each row then knows its season, with no query
        return season.estimaterun_set.filter(own).order_by(*_NEWEST_FIRST)
    return EstimateRun.objects.filter(own, season=season).order_by(*_NEWEST_FIRST)


def figure_of(season: Season) -> SeasonFigure:
    return figures_of([season], deferred=())[season.pk]


def figures_of(
    seasons: Iterable[Season], deferred: Iterable[str] = EstimateRun.BULKY
) -> dict[int, SeasonFigure]:
    """By season id, in three queries."""
    by_id = {season.pk: season for season in seasons}
    done = own_estimates(OuterRef("pk")).filter(status=Status.DONE)
    approved = Approval.objects.filter(season=OuterRef("pk"))
    rows = Season.objects.filter(pk__in=by_id).values_list(
        "pk", Subquery(done.values("pk")[:1]), Subquery(approved.values("pk")[:1])
    )
    approvals = Approval.objects.select_related("approved_by").in_bulk([row[2] for row in rows])
    wanted = [*(row[1] for row in rows), *(each.run_id for each in approvals.values())]
    runs = EstimateRun.objects.defer(*deferred).in_bulk(wanted)
    for run in runs.values():
        run.season = by_id[run.season_id]
    for approval in approvals.values():
        approval.run = runs[approval.run_id]
    return {
        pk: _chosen(by_id[pk], runs.get(current), approvals.get(approval))
        for pk, current, approval in rows
    }


def _chosen(season: Season, current: EstimateRun | None, approval: Approval | None) -> SeasonFigure:
    approved = approval.run if approval else None
    if season.is_locked and approved:
        return SeasonFigure(approved, approval, None)
    waiting_since = current.finished_at if current and current != approved else None
    sees_current = role_in(season) in ANALYSE or not role_in(season)  # a command has no role
    return SeasonFigure(current if sees_current else approved, approval, waiting_since)


def recomputation(run: EstimateRun | None) -> EstimateRun | None:
    """For a figure that is only reported, the latest estimate that was made from the data."""
    if run is None or not run.totals.get("is_reported"):
        return None
    done = own_estimates(run.season).filter(status=Status.DONE).defer(*EstimateRun.BULKY)
    recent = done[:_SEARCHED_FOR_WORKING]
    found = next((each for each in recent if not each.totals.get("is_reported")), None)
    return found and run.season.estimaterun_set.get(pk=found.pk)


def unfinished(season: Season) -> EstimateRun | None:
    """The season's newest estimate, if it is waiting, under way or failed."""
    newest = own_estimates(season).defer(*EstimateRun.BULKY).first()
    return newest if newest and newest.status != Status.DONE and not season.is_locked else None
