"""List, enter, edit and export the rows of any ledger, and enter a redd flight as a grid."""

from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from surveys.access import ENTER, Request, require, role_in, season_view
from surveys.changes import audit
from surveys.forms.ledgers import FlightForm, RowForm
from surveys.forms.own_fields import OwnFilterForm
from surveys.ledgers import flights, saving
from surveys.ledgers.kinds import find_ledger
from surveys.models import Season
from surveys.models.own_fields import own_columns_of, own_fields_of
from surveys.own_filters import narrowed
from surveys.sheets.problems import refusal
from surveys.views.base import download, form_page, page_of, posted

_KEPT_FOR_THE_NEXT_ROW = ("date", "kind", "place", "source", "method", "section", "counter")


@season_view(ENTER)
def rows(request: Request, season: Season, kind: str) -> HttpResponse:
    ledger = find_ledger(kind)
    kept = {name: request.GET[name] for name in _KEPT_FOR_THE_NEXT_ROW if name in request.GET}
    form = RowForm(ledger, season, posted(request), kept)

    def act() -> HttpResponse:
        require(season, ledger.roles)
        row = form.row()
        changes = saving.add(ledger, season, [row | {"id": form.cleaned_data["id"]}], request.user)
        if not changes.added and not changes.unchanged:
            raise refusal("missing-value", "The row has no count or reading to save.")
        messages.success(request, "The row is saved." if changes.added else "It was saved already.")
        again = {name: row[name] for name in _KEPT_FOR_THE_NEXT_ROW if row.get(name)}
        return redirect(f"{request.path}?{urlencode(again)}")

    fields, units = own_fields_of(season, kind), season.units
    filters = OwnFilterForm(fields, request.GET)
    found = (
        narrowed(ledger.rows(season), fields, filters.cleaned_data)
        if filters.is_valid()
        else ledger.rows(season).none()
    )
    page = page_of(request, found.reverse())
    lines = list(ledger.lines(page.object_list)) if page else []  # type: ignore[arg-type]
    used = [name for name in ledger.names if any(x.values[name] not in (None, "") for x in lines)]
    own = [field.column for field in fields if any(field.name in x.own.values for x in lines)]
    return form_page(
        request,
        form,
        act,
        ledger.label,
        template="ledgers/rows.html",
        ledger=ledger,
        page=page,
        filters=filters,
        filtered=filters.has_changed(),
        is_adding=bool(kept) and "page" not in request.GET,
        header=[
            *(units.label(n, ledger.heading(n)) for n in used),
            *(column.label for column in own),
        ],
        lines=[
            (
                line.uuid,
                [
                    *(ledger.shown(n, line.values[n], units) for n in used),
                    *line.own.shown(own).values(),
                ],
            )
            for line in lines
        ],
        may_write=role_in(season) in ledger.roles and not season.is_locked,
        flights=season.reddflight_set.all() if kind == "redd-counts" else None,
    )


@season_view(ENTER)
def row(request: Request, season: Season, kind: str, uuid: UUID) -> HttpResponse:
    ledger = find_ledger(kind)
    line = saving.find(ledger, season, uuid)
    initial = line.values | {"version": line.version}
    form = RowForm(ledger, season, posted(request), initial, stored=True, own=line.own)

    def act() -> HttpResponse:
        require(season, ledger.roles)
        version, reason = form.cleaned_data["version"], form.cleaned_data["reason"]
        if "remove" in request.POST:
            saving.remove(ledger, season, uuid, version, request.user, reason)
        else:
            saving.edit(ledger, season, uuid, version, form.row(), request.user, reason)
        messages.success(
            request, f"The row is {'removed' if 'remove' in request.POST else 'saved'}."
        )
        return redirect("ledger", season.slug, kind)

    return form_page(
        request,
        form,
        act,
        f"{ledger.label}: {ledger.describe(line.values)}",
        template="ledgers/row.html",
        history=audit.history_of(
            [ledger.model.history.filter(id=line.pk)], own_columns_of(season, kind), season.units
        ),
    )


@season_view(ENTER)
def export(request: Request, season: Season, kind: str) -> HttpResponse:
    ledger, fields = find_ledger(kind), own_fields_of(season, kind)
    filters = OwnFilterForm(fields, request.GET)
    if not filters.is_valid():
        raise Http404("The filter is not valid.")
    found = narrowed(ledger.rows(season), fields, filters.cleaned_data)
    return download(ledger.to_sheet(season, found), f"{season.slug}-{kind}.csv")


@season_view(ENTER)
def flight(request: Request, season: Season, uuid: UUID | None = None) -> HttpResponse:
    found = get_object_or_404(season.reddflight_set, uuid=uuid) if uuid else None
    form = FlightForm(season, found, flights.state_of(found), posted(request))

    def act() -> HttpResponse:
        given = form.cleaned_data
        details = {name: given[name] for name in ("date", "method", "observer", "visibility")}
        flights.save_flight(season, found, given["seen"], details, form.counts(), request.user)
        messages.success(request, "The redd counts are saved.")
        return redirect("ledger", season.slug, "redd-counts")

    title = f"Redd survey of {found}" if found else "Add a redd flight or ground survey"
    return form_page(request, form, act, title, template="ledgers/flight.html", flight=found)
