"""The weekly bulletin, on a page and as files."""

from django.http import Http404, HttpResponse
from django.shortcuts import render

from reports import formats
from reports.bulletin.document import bulletin
from reports.document import Document, Table
from reports.formats import FORMATS
from reports.forms import AsOfForm
from reports.views.charts import sections_page
from surveys.access import ENTER, Request, season_view
from surveys.models import Season
from surveys.views.base import download

_TEMPLATE = "reports/bulletin.html"


@season_view(ENTER)
def page(request: Request, season: Season, kind: str = "") -> HttpResponse:
    if kind and kind not in FORMATS:
        raise Http404("There is no such bulletin.")
    form = AsOfForm(season, request.GET)
    if not form.is_valid():
        return render(request, _TEMPLATE, {"form": form}, status=400)
    as_of = form.cleaned_data["as_of"]
    document = bulletin(season, as_of)
    if kind:
        name = f"{season.slug}-bulletin{f'-{as_of}' if as_of else ''}.{kind}"
        return download(formats.render(document, kind), name, FORMATS[kind].content_type)
    context = {"form": form, "as_of": as_of, "document": document, "formats": FORMATS}
    context["glance"] = _take_glance(document)
    return sections_page(request, _TEMPLATE, lambda: document.sections, lambda: context)


def _take_glance(document: Document) -> list[tuple[str, str]]:
    """The opening table is one wide row, which a phone shows better as a list."""
    blocks = document.sections[0].blocks
    if not isinstance(table := blocks[0], Table):
        return []
    del blocks[0]
    return list(zip((heading.label for heading in table.headings), table.texts()[0], strict=True))
