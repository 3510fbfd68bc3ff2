"""One stream and run over the years. Each extent has a line of its own."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from reports.annual.comparing import by_extent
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
    years = list(range(min(f.year for f in figures), max(f.year for f in figures) + 1))
    every = [each for figure in figures for each in figure.every_extent]
    extents = by_extent(each for each in every if each.total is not None) or [figures]
    is_plain = len(extents) == 1 and extents[0][0].extent.is_whole
    series = [_series("Fish" if is_plain else like[0].extent.name, like, years) for like in extents]
    y_label = "Fish" if is_plain or len(series) > 1 else f"Fish ({series[0].label})"
    return Figure(
        "Escapement by year",
        "Year",
        y_label + ", with 90% interval" * any(each.upper for each in series),
        years,
        series,
        marks=list(_changes_of_method([f for f in extents[0] if f.total is not None])),
        has_table=has_table,
    )


def _changes_of_method(figures: list[YearFigure]) -> Iterator[tuple[float, str]]:
    """Each follows the old method's last year. Unrecorded methods are not known to be a change."""
    for place, (old, new) in enumerate(pairwise(figures), 1):
        following = next((each.method for each in figures[place:] if each.method), old.method)
        if old.method and following != old.method:
            yield new.year - 0.5, f"{new.year}: {new.method or 'method changed'}"


def _series(label: str, figures: list[YearFigure], years: list[int]) -> Series:
    by_year = {figure.year: figure for figure in figures}
    total, lower, upper = zip(*(_without_harvest(by_year.get(year)) for year in years), strict=True)
    return Series(label, list(total), "line", *((list(lower), list(upper)) if any(upper) else ()))


def _without_harvest(figure: YearFigure | None) -> list[int | None]:
    if figure is None or figure.spawners is None:
        return [None] * 3
    ends = (figure.total, figure.lower, figure.upper)
    return [end and max(end - (figure.harvest or 0), 0) for end in ends]


def trend_blocks(figures: list[YearFigure], most_rows: int) -> Iterator[Block]:
    """A dotted line marks each change of method."""
    yield (chart := trend_figure(figures, has_table=len(figures) <= most_rows))
    every = [each for figure in figures[-most_rows:] for each in figure.every_extent]
    has_parts = any(figure.is_part for figure in every)
    headings = [
        Heading("Year", "id"),
        text_column("Covers"),
        *with_interval("Fish"),
        *map(Heading, ("In-river", "Hatchery", "Harvest", "Adults", "Grilse")),
    ]
    rows = [
        [
            f.year,
            str(f.extent) * (has_parts and f.total is not None),
            f.cell(),
            *(f.lower, f.upper, f.in_river, f.hatchery, f.harvest, f.adults, f.grilse),
            f.method,
            f.source,
        ]
        for f in every
    ]
    note = f"{PRELIMINARY_NOTE} " * any(isinstance(f.cell(), dict) for f in every)
    note += "The chart leaves out harvest"
    note += ", and a dotted line in it marks a change of method." if chart.marks else "."
    note += " Figures that cover different parts of the river are not joined." * (
        len(chart.series) > 1
    )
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
