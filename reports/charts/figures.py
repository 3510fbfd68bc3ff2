"""Draw a document's Figure."""

from datetime import date
from functools import partial
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from estimates.methods.arrays import Array
from reports.charts import ranges
from reports.charts.canvas import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    SKY,
    Chart,
    is_narrow,
    label,
    legend,
)
from reports.charts.years import draw_years
from reports.document import Figure, Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, SKY, "#e69f00", GREY, "#f0e442")
_HATCHES = ("", "///", "...", "xx")  # for more series than there are colours


def chart_of(figure: Figure) -> Chart:
    rows = len(figure.x) if figure.x_kind == "category" else 0
    rows += 2 * bool(rows and _earlier(figure))  # room for the legend
    height = 1.1 + 0.24 * rows if rows else 3.2 if _is_of_years(figure) else 2.5
    return Chart(figure.title, partial(_draw, figure), height)


def _is_of_years(figure: Figure) -> bool:
    return any(series.kind == "this year" for series in figure.series)


def _earlier(figure: Figure) -> list[Series]:
    """The ranges of earlier years, which are grey and lie behind the rest."""
    return [series for series in figure.series if series.kind in ranges.KINDS]


def _own(figure: Figure) -> list[Series]:
    return [series for series in figure.series if series.kind not in ranges.KINDS]


def _draw(figure: Figure, axes: "Axes") -> None:
    (_draw_across if figure.x_kind == "category" else _draw_along)(figure, axes)
    if len(figure.series) > 1:
        legend(axes)


def _draw_across(figure: Figure, axes: "Axes") -> None:
    """Names are long, so their bars lie down."""
    places, left = np.arange(len(figure.x)), np.zeros(len(figure.x))
    for series in _earlier(figure):
        ranges.draw_lying(series, places, axes)
    for series, colour in zip(_own(figure), cycle(_COLOURS)):
        values = _numbers(series.values)
        if series.kind == "points":
            axes.plot(values, places, "D", color=colour, mec="white", label=_name(series), zorder=4)
            continue
        bars: dict[str, Any] = {
            "left": left,
            "color": colour if series.lower is None else SKY,
            "label": _name(series),
        }
        axes.barh(places, values, 0.7, xerr=_errors(series), ecolor=INK, **bars)
        left = left + np.nan_to_num(values)
    width = 16 if is_narrow(axes) else 34
    axes.set_yticks(places, [_short(str(name), width) for name in figure.x])
    axes.invert_yaxis()
    if _earlier(figure):
        axes.set(xlim=(0, None), ylim=(len(places) - 0.5, -0.5))
    axes.grid(axis="y", visible=False)
    axes.grid(axis="x")
    label(axes, figure.y_label, figure.x_label, thousands="x")
    if figure.y_kind.startswith("%"):
        axes.xaxis.set_major_formatter(lambda value, _: f"{value * 100:g}%")


def _draw_along(figure: Figure, axes: "Axes") -> None:
    is_date = figure.x_kind == "date"
    x: Any = np.array(figure.x, dtype="datetime64[D]" if is_date else float)
    step = np.diff(x).astype(float).min() if len(x) > 1 else 1.0
    if _is_of_years(figure):
        draw_years(figure.series, x, axes)
    else:
        _draw_series(figure, x, step, axes)
    for index, (place, text) in enumerate(figure.marks):
        at: Any = date.fromisoformat(str(place)) if is_date else place
        axes.axvline(at, color=INK, linestyle=":", linewidth=1)
        left = at > x[len(x) // 2]
        axes.annotate(
            _short(text, 28),
            (at, 1 - 0.08 * (index % 4)),
            xycoords=("data", "axes fraction"),
            xytext=(-3 if left else 3, 0),
            textcoords="offset points",
            ha="right" if left else "left",
            va="top",
            fontsize=7.5,
            bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
        )
    label(axes, figure.x_label, figure.y_label, whole_x=not is_date)
    if is_date:
        _date_ticks(axes)
    else:
        axes.xaxis.set_major_formatter("{x:.10g}")
        axes.set_xlim(x.min() - 0.7 * step, x.max() + 0.7 * step)
    if figure.y_kind.startswith("%"):
        axes.yaxis.set_major_formatter(lambda value, _: f"{value * 100:g}%")
    if figure.from_zero:
        axes.set_ylim(bottom=min(0, axes.dataLim.y0) if np.isfinite(axes.dataLim.y0) else 0)


def _draw_series(figure: Figure, x: Array, step: float, axes: "Axes") -> None:
    bottom = np.zeros(len(x))
    for series in _earlier(figure):
        ranges.draw_band(series, x, axes)
    for index, (series, colour, marker) in enumerate(
        zip(_own(figure), cycle(_COLOURS), cycle("osD^v"))
    ):
        values = _numbers(series.values)
        style: dict[str, Any] = {"color": colour, "label": _name(series)}
        if series.kind == "bar":
            hatch = _HATCHES[index // len(_COLOURS) % len(_HATCHES)]
            width = step * (1 if len(x) > 60 else 0.85)
            axes.bar(x, values, width, bottom=bottom, hatch=hatch, linewidth=0, **style)
            bottom = bottom + np.nan_to_num(values)
        elif series.kind == "curve":
            axes.plot(x, values, linewidth=1.6, **style)
        else:
            line = "-" if series.kind == "line" else ""
            size = 3.5 if len(x) <= 80 or series.kind == "points" else 0
            axes.errorbar(
                x,
                values,
                _errors(series),
                fmt=marker + line,
                markersize=size,
                linewidth=1.3,
                elinewidth=0.9,
                **style,
            )


def _date_ticks(axes: "Axes") -> None:
    from matplotlib import dates

    locator = dates.AutoDateLocator(minticks=2, maxticks=5 if is_narrow(axes) else 9)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(lambda value, _: f"{(d := dates.num2date(value)).day} {d:%b}")  # type: ignore[no-untyped-call]


def _numbers(values: list[float | None]) -> Any:
    return np.array(values, dtype=float)


def _errors(series: Series) -> Any:
    if series.lower is None or series.upper is None:
        return None
    values = _numbers(series.values)
    spans = [values - _numbers(series.lower), _numbers(series.upper) - values]
    return np.maximum(np.nan_to_num(spans), 0)


def _name(series: Series) -> str:
    return _short(series.label.lstrip("_"), 24)  # a legend hides names that start with _


def _short(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1].rstrip() + "…"
