"""The grid of reach by period, and each survey's conditions and proofing."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from surveys.access import ANALYSE, ENTER, Request, season_view
from surveys.carcasses import editing, overview
from surveys.carcasses.browsing import Records
from surveys.changes import audit
from surveys.forms.base import ReasonForm
from surveys.forms.records import SurveyForm
from surveys.models import Season, Survey
from surveys.views.base import form_page, page_of, posted, reporting


@season_view(ENTER)
def coverage(request: Request, season: Season) -> HttpResponse:
    reaches, rows = overview.coverage(season)
    return render(request, "records/coverage.html", {"reaches": reaches, "rows": rows})


@season_view(ENTER)
def survey(request: Request, season: Season, uuid: UUID) -> HttpResponse:
    found = get_object_or_404(season.survey_set, uuid=uuid)
    form = SurveyForm(season, found, posted(request))

    def act() -> HttpResponse:
        if form.has_changed():
            editing.save_survey(found, form.cleaned_data["seen_version"], request.user)
        return redirect("survey", season.slug, uuid)

    return form_page(
        request,
        form,
        act,
        str(found),
        "Save conditions",
        "records/survey.html",
        survey=found,
        page=page_of(request, Records(season, {"survey": uuid}), 500),
        history=audit.history_of([Survey.history.filter(id=found.pk)], units=season.units),
    )


@require_POST
@season_view(ENTER)
def proof(request: Request, season: Season, uuid: UUID, version: int) -> HttpResponse:
    with reporting(request, "The survey is marked as proofed."):
        editing.proof(get_object_or_404(season.survey_set, uuid=uuid), version, request.user)
    return redirect("survey", season.slug, uuid)


@season_view(ANALYSE)
def remove(request: Request, season: Season, uuid: UUID) -> HttpResponse:
    found, form = get_object_or_404(season.survey_set, uuid=uuid), ReasonForm(posted(request))

    def act() -> HttpResponse:
        editing.remove_survey(found, request.user, form.cleaned_data["reason"])
        return redirect("coverage", season.slug)

    intro = "The reach will then count as not surveyed on that day."
    return form_page(request, form, act, f"Remove {found}", "Remove", intro=intro)
