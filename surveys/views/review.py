"""Review's forms: warnings, held rows, and records that clashed."""

from typing import NamedTuple

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from surveys.access import ANALYSE, Request, season_view
from surveys.carcasses import editing
from surveys.changes.writing import need_reason, writing
from surveys.checks import HABITS
from surveys.doubts import settling
from surveys.doubts.groups import HELD_RECORDS, HELD_ROWS, Group, open_groups
from surveys.doubts.shown import Shown
from surveys.forms.uploads import HeldRowForm
from surveys.imports import mending
from surveys.models import FlagStatus, Outcome, Season
from surveys.models.review import CARCASS_KIND
from surveys.review import accept_habit
from surveys.sheets.problems import counted
from surveys.views import clashes
from surveys.views.base import form_page, posted, reporting, warn

_SETTLED = "settled"  # in the session, until the next page offers to undo it


class Settled(NamedTuple):
    season: str
    kind: str
    shown: str
    summary: str


def last_settled(request: Request, season: Season) -> Settled | None:
    stored = request.session.pop(_SETTLED, None)
    return Settled(*stored) if stored and stored[0] == season.slug else None


@require_POST
@season_view(ANALYSE)
def settle(request: Request, season: Season, code: str) -> HttpResponse:
    """Accept, exclude or discard those of one kind that the page showed."""
    with reporting(request):
        done, group = _settle(request, season, code)
        summary = f"{group.title}: {done}."
        request.session[_SETTLED] = Settled(season.slug, code, group.shown, summary)
    return _back(request, season, code)


def _settle(request: Request, season: Season, code: str) -> tuple[str, Group]:
    form = request.POST
    shown, reason = Shown(form.get("shown", "")), form.get("reason", "")
    if code in (HELD_ROWS, HELD_RECORDS):
        group = settling.discard(season, code, shown, request.user, reason)
        return f"{group.size:,} discarded", group
    if "exclude" in form:
        group = settling.exclude(season, code, shown, request.user, reason)
        return f"{counted(group.size, 'record')} excluded", group
    is_habit = "habit" in form and code in HABITS
    group = settling.accept(season, code, shown, request.user, reason, is_habit)
    return f"{group.size - is_habit:,} accepted{', and any more this season' * is_habit}", group


@require_POST
@season_view(ANALYSE)
def reopen(request: Request, season: Season, code: str) -> HttpResponse:
    with reporting(request):
        group = settling.reopen(season, code, Shown(request.POST.get("shown", "")), request.user)
        messages.success(request, f"{group.title}: reopened.")
    return redirect("review", season.slug)


def _back(request: Request, season: Season, code: str) -> HttpResponse:
    """To the list of one kind, if the form was there and some are left."""
    back = redirect("review", season.slug)
    if "code" in request.GET and any(group.kind == code for group in open_groups(season)):
        back["Location"] += f"?code={code}"
    return back


@require_POST
@season_view(ANALYSE)
def decide(request: Request, season: Season, pk: int) -> HttpResponse:
    flag = get_object_or_404(season.flags, pk=pk)
    decision = FlagStatus.EXCLUDED if "exclude" in request.POST else FlagStatus.ACCEPTED
    with reporting(request, f"{decision.label}: {season.units.restate(flag.message)}"):
        editing.decide(flag, decision, request.user, request.POST.get("reason", ""))
    return _back(request, season, flag.code)


@require_POST
@season_view(ANALYSE)
def accept_all(request: Request, season: Season, code: str, last: int) -> HttpResponse:
    """Accept the warnings of one kind, up to the last that the biologist could see. See `settle`."""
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
    )
