"""Add and change a program's own fields, from any of its seasons' Set-up."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from surveys import own_fields
from surveys.access import ANALYSE, Request, season_view
from surveys.changes import audit
from surveys.forms.own_fields import OwnFieldForm
from surveys.models import Season
from surveys.views.base import form_page, posted, reporting


@season_view(ANALYSE)
def add(request: Request, season: Season) -> HttpResponse:
    form, program = OwnFieldForm(None, posted(request)), season.stream.program

    def act() -> HttpResponse:
        field = own_fields.add(program, user=request.user, **form.cleaned_data)
        messages.success(request, f"The field “{field}” is added.")
        return redirect("new-own-field" if "another" in request.POST else "setup", season.slug)

    intro = (
        f"Every season of {program} will have it. There can be up to {own_fields.MOST_FIELDS} "
        "for each kind of record."
    )
    return form_page(request, form, act, "Add a field", intro=intro, another=True)


@season_view(ANALYSE)
def change(request: Request, season: Season, pk: int) -> HttpResponse:
    field = get_object_or_404(season.stream.program.own_fields, pk=pk)
    form = OwnFieldForm(field, posted(request))

    def act() -> HttpResponse:
        own_fields.change(field, user=request.user, **form.cleaned_data)
        messages.success(request, "The field is saved.")
        return redirect("setup", season.slug)

    return form_page(
        request,
        form,
        act,
        f"{own_fields.KIND_LABELS[field.kind]}: {field}",
        template="setup/own_field.html",
        own_field=field,
        history=audit.history_of([field.history.all()]),
    )


@require_POST
@season_view(ANALYSE)
def remove(request: Request, season: Season, pk: int) -> HttpResponse:
    field = get_object_or_404(season.stream.program.own_fields, pk=pk)
    with reporting(request, "The field is removed."):
        own_fields.remove(field, request.user)
    return redirect("setup", season.slug)
