"""The list of seasons, and one season's overview."""

from typing import Any

from django.db.models import Min, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import render

from estimates import approvals, inputs, runs
from estimates.models import Approval, EstimateRun
from reports.charts.runs import charts_of
from reports.seasons import recomputation
from reports.sections.working import working_of
from reports.views import annual
from reports.views.charts import sections_page
from surveys.access import (
    ANALYSE,
    READ,
    Request,
    drafts_for,
    programs_for,
    role_in,
    season_view,
    seasons_for,
)
from surveys.models import FlagStatus, Outcome, Role, Season, Status, User
from surveys.people import EXAMPLES_PROGRAM
from surveys.views.base import page_of


def home(request: Request) -> HttpResponse:
    """Someone who is only a manager starts from the year's rivers."""
    roles = set(request.user.memberships.values_list("role", flat=True))
    return annual.rivers(request) if roles == {Role.MANAGER} else seasons(request)


def seasons(request: Request) -> HttpResponse:
    done = EstimateRun.objects.filter(season=OuterRef("pk"), status=Status.DONE, is_whole_run=True)
    approval = Approval.objects.filter(season=OuterRef("pk"))
    listed = seasons_for(request.user).annotate(
        latest_id=Subquery(done.values("pk")[:1]),
        approved_id=Subquery(approval.values("run")[:1]),
        standing=Subquery(approval.values("status")[:1]),
    )
    if search := request.GET.get("q", "").strip():
        for word in search.split()[:6]:
            listed = listed.filter(slug__icontains=word) if word.lower() != "river" else listed
    page = page_of(request, listed, 50)
    shown = {season: _shown_run_id(season) for season in page}
    found = EstimateRun.objects.defer(*EstimateRun.BULKY).in_bulk(shown.values())
    memberships = list(request.user.memberships.select_related("program"))
    context = {
        "page": page,
        "search": search,
        "rows": [(season, found.get(pk)) for season, pk in shown.items()],
        "memberships": memberships,
        "can_create": any(membership.role in ANALYSE for membership in memberships),
        "is_beginning": not search and _has_empty_program(request.user),
        "drafts": drafts_for(request.user).annotate(first_upload=Min("upload")),
    }
    return render(request, "home.html", context)


def _has_empty_program(user: User) -> bool:
    """Whether the user has begun no season, apart from the examples, and may begin one."""
    own = programs_for(user, ANALYSE).exclude(slug=EXAMPLES_PROGRAM)
    return own.exists() and not seasons_for(user).filter(stream__program__in=own).exists()


def _shown_run_id(season: Any) -> Any:
    """A final figure stands. Until then biologists see the latest, and others the approved one."""
    return (
        season.latest_id if season.role in ANALYSE and not season.is_locked else season.approved_id
    )


@season_view(READ)
def season(request: Request, season: Season) -> HttpResponse:
    approval = approvals.current_approval(season)
    run = approval.run if approval else None
    context: dict[str, Any] = {"approval": approval}
    if role_in(season) in ANALYSE:
        run = run if season.is_locked else runs.latest_estimate(season)
        newest = runs.runs_of(season).filter(is_whole_run=True).first()
        context |= {
            "pending": newest if newest and newest.is_pending else None,
            "failed": newest if newest and newest.status == Status.FAILED else None,
            "to_review": season.flags.filter(status=FlagStatus.OPEN).count()
            + season.submissions.filter(outcome=Outcome.HELD).count(),
        }
    if run:
        run.season = season
    recomputed = recomputation(run) if role_in(season) in ANALYSE else None
    working = recomputed or run
    bases = list(working.parts().values()) if working and working.is_recipe else [working]
    main = next((base for base in bases if base and base.is_mark_recapture), None)
    context |= {
        "run": run,
        "main": main,
        "charts": charts_of(main) if main else {},
        "recomputed": recomputed,
        "has_data": inputs.has_records(season) or season.recoverytable_set.exists(),
    }
    return sections_page(
        request, "season.html", lambda: working_of(working) if working else [], lambda: context
    )
