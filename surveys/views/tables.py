"""Typing a mark-recovery table into a grid."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from surveys.access import ANALYSE, ENTER, Request, season_view
from surveys.carcasses import editing
from surveys.forms.tables import TableForm
from surveys.models import RecoveryTable, Season
from surveys.sheets.matrix import MOST_PERIODS, write_table
from surveys.views.base import download, form_page, posted, reporting

_USUAL_PERIODS = 12


@season_view(ANALYSE)
def table(request: Request, season: Season, uuid: UUID | None = None) -> HttpResponse:
    found = (
        get_object_or_404(season.recoverytable_set, uuid=uuid)
        if uuid
        else RecoveryTable(season=season, rows=[])
    )
    if uuid and "remove" in request.POST:
        seen = request.POST.get("seen_version", "")
        with reporting(request, f"The table “{found}” is removed."):
            editing.remove_record(found, int(seen[:9]) if seen.isdecimal() else None, request.user)
        return redirect("records", season.slug)
    asked = request.POST.get("grow") or request.POST.get("size", "")
    size = min(
        int(asked) if asked.isdecimal() and len(asked) < 4 else len(found.rows) or _USUAL_PERIODS,
        MOST_PERIODS,
    )
    if "grow" in request.POST:  # more rows, keeping what has been typed
        form = TableForm(size, instance=found, initial=request.POST.dict())
    else:
        form = TableForm(size, posted(request), instance=found)

    def act() -> HttpResponse:
        editing.save_record(found, form.cleaned_data["seen_version"], request.user)
        messages.success(request, "The table is saved.")
        return redirect(season)

    return form_page(request, form, act, "Mark-recovery table", "Save table", "records/table.html")


@season_view(ENTER)
def export(request: Request, season: Season, uuid: UUID) -> HttpResponse:
    return download(
        write_table(get_object_or_404(season.recoverytable_set, uuid=uuid).rows),
        f"{season.slug}-table.csv",
    )
