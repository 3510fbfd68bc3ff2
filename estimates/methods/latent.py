"""Our reading of the Klamath latent-variable model (Gough et al. 2018).

A week's new fresh carcasses are binomial(N, p / k). The rate at which tags are found one period
after release is survival times p, so survival is taken out of it. Every posterior can be drawn
directly, so there is no chain to run.
"""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc

from estimates.methods import diagnostics
from estimates.methods.arrays import Array, arrival_correction, pool
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, summarise
from estimates.methods.table import RecoveryTable, SeasonData, as_table

_POOLED_RECAPTURES = 10
_LEAST_RECAPTURES = 3
_LEAST_FOR_SURVIVAL = 3  # periods
_SURELY = 0.05
_MEDIAN_DRAWS = 10_000
_LOGITS = np.linspace(-12, 12, 4801)

_NO_SURVIVAL = Notice(
    "latent-assumption",
    "Two periods cannot show how fast carcasses leave, so none is taken to. This is too high if they do.",
    "Survey at least three times.",
)
_ONLY_FRESH = Notice(
    "latent-assumption",
    "No decayed carcass was counted, so each is taken to be fresh for one period. This is too high "
    "if they stay fresh for longer.",
    "Tally decayed carcasses too.",
)
_LONG_FRESH = Notice(
    "freshness-inferred",
    "More carcasses were fresh than can have died since the survey before. So that none counts "
    "twice, each period's new deaths are inferred from how often tags were overlooked.",
    "Compare it with Cormack-Jolly-Seber, which does not depend on how long a carcass stays fresh.",
    "note",
)
_NO_CONDITION = Notice(
    "freshness-inferred",
    "Condition was not recorded. The share of each period's new carcasses that were fresh is "
    "inferred from how often tags were overlooked for a period or more.",
    "Record fresh or decayed for every carcass.",
)


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
    """Estimate escapement by the latent-variable model of Gough et al. (2018).

    The estimate is the posterior median of the summed arrivals, and the interval its quantiles.

    Parameters:
        data: capture histories, or a mark-recovery table. It is better where condition is recorded.
        options: the interval's level, replicates and seed.
        progress: called with the share that is done, and the stage in words.

    Returns:
        A `Result`, with each period's arrivals and their limits in `periods`.

    Raises:
        EstimateError: with fewer than three recaptures in the period after marking.

    >>> from numpy.random import default_rng
    >>> from estimates.methods.simulate import Scenario, simulate
    >>> season = simulate(Scenario(fish=5000), default_rng(1)).carcasses()
    >>> result = run(season, Options(seed=1))
    >>> result.lower < 5000 < result.upper
    True
    """
    table = as_table(data)
    diagnostics.require(table, periods=2, recaptures=_LEAST_RECAPTURES)
    cells, sampling = table.observed, table.schedule.sampling
    found = np.diagonal(cells.recoveries, 1)
    recorded = (
        data.fresh_finds() if isinstance(data, Carcasses) and data.records("freshness") else None
    )
    if found.sum() < _LEAST_RECAPTURES or (recorded is not None and not recorded.any()):
        raise EstimateError(
            "too-few-recaptures",
            f"This method needs fresh carcasses, and {_LEAST_RECAPTURES} or more recaptures made "
            "one period after tagging.",
            "Use Cormack-Jolly-Seber, which also uses later recaptures.",
        )
    recorded, notices = _newly_dead(table, recorded)
    blocks = pool(found, _POOLED_RECAPTURES)
    posteriors = [
        _posterior(
            *(values[blocks == block] for values in (found, cells.marked[:-1], sampling[1:]))
        )
        for block in np.unique(blocks)
    ]
    block_of_period = np.append(blocks[0], blocks)  # period 1 has no recaptures of its own
    model = _Model(table, recorded, posteriors, block_of_period)

    # The median has its own fixed seed, so that the estimate does not depend on the user's.
    draws = model.draw(np.random.default_rng(0), _MEDIAN_DRAWS)
    arrivals, capture = map(np.array, zip(*draws, strict=True))
    by_period = arrivals.mean(axis=1, keepdims=True)
    by_period *= np.median(arrivals.sum(axis=0)) / by_period.sum()
    series = Series(by_period, capture=np.median(capture, axis=1, keepdims=True))
    progress(0.5, "Working out the interval")
    replicates = np.zeros(options.replicates)
    for arrived, _ in model.draw(np.random.default_rng(options.seed), options.replicates):
        replicates += arrived
    return summarise("latent", data, table, series, replicates, options, notices)


