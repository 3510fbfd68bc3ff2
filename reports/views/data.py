"""The Data tab: what the season holds, and what those records show."""

from django.http import HttpResponse
from django.shortcuts import render

from reports.views.findings import PAGES
from surveys.access import ENTER, Request, season_view
from surveys.holdings import holdings
from surveys.models import Season


@season_view(ENTER)
def data(request: Request, season: Season) -> HttpResponse:
    every = holdings(season)
    context = {
        "used": [each for each in every if each.is_used],
        "unused": [each for each in every if not each.is_used],
        "has_records": any(each.size for each in every),
        "findings": PAGES,
    }
    return render(request, "data.html", context)
