"""The picture of any of a report's figures and equations."""

from typing import NamedTuple, TypeAlias

from reports.charts.canvas import Chart
from reports.charts.figures import chart_of
from reports.charts.river_map import map_chart
from reports.document import Equation, Figure, RiverMap
from reports.formats.equations import typeset

Drawn: TypeAlias = Figure | RiverMap | Equation


class EquationPicture(NamedTuple):
    tex: str

    def render(self, width: float, kind: str = "svg") -> bytes:
        """It has its own width, whatever room there is."""
        return typeset(self.tex, kind).image


def drawing_of(figure: Figure | RiverMap) -> Chart:
    return map_chart(figure) if isinstance(figure, RiverMap) else chart_of(figure)


def picture_of(block: Drawn) -> Chart | EquationPicture:
    return EquationPicture(block.tex) if isinstance(block, Equation) else drawing_of(block)
