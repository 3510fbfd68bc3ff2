"""Does the interval of redds corrected by observer trials hold the truth nine times in ten?"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from benchmarks.pages import table
from estimates.methods.redds.observer_error import Trial, observer_error

SEASONS = 2000
_SEEN, _FALSE = 0.0, 0.12  # the logit of seeing a redd, and false redds for each visible one
_DAY_SD, _OBSERVER_SD = 0.45, 0.45  # on the logit scale


class Design(NamedTuple):
    name: str
    sites: int
    days: int  # at each site
    observers: int  # on each day
    site_sd: float
    elsewhere: bool = False  # the whole season has one site's error
    redds: int = 400
    reaches: int = 4


DESIGNS = [
    Design("Reaches alike", 4, 4, 2, 0),
    Design("Reaches that differ", 4, 4, 2, 0.5),
    Design("Trials from elsewhere", 15, 4, 2, 0.5, elsewhere=True),
    Design("A season of 30 redds", 4, 4, 2, 0.5, redds=30),
    Design("Few trials", 2, 2, 1, 0.5),
    Design("Trials in one reach, of reaches that differ", 1, 12, 2, 0.5),
]


class Season(NamedTuple):
    trials: list[Trial]
    counts: list[tuple[str, float]]


def simulate(design: Design, rng: np.random.Generator) -> Season:
    def count(visible: int, conditions: float) -> int:
        chance = expit(_SEEN + conditions + rng.normal(0, _OBSERVER_SD))
        return int(rng.binomial(visible, chance) + rng.poisson(_FALSE * visible))

    trials = []
    for site, effect in enumerate(rng.normal(0, design.site_sd, design.sites)):
        for day, water in enumerate(rng.normal(0, _DAY_SD, design.days)):
            visible = int(rng.integers(20, 90))
            seen = (count(visible, effect + water) for _ in range(design.observers))
            trials += [Trial(visible, each, str(site), f"day {day}") for each in seen]
    effects = rng.normal(0, design.site_sd, 1 if design.elsewhere else design.reaches)
    shares = np.tile([1, 3, 6, 6, 3, 1], design.reaches) / (20 * design.reaches)
    built = rng.multinomial(design.redds, shares).reshape(design.reaches, -1)
    counts = [
        (str(reach), float(count(redds, effects[reach % len(effects)] + rng.normal(0, _DAY_SD))))
        for reach, weeks in enumerate(built)
        for redds in weeks
    ]
    return Season(trials, counts)


class Score(NamedTuple):
    bias: float
    coverage: float
    naive_coverage: float  # with only the standard error of the trials' mean


def score(design: Design, seasons: int, rng: np.random.Generator) -> Score:
    estimates, covered, naive = [], [], []
    for _ in range(seasons):
        trials, counts = simulate(design, rng)
        error = observer_error(trials, counts, "elsewhere" * design.elsewhere)
        counted = sum(redds for _, redds in counts)
        redds = counted * error.corrections(rng, 500)
        lower, upper = np.quantile(redds[1:], [0.05, 0.95])
        se = np.std([t.reported / t.visible for t in trials], ddof=1) / np.sqrt(len(trials))
        estimates.append(redds[0])
        covered.append(lower <= design.redds <= upper)
        naive.append(abs(counted / design.redds - 1 - error.net_error) <= 1.645 * se)
    bias = float(np.mean(estimates)) / design.redds - 1
    return Score(bias, float(np.mean(covered)), float(np.mean(naive)))


def measure() -> str:
    rows = []
    for number, design in enumerate(DESIGNS):
        found = score(design, SEASONS, np.random.default_rng([2018, number]))
        trials = f"{design.sites} × {design.days} × {design.observers}"
        shares = (f"{share:.0%}" for share in (found.coverage, found.naive_coverage))
        rows.append([design.name, trials, f"{found.bias:+.1%}", *shares])
    headings = [
        "Case",
        "Reaches × days × observers",
        "Bias",
        "Coverage",
        "With the mean's error alone",
    ]
    return f"""
# Redds corrected by observer trials

Each row is {SEASONS:,} simulated seasons of 400 redds, in four reaches that are surveyed six times. An
observer sees about half of the redds, and reports {_FALSE:g} false ones for each that is there. On the
logit scale, the chance of seeing one varies by day
(SD {_DAY_SD:g}), by observer ({_OBSERVER_SD:g}) and, unless they are
alike, by reach (0.5). The trials' reaches are drawn apart from the season's. Coverage is that of the
90% interval. The last column takes the trials to be independent, and the season's error to be
their mean. The last two cases are always warned.

{table(headings, rows)}
"""
