"""The review page of one run, or of one base of a recipe, and its charts."""

from itertools import pairwise

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.gzip import gzip_page

from estimates import approvals
from estimates.changes import what_changed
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
    run = get_object_or_404(approvals.visible_runs(season), pk=pk)
    if part is not None and part not in run.parts():
        raise Http404("The run has no such part.")
    return run if part is None else run.parts()[part]


@season_view(READ)
def review(request: Request, season: Season, pk: int, part: int | None = None) -> HttpResponse:
    run = _find(season, pk, part)

    def context() -> dict[str, object]:
        found: dict[str, object] = {"run": run, "approval": approvals.current_approval(season)}
        if run.is_mark_recapture:
            found |= {
                "charts": charts_of(run),
                "comparison": [
                    row | {"label": METHODS[row["method"]].label} for row in run.comparison
                ],
                "matrix": _matrix(run),
                "uses_qaicc": any(model["qaicc"] for model in run.result["models"]),
            }
        bases = run.parts().values() if run.is_recipe else [run]
        found["planner"] = next((plan_like(b.result) for b in bases if b.result.get("what_if")), "")
        if run.status == Status.DONE and part is None and role_in(season) in ANALYSE:
            done = season.estimaterun_set.filter(status=Status.DONE, pk__lte=pk)
            done = done.defer("replicates", "comparison", "workings")
            chain = [*done[: _EARLIER_SHOWN + 1], None][: _EARLIER_SHOWN + 1]
            found["earlier"] = [
                (new, what_changed(old, new) if old and new else []) for new, old in pairwise(chain)
            ]
        return found

    return sections_page(request, "estimates/run.html", lambda: working_of(run), context)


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
