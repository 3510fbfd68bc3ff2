"""A program's profiles: edit one, export it, take one in, or forget one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from surveys.access import ANALYSE, Request, season_view
from surveys.changes.writing import check_version, sign
from surveys.forms.profiles import ProfileFileForm, ProfileForm
from surveys.imports import profile_files, profiles
from surveys.models import Season, SourceProfile
from surveys.views.base import download, form_page, posted


def _own(season: Season, pk: int) -> SourceProfile:
    return get_object_or_404(season.stream.program.profiles, pk=pk)


@season_view(ANALYSE)
def add(request: Request, season: Season) -> HttpResponse:
    form = ProfileFileForm(posted(request), request.FILES or None)

    def act() -> HttpResponse:
        added = profile_files.add(
            season.stream.program, form.cleaned_data["file"].content, request.user
        )
        messages.success(request, f"Added “{added}”. Look over what it says.")
        return redirect("profile", season.slug, added.pk)

    return form_page(request, form, act, "Add a profile", "Add")


@season_view(ANALYSE)
def change(request: Request, season: Season, pk: int) -> HttpResponse:
    stored = _own(season, pk)
    layout = profile_files.layout_of(stored.program, stored.kind)
    form = ProfileForm(stored.profile, layout, stored.version, posted(request))

    def act() -> HttpResponse:
        check_version(stored.version, form.cleaned_data["seen_version"])
        profile_files.check(edited := form.edited(), layout)
        profiles.change(stored, edited, request.user)
        messages.success(request, f"Saved “{stored}”. It applies to files uploaded from now on.")
        return redirect("uploads", season.slug)

    return form_page(
        request, form, act, stored.name, template="uploads/profile.html", stored=stored
    )


@season_view(ANALYSE)
def export(request: Request, season: Season, pk: int) -> HttpResponse:
    stored = _own(season, pk)
    name = f"{slugify(stored.name) or 'profile'}.json"
    return download(stored.profile.to_json().encode(), name, "application/json")


@require_POST
@season_view(ANALYSE)
def remove(request: Request, season: Season, pk: int) -> HttpResponse:
    sign(stored := _own(season, pk), request.user, "").delete()
    messages.success(request, f"Removed “{stored}”. What was imported with it stays.")
    return redirect("uploads", season.slug)
