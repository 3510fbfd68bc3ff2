"""The charts of one estimate run."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from estimates.methods.registry import METHODS
from estimates.models import EstimateRun
from reports.charts.canvas import BLUE, GREY, INK, ORANGE, SKY, Chart, is_narrow, label, legend
from surveys.templatetags.formats import percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Periods = list[dict[str, Any]]


def charts_of(run: EstimateRun) -> dict[str, Chart]:
    """By name, leaving out those that the method gives no figures for."""
    periods = run.result.get("periods", [])
    known = {name for row in periods for name, value in row.items() if value is not None}
    compared = [row for row in run.comparison if row["estimate"] is not None]
    charts = {
        "arrivals": ("arrivals" in known, Chart("Arrivals by period", partial(_arrivals, periods))),
        "abundance": (
            "abundance" in known,
            Chart("Carcasses present at each survey", partial(_abundance, periods)),
        ),
        "rates": (
            "capture" in known,
            Chart("Capture and survival by period", partial(_rates, periods)),
        ),
        "bootstrap": (
            run.lower is not None and bool(run.replicates),
            Chart("The replicates behind the interval", partial(_bootstrap, run)),
        ),
        "methods": (
            bool(compared),
            Chart(
                "Every method on the same data",
                partial(_methods, run, compared),
                0.9 + 0.42 * len(compared),
            ),
        ),
    }
    return {name: chart for name, (possible, chart) in charts.items() if possible}


def _column(periods: _Periods, name: str) -> Any:
    return np.array([row[name] for row in periods], dtype=float)


def _arrivals(periods: _Periods, axes: "Axes") -> None:
    numbers, arrivals = _column(periods, "period"), _column(periods, "arrivals")
    if any(row.get("arrivals_upper") for row in periods):
        band = (_column(periods, f"arrivals_{end}") for end in ("lower", "upper"))
        axes.fill_between(numbers, *band, color=SKY, alpha=0.6, linewidth=0, label="Interval")
        axes.plot(numbers, arrivals, color=BLUE, linewidth=2, label="Estimated arrivals")
    else:
        axes.bar(
            numbers, arrivals, color=SKY, edgecolor=BLUE, linewidth=0.6, label="Estimated arrivals"
        )
    new = np.maximum(_column(periods, "examined") - _column(periods, "recaptured"), 0)
    axes.plot(
        numbers, new, "o-", color=INK, markersize=3.5, linewidth=1.2, label="New carcasses found"
    )
    label(axes, "Survey period", "Fish", whole_x=True)
    legend(axes)


def _abundance(periods: _Periods, axes: "Axes") -> None:
    numbers = _column(periods, "period")
    axes.bar(numbers, _column(periods, "abundance"), color=SKY, label="Estimated present")
    axes.bar(numbers, _column(periods, "examined"), color=BLUE, label="Examined")
    label(axes, "Survey period", "Carcasses", whole_x=True)
    legend(axes)


def _rates(periods: _Periods, axes: "Axes") -> None:
    numbers, survival = _column(periods, "period"), _column(periods, "survival")
    axes.plot(numbers, _column(periods, "capture"), "o-", color=BLUE, markersize=4, label="Capture")
    if not np.isnan(survival).all():
        axes.plot(
            numbers, survival, "s--", color=ORANGE, markersize=4, label="Survival to next period"
        )
    axes.set_ylim(0, max(1.02, axes.get_ylim()[1]))
    label(axes, "Survey period", "Probability", thousands="", whole_x=True)
    legend(axes)


def _bootstrap(run: EstimateRun, axes: "Axes") -> None:
    estimate, lower, upper = (run.result[name] for name in ("estimate", "lower", "upper"))
    low, high = np.quantile(run.replicates, [0, 0.995])  # a few wild ones would squash the rest
    axes.hist(
        run.replicates,
        bins=36,
        range=(min(low, estimate), max(high, upper)),
        color=SKY,
        edgecolor="white",
        linewidth=0.4,
    )
    axes.axvline(estimate, color=INK, label="Estimate")
    axes.axvline(lower, color=ORANGE, linestyle="--", label=f"{percent(run.level)} interval")
    axes.axvline(upper, color=ORANGE, linestyle="--")
    label(axes, "Escapement (fish)", "Replicates", thousands="xy")
    legend(axes)


def _methods(run: EstimateRun, rows: list[dict[str, Any]], axes: "Axes") -> None:
    for position, row in enumerate(rows):
        colour = (
            ORANGE
            if row["method"] == run.result["method"]
            else GREY
            if METHODS[row["method"]].caution
            else BLUE
        )
        if row["lower"] is not None:
            axes.plot(
                [row["lower"], row["upper"]],
                [position] * 2,
                color=colour,
                linewidth=2.5,
                solid_capstyle="round",
            )
        axes.plot(
            row["estimate"], position, "o", color=colour, markersize=7, markeredgecolor="white"
        )
    axes.axvline(run.estimate or 0, color=ORANGE, linewidth=0.8, linestyle=":", zorder=1)
    names = [METHODS[row["method"]].label for row in rows]
    if is_narrow(axes):
        names = [
            name.replace("Cormack-Jolly-Seber", "CJS")
            .replace(", ", ",\n")
            .replace(" the ", "\nthe ")
            for name in names
        ]
    axes.set_yticks(range(len(rows)), names)
    axes.set_ylim(len(rows) - 0.5, -0.5)
    axes.grid(axis="x")
    label(axes, f"Fish, with {percent(run.level)} interval", "", thousands="x")
