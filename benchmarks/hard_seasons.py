"""The default estimate on seasons with storms, late runs, ageing carcasses and lost tags."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchmarks.pages import table
from benchmarks.scenarios import SCENARIOS, Design, simulate
from estimates.methods import auto, cjs
from estimates.methods.arrays import Array
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options
from estimates.methods.results import Candidate, Result
from estimates.methods.schedule import Schedule
from estimates.methods.smooth.analysis import Analysis
from estimates.methods.smooth.estimator import result_of

SEASONS = 300
MORE_SEASONS = 2000
FIRST_SEED = 1_000_000  # the methods were developed on seeds below 1,000
REPLICATES = 200


class Case(NamedTuple):
    design: str
    with_flow: bool


class Target(NamedTuple):
    bias: float
    error: float = np.inf
    least_coverage: float = 0.85
    most_coverage: float = 1.0


class Outcome(NamedTuple):
    """Of one season. A method that gave no figure has NaN."""

    error: float
    covered: float
    cjs_error: float
    cjs_covered: float
    took_smooth: float
    warned: float
    warned_of_age: float


_STORMS = Design(storm=6, storm_capture=0.06, washout=0.3)
FURTHER = {
    "storms-2": replace(_STORMS, storm_weeks=2),
    "storms-3": replace(_STORMS, storm_weeks=3),
    "skipped-storm": Design(skipped=6, storm=7),
    "late-storm-last": Design(peak=11.0, storm=13),
    "rising": Design(capture=0.4, capture_trend=1.0),
    "three-surveys": Design(surveys=3, peak=1.4, spread=0.6),
    "early": Design(peak=2.0),
    "early-storm-first": Design(peak=2.0, storm=1),
}
DESIGNS = SCENARIOS | FURTHER
CASES = [Case(name, bool(design.flow_capture)) for name, design in DESIGNS.items()]
CASES.insert(CASES.index(Case("flow", True)) + 1, Case("flow", False))
CLOSE_CASES = [Case("flow", True), Case("small-150", False)]
_BESIDE_CJS = ("ideal", "storm")
_TARGETS = {
    **dict.fromkeys([Case("ideal", False), Case("flow", True)], Target(0.02, 0.055, 0.87, 0.94)),
    **dict.fromkeys([Case("storm", False), Case("skipped", False)], Target(0.03, 0.08)),
    Case("late", False): Target(0.03, 0.07),
    Case("small-150", False): Target(0.04, 0.16),
    **{
        Case(name, False): Target(0.04)
        for name in ("decay-released", "fading-released", "scavenged-released", "tag-loss-double")
    },
}


def hard_season(design: Design, seed: int, with_flow: bool = False) -> Carcasses:
    season = simulate(design, seed)
    schedule = Schedule.build(
        len(season["chops"]),
        intervals=season["intervals"],
        flow=season["flow"] if with_flow else None,
    )
    data = Carcasses.build(
        season["histories"],
        chops=season["chops"],
        traits={"sex": season["female"], "length": season["length"]},
        schedule=schedule,
    )
    return data.with_two_tags(season["one_tag_left"]) if design.double_tags else data


def outcomes_of(case: Case, seasons: int = SEASONS) -> Array:
    """[season, field of Outcome]"""
    return np.array([_outcome(case, FIRST_SEED + number) for number in range(seasons)])


def default_figure(data: Carcasses, options: Options) -> Result:
    """What `auto` takes, without the cost of the other estimate, their comparison and the what-ifs."""
    try:
        analysis = Analysis(data)
        smooth = result_of(analysis, options)
        if auto.fault_in_season(analysis):
            return smooth
    except EstimateError:
        return cjs.run(data, options)
    plan = cjs.run(data, options)
    return smooth if auto.fault_in_fit(plan) else auto.in_light_of(analysis, plan)


def _outcome(case: Case, seed: int) -> Outcome:
    design, options = DESIGNS[case.design], Options(replicates=REPLICATES, seed=seed)
    data = hard_season(design, seed, case.with_flow)

    def scored(found: Candidate) -> tuple[float, float]:
        covered = (found.lower or np.inf) <= design.fish <= (found.upper or 0)
        return (found.estimate or np.nan) / design.fish - 1, covered

    try:
        result = (auto.run if case.design in _BESIDE_CJS else default_figure)(data, options)
    except EstimateError:
        return Outcome(np.nan, False, np.nan, False, False, True, False)
    warnings = {notice.code for notice in result.warnings if notice.level == "warning"}
    return Outcome(
        *scored(Candidate.of(result)),
        *scored(result.choice.candidates[0] if result.choice else Candidate("cjs")),
        result.method == "smooth",
        bool(warnings),
        "carcass-age" in warnings,
    )


def _figures(errors: Array, covered: Array) -> tuple[float, float, float]:
    return float(np.nanmean(errors)), float(np.nanmean(errors**2) ** 0.5), float(covered.mean())


def _cells(bias: float, error: float, coverage: float) -> list[str]:
    return [f"{bias:+.1%}", f"{error:.1%}", f"{coverage:.1%}"]


def _row(case: Case, outcomes: Array) -> list[str]:
    errors, covered, _, _, took_smooth, warned, of_age = outcomes.T
    bias, error, coverage = _figures(errors, covered)
    verdict = ""
    if target := _TARGETS.get(case):
        met = abs(bias) <= target.bias and error <= target.error
        met &= target.least_coverage <= coverage <= target.most_coverage
        verdict = "met" if met else "**not met**"
    has_flow = DESIGNS[case.design].flow_capture
    return [
        f"`{case.design}`" + (", no readings" if has_flow and not case.with_flow else ""),
        *_cells(bias, error, coverage),
        *(f"{each.mean():.0%}" for each in (warned, of_age, took_smooth)),
        verdict,
    ]


def page(outcomes: Mapping[Case, Array], longer: Mapping[Case, Array]) -> str:
    header = ["Design", "Bias", "Error", "Coverage", "Warned", "Of age", "Took `smooth`", "Target"]
    refused = sum(int(np.isnan(each[:, 0]).sum()) for each in outcomes.values())
    beside = [
        [f"`{case.design}`", *_cells(*_figures(*each.T[2:4]))]
        for case, each in outcomes.items()
        if case.design in _BESIDE_CJS
    ]
    return f"""
