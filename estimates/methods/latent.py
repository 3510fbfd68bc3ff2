"""Our reading of the Klamath latent-variable model (Gough et al. 2018).

A week's new fresh carcasses are binomial(N, p / k), and p is the rate at which tags are found
one period after release. Both posteriors can be drawn directly, so there is no chain to run.
"""

import numpy as np

from estimates.methods import diagnostics
from estimates.methods.arrays import Array, pool
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.summary import Series, summarise
from estimates.methods.table import RecoveryTable, SeasonData, as_table

_POOLED_RECAPTURES = 10
_LEAST_RECAPTURES = 3
_MEDIAN_DRAWS = 10_000
_LOGITS = np.linspace(-12, 12, 4801)

_ASSUMPTION = Notice(
    "latent-assumption",
    "This method takes a new carcass to be as likely to be found as one tagged a period ago. "
    "It runs high where carcasses leave quickly, or stay fresh for more than one period.",
    "Compare it with cjs, which estimates the loss of carcasses.",
)
_NO_CONDITION = Notice(
    "freshness-inferred",
    "Condition was not recorded. The share of each period's new carcasses that were fresh is "
    "inferred from how often tags were overlooked for a period or more.",
    "Record fresh or decayed for every carcass.",
)


def run(data: SeasonData, options: Options, progress: Progress = no_progress) -> Result:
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
            "Use cjs, which also uses later recaptures.",
        )
    blocks = pool(found, _POOLED_RECAPTURES)
    posteriors = [
        _posterior(
            *(values[blocks == block] for values in (found, cells.marked[:-1], sampling[1:]))
        )
        for block in np.unique(blocks)
    ]
    block_of_period = np.append(blocks[0], blocks)  # period 1 has no recaptures of its own

    def draw(rng: np.random.Generator, size: int) -> tuple[Array, Array]:
        logits = np.array([np.interp(rng.random(size), cdf, _LOGITS) for cdf in posteriors])
        capture = 1 / (1 + np.exp(-logits[block_of_period])) / sampling[:, None]
        # With the prior 1/N, the carcasses missed are negative binomial: a gamma-Poisson mixture.
        fresh = _inferred_fresh(table, rng, size) if recorded is None else recorded[:, None]
        return fresh + rng.poisson(rng.gamma(fresh, (1 - capture) / capture)), capture

    # The median has its own fixed seed, so that the estimate does not depend on the user's.
    arrivals, capture = draw(np.random.default_rng(0), _MEDIAN_DRAWS)
    by_period = arrivals.mean(axis=1, keepdims=True)
    by_period *= np.median(arrivals.sum(axis=0)) / by_period.sum()
    series = Series(by_period, capture=np.median(capture, axis=1, keepdims=True))
    progress(0.5, "Working out the interval")
    replicates = draw(np.random.default_rng(options.seed), options.replicates)[0].sum(axis=0)
    notices = [_ASSUMPTION, _NO_CONDITION] if recorded is None else [_ASSUMPTION]
    return summarise("latent", data, table, series, replicates, options, notices)


def _inferred_fresh(table: RecoveryTable, rng: np.random.Generator, size: int) -> Array:
    """New finds, less those that were already in the river, and overlooked, a period earlier.

    For each carcass found in a period, as many more are found in the next as tags were: the
    recaptures that came a period late or more, over those that came before the last period.
    """
    cells, sampling = table.observed, table.schedule.sampling[:, None]
    prompt = np.trace(cells.recoveries, 1)
    late = rng.beta(
        cells.recoveries.sum() - prompt + 0.5, max(prompt - cells.recaptured[-1], 0) + 0.5, size
    )
    new = np.maximum(cells.examined - cells.recaptured, 0)[:, None] * sampling
    return np.asarray(np.maximum(new - late * np.vstack([[0], new[:-1]]), 0) / sampling)


def _posterior(found: Array, released: Array, sampling: Array) -> Array:
    """The distribution function of logit p on a grid, under a uniform prior on p."""
    p = 1 / (1 + np.exp(-_LOGITS))
    rate = p / sampling[:, None]
    log_density = found @ np.log(rate) + (released - found) @ np.log1p(-rate) + np.log(p * (1 - p))
    density = np.exp(log_density - log_density.max())
    return np.asarray((np.cumsum(density) - density / 2) / density.sum())
