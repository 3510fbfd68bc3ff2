"""What the smooth model says besides its number."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import Array
from estimates.methods.notices import Notice, listed
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.smooth.timing import Outside, Stay, Timing
from estimates.methods.spells import poor_survey_notices

_NOTABLY_OUTSIDE = 0.05


class SharesOutside(NamedTuple):
    shares: Outside
    limits: tuple[float, float] | None = None  # only where the share is notable

    @property
    def details(self) -> dict[str, float]:
        if np.isnan(self.shares.share):
            return {}
        details = {f"share_{name}": value for name, value in self.shares._asdict().items()}
        details["share_outside"] = self.shares.share
        if self.limits:
            details["share_outside_lower"], details["share_outside_upper"] = self.limits
        return details


def shares_outside(analysis: Analysis) -> SharesOutside:
    fit, layout = analysis.fit, analysis.likelihood.layout
    stay = Stay(*np.exp(fit.expected.coefficients[[layout.means[0], layout.slopes[2]]]))
    timing = Timing(analysis.likelihood.counts.times, fit.arrivals, stay)
    shares = timing.outside()
    if shares.share >= _NOTABLY_OUTSIDE:
        return SharesOutside(shares, timing.range_of_share(fit.arrival_covariance))
    return SharesOutside(shares)


def notices_of(analysis: Analysis, arrivals: Array, outside: SharesOutside) -> Iterator[Notice]:
    yield from diagnostics.carcass_age_notices(analysis.age_test, analysis.has_age_terms)
    yield from diagnostics.tag_loss_notices(analysis.data, allowed_for=True)
    yield from _poor_notices(analysis, arrivals)
    yield from _outside_notices(outside)
    for notice in diagnostics.open_population_notices(analysis.table, arrivals, analysis.goodness):
        # That test is of a model with no age terms.
        if notice.code != "lack-of-fit" or not analysis.has_age_terms:
            yield notice
    yield from _flow_notices(analysis)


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


def _outside_notices(outside: SharesOutside) -> Iterator[Notice]:
    shares = outside.shares
    remedy = "Report the estimate as the part of the run that was surveyed, and survey for longer."
    if np.isnan(shares.share):
        ends = {"before": shares.before, "after": shares.after}
        unknown = " or ".join(end for end, share in ends.items() if np.isnan(share))
        message = (
            "The arrivals do not clearly rise and fall within the surveys, so how much of the run "
            f"died {unknown} them cannot be said."
        )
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
        yield Notice("run-outside-surveys", message, remedy)
