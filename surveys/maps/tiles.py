"""Background tiles, which a site's administrator may switch on. Only then is another host allowed."""

from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpResponse


def tile_settings() -> dict[str, object] | None:
    if not settings.MAP_TILES:
        return None
    return {"url": settings.MAP_TILES, "credit": settings.MAP_CREDIT, "zoom": settings.MAP_ZOOM}


def with_tiles(response: HttpResponse) -> HttpResponse:
    """Let this page load images from the tile host. The middleware writes the policy."""
    if settings.MAP_TILES:
        address = urlsplit(settings.MAP_TILES)
        host = address.netloc.replace("{s}", "*")
        response.image_host = f"{address.scheme}://{host}"  # type: ignore[attr-defined]
    return response
