"""Draw one year's line over those of earlier years."""

from typing import TYPE_CHECKING

import numpy as np

from estimates.methods.arrays import Array
from reports.charts.canvas import BLUE, GREY, INK, ORANGE
from reports.document import Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NAME_HEIGHT = 0.055  # of the axes: two years' names that are closer would overlap


def draw_years(series: list[Series], x: Array, axes: "Axes") -> None:
    """This year comes first, and then the others from the latest. Colours would run out."""
    now, *earlier = series
    values = np.array(now.values, dtype=float)
    axes.plot(x, values, color=BLUE, linewidth=2.6, zorder=4, label=now.label)
    axes.plot(*_end(now, x), "o", color=BLUE, markersize=6, markeredgecolor="white", zorder=5)
    for age, year in enumerate(earlier):
        values = np.array(year.values, dtype=float)
        if age == 0:
            axes.plot(x, values, "--", color=ORANGE, linewidth=1.6, zorder=3, label=year.label)
        else:
            name = "Earlier years" if age == 1 else None
            axes.plot(x, values, color=GREY, linewidth=0.8, alpha=0.7, label=name)
    _name_ends(earlier, x, axes)


def _end(year: Series, x: Array) -> tuple[Array, Array]:
    """The line's last point, or none."""
    values = np.array(year.values, dtype=float)
    last = np.flatnonzero(~np.isnan(values))[-1:]
    return x[last], values[last]


def _name_ends(years: list[Series], x: Array, axes: "Axes") -> None:
    """In the margin, as many as there is room for, from the highest."""
    ends = [(float(total), year.label) for year in years for total in _end(year, x)[1]]
    room, above = _NAME_HEIGHT * axes.dataLim.y1, np.inf
    for total, name in sorted(ends, reverse=True):
        if above - total > room:
            place = ("axes fraction", "data")
            axes.annotate(name, (1, total), xycoords=place, va="center", fontsize=7.5, color=INK)
            above = total
