"""Bias and coverage of the two areas under live counts, on simulated runs."""

from dataclasses import replace

import numpy as np

from benchmarks.pages import table
from estimates.methods import live
from estimates.methods.live.simulate import RunDesign, simulate_counts
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options

SEASONS = 1000
_USUAL = RunDesign()
_GUESSED = "Life and efficiency each known to 15%"
_UNSAID = "The same, with their CVs not given"
DESIGNS = {
    "Weekly counts": _USUAL,
    "Every 3 days": replace(_USUAL, every=3),
    "Every 14 days": replace(_USUAL, every=14),
    "Steady visibility": replace(_USUAL, visibility_cv=0),
    "Visibility varies by 40%": replace(_USUAL, visibility_cv=0.4),
    "60 fish": replace(_USUAL, fish=60),
    "A long late tail": replace(_USUAL, waves=((-10, 4),), skew=12, last_day=66),
    "Two peaks": replace(_USUAL, waves=((-14, 4), (16, 4))),
    "Four reaches, each missed 15% of the time": replace(_USUAL, reaches=4, missed=0.15),
    "Surveys stop a week after the peak": replace(_USUAL, last_day=15),
    _GUESSED: _USUAL,
    _UNSAID: _USUAL,
}


def _settings(name: str, design: RunDesign, rng: np.random.Generator) -> live.Settings:
    errors = rng.lognormal(0, 0.15, 2) if name in (_GUESSED, _UNSAID) else (1, 1)
    cv = 0.15 if name == _GUESSED else None
    return live.Settings(
        survey_life=design.survey_life * errors[0],
        efficiency=min(design.efficiency * errors[1], 1),
        survey_life_cv=cv,
        efficiency_cv=cv,
    )


def trial(name: str, method: str, seasons: int) -> dict[str, float]:
    """Shares of the truth, or of the seasons that gave an estimate."""
    design, rng, results = DESIGNS[name], np.random.default_rng(2012), []
    for _ in range(seasons):
        counts, settings = simulate_counts(design, rng), _settings(name, design, rng)
        try:
            results.append(live.run(method, counts, settings, Options(replicates=2)))
        except EstimateError:
            continue
    estimates, lower, upper = np.array([[r.estimate, r.lower, r.upper] for r in results]).T
    errors = estimates / design.fish - 1
    return {
        "Bias": float(np.median(errors)),
        "Mean error": float(np.abs(errors).mean()),
        "Coverage": float(((lower <= design.fish) & (design.fish <= upper)).mean()),
        "Width": float(np.median(upper - lower) / design.fish),
        "Refused": 1 - len(results) / seasons,
    }


def measure() -> str:
    found = {
        (name, method): trial(name, method, SEASONS)
        for name in DESIGNS
        for method in (live.TRAPEZOID, live.GAUSSIAN)
    }
    columns = list(next(iter(found.values())))
    rows = (
        [name, f"`{method}`", *(f"{round(100 * each[column])}%" for column in columns)]
        for (name, method), each in found.items()
    )
    return f"""
# Live counts

Each row is {SEASONS:,} simulated runs. Unless it says otherwise, 3,000 fish arrive with a standard deviation of 9 days,
and live for 11 days on average. They are counted weekly from before the run to after it. Observers see 70% of them,
and that share varies from day to day with a CV of 20%. The estimate is given the true survey life and efficiency,
and adds no tails.

{table(["Run", "Method", *columns], rows)}

Bias is the median error, and mean error ignores its sign. Coverage is how often the 90% interval holds the truth,
to about 1 point. Width is that interval's median, as a share of the truth. [The methods](../live-counts.md) give the
equations. The intervals were designed against this same simulator, in which one day's error is unrelated to the next.
"""
