"""Browse, edit and export carcass records."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from surveys.access import ANALYSE, ENTER, Request, season_view
from surveys.carcasses import editing, loading
from surveys.carcasses.browsing import Records
from surveys.carcasses.kind import CARCASSES
from surveys.changes import audit
from surveys.exports.carcasses import escapemr_zip, sheet_rows
from surveys.exports.files import csv_download
from surveys.forms.base import ReasonForm
from surveys.forms.records import EntryForm, RecordFilter
from surveys.models import Encounter, FlagStatus, Season
from surveys.models.own_fields import own_columns_of
from surveys.sheets.entries import Entry, first_sighting
from surveys.sheets.traits import TRAITS
from surveys.units import Units
from surveys.views.base import download, form_page, page_of, posted, reporting, warn


@season_view(ENTER)
def records(request: Request, season: Season) -> HttpResponse:
    form = RecordFilter(season, request.GET)
    found = Records(season, form.cleaned_data) if form.is_valid() else None
    context = {
        "form": form,
        "page": page_of(request, [] if found is None else found),
        "filtered": found is None or found.filtered,
    }
    return render(request, "records/list.html", context)


@season_view(ENTER)
def export(request: Request, season: Season) -> HttpResponse:
    form = RecordFilter(season, request.GET)
    if not form.is_valid():
        raise Http404("The filter is not valid.")
    return sheet_download(season, form.cleaned_data)


@season_view(ENTER)
def export_escapemr(request: Request, season: Season) -> HttpResponse:
    with reporting(request):
        return escapemr_download(season)
    return redirect("records", season.slug)


def sheet_download(season: Season, filters: dict[str, Any]) -> HttpResponse:
    rows = sheet_rows(Records(season, filters), with_excluded=bool(filters["excluded"]))
    return csv_download(rows, f"{season.slug}-carcasses.csv")


def escapemr_download(season: Season) -> HttpResponse:
    return download(escapemr_zip(season), f"{season.slug}-escapemr.zip", "application/zip")


@season_view(ENTER)
def record(request: Request, season: Season, uuid: UUID) -> HttpResponse:
    entry = loading.one(season, uuid)
    assert entry.stored is not None
    sightings = [entry]
    if entry.stored.carcass_id:
        encounters = Encounter.objects.filter(carcass=entry.stored.carcass_id)
        sightings = sorted(loading.sightings(encounters), key=lambda each: each.order)
    own_columns = own_columns_of(season, CARCASSES.kind)
    context = {
        "entry": first_sighting(sightings),
        "traits": _shown_traits(first_sighting(sightings), season.units),
        "sightings": sightings,
        "own_columns": own_columns,
        "flags": season.flags.filter(record__in=[each.uuid for each in sightings]).select_related(
            "resolved_by"
        ),
        "history": audit.history_of_entry(entry, own_columns, season.units),
    }
    return render(request, "records/record.html", context)


@season_view(ENTER)
def edit(request: Request, season: Season, uuid: UUID) -> HttpResponse:
    entry = loading.one(season, uuid)
    assert entry.stored is not None
    flags = list(season.flags.filter(record=uuid, status=FlagStatus.OPEN))
    values = entry.values() | {"version": entry.stored.version}
    form = EntryForm(
        season,
        values,
        posted(request),
        is_tally=entry.is_tally,
        needs_reason=bool(flags),
        own=entry.own,
    )

    def act() -> HttpResponse:
        given = form.cleaned_data
        warn(
            request,
            editing.edit(
                season, uuid, given["version"], form.entry_fields(), request.user, given["reason"]
            ),
        )
        messages.success(request, "The record is saved.")
        return (
            redirect("review", season.slug)
            if "review" in request.GET
            else redirect("record", season.slug, uuid)
        )

    return form_page(
        request,
        form,
        act,
        f"Edit {entry.describe()}",
        intro=season.units.restate(" ".join(flag.message for flag in flags)),
    )


@season_view(ANALYSE)
def exclude(request: Request, season: Season, uuid: UUID, excluded: bool) -> HttpResponse:
    entry = loading.one(season, uuid)
    form = ReasonForm(posted(request))

    def act() -> HttpResponse:
        editing.set_excluded(season, uuid, excluded, request.user, form.cleaned_data["reason"])
        return redirect("record", season.slug, uuid)

    verb = "Exclude" if excluded else "Restore"
    intro = "An excluded record is kept, but left out of estimates. Excluding a tagging excludes its recaptures too."
    return form_page(
        request,
        form,
        act,
        f"{verb} {entry.describe()}",
        verb,
        intro=intro if excluded else "",
    )


def _shown_traits(entry: Entry, units: Units) -> list[tuple[str, object]]:
    """Each trait that was recorded, and a blank for each that could have been chosen."""
    values = zip(TRAITS.items(), entry.traits, strict=True)
    return [
        (
            units.label(name, trait.label),
            dict(trait.options).get(str(value), units.shown(name, value)),
        )
        for (name, trait), value in values
        if trait.choices or value not in (None, "")
    ]
