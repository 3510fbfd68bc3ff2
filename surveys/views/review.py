"""The review queue: warnings, and records that clashed."""

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from surveys.access import ANALYSE, Request, season_view
from surveys.carcasses import editing, submissions
from surveys.changes.writing import writing
from surveys.checks import TITLES
from surveys.forms.records import EntryForm
from surveys.models import FlagStatus, Outcome, Season
from surveys.sheets.carcass_sheet import read_entry
from surveys.views.base import form_page, page_of, posted, reporting, warn


@season_view(ANALYSE)
def queue(request: Request, season: Season) -> HttpResponse:
    decided, code = "decided" in request.GET, request.GET.get("code", "")
    flags = (
        season.flags.exclude(status=FlagStatus.OPEN)
        if decided
        else season.flags.filter(status=FlagStatus.OPEN)
    )
    counts = flags.order_by("code").values_list("code").annotate(count=Count("pk"))
    page = page_of(
        request, (flags.filter(code=code) if code else flags).select_related("resolved_by"), 50
    )
    held = season.submissions.filter(
        outcome=Outcome.DISCARDED if decided else Outcome.HELD
    ).select_related("user")
    context = {
        "decided": decided,
        "code": code if code in TITLES else "",
        "kinds": [(name, TITLES[name], count) for name, count in counts],
        "page": page,
        "flags": [(TITLES[flag.code], flag) for flag in page],
        "held": [(submission, read_entry(submission.fields)) for submission in held],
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
    with reporting(request, "The warnings are accepted."), writing(season):
        for flag in season.flags.filter(code=code, status=FlagStatus.OPEN, pk__lte=last):
            editing.decide(flag, FlagStatus.ACCEPTED, request.user, request.POST.get("reason", ""))
    return redirect("review", season.slug)


@season_view(ANALYSE)
def held(request: Request, season: Season, pk: int) -> HttpResponse:
    submission = get_object_or_404(season.submissions, pk=pk, outcome=Outcome.HELD)
    entry = read_entry(submission.fields)
    form = EntryForm(season, entry.values(), posted(request), is_tally=False, needs_reason=True)

    def act() -> HttpResponse:
        fields = (
            None if "discard" in request.POST else form.entry_fields() | (entry.conditions or {})
        )
        warn(
            request,
            submissions.settle(submission, fields, request.user, form.cleaned_data["reason"]),
        )
        return redirect("review", season.slug)

    title = f"From {submission.user}: {entry.describe()}"
    return form_page(
        request,
        form,
        act,
        title,
        "Save the corrected record",
        "review/held.html",
        submission=submission,
        entry=entry,
        tab="review",
    )
