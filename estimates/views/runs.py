"""Start, watch and approve runs. What they found is shown by `reports`."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from estimates import approvals, inputs, recomputing, runs
from estimates.forms.runs import ApprovalForm, RunForm
from estimates.methods.notices import EstimateError
from estimates.models import EstimateRun
from estimates.river.recipes import recipe_in_force
from surveys.access import ANALYSE, Request, season_view
from surveys.forms.base import ReasonForm
from surveys.models import Season, Status
from surveys.sheets.problems import refusal
from surveys.views.base import form_page, page_of, posted, reload_page


@season_view(ANALYSE)
def index(request: Request, season: Season) -> HttpResponse:
    form = RunForm(season, inputs.has_records(season), posted(request))

    def act() -> HttpResponse:
        try:
            return redirect(runs.start(season, form.settings, request.user))
        except EstimateError as error:
            raise refusal(error.code, str(error)) from None

    page = page_of(request, runs.runs_of(season).select_related("created_by"), 25)
    history = season.approvals.select_related("approved_by", "run").defer(
        *(f"run__{name}" for name in EstimateRun.BULKY)
    )
    return form_page(
        request,
        form,
        act,
        "Estimates",
        "Estimate",
        "estimates/index.html",
        page=page,
        approvals=history,
        has_recipe=bool(recipe_in_force(season).components),
    )


@season_view(ANALYSE)
def progress(request: Request, season: Season, pk: int) -> HttpResponse:
    run = runs.runs_of(season).filter(pk=pk).first()  # a waiting automatic run may be superseded
    job = run and (run if run.is_pending else recomputing.pending(run))
    if job is None:
        return reload_page()
    return render(request, "parts/progress.html", {"job": job, "url": request.path})


@require_POST
@season_view(ANALYSE)
def recompute(request: Request, season: Season, pk: int) -> HttpResponse:
    run = get_object_or_404(season.estimaterun_set, pk=pk, status=Status.DONE)
    recomputing.start(run, request.user)
    return redirect(run)


@season_view(ANALYSE)
def approve(request: Request, season: Season, pk: int) -> HttpResponse:
    run = get_object_or_404(season.estimaterun_set, pk=pk, status=Status.DONE)
    current = approvals.current_approval(season)
    form = ApprovalForm(posted(request), initial={"replaces": current.pk if current else 0})

    def act() -> HttpResponse:
        approval = approvals.approve(run, user=request.user, **form.cleaned_data)
        messages.success(request, f"Run {run.pk} is now the season's {approval.status} figure.")
        return redirect(season)

    intro = f"{run.label}. Managers and crews will see this figure."
    if run.is_out_of_date:
        intro += " The records have changed since this run, so it cannot be final, and its report will say so."
    if waiting := season.flags.filter(status="open").count():
        intro += f" The review queue still has {waiting:,} open."
    return form_page(
        request,
        form,
        act,
        f"Approve {run.estimate:,.0f} fish",
        "Approve",
        "estimates/approve.html",
        run=run,
        tab="estimates",
        intro=intro,
    )


@season_view(ANALYSE)
def reopen(request: Request, season: Season) -> HttpResponse:
    form = ReasonForm(posted(request))

    def act() -> HttpResponse:
        approvals.reopen(season, request.user, form.cleaned_data["reason"])
        messages.success(request, "The season is open again, and its figure is preliminary.")
        return redirect(season)

    intro = "The season's data can then change again, and its figure becomes preliminary."
    return form_page(
        request, form, act, "Reopen the season", "Reopen", tab="estimates", intro=intro
    )
