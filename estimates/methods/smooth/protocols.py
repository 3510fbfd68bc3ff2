"""What a change of field protocol would gain, where tags come off or carcasses age.

Each protocol's season is simulated as the exact expected count of every fate. Fitting that gives
the bias and precision of the estimate with no noise, and fast enough for a page.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import logit, ndtri

from estimates.methods.arrays import Array, divide
from estimates.methods.notices import EstimateError
from estimates.methods.simulate import Scenario
from estimates.methods.smooth.counts import Releases, SeasonCounts
from estimates.methods.smooth.fitting import fit
from estimates.methods.smooth.likelihood import Assumptions, Likelihood
from estimates.methods.smooth.sightings import Cohorts, Sightings
from estimates.methods.tag_loss import TagChecks, still_tagged

_MOMENTS = 8  # of death, in each interval
_NEGLIGIBLE = 1e-5  # of all releases
_LEAST_RECAPTURES = 3
_LARGEST_CV = 1.0


class Troubles(NamedTuple):
    """What is true of the river, whether or not the protocol can see it."""

    tag_loss: float = 0.0  # the share of tags that come off in a period
    shape: float = 1.0  # of a carcass's Weibull stay: over 1 is decay, and under 1 is scavenging


class Protocol(NamedTuple):
    release_recaptures: bool = False
    two_tags: bool = False


class Prospect(NamedTuple):
    """Both are shares of the run. `margin` is half the width of the 90% interval."""

    bias: float
    margin: float


PROTOCOLS = {
    "One tag, recaptures chopped": Protocol(),
    "Release recaptures": Protocol(release_recaptures=True),
    "Two tags on each carcass": Protocol(two_tags=True),
    "Both changes": Protocol(True, True),
}


def prospect(scenario: Scenario, troubles: Troubles, protocol: Protocol) -> Prospect | None:
    """None where such a season would give no estimate."""
    loss = float(-np.log1p(-troubles.tag_loss))
    counts = _expected_counts(scenario, troubles.shape, loss, protocol)
    if counts.releases.found.sum() < _LEAST_RECAPTURES:
        return None
    likelihood, known_loss = Likelihood(counts), loss * protocol.two_tags
    try:
        fitted = fit(
            likelihood, Assumptions(age_terms=protocol.release_recaptures, tag_loss=known_loss)
        )
        variance = fitted.unseen_covariance.sum()
        if protocol.two_tags:
            more = known_loss + _tag_checks(counts.releases, loss).loss().se
            assumptions = Assumptions(age_terms=protocol.release_recaptures, tag_loss=more)
            variance += (fit(likelihood, assumptions, fitted).total - fitted.total) ** 2
    except EstimateError:
        return None
    cv = float(np.sqrt(variance) / scenario.fish)
    if cv > _LARGEST_CV:
        return None
    return Prospect(fitted.total / scenario.fish - 1, float(ndtri(0.95)) * cv)


def _expected_counts(
    scenario: Scenario, shape: float, loss: float, protocol: Protocol
) -> SeasonCounts:
    periods = scenario.periods
    deaths = np.repeat(scenario.fish * scenario.arrival_shares() / _MOMENTS, _MOMENTS)
    died_at = (np.arange(len(deaths)) + 0.5) / _MOMENTS
    times, effort = np.arange(periods + 1.0), np.full(periods, 1 / scenario.sampling_rate)
    ages = np.maximum(times - died_at[:, None], 0)
    # The stay's median is that of a steady weekly survival, whatever its shape.
    hazard = np.log(2) * (-np.log2(scenario.survival)) ** shape
    weekly = np.repeat([np.log(hazard), logit(scenario.capture)], periods)
    rates = np.append(weekly, [0, 0, np.log(shape), 0])

    def chances(elapsed: Array) -> Array:
        cohorts = Cohorts(np.zeros(len(elapsed)), elapsed, np.zeros(1))
        return np.asarray(Sightings(cohorts, effort, rates, with_age=True).chance)

    finds = deaths[:, None] * chances(ages)
    fresh = finds * ((scenario.fresh_periods - ages[:, 1:]) * _MOMENTS + 0.5).clip(0, 1)
    cohort, tagged_in = np.nonzero(fresh)
    # Carcasses put back, by when they died and were tagged, and then by the period of release.
    released = np.eye(periods)[tagged_in] * fresh[cohort, tagged_in, None]
    tags = still_tagged(
        loss, np.maximum(times[:-1] - tagged_in[:, None], 0), np.array(protocol.two_tags)
    )
    fates = np.zeros((periods, periods, periods + 1))  # tagged in, released in, found in or never
    new = finds.sum(axis=0)
    for period in range(periods - 1):
        seen = released[:, period, None] * chances(np.maximum(ages, ages[:, [period + 1]]))[cohort]
        found = seen * divide(tags, tags[:, [period]])
        new += (seen - found).sum(axis=0)
        released += found * protocol.release_recaptures
        never = released[:, period] - found.sum(axis=1)
        np.add.at(fates[:, period], tagged_in, np.column_stack([found, never]))
    first, last = np.nonzero(fates.sum(axis=2) > _NEGLIGIBLE * fates.sum())
    kept, two_tags = fates[first, last], np.full(len(first), protocol.two_tags)
    return SeasonCounts(
        times=times,
        effort=effort,
        flow=np.zeros(periods),
        new=new,
        measured=np.zeros((1, periods)),
        lengths=np.zeros(1),
        fresh_share=float(fresh.sum() / new.sum()),
        releases=Releases(np.zeros(len(first)), two_tags, first, last, kept[:, :-1], kept[:, -1]),
    )


def _tag_checks(releases: Releases, loss: float) -> TagChecks:
    row, found_in = np.nonzero(releases.found)
    checks = TagChecks.count(found_in - releases.tagged_in[row], releases.found[row, found_in], 0)
    return TagChecks(checks.since_tagging, checks.checked, checks.expected(loss))
