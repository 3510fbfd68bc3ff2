"""One year's rivers: the manager's home page, the summary and its files, and their public forms."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from reports import formats
from reports.annual.rivers import River
from reports.annual.summary import annual_summary
from reports.annual.sums import total_of
from reports.annual.waiting import awaiting_approval
from reports.annual.year import Year
from reports.document import shown
from reports.formats import FORMATS
from reports.views.charts import own_figure, sections_page
from surveys.access import Request, programs_for
from surveys.models import AnnualFigure, Program, Season
from surveys.views.base import download


def _programs(request: Request) -> list[Program]:
    mine = programs_for(request.user)
    return (
        [get_object_or_404(mine, slug=slug)] if (slug := request.GET.get("program")) else list(mine)
    )


def _years(programs: list[Program], only_approved: bool = False) -> list[int]:
    seasons = Season.objects.filter(stream__program__in=programs, is_draft=False)
    seasons = seasons.filter(approvals__isnull=False) if only_approved else seasons
    past = AnnualFigure.objects.filter(stream__program__in=programs, stream__is_total=False)
    years = (rows.order_by().values_list("year", flat=True).distinct() for rows in (seasons, past))
    return sorted({year for each in years for year in each}, reverse=True)


def _chosen_year(request: HttpRequest, years: list[int]) -> int:
    asked = request.GET.get("year", "")
    return (
        int(asked)
        if asked.isdecimal() and len(asked) == 4
        else next(iter(years), timezone.localdate().year)
    )


def rivers(request: Request) -> HttpResponse:
    programs = _programs(request)
    years = _years(programs)
    year = Year(programs, _chosen_year(request, years))
    waiting = awaiting_approval(request.user, programs)
    waits = {
        (w.season.stream_id, w.season.species, w.season.run, w.season.year): w for w in waiting
    }
    rows = [
        River(year.comparison(f), year.doubts(f), waits.get((*f.series, f.year)))
        for f in year.figures
    ]
    species = dict.fromkeys(figure.species_name for figure in year.figures)
    context: dict[str, Any] = {
        "year": year,
        "years": sorted({*years, year.year}, reverse=True),
        "rows": rows,
        "waiting": waiting,
        "totals": [
            (name, shown(total_of([f for f in year.figures if f.species_name == name]), "0"))
            for name in species
        ],
        "counted": sum(figure.total is not None for figure in year.figures),
        "parts": sum(figure.is_part for figure in year.figures),
        "doubted": sum(bool(row.doubts) for row in rows),
        "programs": programs_for(request.user),
        "formats": FORMATS,
    }
    return render(request, "reports/rivers.html", context)


def summary(request: Request, year: int, kind: str = "") -> HttpResponse:
    return _summary(request, _programs(request), year, kind, [])


@login_not_required
def public(
    request: HttpRequest, program: str, year: int | None = None, kind: str = ""
) -> HttpResponse:
    found = get_object_or_404(Program, slug=program, is_published=True)
    years = _years([found], only_approved=True)
    is_chosen = year is not None or bool(request.GET.get("year"))
    year = _chosen_year(request, years) if year is None else year
    if is_chosen and year not in years:
        raise Http404("Nothing is published for that year.")
    return _summary(request, [found], year, kind, years, found)


def _summary(
    request: HttpRequest,
    programs: list[Program],
    year: int,
    kind: str,
    years: list[int],
    publisher: Program | None = None,
) -> HttpResponse:
    if not 1850 <= year <= 2200 or (kind and kind not in FORMATS):
        raise Http404("There is no such summary.")
    document = annual_summary(
        Year(programs, year, is_public=publisher is not None), is_for_a_page=not kind
    )
    if kind:
        return download(
            formats.render(document, kind), f"escapement-{year}.{kind}", FORMATS[kind].content_type
        )
    context = {
        "document": document,
        "year": year,
        "years": years,
        "publisher": publisher,
        "formats": FORMATS,
    }
    if publisher and request.GET.get("chart"):
        return own_figure(request, document.sections)
    return sections_page(
        request, "reports/annual.html", lambda: document.sections, lambda: dict(context)
    )
