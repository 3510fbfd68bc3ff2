"""The review queue: warnings, and records that clashed."""

from django.contrib import messages
from django.db.models import Count, F, Max, Min, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from surveys.access import ANALYSE, Request, season_view
from surveys.carcasses import editing
from surveys.changes.writing import need_reason, writing
from surveys.checks import HABITS, TITLES
from surveys.devices.submissions import keeper_for
from surveys.forms.uploads import HeldRowForm
from surveys.imports import mending
from surveys.models import FlagStatus, Outcome, Season
from surveys.models.review import CARCASS_KIND
from surveys.review import accept_habit
from surveys.views import clashes
from surveys.views.base import form_page, page_of, posted, reporting, warn

_MOST_LISTED_APART = 3  # more warnings of one kind are shown as one
_MOST_HELD_SHOWN = 100


@season_view(ANALYSE)
def queue(request: Request, season: Season) -> HttpResponse:
    decided, code = "decided" in request.GET, request.GET.get("code", "")
    is_open = Q(status=FlagStatus.OPEN)
    flags = season.flags.filter(~is_open if decided else is_open)
    kinds = (
        flags.order_by("code")
        .values("code")
        .annotate(count=Count("pk"), example=Min("message"), last=Max("pk"))
    )
    many = [kind for kind in kinds if kind["count"] > _MOST_LISTED_APART and not (code or decided)]
    listed = (
        flags.filter(code=code) if code else flags.exclude(code__in=[kind["code"] for kind in many])
    )
    page = page_of(request, listed.select_related("resolved_by"), 50)
    outcome = Outcome.DISCARDED if decided else Outcome.HELD
    held = season.submissions.filter(outcome=outcome).select_related("user")
    rows = season.held_rows.filter(outcome=outcome).annotate(file=F("upload__name"))
    context = {
        "decided": decided,
        "code": code if code in TITLES else "",
        "habits": HABITS,
        "kinds": [(kind["code"], TITLES[kind["code"]], kind["count"]) for kind in kinds],
        "groups": [kind | {"label": TITLES[kind["code"]]} for kind in many],
        "page": page,
        "flags": [(TITLES[flag.code], flag) for flag in page],
        "held": [(each, keeper_for(season, each.kind).describe(each)) for each in held],
        "held_rows": rows[:_MOST_HELD_SHOWN],
        "held_row_count": rows.count(),
    }
    return render(request, "review/queue.html", context)


@require_POST
@season_view(ANALYSE)
def decide(request: Request, season: Season, pk: int) -> HttpResponse:
    flag = get_object_or_404(season.flags, pk=pk)
    decision = FlagStatus.EXCLUDED if "exclude" in request.POST else FlagStatus.ACCEPTED
    with reporting(request, f"{decision.label}: {flag.message}"):
        editing.decide(flag, decision, request.user, request.POST.get("reason", ""))
    back = redirect("review", season.slug)
    if (
        "code" in request.GET
        and season.flags.filter(code=flag.code, status=FlagStatus.OPEN).exists()
    ):
        back["Location"] += f"?code={flag.code}"
    return back


@require_POST
@season_view(ANALYSE)
def accept_all(request: Request, season: Season, code: str, last: int) -> HttpResponse:
    """Accept the warnings of one kind, up to the last that the biologist could see."""
    reason = request.POST.get("reason", "")
    with reporting(request, "The warnings are accepted."), writing(season):
        need_reason(reason)
        if "habit" in request.POST and code in HABITS:
            accept_habit(season, code, request.user, reason)
        for flag in season.flags.filter(code=code, status=FlagStatus.OPEN, pk__lte=last):
            editing.decide(flag, FlagStatus.ACCEPTED, request.user, reason)
    return redirect("review", season.slug)


@season_view(ANALYSE)
def held(request: Request, season: Season, pk: int) -> HttpResponse:
    submission = get_object_or_404(season.submissions, pk=pk, outcome=Outcome.HELD)
    page = clashes.held_fish if submission.kind == CARCASS_KIND else clashes.held_row
    return page(request, season, submission)


@season_view(ANALYSE)
def held_row(request: Request, season: Season, pk: int) -> HttpResponse:
    held = get_object_or_404(season.held_rows, pk=pk, outcome=Outcome.HELD)
    form = HeldRowForm(held, posted(request))

    def act() -> HttpResponse:
        given, texts = form.cleaned_data, None if "discard" in request.POST else form.texts()
        warn(
            request,
            mending.settle(held, texts, request.user, given["reason"], given.get("create", False)),
        )
        messages.success(request, f"Row {held.row} is {'discarded' if texts is None else 'saved'}.")
        return redirect("review", season.slug)

    title = f"Row {held.row} of {f'{held.table}, in ' * bool(held.table)}{held.upload.name}"
    return form_page(
        request,
        form,
        act,
        title,
        "Save the mended row",
        "review/held_row.html",
        held=held,
        tab="review",
    )
