"""The plan's Cormack-Jolly-Seber estimate while its assumptions hold, and otherwise the smooth one."""

from dataclasses import replace

from estimates.methods import cjs
from estimates.methods.notices import EstimateError, listed
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Candidate, Choice, Result
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.smooth.estimator import result_of
from estimates.methods.smooth.what_if import what_ifs
from estimates.methods.storms import poor_surveys
from estimates.methods.table import SeasonData

_ENOUGH_RECAPTURES = 100
_MOST_LEFT_OUT = 0.02  # of the run, by the plan's sum


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """The result of the method taken. Its models are always those of `cjs`."""
    plan = cjs.run(data, options, progress)
    try:
        analysis = Analysis(data)
        smooth = result_of(analysis, options)
        fault = fault_in_season(analysis) or fault_in_fit(plan)
    except EstimateError as error:
        reason = (
            f"The plan's estimate was taken, because the smooth model gave none. {error.reason}"
        )
        return replace(plan, choice=Choice(reason, (Candidate.of(plan), Candidate("smooth"))))
    reason = f"The smooth estimate was taken, because {fault}." if fault else _for_the_plan(plan)
    taken = smooth if fault else plan
    return replace(
        taken,
        choice=Choice(reason, (Candidate.of(plan), Candidate.of(smooth))),
        what_if=what_ifs(analysis, taken.estimate),
        model=plan.model,
        models=plan.models,
        details={**plan.details, **smooth.details, **taken.details},
    )


def _for_the_plan(plan: Result) -> str:
    why = (
        "the smooth model would not mend the lack of fit that it is warned of"
        if any(notice.code in ("lack-of-fit", "carcass-age") for notice in plan.warnings)
        else "nothing in the data goes against its assumptions"
    )
    return f"The plan's Cormack-Jolly-Seber estimate was taken, because {why}."


def fault_in_season(analysis: Analysis) -> str:
    """The first of the plan's assumptions that the season breaks, in words, or nothing."""
    data, cells = analysis.data, analysis.table.observed
    if (loss := analysis.tag_loss) and loss.rate:
        return f"second tags show that {loss.share:.1%} of tags come off between surveys"
    if analysis.has_age_terms:
        return "a carcass's chance of being found again changes with its age"
    if (poor := poor_surveys(data)).any():
        return f"almost nothing was found in {listed('period', data.schedule.numbers[poor])}"
    if (recaptures := cells.recoveries.sum()) < _ENOUGH_RECAPTURES:
        return f"{recaptures:,.0f} recaptures are too few to choose among the plan's models"
    first_chops = max(cells.examined[0] - cells.marked[0], 0)
    if (
        left_out := (first_chops + analysis.fit.arrivals[-1]) / analysis.fit.total
    ) > _MOST_LEFT_OUT:
        return f"the plan's sum leaves out the ends of the season, and {left_out:.0%} of the fish with them"
    if analysis.rates_vary():
        return "capture or survival changed from period to period by more than chance"
    return ""


def fault_in_fit(plan: Result) -> str:
    """The same, for what only the plan's own fit shows."""
    if plan.model is None:
        return "no Cormack-Jolly-Seber model gave a sound fit"
    if any(notice.code == "unmeasured-chops" for notice in plan.warnings):
        return "the rates depend on length, and many chops were not measured"
    return ""
