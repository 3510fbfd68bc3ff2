"""The details on a report's cover: a season's own, and its program's."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from reports.models import Publisher, SeasonCover
from reports.publication import cover_of, publisher_of, usual_title
from reports.writing.forms import CoverForm, PublisherForm
from surveys.access import ANALYSE, Request, find_program, season_view, seasons_for
from surveys.changes.writing import check_version, save
from surveys.models import Season, User
from surveys.views.base import form_page, posted


@season_view(ANALYSE)
def cover(request: Request, season: Season) -> HttpResponse:
    form = CoverForm(posted(request), instance=cover_of(season))
    form.fields["title"].help_text = f"Leave it blank for “{usual_title(season)}”."

    def act() -> HttpResponse:
        _save(form.instance, form.cleaned_data["seen_version"], request.user)
        messages.success(request, "The cover's details are in the draft.")
        return redirect("draft-report", season.slug)

    return form_page(
        request, form, act, "This season's cover", template="reports/writing/cover_form.html"
    )


def publishing(request: Request, program: str) -> HttpResponse:
    found = find_program(request.user, program, ANALYSE)
    publisher = publisher_of(found)
    form = PublisherForm(posted(request), request.FILES or None, instance=publisher)
    if not publisher.logo:
        del form.fields["drops_logo"]
    came_from = seasons_for(request.user).filter(slug=request.GET.get("season", "")).first()
    back = reverse("draft-report", args=[came_from.slug]) if came_from else reverse("account")

    def act() -> HttpResponse:
        publisher.logo = form.logo()
        _save(publisher, form.cleaned_data["seen_version"], request.user)
        messages.success(request, "The details are in every draft. No issued report has changed.")
        return redirect(back)

    return form_page(
        request,
        form,
        act,
        f"Publishing details of {found}",
        template="reports/writing/publishing_form.html",
        logo=publisher.logo,
        back=back,
    )


@transaction.atomic
def _save(details: SeasonCover | Publisher, seen: int | None, user: User) -> None:
    if details.pk:
        rows = type(details).objects.select_for_update().filter(pk=details.pk)
        check_version(rows.values_list("version", flat=True).get(), seen)
    else:
        details.version = 1  # 0 is what a form shows before there are any details
    save(details, user)
