"""The plan's Cormack-Jolly-Seber estimate while its assumptions hold, and otherwise the smooth one."""

from dataclasses import replace

from estimates.methods import cjs
from estimates.methods.arrays import arrival_correction
from estimates.methods.notices import (
    EstimateError,
    Notice,
    listed,
    warnings_first,
    without_referral,
)
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Candidate, Choice, Result
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.smooth.estimator import result_of
from estimates.methods.smooth.findings import outside_notices, reviewed
from estimates.methods.smooth.what_if import what_ifs
from estimates.methods.table import SeasonData

_ENOUGH_RECAPTURES = 100
_MOST_LEFT_OUT = 0.02  # of the run, by the plan's sum
_WIDEST_GAP = 0.15


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement by Cormack-Jolly-Seber, or by the smooth model where that fails.

    This is the default of the command and the pages. docs/methods.md lists what decides.

    Parameters:
        data: capture histories.
        options: the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        The `Result` of the method taken, with the reason and both estimates in `choice`. Its
        `models` are always those of `cjs`.

    Raises:
        EstimateError: with fewer than three periods or three recaptures.

    >>> from numpy.random import default_rng
    >>> from estimates.methods.simulate import Scenario, simulate
    >>> season = simulate(Scenario(fish=5000), default_rng(1)).carcasses()
    >>> result = run(season, Options(replicates=200, seed=1))
    >>> result.lower < 5000 < result.upper
    True
    >>> [each.method for each in result.choice.candidates]
    ['cjs', 'smooth']
    """
    plan = cjs.run(data, options, progress)
    try:
        analysis = Analysis(data)
        smooth = result_of(analysis, options)
        fault = fault_in_season(analysis) or fault_in_fit(plan)
    except EstimateError as error:
        reason = f"The Cormack-Jolly-Seber estimate was taken, because the smooth model gave none. {error.reason}"
        return replace(
            plan,
            warnings=tuple(map(without_referral, plan.warnings)),
            choice=Choice(reason, (Candidate.of(plan), Candidate("smooth"))),
        )
    taken = smooth if fault else in_light_of(analysis, plan)
    taken = with_disagreement(taken, analysis, smooth, plan)
    reason = _for_the_smooth(smooth, plan, fault) if fault else _for_the_plan(taken)
    details = {**plan.details, **smooth.details, **taken.details}
    if not fault:
        details.pop("share_missed", None)  # it is what the smooth estimate misses
    return replace(
        taken,
        choice=Choice(reason, (Candidate.of(plan), Candidate.of(smooth))),
        what_if=what_ifs(analysis, taken.estimate),
        model=plan.model,
        models=plan.models,
        details=details,
    )


def in_light_of(analysis: Analysis, plan: Result) -> Result:
    """The plan's result, with what the smooth model shows of the season."""
    return replace(plan, warnings=reviewed((*plan.warnings, *outside_notices(analysis)), analysis))


def with_disagreement(taken: Result, analysis: Analysis, smooth: Result, plan: Result) -> Result:
    """Warns of a gap between the two that is wider than the ends of the season account for."""
    with_ends = plan.estimate + _left_out(analysis)
    if (1 - _WIDEST_GAP) * plan.estimate <= smooth.estimate <= (1 + _WIDEST_GAP) * with_ends:
        return taken
    gap = (
        f"The smooth estimate ({smooth.estimate:,.0f}) is {_gap(smooth, plan)} Cormack-Jolly-Seber's "
        f"({plan.estimate:,.0f})."
    )
    if measures_more(analysis):
        cause = "Only the smooth model allows for ageing and lost tags, which can do that."
        notice = Notice("methods-disagree", f"{gap} {cause}", level="note")
    else:
        notice = Notice(
            "methods-disagree",
            f"{gap} The fish that Cormack-Jolly-Seber leaves out do not explain that, so the figure "
            "depends on the model, and the interval does not allow for the choice.",
            "Report both. Their tables by period show where they part: check those surveys.",
            change=(plan if taken.method == smooth.method else smooth).estimate / taken.estimate
            - 1,
        )
    return replace(taken, warnings=warnings_first((*taken.warnings, notice)))


def measures_more(analysis: Analysis) -> bool:
    """Whether the smooth model has found ageing or tag loss, for which the plan has no terms."""
    return analysis.has_age_terms or bool(analysis.tag_loss and analysis.tag_loss.rate)


def _left_out(analysis: Analysis) -> float:
    """The fish that the plan's sum has no term for, since it runs from the second survey.

    They are the first period's arrivals that were chopped or gone by then, and the last period's.
    """
    cells, arrivals = analysis.table.observed, analysis.fit.arrivals
    chopped = max(cells.examined[0] - cells.marked[0], 0)
    survival = analysis.survival[:1]
    carried_over = max(analysis.abundance[0] - chopped, 0) * survival * arrival_correction(survival)
    return float(max(arrivals[0] - carried_over[0], chopped) + arrivals[-1])


def _gap(smooth: Result, plan: Result) -> str:
    change = smooth.estimate / plan.estimate - 1
    if abs(change) < 0.01:
        return "within 1% of"
    return f"{abs(change):.0%} {'above' if change > 0 else 'below'}"


def _for_the_smooth(smooth: Result, plan: Result, fault: str) -> str:
    return f"The smooth estimate was taken, {_gap(smooth, plan)} Cormack-Jolly-Seber's, because {fault}."


def _for_the_plan(plan: Result) -> str:
    warned_of = {notice.code for notice in plan.warnings if notice.level == "warning"}
    if warned_of & {"lack-of-fit", "carcass-age"}:
        why = "the smooth model would not mend the lack of fit that it is warned of"
    elif warned_of:
        why = "no fault was found that the smooth model would mend, but see the warnings"
    else:
        why = "nothing in the data goes against its assumptions"
    return f"The Cormack-Jolly-Seber estimate was taken, because {why}."


def fault_in_season(analysis: Analysis) -> str:
    """The first of the plan's assumptions that the season breaks, in words, or nothing."""
    data, cells = analysis.data, analysis.table.observed
    if (loss := analysis.tag_loss) and loss.rate:
        return f"second tags show that {loss.share:.1%} of tags come off between surveys"
    if analysis.has_age_terms:
        return "a carcass's chance of being found again changes with its age"
    if (poor := analysis.poor).any():
        return f"carcasses and tags went unfound in {listed('period', data.schedule.numbers[poor])}"
    if (recaptures := cells.recoveries.sum()) < _ENOUGH_RECAPTURES:
        return (
            f"{recaptures:,.0f} recaptures are too few to choose among Cormack-Jolly-Seber models"
        )
    if _left_out(analysis) > _MOST_LEFT_OUT * analysis.fit.total or analysis.outside.is_notable:
        return "Cormack-Jolly-Seber leaves out the ends of the season, and they were not empty"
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
