"""The list of seasons."""

from collections.abc import Iterable

from django.db.models import Min
from django.http import HttpResponse
from django.shortcuts import render

from estimates.figure import figures_of
from estimates.models import EstimateRun
from reports.views import annual
from surveys.access import (
    ANALYSE,
    Request,
    drafts_for,
    programs_for,
    role_in,
    seasons_for,
)
from surveys.models import Role, Season, User
from surveys.people import EXAMPLES_PROGRAM
from surveys.views.base import page_of


def home(request: Request) -> HttpResponse:
    """Someone who is only a manager starts from the year's rivers."""
    roles = set(request.user.memberships.values_list("role", flat=True))
    if roles != {Role.MANAGER}:
        return seasons(request)
    request.shown_as = "rivers"  # type: ignore[attr-defined]
    return annual.rivers(request)


def seasons(request: Request) -> HttpResponse:
    listed = seasons_for(request.user)
    if search := request.GET.get("q", "").strip():
        for word in search.split()[:6]:
            listed = listed.filter(slug__icontains=word) if word.lower() != "river" else listed
    page = page_of(request, listed, 50)
    figures = figures_of(page, deferred=(*EstimateRun.BULKY, "totals"))
    memberships = list(request.user.memberships.select_related("program"))
    context = {
        "page": page,
        "search": search,
        "rows": [(season, figures[season.pk], figures[season.pk].run) for season in page],
        "memberships": memberships,
        "can_create": any(membership.role in ANALYSE for membership in memberships),
        "is_beginning": not search and _is_beginning(request.user, page),
        "drafts": drafts_for(request.user).annotate(first_upload=Min("upload")),
    }
    return render(request, "home.html", context)


def _is_beginning(user: User, listed: Iterable[Season]) -> bool:
    """Whether the user has begun no season, apart from the examples, and may begin one."""
    if any(role_in(s) in ANALYSE and s.stream.program.slug != EXAMPLES_PROGRAM for s in listed):
        return False
    own = programs_for(user, ANALYSE).exclude(slug=EXAMPLES_PROGRAM)
    return own.exists() and not seasons_for(user).filter(stream__program__in=own).exists()
