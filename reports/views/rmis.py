"""The RMIS worksheets, what they still lack, and the agency's own codes."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from estimates.composition.hatchery import Contribution
from estimates.figure import figure_of
from reports import rmis
from reports.models.sharing import RmisCodes
from reports.sections.subject import Subject
from surveys.access import ANALYSE, ENTER, Request, season_view
from surveys.changes.writing import save
from surveys.forms.base import ModelForm
from surveys.models import Season
from surveys.views.base import download, form_page, posted


class CodesForm(ModelForm[RmisCodes]):
    class Meta:
        model = RmisCodes
        fields = (
            "reporting_agency",
            "sampling_agency",
            "location_code",
            "sampling_site",
            "detection_method",
            "estimation_level",
            "tag_type",
        )


def _heads(season: Season) -> Contribution:
    return Subject(season, figure_of(season).run).contribution


@season_view(ENTER)
def page(request: Request, season: Season) -> HttpResponse:
    found = _heads(season)
    context = {
        "recoveries": int((found.fish["status"] != "").sum()),
        "gaps": rmis.gaps(season, found),
        "cautions": list(rmis.cautions(season, found)),
        "figure": figure_of(season),
    }
    return render(request, "reports/rmis.html", context)


@season_view(ENTER)
def file(request: Request, season: Season, name: str) -> HttpResponse:
    write = rmis.recoveries if name == "recoveries" else rmis.catch_sample
    return download(write(season, _heads(season)), f"{season.slug}-rmis-4.1-worksheet-{name}.csv")


@season_view(ANALYSE)
def codes(request: Request, season: Season) -> HttpResponse:
    form = CodesForm(posted(request), instance=rmis.codes_of(season))

    def act() -> HttpResponse:
        save(form.instance, request.user)
        messages.success(request, "The codes are saved.")
        return redirect("rmis", season.slug)

    intro = (
        f"They hold for every season of {season.stream}. Your agency's RMIS coordinator knows "
        "them. Leave blank any that you are unsure of."
    )
    return form_page(request, form, act, "The agency's RMIS codes", intro=intro)
