"""One stream and run over the years."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from reports.annual.comparing import change as change
from reports.annual.comparing import ten_year_mean as ten_year_mean
from reports.annual.figures import YearFigure
from reports.document import (
    PRELIMINARY_MARK,
    Block,
    Figure,
    Heading,
    Series,
    Table,
    text_column,
    with_interval,
)

PRELIMINARY_NOTE = f"{PRELIMINARY_MARK} marks a figure that is not final."


def trend_figure(figures: list[YearFigure], has_table: bool = True) -> Figure:
    by_year = {figure.year: figure for figure in figures}
    years = list(range(min(by_year), max(by_year) + 1))
    total, lower, upper = zip(*(_without_harvest(by_year.get(year)) for year in years), strict=True)
    series = Series(
        "Fish", list(total), "line", *((list(lower), list(upper)) if any(upper) else ())
    )
    methods = [(f.year, f.method or "Method not recorded") for f in figures if f.total is not None]
    marks = [(year - 0.5, new) for (_, old), (year, new) in pairwise(methods) if new != old]
    y_label = "Fish, with 90% interval" if any(upper) else "Fish"
    return Figure(
        "Escapement by year",
        "Year",
        y_label,
        years,
        [series],
        marks=list(marks),
        has_table=has_table,
    )


def _without_harvest(figure: YearFigure | None) -> list[int | None]:
    if figure is None or figure.spawners is None:
        return [None] * 3
    ends = (figure.total, figure.lower, figure.upper)
    return [end and max(end - (figure.harvest or 0), 0) for end in ends]


def trend_blocks(figures: list[YearFigure], most_rows: int) -> Iterator[Block]:
    """A dotted line marks each change of method."""
    yield trend_figure(figures, has_table=len(figures) <= most_rows)
    headings = [
        Heading("Year", "id"),
        *with_interval("Fish"),
        *map(Heading, ("In-river", "Hatchery", "Harvest", "Adults", "Grilse")),
    ]
    rows = [
        [
            f.year,
            f.cell(),
            f.lower,
            f.upper,
            f.in_river,
            f.hatchery,
            f.harvest,
            f.adults,
            f.grilse,
            f.method,
            f.source,
        ]
        for f in figures[-most_rows:]
    ]
    note = f"{PRELIMINARY_NOTE} The chart leaves out harvest, and a dotted line in it marks a change of method."
    yield Table(
        "Escapement by year", [*headings, text_column("Method"), text_column("Source")], rows, note
    ).without_empty_columns()


def sparkline(totals: Mapping[int, int | None], last: int) -> list[tuple[float, float, float]]:
    """Bars for the ten years before `last` and for that year, as x, y and height in 110 by 30."""
    highest = max((totals.get(year) or 0 for year in range(last - 10, last + 1)), default=0)
    heights = {
        i: max(30 * total / highest, 1)
        for i in range(11)
        if highest and (total := totals.get(last - 10 + i)) is not None
    }
    return [
        (10 * index, round(30 - height, 1), round(height, 1)) for index, height in heights.items()
    ]
