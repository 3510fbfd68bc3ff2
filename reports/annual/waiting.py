"""The seasons whose estimate awaits approval, and since when."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.db.models import F, IntegerField, OuterRef, Q, Subquery
from django.db.models.functions import Coalesce

from estimates.figure import figures_of, own_estimates
from estimates.models import Approval
from surveys.access import seasons_for
from surveys.models import Program, Season, Status, User


class Waiting(NamedTuple):
    """`estimate` is None for someone who may not see it. A `newer` one follows an approved one."""

    season: Season
    since: datetime
    estimate: float | None
    is_newer: bool


def awaiting_approval(user: User, programs: Iterable[Program]) -> list[Waiting]:
    """Of every year, the longest wait first."""
    # New records bring a new estimate each week, and the wait does not start again with it.
    approved = Approval.objects.filter(season=OuterRef(OuterRef("pk"))).values("approved_at")[:1]
    done = own_estimates(OuterRef("pk")).filter(status=Status.DONE)
    later = done.filter(finished_at__gte=Coalesce(Subquery(approved), "finished_at"))
    first = Subquery(later.order_by("finished_at").values("finished_at")[:1])
    open_seasons = seasons_for(user).filter(stream__program__in=list(programs), is_locked=False)
    # Most open seasons wait for nothing, so the database leaves them out before any is loaded.
    its_run = Approval.objects.filter(season=OuterRef("pk")).values("run")[:1]
    unapproved = open_seasons.alias(
        current=Subquery(done.values("pk")[:1]),
        approved=Coalesce(Subquery(its_run), 0, output_field=IntegerField()),
    ).filter(Q(current__lt=F("approved")) | Q(current__gt=F("approved")))
    seasons = list(unapproved.annotate(first_waited=first))
    if not seasons:
        return []
    figures, waiting = figures_of(seasons), []
    for season in seasons:
        found = figures[season.pk]
        if found.waiting_since:
            since = season.first_waited or (found.approval and found.approval.approved_at)
            estimate = found.run.estimate if found.run and not found.is_approved else None
            waiting.append(
                Waiting(season, since or found.waiting_since, estimate, bool(found.approval))
            )
    return sorted(waiting, key=lambda each: each.since)
