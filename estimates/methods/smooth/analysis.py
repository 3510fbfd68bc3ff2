"""Which terms the smooth model needs for a season, and the estimate that follows."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.special import chdtrc

from estimates.methods import diagnostics
from estimates.methods.arrays import Array
from estimates.methods.first_survey import doubt_about_first_survey
from estimates.methods.goodness import carcass_age_test, goodness_of_fit
from estimates.methods.notices import EstimateError
from estimates.methods.smooth.counts import SeasonCounts
from estimates.methods.smooth.fitting import Fit, fit
from estimates.methods.smooth.likelihood import Assumptions, Likelihood
from estimates.methods.smooth.timing import SharesOutside, Stay, Timing
from estimates.methods.spells import poor_spells
from estimates.methods.storms import poor_surveys
from estimates.methods.table import SeasonData, as_table, need_histories

MOST_PERIODS = 120
# Age can be told from the other rates only if this many recaptures, and this share, were put back.
_LEAST_RELEASED_AGAIN = 20
_LEAST_RELEASED_SHARE = 0.25
# Missing an effect of age costs more than fitting one that is not there, so the test is lenient.
_AGE_LEVEL = 0.10
_LARGEST_AGE_CV = 0.35
_LARGEST_CV = 1.5
# Flow that is read explains most poor spells, and more precisely. It yields only to these odds.
_ODDS_OVER_FLOW = 10
_NOTABLY_OUTSIDE = 0.05


class Analysis:
    """`age_terms` is "yes", "no", or None to let the data decide. Raises EstimateError."""

    def __init__(self, data: SeasonData, age_terms: str | None = None) -> None:
        self.data = need_histories(data, "The smooth model")
        self.table = as_table(self.data)
        diagnostics.require(self.table, periods=3, recaptures=3)
        if len(self.data.schedule) > MOST_PERIODS:
            raise EstimateError(
                "too-many-periods",
                f"The smooth model takes at most {MOST_PERIODS} periods.",
                "Use Cormack-Jolly-Seber, or join the surveys into weeks.",
            )
        self.goodness = goodness_of_fit(self.data)
        self.age_test = carcass_age_test(self.data)
        self.tag_loss = self.data.tag_checks.loss() if self.data.tag_checks else None
        self.likelihood = Likelihood(SeasonCounts.of(self.data, self.table))
        ageless = fit(
            self.likelihood, Assumptions(tag_loss=self.tag_loss.rate if self.tag_loss else 0)
        )
        self.spells = poor_spells(self.data)
        self.starts_poorly = bool(doubt_about_first_survey(self.data))
        self.fit = self._with_age_if_needed(self._with_spells_if_needed(ageless), age_terms)
        if _cv(self.fit) > _LARGEST_CV:
            raise EstimateError(
                "no-estimate",
                "These data are too thin for the smooth model: they allow almost any run size.",
                "Try Cormack-Jolly-Seber or Petersen, or report the carcasses handled as a minimum count.",
            )

    @cached_property
    def can_test_age(self) -> bool:
        recaptures = self.table.observed.recoveries.sum()
        least = max(_LEAST_RELEASED_AGAIN, _LEAST_RELEASED_SHARE * recaptures)
        return bool(self.data.released_again >= least)

    @property
    def has_age_terms(self) -> bool:
        return self.fit.expected.assumptions.age_terms

    @property
    def sets_spells_apart(self) -> bool:
        return bool(self.fit.expected.assumptions.poor)

    @property
    def poor(self) -> Array:
        """The surveys to warn of. A mild dip that the usual effects explain is not among them."""
        return self.spells if self.sets_spells_apart else poor_surveys(self.data)

    def _with_spells_if_needed(self, usual: Fit) -> Fit:
        """Left with the season's rates, a poor spell is apt to be read as a pause in the run."""
        counts = self.likelihood.counts
        poor = np.flatnonzero(self.spells * counts.effort)
        if not len(poor):
            return usual
        try:
            apart = fit(
                self.likelihood, replace(usual.expected.assumptions, poor=tuple(poor.tolist()))
            )
        except EstimateError:
            return usual
        odds = _ODDS_OVER_FLOW if counts.flow[poor].all() else 1
        return apart if apart.evidence > usual.evidence + np.log(odds) else usual

    def _with_age_if_needed(self, ageless: Fit, asked: str | None) -> Fit:
        if asked == "yes" and not self.can_test_age:
            raise EstimateError(
                "age-not-identified",
                f"Age terms need recaptures that were released again: at least "
                f"{_LEAST_RELEASED_AGAIN}, and {_LEAST_RELEASED_SHARE:.0%} of all. This season has "
                f"{self.data.released_again:,.0f}, so age cannot be told from the other rates.",
                "Leave them out, and see the table of what the estimate would be under faster decay.",
            )
        if asked == "no" or not self.can_test_age:
            return ageless
        aged = self.refit(ageless, replace(ageless.expected.assumptions, age_terms=True))
        if asked == "yes":
            return aged
        gain = 2 * (aged.expected.loglik - ageless.expected.loglik)
        flagged = self.age_test is not None and self.age_test.is_significant
        needed = flagged or chdtrc(2, max(gain, 0)) < _AGE_LEVEL
        return aged if needed and _cv(aged) < _LARGEST_AGE_CV else ageless

    def refit(self, near: Fit, assumptions: Assumptions) -> Fit:
        return fit(self.likelihood, assumptions, near)

    def rates_vary(self) -> bool:
        """Whether effects of the period and its flow are more likely than none."""
        steady = self.refit(self.fit, replace(self.fit.expected.assumptions, steady=True))
        return self.fit.evidence > steady.evidence

    @cached_property
    def abundance(self) -> Array:
        """The carcasses in the river as each survey begins."""
        expected, counts = self.fit.expected, self.likelihood.counts
        untagged = expected.untagged.waiting * self.likelihood.untagged.present
        at_large = np.arange(counts.periods) > counts.releases.released_in[:, None]
        tagged = expected.tagged.waiting * at_large
        return np.asarray(expected.deaths @ untagged + counts.releases.released @ tagged)

    @cached_property
    def survival(self) -> Array:
        """Over each interval between surveys, of a carcass of mean length that is one period old."""
        layout, coefficients = self.likelihood.layout, self.fit.expected.coefficients
        shape = np.exp(coefficients[layout.slopes[2]])
        wear = (1 + np.diff(self.likelihood.counts.times)) ** shape - 1
        return np.asarray(np.exp(-np.exp(coefficients[layout.hazard]) * wear)[1:])

    @cached_property
    def outside(self) -> SharesOutside:
        layout, coefficients = self.likelihood.layout, self.fit.expected.coefficients
        stay = Stay(*np.exp(coefficients[[layout.means[0], layout.slopes[2]]]))
        timing = Timing(self.likelihood.counts.times, self.fit.arrivals, stay)
        shares = timing.outside()
        if self.starts_poorly:
            # The curve takes a poor first survey for a run that had not begun.
            shares = shares._replace(before=np.nan, missed=np.nan)
        if shares.share >= _NOTABLY_OUTSIDE:
            return SharesOutside(shares, timing.range_of_share(self.fit.arrival_covariance))
        return SharesOutside(shares)

    @cached_property
    def covariance(self) -> Array:
        """Of each period's arrivals that were never seen."""
        covariance = self.fit.unseen_covariance
        if self.goodness.is_significant and not self.has_age_terms:
            covariance = covariance * self.goodness.inflation
        if self.tag_loss:
            given = self.fit.expected.assumptions
            more = self.refit(self.fit, replace(given, tag_loss=given.tag_loss + self.tag_loss.se))
            change = more.arrivals - self.fit.arrivals
            covariance = covariance + np.outer(change, change)
        return covariance


def _cv(fitted: Fit) -> float:
    return float(np.sqrt(fitted.unseen_covariance.sum()) / fitted.total)
