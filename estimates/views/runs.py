"""Start, watch, use and approve estimates. What they found is shown by `reports`."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from estimates import approvals, choosing, outstanding, recomputing, runs, saved
from estimates.contrasts import Placing
from estimates.forms.runs import ApprovalForm
from estimates.methods.notices import EstimateError
from surveys.access import ANALYSE, Request, season_view
from surveys.forms.base import ReasonForm
from surveys.models import Season, Status
from surveys.views.base import form_page, posted, reload_page, reporting


@require_POST
@season_view(ANALYSE)
def estimate(request: Request, season: Season) -> HttpResponse:
    """With the season's saved setting."""
    try:
        return redirect(choosing.ask(season, saved.saved_setting(season), request.user))
    except EstimateError as error:
        messages.error(request, str(error))
        return redirect("runs", season.slug)


@require_POST
@season_view(ANALYSE)
def use(request: Request, season: Season, pk: int) -> HttpResponse:
    run = get_object_or_404(season.estimaterun_set, pk=pk)
    with reporting(request, "That is now the season's method."):
        choosing.adopt(run, request.user)
    return redirect("runs", season.slug)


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
    placing = Placing(season)
    current = placing.figure.approval
    form = ApprovalForm(posted(request), initial={"replaces": current.pk if current else 0})
    form.about(run)

    def act() -> HttpResponse:
        approval = approvals.approve(run, user=request.user, **form.cleaned_data)
        messages.success(request, f"{run.estimate:,.0f} fish is now the {approval.status} figure.")
        return redirect(season)

    intro = f"{run.label}. Managers and crews will see this figure."
    if run.is_out_of_date:
        intro += " The records have changed since this estimate, so it cannot be final, and its report will say so."
    if run.is_comparison and run.is_whole_run:
        intro += " It is a comparison, so approving it also makes its method the season's."
    return form_page(
        request,
        form,
        act,
        f"Approve {run.estimate:,.0f} fish",
        "Approve",
        "estimates/approve.html",
        run=run,
        placed=placing.of(run),
        unsettled=outstanding.before_approval(season, run),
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
    return form_page(request, form, act, "Reopen the season", "Reopen", intro=intro)
