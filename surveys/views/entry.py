"""The field entry page, and what makes it installable and able to work offline."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.staticfiles import finders
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.csrf import ensure_csrf_cookie

from surveys.access import ENTER, Request, season_view
from surveys.models import Season


@ensure_csrf_cookie
@season_view(ENTER)
def entry(request: Request, season: Season) -> HttpResponse:
    return render(request, "entry/entry.html")


@season_view(ENTER)
def manifest(request: Request, season: Season) -> HttpResponse:
    icons = [
        {"src": static(f"icons/icon-{size}.png"), "sizes": f"{size}x{size}", "type": "image/png"}
        for size in (192, 512)
    ]
    content = {
        "name": f"Escapement: {season}",
        "short_name": season.stream.name,
        "start_url": reverse("entry", args=[season.slug]),
        "scope": "/",
        "display": "standalone",
        "background_color": "#ffffff",
        "theme_color": "#12404d",
        "icons": icons,
    }
    return JsonResponse(content, content_type="application/manifest+json")


@login_not_required
def service_worker(request: HttpRequest) -> FileResponse:
    """Served from the root, since a service worker controls only the pages below it."""
    return FileResponse(
        open(str(finders.find("entry/worker.js")), "rb"), content_type="text/javascript"
    )
