"""Draw a document's RiverMap."""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from estimates.methods.arrays import Array
from reports.charts.canvas import BLUE, GREY, INK, ORANGE, SKY, Chart, is_narrow, legend
from reports.document import MapLabel, MapLine, RiverMap

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Their widths differ too, so that they can be told apart in black and white.
_COLOURS = {"river": SKY, "reach": BLUE, "study reach": ORANGE}
_WIDTHS = {"river": 1.6, "reach": 2.4, "study reach": 4.5}
_MAP_INCHES, _SURROUND_INCHES = 3.7, 0.45
_MARGIN = 0.17  # of the frame, on each side: room for labels, the scale bar and the north arrow
_LETTER, _LINE = 5.2, 11  # points, of a label


def map_chart(river: RiverMap) -> Chart:
    if river.is_schematic:
        return Chart(river.title, partial(_draw_strip, river), 1.15 + 0.27 * len(river.lines))
    return Chart(river.title, partial(_draw_map, river), _MAP_INCHES)


def _legend_name(river: RiverMap, line: MapLine) -> str:
    """Only the first line of each kind has one."""
    if line is not next(each for each in river.lines if each.kind == line.kind):
        return ""
    has_study_area = any(each.kind == "study reach" for each in river.lines)
    reaches = "Other survey reaches" if has_study_area else "Survey reaches"
    return {"river": "River", "reach": reaches, "study reach": "Carcass study area"}[line.kind]


def _draw_strip(river: RiverMap, axes: "Axes") -> None:
    """A row for each reach, since reaches may overlap."""
    for row, line in enumerate(river.lines):
        (high, _), (low, _) = line.points
        height = 0.14 * _WIDTHS[line.kind]
        name = _legend_name(river, line)
        axes.barh(row, high - low, height, low, color=_COLOURS[line.kind], label=name)
    most = 16 if is_narrow(axes) else 44
    names = [n if len(n) <= most else n[: most - 1] + "…" for n, _, _ in river.lines]
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.use_sticky_edges = False
    axes.invert_xaxis()
    axes.grid(axis="x")
    axes.set_xlabel(f"River {'kilometre' if river.unit == 'km' else 'mile'} (flow →)")
    legend(axes)


def _draw_map(river: RiverMap, axes: "Axes") -> None:
    every = np.concatenate([_spread(line) for line in river.lines])
    scale = _frame(every, axes)
    for line in sorted(river.lines, key=lambda line: _WIDTHS[line.kind]):
        x, y = np.array(line.points).T
        axes.plot(
            x,
            y,
            color=_COLOURS[line.kind],
            linewidth=_WIDTHS[line.kind],
            solid_capstyle="butt",
            label=_legend_name(river, line),
        )
        if line.kind != "river":
            axes.plot(x[[0, -1]], y[[0, -1]], "o", color="white", mec=INK, markersize=5, zorder=3)
    labels = _Labels(axes, every, scale)
    streams = [line for line in river.lines if line.kind == "river"]
    labels.add_flow(_spread(streams[0]))
    for line in streams:
        labels.add_name(line)
    for each in river.labels:
        labels.add(each)
    _scale_bar(axes, river.unit, mouth=streams[0].points[-1][0])
    _north_arrow(axes)
    legend(axes)


def _spread(line: MapLine, count: int = 200) -> Array:
    """Points at even distances along it."""
    points = np.array(line.points, dtype=float)
    along = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    wanted = np.linspace(0, along[-1], count)
    return np.column_stack([np.interp(wanted, along, values) for values in points.T])


def _frame(points: Array, axes: "Axes") -> float:
    """Sets one scale for both axes, and returns it in points to the map's unit."""
    width, height = np.array(axes.figure.bbox.size) / axes.figure.dpi
    frame = 72 * np.array([width - 0.1, height - _SURROUND_INCHES])
    low, high = points.min(axis=0), points.max(axis=0)
    scale = float(np.min(frame * (1 - 2 * _MARGIN) / np.maximum(high - low, 1e-3)))
    centre, half = (low + high) / 2, frame / scale / 2
    axes.set(xticks=[], yticks=[], aspect="equal")
    axes.set_xlim(centre[0] - half[0], centre[0] + half[0])
    axes.set_ylim(centre[1] - half[1], centre[1] + half[1])
    axes.spines[:].set(visible=True, color=GREY)
    return scale


