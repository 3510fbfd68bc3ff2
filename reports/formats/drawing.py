"""The picture of any of a report's figures."""

from reports.charts.canvas import Chart
from reports.charts.figures import chart_of
from reports.charts.river_map import map_chart
from reports.document import Figure, RiverMap


def drawing_of(figure: Figure | RiverMap) -> Chart:
    return map_chart(figure) if isinstance(figure, RiverMap) else chart_of(figure)
