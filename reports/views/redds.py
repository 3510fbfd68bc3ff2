"""Single redds through time: one redd's visits, and what a proposed flow would do to them all."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from estimates.composition.redds import single_redds
from estimates.forms.gravel import IncubationForm, ProposalForm
from estimates.gravel.doubts import about_emergence
from estimates.gravel.outlook import Outlook
from estimates.gravel.rows import ReddRow, row_of, rows_of
from estimates.gravel.summary import summarise
from surveys import setup
from surveys.access import ANALYSE, ENTER, READ, Request, season_view
from surveys.ledgers.kinds import LEDGERS
from surveys.ledgers.redd_visits import Redd, with_test_digs
from surveys.models import Season
from surveys.sheets.writing import to_csv
from surveys.views.base import download, form_page, page_of, posted

_NOT_OF_A_VISIT = ("date", "redd_id")


@season_view(READ)
def dewatering(request: Request, season: Season) -> HttpResponse:
    form = ProposalForm(season, request.GET)
    context: dict[str, object] = {"form": form, "has_redds": True}
    if form.is_valid():
        if outlook := form.outlook():
            context |= {
                "proposal": outlook.proposal,
                "summary": summarise(outlook, form.day_of_share(timezone.localdate())),
                "page": page_of(request, rows_of(outlook), 50),
            }
        context["has_redds"] = outlook is not None
    return render(request, "redds/dewatering.html", context)


@season_view(READ)
def dewatering_file(request: Request, season: Season) -> HttpResponse:
    form = ProposalForm(season, request.GET)
    if not form.is_valid():
        raise Http404("The proposed flow is not valid.")
    outlook = form.outlook()
    proposal = "; ".join(f"{cfs:.10g} cfs from {start}" for start, cfs in sorted(form.proposal))
    rows = ([*row[:-1], proposal] for row in (rows_of(outlook) if outlook else ()))
    header = [*ReddRow._fields[:-1], "proposal"]
    return download(to_csv([header, *rows]), f"{season.slug}-dewatering.csv")


@season_view(ANALYSE)
def settings(request: Request, season: Season) -> HttpResponse:
    form = IncubationForm(posted(request), instance=season)

    def act() -> HttpResponse:
        if form.has_changed():
            setup.save_protocol(season, {}, request.user)
        messages.success(request, "The redds' settings are saved.")
        return redirect("dewatering", season.slug)

    return form_page(request, form, act, "Settings for emergence and dewatering")


@season_view(ENTER)
def redd(request: Request, season: Season, uuid: UUID) -> HttpResponse:
    """`uuid` is that of any of its visits."""
    ledger, counted = LEDGERS["redds"], single_redds(season)
    found = _visited(counted, uuid) or _visited(with_test_digs(ledger.stored(season)), uuid)
    if found is None:
        raise Http404("There is no such redd in this season.")
    used = [n for n in ledger.names if n not in _NOT_OF_A_VISIT and found.first(n) is not None]
    used.sort(key=lambda name: not ledger.layout.by_name[name].is_detail)
    context: dict[str, object] = {
        "redd": found,
        "doubts": [season.units.restate(message) for _, message in found.doubts()],
        "header": [season.units.label(n, ledger.layout.by_name[n].label) for n in used],
        "visits": [
            (visit, [ledger.shown(n, visit.values[n], season.units) for n in used])
            for visit in found.visits
        ],
    }
    if found.counted_visits:
        outlook = Outlook(season, [found], among=counted)
        context |= {"row": row_of(outlook.fates[0]), "notices": list(about_emergence(outlook))}
    return render(request, "redds/redd.html", context)


def _visited(redds: list[Redd], uuid: UUID) -> Redd | None:
    return next((each for each in redds if any(v.uuid == uuid for v in each.visits)), None)
