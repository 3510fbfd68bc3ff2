"""The Overview tab: where a season stands, and what to do next."""

from django.db.models import Q
from django.http import HttpResponse
from django.views.decorators.vary import vary_on_headers

from estimates import outstanding
from estimates.contrasts import Placed, Placing
from estimates.figure import recomputation, unfinished
from estimates.models import EstimateRun
from reports.document import Section
from reports.next_step import State, next_step
from reports.sections.timing import timing_sections
from reports.views.charts import sections_page
from surveys.access import ANALYSE, ENTER, READ, Request, role_in, season_view
from surveys.models import Season, Status
from surveys.quick_reads import only_reading


@vary_on_headers("HX-Request")
@season_view(READ)
def season(request: Request, season: Season) -> HttpResponse:
    # The curve may read decades of records, so the page asks for it once the figure is shown.
    shows_curve = "curve" in request.GET and role_in(season) in ENTER
    only_reading(season)

    def sections() -> list[Section]:
        return timing_sections(season) if shows_curve else []

    if "curve" in request.GET and request.headers.get("HX-Request"):
        return sections_page(request, "reports/curve.html", sections)
    return sections_page(request, "season.html", sections, lambda: _context(season))


def _context(season: Season) -> dict[str, object]:
    placing = Placing(season)
    figure, run = placing.figure, placing.figure.run
    context: dict[str, object] = {"figure": figure, "run": run, "placed": run and placing.of(run)}
    if role_in(season) not in ANALYSE:
        gaps = outstanding.missing(season, None, None) if role_in(season) in ENTER else []
        return context | {"next": next_step(season, State(figure)), "missing": gaps}
    newest, recomputed = unfinished(season), recomputation(run)
    failed = newest if newest and newest.status == Status.FAILED else None
    working = recomputed or run
    doubts = outstanding.doubts_of(season, working)
    if recomputed and season.is_locked:  # a published figure is final, and rests on no sheet here
        doubts = doubts._replace(unproofed=0)
    return context | {
        "next": next_step(season, State(figure, newest, doubts.to_review)),
        "pending": None if failed else newest,
        "failed": failed,
        "recomputed": recomputed and placing.of(recomputed),
        "compared": _fresh_comparison(season, placing),
        "missing": outstanding.missing(season, working, failed),
        "doubts": outstanding.doubt_items(season, doubts, working),
    }


def _fresh_comparison(season: Season, placing: Placing) -> Placed | None:
    """One that was asked for with an upload, until the data change again."""
    asked = season.estimaterun_set.filter(is_comparison=True, is_automatic=True)
    fresh = asked.filter(Q(revision=season.revision) | Q(revision=None)).exclude(
        status=Status.FAILED
    )
    found = fresh.defer(*EstimateRun.WORKING).first()
    return placing.of(found) if found else None