def _newly_dead(table: RecoveryTable, fresh: Array | None) -> tuple[Array | None, list[Notice]]:
    """The fresh finds, if they can be taken for deaths since the survey before."""
    too_short = [_NO_SURVIVAL] if len(table.schedule) < _LEAST_FOR_SURVIVAL else []
    if fresh is None:
        return None, [*too_short, _NO_CONDITION]
    if too_short:
        return fresh, too_short
    decayed_share = 1 - fresh.sum() / table.handled
    if decayed_share <= 1e-9:
        return fresh, [_ONLY_FRESH]
    # If a share r of tags is overlooked, r of new carcasses are decayed where freshness lasts for
    # one period, and r² where it lasts for two. This is the r that would lie midway.
    midway = (np.sqrt(1 + 8 * decayed_share) - 1) / 2
    if betainc(*_overlooked_counts(table), midway) < _SURELY:
        return None, [_LONG_FRESH]
    return fresh, []


@dataclass(frozen=True)
class _Model:
    """Draws a period at a time, since every period of every replicate at once can take gigabytes.

    A seed must always give the same figures, so its numbers are spent in a fixed order: on every
    capture rate, then the overlooked share, then every gamma, then every Poisson. A copy of the
    generator, taken where a stage starts, gives that stage's numbers again when they are needed.
    """

    table: RecoveryTable
    recorded: Array | None  # new fresh carcasses by period, if condition was recorded
    posteriors: list[Array]  # one for each block of periods
    block_of_period: Array

    def draw(self, rng: np.random.Generator, size: int) -> Iterator[tuple[Array, Array]]:
        """For each period, `size` draws of its arrivals and of its capture rate."""
        at_captures = deepcopy(rng)
        marked = self.table.observed.marked
        shares = np.append(0, marked[:-1]) / marked[:-1].sum()
        prompt = sum(map(np.multiply, shares, self._recapture_rates(rng, size)))
        late = rng.beta(*_overlooked_counts(self.table), size)
        # A tag that stays for a period is either found or overlooked.
        survival = (
            np.minimum(prompt + late, 1) if len(marked) >= _LEAST_FOR_SURVIVAL else np.ones(1)
        )
        came_and_went = arrival_correction(survival)

        def gammas(source: np.random.Generator) -> Iterator[tuple[Array, Array, Array]]:
            rates = self._recapture_rates(deepcopy(at_captures), size)
            for fresh, rate in zip(self._fresh(late), rates, strict=True):
                capture = np.minimum(rate / survival, 1)
                yield (
                    fresh,
                    capture,
                    source.gamma(fresh, np.maximum(came_and_went / capture - 1, 0)),
                )

        at_gammas = deepcopy(rng)
        for _ in gammas(rng):
            pass  # this only moves the generator on to the Poisson stage
        # With the prior 1/N, the carcasses missed are negative binomial: a gamma-Poisson mixture.
        for fresh, capture, mean_missed in gammas(at_gammas):
            yield fresh + rng.poisson(mean_missed), capture

    def _recapture_rates(self, rng: np.random.Generator, size: int) -> Iterator[Array]:
        for block, cdf in enumerate(self.posteriors):
            rate = 1 / (1 + np.exp(-np.interp(rng.random(size), cdf, _LOGITS)))
            for sampling in self.table.schedule.sampling[self.block_of_period == block]:
                yield rate / sampling

    def _fresh(self, late: Array) -> Iterator[Array]:
        """As recorded, or else new finds less those that were overlooked a period earlier."""
        if self.recorded is not None:
            yield from self.recorded
            return
        cells, sampling = self.table.observed, self.table.schedule.sampling
        new = np.maximum(cells.examined - cells.recaptured, 0) * sampling
        for now, before, rate in zip(new, np.append(0, new[:-1]), sampling, strict=True):
            yield np.maximum(now - late * before, 0) / rate


def _overlooked_counts(table: RecoveryTable) -> tuple[float, float]:
    """The beta posterior of the chance that a carcass stays a period and is overlooked.

    It is the recaptures that came a period late or more, over those that came
    before the last period.
    """
    cells = table.observed
    prompt = np.trace(cells.recoveries, 1)
    return cells.recoveries.sum() - prompt + 0.5, max(prompt - cells.recaptured[-1], 0) + 0.5


def _posterior(found: Array, released: Array, sampling: Array) -> Array:
    """The distribution function of logit p on a grid, under a uniform prior on p."""
    p = 1 / (1 + np.exp(-_LOGITS))
    rate = p / sampling[:, None]
    log_density = found @ np.log(rate) + (released - found) @ np.log1p(-rate) + np.log(p * (1 - p))
    density = np.exp(log_density - log_density.max())
    return np.asarray((np.cumsum(density) - density / 2) / density.sum())
