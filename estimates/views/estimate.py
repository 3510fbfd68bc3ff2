"""The Estimate tab: the figure, its method and steps, approval, and the comparisons."""

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect

from estimates import choosing, inputs, outstanding, runs, saved
from estimates.contrasts import Placing
from estimates.figure import Role, SeasonFigure, own_estimates, recomputation, unfinished
from estimates.forms.runs import ApprovalForm, RunForm
from estimates.methods.river.recipe import Step
from estimates.methods.river.steps import STEPS
from estimates.models import EstimateRun
from estimates.river.bases import BASES
from estimates.river.recipes import recipe_in_force, stored_recipe
from estimates.settings import RunSettings
from estimates.trying import effect_of
from estimates.views.effects import choice_page
from estimates.waterfall import waterfall_of
from surveys.access import ANALYSE, Request, season_view
from surveys.models import Season, Status
from surveys.quick_reads import only_reading
from surveys.views.base import page_of, posted

_COMPARISONS_A_PAGE, _EARLIER_SHOWN = 15, 15


@season_view(ANALYSE)
def page(request: Request, season: Season) -> HttpResponse:
    if request.method == "GET":
        only_reading(season)
    form = RunForm(season, inputs.has_records(season), posted(request))

    def chosen() -> RunSettings:
        return choosing.with_steps(season, runs.settled(season, form.settings))

    def act() -> HttpResponse:
        if "use" not in request.POST:
            return redirect(choosing.ask(season, chosen(), request.user))
        choosing.use(season, chosen(), request.user)
        messages.success(request, "That is now the season's method.")
        return redirect("runs", season.slug)

    return choice_page(
        request,
        form,
        act,
        lambda: effect_of(season, chosen()),
        "Estimate",
        "estimates/index.html",
        lambda: _context(request, season),
    )


def _context(request: Request, season: Season) -> dict[str, object]:
    placing, newest = Placing(season), unfinished(season)
    figure = placing.figure
    recomputed = recomputation(figure.run)
    working = recomputed or figure.run
    failed = newest if newest and newest.status == Status.FAILED else None
    fall = waterfall_of(season, working, has_failed=failed is not None)
    comparisons = page_of(request, _comparisons(season, figure), _COMPARISONS_A_PAGE)
    history = season.approvals.select_related("approved_by", "run")
    has_steps = bool(recipe_in_force(season).components)
    usable = choosing.usability(season)
    return {
        "figure": figure,
        "run": figure.run,
        "placed": figure.run and placing.of(figure.run),
        "recomputed": recomputed and placing.of(recomputed),
        "pending": None if failed else newest,
        "failed": failed,
        "has_steps": has_steps,
        "has_carcasses": saved.has_carcass_data(season),
        "can_use_method": not season.is_locked
        and (not has_steps or saved.carcass_part(fall.recipe)),
        "carcass_estimate": _carcass_estimate(working),
        "waterfall": fall,
        "step_kinds": [(name, kind.title(Step(name))) for name, kind in STEPS.items()],
        "bases": BASES,
        "version": stored_recipe(season)[1],
        "unsettled": outstanding.before_approval(season, working),
        "approval_form": ApprovalForm(
            initial={"replaces": figure.approval.pk if figure.approval else 0}
        ).about(figure.run),
        "approvals": history.defer(*(f"run__{name}" for name in EstimateRun.BULKY)),
        "page": comparisons,
        "comparisons": [(placing.of(run), usable(run)) for run in comparisons],
        "earlier": _earlier(season, figure),
    }


def _carcass_estimate(run: EstimateRun | None) -> EstimateRun | None:
    surveys = run.parts().values() if run and run.is_recipe else [run]
    return next((each for each in surveys if each and each.is_mark_recapture), None)


def _comparisons(season: Season, figure: SeasonFigure) -> QuerySet[EstimateRun]:
    chosen = Q(is_comparison=True) | Q(is_whole_run=False)
    if figure.run and season.is_locked:
        chosen |= Q(pk__gt=figure.run.pk, rank__gte=figure.run.rank)
    return season.estimaterun_set.filter(chosen).defer(*EstimateRun.WORKING)


def _earlier(season: Season, figure: SeasonFigure) -> list[EstimateRun]:
    done = own_estimates(season).filter(status=Status.DONE).defer(*EstimateRun.BULKY)
    shown = (Role.EARLIER, Role.APPROVED)
    return [run for run in done[: _EARLIER_SHOWN + 1] if figure.role_of(run) in shown]
