"""A stream's gauges, in Set-up."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from surveys.access import ADMINISTER, ANALYSE, Request, role_in, season_view
from surveys.forms.gauges import GaugesForm
from surveys.gauges import fetching, naming
from surveys.models import Season
from surveys.views.base import form_page, posted, reporting


def card_context(season: Season) -> dict[str, object]:
    """For setup/gauges.html."""
    states = naming.states_of(season)
    return {
        "gauges": states,
        "is_fetching": any(state.is_pending for state in states),
        "why_not_fetched": fetching.why_not(season) if states else "",
        "may_turn_on": role_in(season) in ADMINISTER and not season.stream.program.fetches_gauges,
    }


@season_view(ANALYSE)
def edit(request: Request, season: Season) -> HttpResponse:
    form = GaugesForm(season.stream, posted(request))

    def act() -> HttpResponse:
        for kind, station in form.stations.items():
            naming.name_gauge(season.stream, kind, station, request.user)
        return _to_the_card(season)

    intro = (
        "These serve all of the stream's seasons that are not final. If you change a station, "
        "its readings take the place of those fetched from the old one."
    )
    return form_page(request, form, act, "Gauges", intro=intro)


@require_POST
@season_view(ANALYSE)
def fetch_now(request: Request, season: Season) -> HttpResponse:
    with reporting(request):
        fetching.fetch_now(season, request.user)
    return _to_the_card(season)


@season_view(ANALYSE)
def card(request: Request, season: Season) -> HttpResponse:
    """The card asks for itself again while a fetch is under way."""
    if not request.headers.get("HX-Request"):
        return _to_the_card(season)
    return render(request, "setup/gauges.html", card_context(season))


def _to_the_card(season: Season) -> HttpResponse:
    return redirect(f"{reverse('setup', args=[season.slug])}#gauges")
