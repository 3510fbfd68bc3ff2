"""The manual, which needs no connection beyond this server."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from reports import manual


def front(request: HttpRequest) -> HttpResponse:
    return render(request, "manual.html", {"page": manual.front_page()})


def page(request: HttpRequest, chapter: str) -> HttpResponse:
    if chapter not in manual.sources():
        raise Http404("The manual has no such page.")
    return render(request, "manual.html", {"page": manual.page(chapter)})


def image(request: HttpRequest, image: str) -> HttpResponse:
    if image not in manual.images():
        raise Http404("The manual has no such picture.")
    return HttpResponse(manual.images()[image].read_bytes(), content_type="image/png")
