from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest

_POLICY = (
    "default-src 'self'; img-src 'self' data:{}; object-src 'none'; base-uri 'self'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def protect_pages(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        if "%00" in request.get_full_path():  # PostgreSQL cannot even compare such text
            return HttpResponseBadRequest(
                "The address holds a null character.", content_type="text/plain"
            )
        response = get_response(request)
        tiles = getattr(response, "image_host", "")  # see surveys.maps.tiles
        response.headers.setdefault(
            "Content-Security-Policy", _POLICY.format(tiles and f" {tiles}")
        )
        kept = "no-store" if getattr(request, "shows_field_records", False) else "no-cache"
        response.headers.setdefault("Cache-Control", f"private, {kept}")
        return response

    return middleware
