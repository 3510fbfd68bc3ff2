"""The precision to expect from a survey design, by fitting many simulated seasons."""

from dataclasses import dataclass

import numpy as np

from estimates.methods.bootstrap import usable
from estimates.methods.cjs.abundance import plan_total
from estimates.methods.cjs.fitting import Fitter
from estimates.methods.cjs.replicates import Refit
from estimates.methods.cjs.terms import Model
from estimates.methods.simulate import Scenario, expected_season

SEASONS = 1000
_LEAST_RECAPTURES = 3


@dataclass(frozen=True)
class Outlook:
    """`lower` and `upper` hold 90% of estimates. They are None if most seasons give no estimate."""

    scenario: Scenario
    handled: float
    tagged: float
    recaptures: float
    failed_share: float = 1.0
    median: float | None = None
    lower: float | None = None
    upper: float | None = None
    cv: float | None = None

    @property
    def margin(self) -> float | None:
        """Half the width of the range, as a share of the run."""
        if self.lower is None or self.upper is None:
            return None
        return (self.upper - self.lower) / 2 / self.scenario.fish


def fresh_periods_for(tagged_share: float, scenario: Scenario) -> float:
    """The age up to which carcasses must be fit to tag, for this share of new finds to be tagged."""
    overlooked = scenario.survival * (1 - scenario.capture / scenario.sampling_rate)
    untagged = max(1 - tagged_share, overlooked**scenario.periods)
    whole = np.floor(np.log(untagged) / np.log(overlooked))
    of_the_next = (1 - untagged / overlooked**whole) / (1 - overlooked)
    part = np.log1p(-of_the_next * (1 - scenario.survival)) / np.log(scenario.survival)
    return float(whole + part)


def outlook(scenario: Scenario, seed: int = 0) -> Outlook:
    """How precise a planned survey would be.

    Each simulated season is a multinomial draw of histories, fitted with the constant model of
    Bergman et al. (2012, chapter 3).

    Parameters:
        scenario: the size and timing of the run, and the survey's rates and protocol.
        seed: of the simulated seasons.

    Returns:
        The carcasses to expect, and the range that holds 90% of the estimates.

    >>> poor, good = (outlook(Scenario(capture=rate)) for rate in (0.2, 0.5))
    >>> poor.recaptures < good.recaptures
    True
    """
    expected = expected_season(scenario)
    again = expected.seen.sum(axis=1) > 1
    effort = (
        expected.handled,
        float(expected.counts @ (expected.histories == 1).any(axis=1)),
        float(expected.counts @ again),
    )
    fit = Fitter(expected, plan_total).fit(Model())
    if fit.maximum is None:
        return Outlook(scenario, *effort)
    chances = np.append(expected.counts, scenario.fish - expected.handled) / scenario.fish
    seasons = np.random.default_rng(seed).multinomial(scenario.fish, chances, SEASONS)[:, :-1]
    seasons = seasons[seasons @ again >= _LEAST_RECAPTURES]
    if len(seasons) < SEASONS / 2:
        return Outlook(scenario, *effort, failed_share=1 - len(seasons) / SEASONS)
    estimates = usable(Refit(fit, plan_total)(seasons.T.astype(float)), scenario.fish)
    lower, median, upper = np.quantile(estimates, [0.05, 0.5, 0.95]).tolist()
    cv = float(estimates.std(ddof=1) / estimates.mean())
    return Outlook(scenario, *effort, 1 - len(estimates) / SEASONS, median, lower, upper, cv)
