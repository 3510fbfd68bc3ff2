"""The full likelihood of a season, with its score and Fisher information."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array, divide
from estimates.methods.smooth.counts import SeasonCounts
from estimates.methods.smooth.sightings import SLOPES, Cohorts, Sightings
from estimates.methods.tag_loss import still_tagged

_MOMENTS = 3  # Gauss-Legendre nodes, which stand for deaths spread evenly over an interval
_TAGGING_AGES = 3
_TINY = 1e-200
_SOME_MEASURED = 1e-3  # even the oldest carcass may be measured


@dataclass(frozen=True)
class Assumptions:
    """What a fit takes as given."""

    steady: bool = False  # capture and survival are the same in every period
    age_terms: bool = False
    shape: float = 1.0  # of the Weibull stay, where there are no age terms to estimate it
    tag_loss: float = 0.0  # a hazard for each usual interval
    poor: tuple[int, ...] = ()  # the places of surveys whose rates stand apart from the season's

    @property
    def age_matters(self) -> bool:
        return self.age_terms or self.shape != 1


class Layout:
    """Where each coefficient stands. The means and flow's slopes appear only in the penalty."""

    def __init__(self, periods: int, classes: int) -> None:
        sizes = [periods, classes - 1, periods, periods, len(SLOPES), 2, 2]
        self.size = sum(sizes)
        places = np.split(np.arange(self.size), np.cumsum(sizes)[:-1])
        self.arrivals, self.classes, self.hazard, self.capture, self.slopes = places[:5]
        self.means, self.flow = places[5:]  # each of the hazard, and then of capture
        self.deaths = slice(0, self.hazard[0])
        self.rates = slice(self.hazard[0], self.means[0])
        self.likelihood = slice(0, self.means[0])


class Freshness(NamedTuple):
    """Crews measure and tag the youngest of the carcasses that they find."""

    measured: Array  # the share of each cohort's finds, by period
    tagging_ages: Array


class Likelihood:
    def __init__(self, counts: SeasonCounts) -> None:
        self.counts = counts
        periods, classes, times = counts.periods, len(counts.lengths), counts.times
        self.layout = Layout(periods, classes)
        nodes, weights = np.polynomial.legendre.leggauss(_MOMENTS)
        self.class_of, self.period_of, node = np.indices((classes, periods, _MOMENTS)).reshape(
            3, -1
        )
        width = np.diff(times)[self.period_of]
        death = times[self.period_of] + width * (nodes[node] + 1) / 2
        self.untagged = Cohorts(
            counts.lengths[self.class_of], np.maximum(times - death[:, None], 0), np.zeros(1)
        )
        self.time_shares = width * weights[node] / 2
        self.design = np.hstack(
            [np.eye(periods)[self.period_of], np.eye(classes)[self.class_of, 1:]]
        )
        surveys, releases = times[1:], counts.releases
        entered = np.maximum(times, surveys[releases.released_in, None])
        self.since_tagging = entered - surveys[releases.tagged_in, None]
        self._ages, age_of = np.unique(self.untagged.elapsed[:, 1:].round(6), return_inverse=True)
        self._age_of = age_of.reshape(-1, periods)

    def freshness(self, finds: Array) -> Freshness:
        """From the finds that are expected of each untagged cohort in each period."""
        shares = np.bincount(self._age_of.ravel(), finds.ravel(), len(self._ages)) / finds.sum()

        def youngest(share: float) -> Array:
            return np.asarray((share - np.cumsum(shares) + shares).clip(0, shares))

        measured = youngest(self.counts.measured.sum() / self.counts.new.sum())
        edges = np.linspace(0, self.counts.fresh_share, _TAGGING_AGES + 1)
        thirds = np.diff([youngest(edge) for edge in edges], axis=0)
        return Freshness(
            np.maximum(divide(measured, shares), _SOME_MEASURED)[self._age_of],
            thirds @ self._ages / thirds.sum(axis=1),
        )