# The default estimate on hard seasons

Every season here is simulated by `benchmarks/scenarios.py`, one carcass at a time and in continuous time.
Unless its design says otherwise, a season has 2,000 fish, 13 weekly surveys, a capture rate of 0.45 and a
weekly survival of 0.61. Crews tag fresh carcasses, tally decayed ones unmeasured, and chop recaptures. Each row
is {SEASONS} seasons, on seeds that were not used in developing the methods, and is of
[`auto`](../methods.md#the-default-auto). Of all these seasons, {refused} gave no estimate.

Error is the root mean square error. Coverage is the share of 90% intervals that held the true run, and has a
standard error of {100 * np.sqrt(0.09 / SEASONS):.1f} points near 90%. Intervals are from {REPLICATES}
replicates, where the default is 1,000, which costs those of `cjs` about one point. "Warned" is any warning,
leaving out notes, and "Of age" is `carcass-age`. `methods-disagree` needs both estimates, and is counted only
in `ideal` and `storm`.

{table(header, [_row(case, each) for case, each in outcomes.items()])}

The errors of `flow` and `small-150` lie close to their targets, and a few bad seasons move them by half a point.
So those two were run on to {MORE_SEASONS:,} seasons, the first {SEASONS} included:

{table(header, [_row(case, each) for case, each in longer.items()])}

On the first table's seasons, `cjs` with its model selected gives:

{table(header[:4], beside)}

## The designs

| Design | What differs from `ideal` |
| --- | --- |
| `-released` | Recaptures are released, not chopped |
| `flow` | Flow lowers capture and survival, with weekly noise. Readings are given, here and in `mixed` |
| `storm` | Survey 7 has a capture rate of 0.03, after 60% of carcasses are washed out |
| `skipped` | Survey 7 is not made. In `skipped-zeros` it stays in the files, as a survey that found nothing |
| `decay`, `scavenged` | A carcass's stay is Weibull, with a shape of 2 or 0.6 |
| `-few-tagged` | A carcass is fit to tag for only two days |
| `fading` | The logit of capture falls by 0.4 with each week of age |
| `size` | Long carcasses are easier to find, and stay longer |
| `hidden` | Carcasses differ in the logit of capture, with a standard deviation of 1 that no trait explains |
| `tag-loss` | 10% of tags come off each week |
| `-double` | Each carcass has two tags, and the estimate is told how many recaptures had one left |
| `late` | Deaths peak two weeks before the last survey. The truth is the fish that had died by then |
| `small-` | A run of 150 or 400 fish |
| `mixed` | Flow, size, some decay, some hidden differences and 2% tag loss, together |
| `storms-` | 2 or 3 surveys in a row, from survey 6, have a capture rate of 0.06 after a 30% washout. No flow is read |
| `skipped-storm` | Survey 6 is not made, and survey 7 is that of `storm` |
| `late-storm-last` | `late`, with that storm before the last survey |
| `rising` | Capture rises steadily through the season, from 0.22 to 0.64 |
| `three-surveys` | The whole run falls within three surveys |
| `early` | Deaths peak at the second survey. None comes more than a week before the first |
| `early-storm-first` | `early`, with the storm of `storm` before the first survey. No flow is read |

The age terms have the same form as the simulator's ageing, so the `-released` rows are best cases. Where
recaptures are chopped, or tags are single, the data cannot show ageing or tag loss: the estimate is wrong, and
seldom warned. Its [what-if table](../methods.md#what-the-data-cannot-test) shows how far.

## The targets

| Design | Bias within | Error at most | Coverage |
| --- | --- | --- | --- |
| `ideal`, and `flow` with readings | 2% | 5.5% | 87–94% |
| `storm`, `skipped` | 3% | 8% | 85% or more |
| `late` | 3% | 7% | 85% or more |
| `small-150` | 4% | 16% | 85% or more |
| `decay-released`, `fading-released`, `scavenged-released`, `tag-loss-double` | 4% | | 85% or more |

Fewer than 15% of `ideal` seasons should be warned.
"""


def measure() -> str:
    longer = {case: outcomes_of(case, MORE_SEASONS) for case in CLOSE_CASES}
    first = {case: each[:SEASONS] for case, each in longer.items()}
    return page(
        {case: first[case] if case in first else outcomes_of(case) for case in CASES}, longer
    )
