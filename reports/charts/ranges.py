"""Draw earlier years as a range or a box, behind this year's own values."""

from typing import TYPE_CHECKING

import numpy as np

from estimates.methods.arrays import Array
from reports.charts.canvas import GREY, INK
from reports.document import Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes

KINDS = ("range", "box")
_BAND = "#d5dcde"


def draw_band(series: Series, x: Array, axes: "Axes") -> None:
    middle, lower, upper = _columns(series)
    axes.fill_between(x, lower, upper, color=_BAND, linewidth=0)
    axes.plot(x, middle, "--", color=INK, linewidth=1.1, label=series.label)


def draw_lying(series: Series, places: Array, axes: "Axes") -> None:
    """A range is a whisker with a tick at its middle. A box lies over it."""
    middle, lower, upper = _columns(series)
    if series.kind == "box":
        axes.barh(
            places,
            upper - lower,
            0.6,
            left=lower,
            color=_BAND,
            ec=GREY,
            label=series.label,
            zorder=2,
        )
        return
    axes.hlines(places, lower, upper, color=GREY, linewidth=1.2, zorder=1)
    axes.plot([lower, upper], [places, places], "|", color=GREY, markersize=5)
    axes.plot(middle, places, "|", color=INK, markersize=10, mew=1.6, label=series.label, zorder=3)


def _columns(series: Series) -> Array:
    return np.array([series.values, series.lower, series.upper], dtype=float)
