"""The review page of one run, and its charts."""

from itertools import pairwise

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.gzip import gzip_page

from estimates import approvals
from estimates.changes import what_changed
from estimates.methods.registry import METHODS
from estimates.models import EstimateRun
from reports.charts.canvas import WIDTHS, Chart
from reports.charts.runs import charts_of
from surveys.access import ANALYSE, READ, Request, role_in, season_view
from surveys.models import Season, Status

_EARLIER_SHOWN = 8


@season_view(READ)
def review(request: Request, season: Season, pk: int) -> HttpResponse:
    run = get_object_or_404(approvals.visible_runs(season), pk=pk)
    context: dict[str, object] = {"run": run, "approval": approvals.current_approval(season)}
    if run.status == Status.DONE:
        context |= {
            "charts": charts_of(run),
            "comparison": [row | {"label": METHODS[row["method"]].label} for row in run.comparison],
            "matrix": _matrix(run),
            "uses_qaicc": any(model["qaicc"] for model in run.result["models"]),
        }
        if role_in(season) in ANALYSE:
            done = season.estimaterun_set.filter(status=Status.DONE, pk__lte=pk).defer(
                "replicates", "comparison"
            )
            chain = [*done[: _EARLIER_SHOWN + 1], None][: _EARLIER_SHOWN + 1]
            context["earlier"] = [
                (new, what_changed(old, new) if old and new else []) for new, old in pairwise(chain)
            ]
    return render(request, "estimates/run.html", context)


@gzip_page
@season_view(READ)
def chart(request: Request, season: Season, pk: int, name: str, size: str) -> HttpResponse:
    run = get_object_or_404(approvals.visible_runs(season), pk=pk, status=Status.DONE)
    return chart_response(charts_of(run).get(name), size)


def chart_response(found: Chart | None, size: str) -> HttpResponse:
    if found is None or size not in WIDTHS:
        raise Http404("There is no such chart.")
    # Matplotlib styles its SVG inline, and nothing else in it may run or load.
    headers = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
    return HttpResponse(found.render(WIDTHS[size]), content_type="image/svg+xml", headers=headers)


def _matrix(run: EstimateRun) -> list[tuple[dict[str, float], list[float | None]]]:
    """A row for each period of recovery. Marks cannot be recovered before they are made."""
    recoveries = run.result["recoveries"]
    return [
        (
            row,
            [
                recoveries[marked][found] if marked < found else None
                for marked in range(len(recoveries) - 1)
            ],
        )
        for found, row in enumerate(run.result["periods"])
    ]
