"""See, attach and remove photographs. Whoever may see the field records may see these."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotModified
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from surveys.access import ANALYSE, ENTER, Request, role_in, season_view
from surveys.forms.base import ReasonForm
from surveys.forms.photos import PhotographForm
from surveys.models import PhotographFile, Season
from surveys.photos import attaching, subjects
from surveys.photos.subjects import Subject
from surveys.views.base import form_page, page_of, posted, reporting

_ON_A_PAGE = 48


@season_view(ENTER)
def photographs(request: Request, season: Season) -> HttpResponse:
    unattached, only_unattached = subjects.unattached(season), "unattached" in request.GET
    listed = unattached if only_unattached else season.photographs.filter(removed_at=None)
    page = page_of(request, listed.select_related("user").reverse(), _ON_A_PAGE)
    context = {
        "page": page,
        "shown": subjects.with_subjects(season, page),
        "only_unattached": only_unattached,
        "unattached": unattached.count(),
    }
    return render(request, "photos/list.html", context)


@season_view(ENTER)
def photograph(request: Request, season: Season, uuid: UUID) -> HttpResponse:
    found = get_object_or_404(season.photographs, uuid=uuid)
    form, (shown,) = ReasonForm(posted(request)), subjects.with_subjects(season, [found])

    def act() -> HttpResponse:
        attaching.remove(season, found, request.user, form.cleaned_data["reason"])
        messages.success(request, "The photograph is removed.")
        return _back_to(season, shown.subject)

    return form_page(
        request,
        form,
        act,
        "Photograph",
        "Remove the photograph",
        "photos/photograph.html",
        each=shown,
        may_remove=attaching.may_remove(season, found, request.user),
    )


@season_view(ENTER)
def attach(request: Request, season: Season, uuid: UUID) -> HttpResponse:
    subject, form = _subject(season, uuid), PhotographForm(posted(request), request.FILES or None)

    def act() -> HttpResponse:
        _, is_new = attaching.attach(season, uuid, form.cleaned_data["file"], request.user)
        messages.success(
            request, "The photograph is attached." if is_new else "It was attached already."
        )
        return _back_to(season, subject)

    page = page_of(
        request, subjects.unattached(season).select_related("user").reverse(), _ON_A_PAGE
    )
    return form_page(
        request,
        form,
        act,
        "Attach a photograph",
        "Attach",
        "photos/attach.html",
        subject=subject,
        intro=subject.description,
        page=page,
        shown=subjects.with_subjects(season, page),
    )


@require_POST
@season_view(ENTER)
def move(request: Request, season: Season, uuid: UUID, photo: UUID) -> HttpResponse:
    subject, found = _subject(season, uuid), get_object_or_404(season.photographs, uuid=photo)
    with reporting(request, "The photograph is attached."):
        attaching.move(season, found, uuid, request.user)
    return _back_to(season, subject)


@require_safe
@season_view(ENTER)
def image(request: Request, season: Season, uuid: UUID, part: str) -> HttpResponse:
    return image_response(request, season, uuid, part)


def image_response(request: HttpRequest, season: Season, uuid: UUID, part: str) -> HttpResponse:
    """`part` is "picture" or "thumbnail"."""
    files = PhotographFile.objects.filter(photograph__season=season, photograph__uuid=uuid)
    # A browser may keep it, but asks each time. So on a shared tablet it ends with the sign-in.
    caching = {"ETag": f'"{uuid}-{part}"', "Cache-Control": "private, no-cache"}
    if request.headers.get("If-None-Match") == caching["ETag"] and files.exists():
        return HttpResponseNotModified(headers=caching)
    if (content := files.values_list(part, flat=True).first()) is None:
        raise Http404("There is no such photograph in this season.")
    safety = {
        "Content-Disposition": f'inline; filename="{uuid}.jpg"',
        # A browser styles the page that it puts around a bare image.
        "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'",
        "Cross-Origin-Resource-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
    }
    return HttpResponse(bytes(content), content_type="image/jpeg", headers=caching | safety)


def _subject(season: Season, uuid: UUID) -> Subject:
    if subject := subjects.find(season, uuid):
        return subject
    raise Http404("There is no such record in this season.")


def _back_to(season: Season, subject: Subject | None) -> HttpResponse:
    if subject and (not subject.is_held or role_in(season) in ANALYSE):
        return redirect(subject.url)
    return redirect("photos", season.slug)
