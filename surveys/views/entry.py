"""The field entry page, and what makes it installable and able to work offline."""

import hashlib
from pathlib import Path
from typing import NamedTuple

from django.contrib.auth.decorators import login_not_required
from django.contrib.staticfiles import finders
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.csrf import ensure_csrf_cookie

from surveys.access import ENTER, Request, season_view
from surveys.devices.controls import trait_controls
from surveys.models import Season
from surveys.photos.limits import MOST_FOR_A_RECORD
from surveys.sheets.traits import TRAITS

# The service worker keeps only what carries this header, and so never a hotel's Wi-Fi page.
_VERSION_HEADER = "X-Entry-Version"
_CONTENT_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


class PageFiles(NamedTuple):
    """All that the page needs with no signal. A change to any of them gives a new version."""

    version: str
    by_name: dict[str, bytes]


def page_files() -> PageFiles:
    folder, *shared = (
        Path(str(finders.find(name))) for name in ("entry", "escapement.css", "icons/icon.svg")
    )
    own = [path for path in sorted(folder.iterdir()) if path.suffix in _CONTENT_TYPES]
    by_name = {path.name: path.read_bytes() for path in own + shared if path.name != "worker.js"}
    version = hashlib.blake2b(b"".join(by_name.values()), digest_size=6).hexdigest()
    return PageFiles(version, by_name)


@ensure_csrf_cookie
@season_view(ENTER)
def entry(request: Request, season: Season) -> HttpResponse:
    files = page_files()
    modules = [name for name in files.by_name if name.endswith(".js")]
    lines = {name: trait.control.line for name, trait in TRAITS.items() if trait.control}
    traits = [(name, TRAITS[name]) for name in sorted(lines, key=lines.__getitem__)]
    context = {
        "version": files.version,
        "modules": modules,
        "traits": traits,
        "trait_controls": list(trait_controls()),
        "most_photos": MOST_FOR_A_RECORD,
    }
    response = render(request, "entry/entry.html", context)
    response[_VERSION_HEADER] = files.version
    # The service worker of 0.1.0 would keep this page without its files. No cache accepts this
    # header, so that worker goes on showing its own form until ours has taken over.
    response["Vary"] = "*"
    return response


@login_not_required
def page_file(request: HttpRequest, digest: str, file: str) -> HttpResponse:
    """A script or style, at an address that changes with it, so that versions never mix."""
    files = page_files()
    if digest != files.version or file not in files.by_name:
        raise Http404
    return HttpResponse(
        files.by_name[file],
        content_type=f"{_CONTENT_TYPES[Path(file).suffix]}; charset=utf-8",
        headers={_VERSION_HEADER: digest, "Cache-Control": "max-age=31536000, immutable"},
    )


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
