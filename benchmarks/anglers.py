"""Bias and coverage of the angler estimates on a simulated fishery."""

from dataclasses import replace

import numpy as np

from benchmarks.pages import table
from estimates.methods.anglers import run
from estimates.methods.anglers.simulate import FisheryDesign, simulate_fishery
from estimates.methods.options import Options

SEASONS = 250
FIRST_SEED = 10_000
DESIGNS = {
    "Roving and access interviews": FisheryDesign(),
    "Roving interviews": FisheryDesign(access=0),
    "Access interviews": FisheryDesign(roving=0, access=0.3),
    "One count and the effort table": FisheryDesign(counts=1),
    "Two days sampled in each stratum": FisheryDesign(days_sampled=2),
    "One quiet section (8 trips a weekday)": FisheryDesign(sections=("Lower",), trips=8),
    "Roving interviews, one-fish limit": FisheryDesign(access=0, bag_limit=1),
    "Access interviews, one-fish limit": FisheryDesign(roving=0, access=0.3, bag_limit=1),
}
QUANTITIES = ("effort", "kept", "released")


def rows(name: str, design: FisheryDesign) -> list[list[str]]:
    found = np.zeros((len(QUANTITIES), SEASONS, 4))
    for season in range(SEASONS):
        records, settings, truths = simulate_fishery(design, FIRST_SEED + season)
        for index, quantity in enumerate(QUANTITIES):
            result = run(records, replace(settings, quantity=quantity), Options(replicates=2))
            truth = truths[quantity]
            covered = (result.lower or 0) <= truth <= (result.upper or 0)
            found[index, season] = result.estimate - truth, result.se or 0, covered, truth
    return [
        [
            name if quantity == QUANTITIES[0] else "",
            quantity,
            f"{truth.mean():,.0f}",
            f"{error.mean() / truth.mean():+.1%} ± {error.std() / truth.mean() / SEASONS**0.5:.1%}",
            f"{np.sqrt(np.mean(se**2)) / error.std():.2f}",
            f"{covered.mean():.1%}",
        ]
        for quantity, (error, se, covered, truth) in zip(
            QUANTITIES, found.transpose(0, 2, 1), strict=True
        )
    ]


def measure() -> str:
    header = ["Survey", "Quantity", "Mean truth", "Bias ± its SE", "Stated / real SE", "Coverage"]
    return f"""
# Angler surveys: bias and coverage

Each survey is run on {SEASONS} simulated seasons of three months. Unless a row says otherwise there
are three sections, with 40 trips on a weekday and 80 on a weekend day, and four days sampled in
each stratum with two counts a day. Crowds and catch rates vary by day, and skill by angler. Effort
is in angler-hours. Coverage is of the 90% interval, and has a standard error of about
{100 * (0.09 / SEASONS) ** 0.5:.1f} points.

{table(header, (row for name, design in DESIGNS.items() for row in rows(name, design)))}

Under the one-fish limit, anglers leave with their first kept fish. A roving clerk then never meets
one, which is length-of-stay bias at its worst: such a fishery needs access interviews. The effort
table here is the fishery's true one, so its row shows none of the error of an outdated table.
"""
