"""The review page of one run, or of one base of a recipe, and its charts."""

from itertools import zip_longest

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.gzip import gzip_page

from estimates import approvals, choosing
from estimates.changes import what_changed
from estimates.contrasts import Placing
from estimates.figure import Role, own_estimates
from estimates.methods.registry import METHODS
from estimates.models import EstimateRun
from reports.charts.runs import charts_of
from reports.sections.working import working_of
from reports.views.charts import chart_response, sections_page
from reports.views.planning import plan_like
from surveys.access import ANALYSE, READ, Request, role_in, season_view
from surveys.models import Season, Status

_EARLIER_SHOWN = 8


def _find(season: Season, pk: int, part: int | None) -> EstimateRun:
    return _part_of(get_object_or_404(approvals.visible_runs(season), pk=pk), part)


def _part_of(run: EstimateRun, part: int | None) -> EstimateRun:
    if part is not None and part not in run.parts():
        raise Http404("The estimate has no such part.")
    return run if part is None else run.parts()[part]


@season_view(READ)
def review(request: Request, season: Season, pk: int, part: int | None = None) -> HttpResponse:
    whole = _find(season, pk, None)
    run = _part_of(whole, part)

    def context() -> dict[str, object]:
        placing = Placing(season)
        placed = placing.of(whole)
        found: dict[str, object] = {"run": run, "figure": placing.figure, "placed": placed}
        if placed.role == Role.COMPARISON:
            found["can_be_used"] = choosing.usability(season)(whole)
        if run.is_mark_recapture:
            found |= {
                "charts": charts_of(run),
                "comparison": [
                    row | {"label": METHODS[row["method"]].label, "gap": _gap(row["estimate"], run)}
                    for row in run.comparison
                ],
                "matrix": _matrix(run),
                "uses_qaicc": any(model["qaicc"] for model in run.result["models"]),
            }
        bases = run.parts().values() if run.is_recipe else [run]
        found["planner"] = next((plan_like(b.result) for b in bases if b.result.get("what_if")), "")
        is_own = run.is_whole_run and not run.is_comparison
        if run.status == Status.DONE and is_own and role_in(season) in ANALYSE:
            found["earlier"] = _earlier(season, run)
        return found

    return sections_page(request, "estimates/run.html", lambda: working_of(run), context)


def _gap(other: float | None, run: EstimateRun) -> str:
    gap = 0 if other is None else round(other) - round(run.result["estimate"])
    return f"{gap:+,}".replace("-", "−") if gap else ""


def _earlier(season: Season, run: EstimateRun) -> list[tuple[EstimateRun, list[str]]]:
    """The season's own estimates up to this one, each with what had changed."""
    before = Q(rank__lt=run.rank) | Q(rank=run.rank, pk__lte=run.pk)
    done = own_estimates(season).filter(before, status=Status.DONE).defer(*EstimateRun.WORKING)
    found = list(done[: _EARLIER_SHOWN + 1])
    pairs = zip_longest(found[:_EARLIER_SHOWN], found[1:])
    return [(new, what_changed(old, new) if old else []) for new, old in pairs]


@gzip_page
@season_view(READ)
def chart(
    request: Request, season: Season, pk: int, name: str, size: str, part: int | None = None
) -> HttpResponse:
    run = _find(season, pk, part)
    return chart_response(charts_of(run).get(name) if run.is_mark_recapture else None, size)


def _matrix(run: EstimateRun) -> list[tuple[dict[str, float], list[float | None]]]:
    """A row for each period of recovery. Marks cannot be recovered before they are made."""
    recoveries = run.result["recoveries"]
    marking = range(len(recoveries) - 1)
    return [
        (row, [recoveries[marked][found] if marked < found else None for marked in marking])
        for found, row in enumerate(run.result["periods"])
    ]