class Expected:
    """What the model expects at one set of coefficients."""

    def __init__(
        self,
        likelihood: Likelihood,
        coefficients: Array,
        assumptions: Assumptions,
        freshness: Freshness | None = None,
        untagged: Sightings | None = None,
    ) -> None:
        """With no `freshness`, it is worked out from these coefficients."""
        self.likelihood, self.coefficients, self.assumptions = likelihood, coefficients, assumptions
        counts, layout, releases = likelihood.counts, likelihood.layout, likelihood.counts.releases
        given = counts.effort, coefficients[layout.rates], assumptions.age_matters
        self.deaths = likelihood.time_shares * np.exp(
            likelihood.design @ coefficients[layout.deaths]
        )
        self.untagged = untagged or Sightings(likelihood.untagged, *given)
        self.finds = self.deaths[:, None] * self.untagged.chance
        self.freshness = freshness or likelihood.freshness(self.finds)
        since = likelihood.since_tagging
        self.tagged = Sightings(
            Cohorts(releases.length, since, self.freshness.tagging_ages), *given
        )
        tags = still_tagged(assumptions.tag_loss, since, releases.has_two_tags[:, None])
        self.recapture = self.tagged.chance * divide(tags[:, 1:], tags[:, :1])
        self.never = np.maximum(1 - self.recapture.sum(axis=1), 1e-12)
        # A carcass that has lost its tags is taken for a new one.
        self.mistaken = releases.released[:, None] * (self.tagged.chance - self.recapture)
        self.new = self.finds.sum(axis=0) + self.mistaken.sum(axis=0) + _TINY
        self._measured = self.finds * self.freshness.measured
        self._by_class = self._measured.reshape(len(counts.lengths), -1, counts.periods).sum(axis=1)
        self._by_class += _TINY
        self._class_shares = self._by_class / self._by_class.sum(axis=0)

    def refreshed(self) -> "Expected":
        return Expected(self.likelihood, self.coefficients, self.assumptions, None, self.untagged)

    @cached_property
    def loglik(self) -> float:
        counts, releases = self.likelihood.counts, self.likelihood.counts.releases
        return float(
            counts.new @ np.log(self.new)
            - self.new.sum()
            + (counts.measured * np.log(self._class_shares)).sum()
            + (releases.found * np.log(self.recapture + _TINY)).sum()
            + releases.never_found @ np.log(self.never)
        )

    def gradient_of(self, finds: Array) -> Array:
        """Of some of the untagged cohorts' finds, summed by period: [period, coefficient]."""
        return np.hstack([finds.T @ self.likelihood.design, self.untagged.by_period(finds)])

    def derivatives(self) -> tuple[Array, Array]:
        """The score and the Fisher information."""
        layout = self.likelihood.layout
        score, information = np.zeros(layout.size), np.zeros((layout.size, layout.size))
        parts = [(layout.likelihood, self._of_new()), (layout.rates, self._of_releases())]
        if len(self._by_class) > 1:
            parts.append((layout.likelihood, self._of_classes()))
        for place, (own_score, own_information) in parts:
            score[place] += own_score
            information[place, place] += own_information
        return score, information

    def _of_new(self) -> tuple[Array, Array]:
        """Poisson counts."""
        gradient = self.gradient_of(self.finds)
        if self.assumptions.tag_loss:
            gradient[:, self.likelihood.layout.rates] += self.tagged.by_period(self.mistaken)
        of_log = gradient / self.new[:, None]
        return (self.likelihood.counts.new - self.new) @ of_log, of_log.T @ gradient

    def _of_classes(self) -> tuple[Array, Array]:
        """In each period, a multinomial split of the measured carcasses."""
        measured, class_of = self.likelihood.counts.measured, self.likelihood.class_of[:, None]
        gradients = np.array(
            [self.gradient_of(self._measured * (class_of == each)) for each in range(len(measured))]
        )
        of_log = gradients / self._by_class[..., None]
        of_log -= gradients.sum(axis=0) / self._by_class.sum(axis=0)[:, None]
        of_log = of_log.reshape(measured.size, -1)
        expected = (self._class_shares * measured.sum(axis=0)).ravel()
        return measured.ravel() @ of_log, (of_log.T * expected) @ of_log

    def _of_releases(self) -> tuple[Array, Array]:
        """For each release, a multinomial over the next sighting, or none."""
        releases, tagged = self.likelihood.counts.releases, self.tagged
        of_any = tagged.by_cohort(self.recapture)
        score = tagged.by_cohort(releases.found).sum(axis=0)
        score -= (releases.never_found / self.never) @ of_any
        information = tagged.squares(releases.released[:, None] * self.recapture)
        return score, information + (of_any.T * (releases.released / self.never)) @ of_any
