"""Charts as SVG."""

from collections.abc import Callable

from django.core.cache import cache
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_cache_control
from django.views.decorators.gzip import gzip_page

from reports.charts.canvas import WIDTHS, Chart
from reports.document import Section
from reports.formats.drawing import Drawn, EquationPicture, picture_of
from reports.formats.web import figure_key, kept_figure, shown_sections


def chart_response(found: Chart | EquationPicture | None, size: str, key: str = "") -> HttpResponse:
    """A chart with a `key` never changes, so it is drawn once."""
    if found is None or size not in WIDTHS:
        raise Http404("There is no such chart.")
    if not key or (image := cache.get(f"chart:{key}:{size}")) is None:
        image = found.render(WIDTHS[size])
    # Matplotlib styles its SVG inline, and nothing else in it may run or load.
    headers = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
    response = HttpResponse(image, content_type="image/svg+xml", headers=headers)
    if key:
        cache.add(f"chart:{key}:{size}", image, 3600)
        patch_cache_control(response, private=True, max_age=3600)
    return response


def sections_page(
    request: HttpRequest,
    template: str,
    sections: Callable[[], list[Section]],
    context: Callable[[], dict[str, object]] = dict,
) -> HttpResponse:
    """A page of sections. With ?chart=, the same address gives one of its figures."""
    if key := request.GET.get("chart", "")[:32]:
        return _figure(request, key, sections)
    return render(request, template, {"sections": shown_sections(sections()), **context()})


@gzip_page
def own_figure(request: HttpRequest, sections: list[Section]) -> HttpResponse:
    """For a public page, which must not draw the figures that are kept for other pages."""
    key = request.GET.get("chart", "")
    return _drawn(request, _find(sections, key), key)


@gzip_page
def _figure(request: HttpRequest, key: str, sections: Callable[[], list[Section]]) -> HttpResponse:
    if not key.isalnum() or (figure := kept_figure(key)) is None:
        figure = _find(sections(), key)
    return _drawn(request, figure, key)


def _find(sections: list[Section], key: str) -> Drawn | None:
    blocks = (block for section in sections for block in section.blocks)
    return next((b for b in blocks if isinstance(b, Drawn) and figure_key(b) == key), None)


def _drawn(request: HttpRequest, figure: Drawn | None, key: str) -> HttpResponse:
    return chart_response(picture_of(figure) if figure else None, request.GET.get("size", ""), key)
