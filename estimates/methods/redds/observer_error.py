"""The net error of redd counts, from trials in which the visible redds were known."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError, Notice

FEWEST_SURVEYS, ENOUGH_SURVEYS = 3, 10
_FEWEST_DF = 2  # with one, the t distribution has no mean


class Trial(NamedTuple):
    """Trials of one `site` (a reach in a year) and `day` are one survey, and share its conditions."""

    visible: int
    reported: int
    site: str = ""
    day: str = ""  # if blank, the trial is a survey of its own


@dataclass(frozen=True)
class ObserverError:
    visible: int
    reported: int
    se: float  # of the season's own net error, about that of the trials
    df: float
    notices: tuple[Notice, ...]

    @property
    def net_error(self) -> float:
        return self.reported / self.visible - 1

    def corrections(self, rng: np.random.Generator, size: int) -> Array:
        """1 / (1 + net error), and then its replicates: a t distribution on the log scale."""
        rate = 1 + self.net_error
        errors = np.append(0, rng.standard_t(self.df, size).clip(-8, 8))
        return np.asarray(np.exp(errors * self.se / rate) / rate)


class _Spread(NamedTuple):
    """A one-way analysis of the surveys' rates, by site."""

    between: float  # the mean squares
    within: float
    between_df: int
    within_df: int
    surveys_a_site: float

    @property
    def of_sites(self) -> float:
        return max(self.between - self.within, 0) / self.surveys_a_site


def observer_error(
    trials: Sequence[Trial], counts: Sequence[tuple[str, float]], elsewhere: str = ""
) -> ObserverError:
    """The net error of a season's count, so that true redds = counted / (1 + net error).

    Parameters: `counts` has the reach and new redds of each of the season's surveys. `elsewhere`
    says where the trials were made, if in another year or stream. The season's reaches are then
    taken to share one error, which no number of surveys averages away.

    Returns the net error, reported / visible − 1, as Murdoch et al. (2018) define it. Its variance
    is that of the trials' mean plus that of the season's own, from the one-way random-effects model
    with Satterthwaite's degrees of freedom. docs/redds.md has the formula. Raises EstimateError.

    >>> trials = [Trial(50, 40), Trial(30, 21), Trial(20, 19)]
    >>> error = observer_error(trials, [("R1", 60), ("R2", 20)])
    >>> round(error.net_error, 3), round(80 / (1 + error.net_error))
    (-0.2, 100)
    """
    visible, reported = sum(t.visible for t in trials), sum(t.reported for t in trials)
    surveys = _surveys_of(trials)
    _check(len(surveys), reported)
    rate, spread = reported / visible, _spread(surveys)
    in_trials = [(survey[0].site, sum(t.visible for t in survey)) for survey in surveys]
    of_season = _concentration(redds for _, redds in counts)
    site_weight = _concentration(_totals(in_trials)) + (
        1 if elsewhere else _concentration(_totals(counts))
    )
    survey_weight = _concentration(redds for _, redds in in_trials) + of_season
    true_redds = max(sum(redds for _, redds in counts) / rate, 1)
    variance = (
        site_weight * spread.of_sites
        + survey_weight * spread.within
        + of_season * _between_observers(surveys)
        + abs(1 - rate) * min(rate, 1) / true_redds  # the chance of which redds are seen
    )
    df = _degrees_of_freedom(spread, site_weight, survey_weight, variance)
    is_of_one_reach = not spread.between_df and bool(elsewhere or len(_totals(counts)) > 1)
    notices = tuple(_notices(len(surveys), is_of_one_reach, elsewhere))
    return ObserverError(visible, reported, float(np.sqrt(variance)), df, notices)


def _surveys_of(trials: Sequence[Trial]) -> list[list[Trial]]:
    """A survey with no redd to see has no rate. Its false redds still count in the net error."""
    surveys: dict[object, list[Trial]] = defaultdict(list)
    for number, trial in enumerate(trials):
        if trial.visible:
            surveys[trial.site, trial.day or number].append(trial)
    return list(surveys.values())


def _check(surveys: int, reported: int) -> None:
    if surveys < FEWEST_SURVEYS:
        raise EstimateError(
            "too-few-trials",
            f"The error's variance needs trials on at least {FEWEST_SURVEYS} reach-days with "
            f"visible redds, and there are {surveys}.",
            "Enter more under Data, Observer trials, or remove the step.",
        )
    if not reported:
        raise EstimateError(
            "zero-denominator", "No redd was reported in any trial.", "Check the trials."
        )


def _spread(surveys: list[list[Trial]]) -> _Spread:
    sites: dict[str, list[float]] = defaultdict(list)
    for survey in surveys:
        rate = sum(t.reported for t in survey) / sum(t.visible for t in survey)
        sites[survey[0].site].append(rate)
    sizes = np.array([len(rates) for rates in sites.values()])
    means = np.array([np.mean(rates) for rates in sites.values()])
    between_df, within_df = len(sites) - 1, len(surveys) - len(sites)
    between = float(sizes @ (means - np.average(means, weights=sizes)) ** 2) / max(between_df, 1)
    within = sum(len(rates) * float(np.var(rates)) for rates in sites.values()) / max(within_df, 1)
    typical = (sizes.sum() - sizes @ sizes / sizes.sum()) / between_df if between_df else 1
    return _Spread(between, within, between_df, within_df, float(typical))


def _between_observers(surveys: list[list[Trial]]) -> float:
    """A survey of the season has one observer. This is the variance that several averaged away."""
    rates = [[t.reported / t.visible for t in survey] for survey in surveys]
    df = sum(len(each) - 1 for each in rates)
    pooled = sum(len(each) * float(np.var(each)) for each in rates) / max(df, 1)
    return pooled * (1 - float(np.mean([1 / len(each) for each in rates])))


def _degrees_of_freedom(
    spread: _Spread, site_weight: float, survey_weight: float, variance: float
) -> float:
    most = spread.between_df + spread.within_df
    if not spread.of_sites:
        return most
    on_between = site_weight / spread.surveys_a_site
    doubt = (on_between * spread.between) ** 2 / spread.between_df
    doubt += ((survey_weight - on_between) * spread.within) ** 2 / max(spread.within_df, 1)
    return float(np.clip(variance**2 / doubt, _FEWEST_DF, most))


def _totals(counts: Iterable[tuple[str, float]]) -> list[float]:
    totals: dict[str, float] = defaultdict(float)
    for place, redds in counts:
        totals[place] += redds
    return list(totals.values())


def _concentration(amounts: Iterable[float]) -> float:
    """The sum of their squared shares: 1 / n for n that are equal."""
    values = np.fromiter(amounts, float)
    return float(values @ values / values.sum() ** 2) if values.any() else 1.0


def _notices(surveys: int, is_of_one_reach: bool, elsewhere: str) -> Iterator[Notice]:
    if surveys < ENOUGH_SURVEYS:
        yield Notice(
            "few-trials",
            f"The observer error rests on trials of only {surveys} reach-days, so both it and its "
            "interval are rough.",
            f"Hold trials on {ENOUGH_SURVEYS} or more, in several reaches and flows.",
        )
    if is_of_one_reach:
        yield Notice(
            "trials-of-one-reach",
            "The trials are of one reach, or name none, so they cannot show how the error differs "
            "between reaches. If it does, the interval is too narrow.",
            "Hold trials in several reaches, and give each trial its reach.",
        )
    if elsewhere:
        yield Notice(
            "trials-from-elsewhere",
            f"The observer error is from trials {elsewhere}. The interval allows for this season to "
            "differ as much as their reaches and years did, and no more.",
            "Check that the crews, species and water are alike.",
        )