class _Labels:
    """Puts each label on the side of its place where it covers the least. Sizes are in points."""

    def __init__(self, axes: "Axes", taken: Array, scale: float) -> None:
        self.axes, self.taken, self.scale = axes, taken * scale, scale

    def add(self, label: MapLabel) -> None:
        at = np.array([label.x, label.y])
        if label.kind == "marker":
            self.axes.plot(*at, "s", color=INK, markersize=2.5, zorder=4)
        self._write(label.text[:24], at, is_bold=label.kind == "reach")

    def add_name(self, line: MapLine) -> None:
        self._write(line.name[:32], np.array(line.points[0]), colour=BLUE)

    def add_flow(self, course: Array) -> None:
        """An arrow that leaves the lower end of the main line, the way that the line runs there."""
        way = course[-1] - course[-20]
        way = way / (np.hypot(*way) or 1) / self.scale
        tail, head = course[-1] + 7 * way, course[-1] + 30 * way
        arrow = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0}
        self.axes.annotate("", tuple(head), tuple(tail), arrowprops=arrow)
        self.taken = np.vstack([self.taken, np.linspace(tail, head, 8) * self.scale])
        self._write("Flow", (tail + head) / 2)

    def _write(self, text: str, at: Array, is_bold: bool = False, colour: str = INK) -> None:
        half = np.array([len(text) * _LETTER, _LINE]) / 2
        turns = np.arange(8) * math.pi / 4
        ways = np.column_stack([np.cos(turns), np.sin(turns)])
        ways /= np.abs(ways).max(axis=1, keepdims=True)
        offsets = [way * (half + gap) for gap in (5, 11) for way in ways]
        frame = np.array([self.axes.get_xlim(), self.axes.get_ylim()]).T * self.scale

        def cost(offset: Array) -> tuple[bool, int, float]:
            centre = at * self.scale + offset
            is_outside = (centre - half < frame[0]).any() or (centre + half > frame[1]).any()
            covered = (np.abs(self.taken - centre) < half + 3).all(axis=1).sum()
            return bool(is_outside), int(covered), float(np.hypot(*(np.abs(offset) - half).clip(0)))

        offset = min(offsets, key=cost)
        self.axes.annotate(
            text,
            tuple(at),
            tuple(offset),
            textcoords="offset points",
            ha="center",
            va="center",
            color=colour,
            fontsize=8.5 if is_bold else 7.5,
            fontweight="bold" if is_bold else "normal",
        )
        across = np.linspace(-half[0], half[0], len(text) + 1)
        box = np.array([(x, y) for x in across for y in (-3, 3)])
        self.taken = np.vstack([self.taken, at * self.scale + offset + box])


def _scale_bar(axes: "Axes", unit: str, mouth: float) -> None:
    """In the lower corner that is away from the mouth, and so from the arrow of flow."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    most = (right - left) / 4
    power = 10.0 ** math.floor(math.log10(most))
    length = max(step * power for step in (1, 2, 5) if step * power <= most)
    inset, y = 0.04 * (right - left), bottom + 0.045 * (top - bottom)
    x = left + inset if mouth > (left + right) / 2 else right - inset - length
    axes.plot([x, x + length], [y, y], "|-", color=INK, linewidth=1.4, markersize=6)
    axes.annotate(
        f"{length:g} {unit}", (x + length / 2, y), (0, 4), textcoords="offset points", ha="center"
    )


def _north_arrow(axes: "Axes") -> None:
    axes.annotate(
        "N",
        (0.95, 0.97),
        (0.95, 0.85),
        xycoords="axes fraction",
        ha="center",
        fontweight="bold",
        arrowprops={"arrowstyle": "-|>", "color": INK},
    )
