"""Bias, precision and coverage of the published mark-recapture methods on simulated seasons."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from benchmarks.pages import table
from estimates.methods import registry
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options
from estimates.methods.simulate import Scenario, simulate

REPLICATES = 500
CJS_SEASONS = 1000
OTHER_SEASONS = 300

_SELECTED = Options(replicates=REPLICATES)
_CONSTANT = replace(_SELECTED, capture="1", survival="1")
_COLUMNS = ["Seasons", "Bias", "CV", "Coverage", "Too low", "Too high", "No interval"]

# Bergman et al. 2012, tables 1 and 2: the bias (%) and CV of Jolly-Seber, then of CJS.
_TABLE_1 = {
    Scenario(5000, capture=0.4): (-1.44, 0.03, 0.04, 0.03),
    Scenario(5000, capture=0.3): (-1.08, 0.04, 0.54, 0.04),
    Scenario(500, capture=0.4): (-0.40, 0.12, 1.14, 0.09),
    Scenario(500, capture=0.3): (1.40, 0.18, 1.16, 0.13),
    Scenario(250, capture=0.4): (2.98, 0.21, 2.73, 0.14),
    Scenario(250, capture=0.3): (4.18, 0.39, 3.03, 0.27),
}
_TABLE_2 = {
    Scenario(5000, capture=0.3, capture_range=0.15): (-5.52, 0.04, -4.50, 0.04),
    Scenario(500, capture=0.3, capture_range=0.15): (-5.56, 0.18, -4.84, 0.15),
    Scenario(250, capture=0.3, capture_range=0.15): (-7.70, 0.33, -6.38, 0.25),
}
_TRUTHS = {
    "Constant": Scenario(500, capture=0.3),
    "Constant, larger run": Scenario(5000, capture=0.3),
    "By week": Scenario(500, capture=0.3, period_sd=0.5),
    "By week, larger run": Scenario(5000, capture=0.3, period_sd=0.5),
    "By length": Scenario(5000, capture=0.3, length_slope=0.5),
    "By length, chops unmeasured": Scenario(
        5000, capture=0.3, length_slope=0.5, measure_chops=False
    ),
}


class Case(NamedTuple):
    label: str
    scenario: Scenario
    method: str
    options: Options = _CONSTANT


_SPECIAL = [
    Case("The plan's percentile interval", Scenario(500), "cjs", replace(_CONSTANT, interval="percentile")),
    Case("Sampled 1 in 3", Scenario(sampling_rate=3), "cjs"),
    Case("Recaptures released", Scenario(500, release_recaptures=True), "cjs"),
    Case("Early run", Scenario(peak=0.1), "cjs"),
    Case("Early run", Scenario(peak=0.1), "cjs-complete"),
    Case("Late run", Scenario(peak=0.75), "cjs"),
    Case("Late run", Scenario(peak=0.75), "cjs-complete"),
    *(
        Case(f"Survival {s}, fresh for one period", Scenario(survival=s, fresh_periods=1), "latent", _SELECTED)
        for s in (0.3, 0.6, 0.9)
    ),
]  # fmt: skip


def measure() -> str:
    design = ["Fish", "Capture", "Method", *_COLUMNS, "The plan's bias, CV"]
    special = [
        [case.label, f"{case.scenario.fish:,}", case.method, *_score(*case[1:], OTHER_SEASONS)]
        for case in _SPECIAL
    ]
    return f"""
# Mark-recapture methods on simulated seasons

Every season here is simulated, after chapter 3 of Bergman et al. (2012), "the plan": 11 weekly
surveys and a weekly survival of 0.6. Crews tag carcasses up to two weeks old, and chop older ones
and recaptures. Deaths follow a bell curve over the season; the plan shows its own curve only as a
figure, so its results and ours can differ a little. Each interval is 90%, from {REPLICATES} replicates.

Bias and CV are of the estimates, over the seasons that gave one. Coverage is the share of
intervals that held the true run; the rest were too low or too high. "No interval" counts the
seasons that were refused, or whose replicates mostly failed. A true coverage of 90% is measured
with a standard error of {_error(CJS_SEASONS)} points in {CJS_SEASONS:,} seasons,
and {_error(OTHER_SEASONS)} in {OTHER_SEASONS}.

## Even capture (the plan's table 1)

`cjs` and `cjs-complete` use the constant model. These seasons break the assumptions of `schaefer`
and `petersen`: see [the methods](../methods.md). The default, `auto`, is measured on [hard seasons](hard_seasons.md).

{table(design, _plan_rows(_TABLE_1))}

## Uneven capture (the plan's table 2)

Each carcass's capture rate is uniform from 0.15 to 0.45, and no recorded trait explains it. No
model here can allow for that, so the estimates run low and the intervals miss.

{table(design, _plan_rows(_TABLE_2))}

## With the model selected

`cjs` with a typical capture rate of 0.3. "By week" adds a normal effect with a standard deviation
of 0.5 to each week's logit of capture. "By length" adds 0.5 to it for each 80 mm.

{table(["True capture", "Fish", "Model", *_COLUMNS], _selected_rows())}

## Other designs

Capture is 0.4, and the CJS model is constant. The early run peaks at the first survey, and the
late run three weeks before the last.

{table(["Design", "Fish", "Method", *_COLUMNS], special)}
"""


def _plan_rows(designs: Mapping[Scenario, tuple[float, ...]]) -> Iterator[Iterable[object]]:
    for scenario, figures in designs.items():
        published = {"jolly-seber-superpopulation": figures[:2], "cjs": figures[2:]}
        for name, method in registry.METHODS.items():
            if name in ("auto", "smooth"):
                continue  # they have a page of their own
            options = _CONSTANT if "capture" in method.settings else _SELECTED
            scores = _score(
                scenario, name, options, CJS_SEASONS if name == "cjs" else OTHER_SEASONS
            )
            plan = "{:+.1f}%, {:.2f}".format(*published[name]) if name in published else ""
            yield [f"{scenario.fish:,}", scenario.capture, name, *scores, plan]


def _selected_rows() -> Iterator[Iterable[object]]:
    for truth, scenario in _TRUTHS.items():
        for model, options in (("constant", _CONSTANT), ("selected", _SELECTED)):
            scores = _score(scenario, "cjs", options, OTHER_SEASONS)
            yield [truth, f"{scenario.fish:,}", model, *scores]


@lru_cache(CJS_SEASONS)
def _season(scenario: Scenario, number: int) -> Carcasses:
    """Every method meets the same seasons."""
    return simulate(scenario, np.random.default_rng([number, scenario.fish])).carcasses()


def _score(scenario: Scenario, method: str, options: Options, seasons: int) -> list[str]:
    found = np.full((seasons, 3), np.nan)
    for number in range(seasons):
        try:
            result = registry.run(method, _season(scenario, number), replace(options, seed=number))
        except EstimateError:
            continue
        found[number] = np.array([result.estimate, result.lower, result.upper], dtype=float)
    estimates, lower, upper = found.T / scenario.fish
    bounded = ~np.isnan(lower)
    low, high = (upper[bounded] < 1).mean(), (lower[bounded] > 1).mean()
    return [
        f"{seasons:,}",
        f"{np.nanmean(estimates) - 1:+.1%}",
        f"{np.nanstd(estimates, ddof=1) / np.nanmean(estimates):.2f}",
        *(f"{share:.1%}" for share in (1 - low - high, low, high)),
        str((~bounded).sum()),
    ]


def _error(seasons: int) -> str:
    return f"{100 * np.sqrt(0.9 * 0.1 / seasons):.1f}"
