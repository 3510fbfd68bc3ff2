"""Simulated carcass surveys with a known truth, after chapter 3 of Bergman et al. (2012).

Fish die at any time between surveys, and leave at a steady rate. Crews tag fresh carcasses, and
chop decayed ones and recaptures.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from estimates.methods.arrays import Array, arrival_correction
from estimates.methods.carcasses import CHOPPED, RELEASED, Carcasses
from estimates.methods.schedule import Schedule

_MEAN_LENGTH = {"female": 770.0, "male": 830.0}
_LENGTH_SD = 80.0


@dataclass(frozen=True)
class Scenario:
    fish: int = 5000
    periods: int = 11
    capture: float = 0.4
    survival: float = 0.6
    sampling_rate: int = 1
    peak: float = 0.45  # when most fish die: 0 is a period before the first survey, 1 the last
    spread: float = 0.15  # the standard deviation of the time of death, on the same scale
    fresh_periods: float = 2  # the age up to which a carcass is fit to tag
    capture_range: float = 0.0  # each carcass's rate is uniform within this of `capture`
    length_slope: float = 0.0  # on the logit of capture, for each 80 mm
    period_sd: float = 0.0  # of a random effect of the period on the logit of capture
    female_share: float = 0.5
    release_recaptures: bool = False
    measure_chops: bool = True

    def arrival_shares(self) -> Array:
        """The share of the run that dies in the interval before each survey."""
        middles = (np.arange(self.periods) + 0.5) / self.periods
        shares = np.exp(-0.5 * ((middles - self.peak) / self.spread) ** 2)
        return np.asarray(shares / shares.sum())

    def schedule(self) -> Schedule:
        return Schedule.build(self.periods, sampling=np.full(self.periods, self.sampling_rate))


@dataclass(frozen=True, eq=False)
class SimulatedSeason:
    """One row for each carcass that was found."""

    scenario: Scenario
    histories: Array
    female: Array
    length: Array
    fresh: Array

    def carcasses(self) -> Carcasses:
        hidden = ~self.fresh & (not self.scenario.measure_chops)
        traits = {
            "sex": np.where(hidden, np.nan, self.female),
            "length": np.where(hidden, np.nan, self.length),
            "freshness": self.fresh,
        }
        return Carcasses.build(
            self.histories,
            traits=traits,
            tags=[""] * len(hidden),
            schedule=self.scenario.schedule(),
        )


def simulate(scenario: Scenario, rng: np.random.Generator) -> SimulatedSeason:
    """Simulate one season's carcass survey, after chapter 3 of Bergman et al. (2012).

    Parameters:
        scenario: the size and timing of the run, and the survey's rates and protocol.
        rng: the source of chance.

    Returns:
        The history and traits of each carcass that was found.

    >>> season = simulate(Scenario(fish=200, periods=8), np.random.default_rng(1))
    >>> found, periods = season.histories.shape
    >>> found < 200, periods
    (True, 8)
    """
    fish, periods = scenario.fish, scenario.periods
    arrival = rng.choice(periods, fish, p=scenario.arrival_shares())
    death = arrival - rng.random(fish)
    departure = death + rng.exponential(-1 / np.log(scenario.survival), fish)
    female = rng.random(fish) < scenario.female_share
    mean_length = np.where(female, _MEAN_LENGTH["female"], _MEAN_LENGTH["male"])
    length = np.round(rng.normal(mean_length, _LENGTH_SD))
    base = scenario.capture + scenario.capture_range * rng.uniform(-1, 1, fish)
    capture = logit(base) + scenario.length_slope * (length - 800) / _LENGTH_SD

    histories = np.zeros((fish, periods), dtype=np.int8)
    tagged, chopped = np.zeros((2, fish), dtype=bool)
    for period, effect in enumerate(rng.normal(0, scenario.period_sd, periods)):
        present = np.flatnonzero((arrival <= period) & (departure > period) & ~chopped)
        chance = expit(capture[present] + effect) / scenario.sampling_rate
        found = present[rng.random(len(present)) < chance]
        fresh = period - death[found] < scenario.fresh_periods
        released = np.where(tagged[found], scenario.release_recaptures, fresh)
        histories[found, period] = np.where(released, RELEASED, CHOPPED)
        tagged[found] |= released
        chopped[found] = ~released
    seen = tagged | chopped
    return SimulatedSeason(scenario, histories[seen], female[seen], length[seen], tagged[seen])


def expected_season(scenario: Scenario) -> Carcasses:
    """Each history with its exact expected count, where capture is even and recaptures are chopped."""
    periods, survival = scenario.periods, scenario.survival
    capture = scenario.capture / scenario.sampling_rate
    lag = np.arange(periods)[None, :] - np.arange(periods)[:, None]
    waiting = np.where(lag >= 0, (survival * (1 - capture)) ** np.abs(lag), 0.0)
    surviving = scenario.fish * scenario.arrival_shares() / arrival_correction(np.array(survival))
    first_found = surviving[:, None] * waiting * capture  # by arrival, then by period found
    # Of one interval's deaths, the later are the likelier to last until the survey.
    fresh = (1 - survival ** (scenario.fresh_periods - lag).clip(0, 1)) / (1 - survival)
    tagged = (first_found * fresh).sum(axis=0)
    chops = (first_found * (1 - fresh)).sum(axis=0)
    start, end = np.triu_indices(periods, 1)
    recaptured = tagged[start] * survival * waiting[start, end - 1] * capture
    lost = tagged - np.bincount(start, recaptured, periods)
    cell = np.eye(periods, dtype=np.int8)
    return Carcasses.build(
        np.vstack([cell[start] * RELEASED + cell[end] * CHOPPED, cell * RELEASED]),
        counts=np.concatenate([recaptured, lost]),
        chops=chops,
        schedule=scenario.schedule(),
    )
