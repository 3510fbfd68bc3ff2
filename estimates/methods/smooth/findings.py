"""What the smooth model says besides its number."""

from collections.abc import Iterable, Iterator

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import Array
from estimates.methods.notices import Notice, listed, warnings_first, without_referral
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.spells import poor_survey_notices

_NEGLIGIBLE = 0.02  # of the run


def notices_of(analysis: Analysis, arrivals: Array) -> Iterator[Notice]:
    yield from diagnostics.carcass_age_notices(analysis.age_test, analysis.has_age_terms)
    yield from diagnostics.tag_loss_notices(analysis.data, allowed_for=True)
    yield from _poor_notices(analysis, arrivals)
    yield from outside_notices(analysis)
    for notice in diagnostics.open_population_notices(analysis.table, arrivals, analysis.goodness):
        # That test is of a model with no age terms.
        if notice.code != "lack-of-fit" or not analysis.has_age_terms:
            yield notice
    yield from _flow_notices(analysis)


def reviewed(notices: Iterable[Notice], analysis: Analysis) -> tuple[Notice, ...]:
    """The checks that any method makes, as notes where this model shows that they do not matter."""
    harmless = dict(_harmless(analysis))
    return warnings_first(
        _as_note(notice, harmless[notice.code])
        if notice.code in harmless
        else without_referral(notice)
        for notice in notices
    )


def _as_note(notice: Notice, why: str) -> Notice:
    return Notice(notice.code, f"{notice.message} {why}", "Nothing need be done about it.", "note")


def _harmless(analysis: Analysis) -> Iterator[tuple[str, str]]:
    """Each such check's code, and why."""
    counts, shares = analysis.likelihood.counts, analysis.outside.shares
    pace = analysis.fit.arrivals / np.diff(counts.times)
    trusted = (counts.effort > 0) & ~analysis.poor
    little = f"But the smooth model puts under {_NEGLIGIBLE:.0%} of the run"
    if shares.before < _NEGLIGIBLE and pace[0] < pace[1]:
        yield "late-start", f"{little} before the surveys."
    if shares.after < _NEGLIGIBLE and pace[-1] < pace[-2] and trusted[-1]:
        yield "early-stop", f"{little} after the surveys."
    nearly_bare = analysis.abundance < _NEGLIGIBLE * analysis.fit.total
    if (nearly_bare & trusted)[diagnostics.found_nothing(analysis.table.observed)].all():
        yield "empty-period", f"{little} in the river then."


def _flow_notices(analysis: Analysis) -> Iterator[Notice]:
    data, remedy = (
        analysis.data,
        "Enter the flow of each survey, or upload the gauge's daily flows.",
    )
    unread = np.isnan(data.schedule.flow)
    if unread.all() or any(notice.code == "flow-unused" for notice in data.notices):
        return
    if not analysis.likelihood.counts.flow.any():
        message = "Flow is not used, since it has only one value in the whole season."
        yield Notice("flow-unused", message, remedy, "note")
    elif unread.any():
        message = (
            f"There is no flow reading for {listed('period', data.schedule.numbers[unread])}. "
            "The mean of the others stands in."
        )
        yield Notice("flow-missing", message, remedy, "note")


def _poor_notices(analysis: Analysis, arrivals: Array) -> Iterator[Notice]:
    poor = analysis.poor
    then = arrivals[poor].sum()
    effect = (
        f"The estimate puts {then:,.0f} deaths then ({then / arrivals.sum():.0%} of the total), "
        "mostly inferred along a smooth curve. It would miss a surge or a pause in the run."
    )
    remedy = (
        ""
        if analysis.likelihood.counts.flow[poor].all()
        else "Give each period's flow, which helps to tell a poor search from a pause in the run."
    )
    return poor_survey_notices(analysis.data, poor, effect, remedy)


def outside_notices(analysis: Analysis) -> Iterator[Notice]:
    outside = analysis.outside
    shares = outside.shares
    remedy = "Report the estimate as the part of the run that was surveyed, and survey for longer."
    if np.isnan(shares.share):
        ends = {"before": shares.before, "after": shares.after}
        unknown = " or ".join(end for end, share in ends.items() if np.isnan(share))
        why = (
            "The first survey may have been poor"
            if analysis.starts_poorly
            else "The arrivals do not clearly rise and fall"
        )
        message = f"{why}, so how much of the run died {unknown} the surveys cannot be said."
        yield Notice("run-outside-surveys", message, remedy)
    elif outside.limits:
        lower, upper = outside.limits
        limits = (
            f"{lower:.0%} to {upper:.0%}" if upper < 1 else f"{lower:.0%} or more, perhaps far more"
        )
        message = (
            f"If the run is bell-shaped, about {shares.before:.0%} of it died before the surveys "
            f"and {shares.after:.0%} after them (together, {limits}). The estimate holds the "
            f"carcasses that were still there when the surveys began, so it misses about "
            f"{shares.missed:.0%} of the run."
        )
        change = float(shares.missed / (1 - shares.missed)) if shares.missed < 1 else None
        yield Notice("run-outside-surveys", message, remedy, change=change)
