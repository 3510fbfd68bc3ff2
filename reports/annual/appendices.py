"""Streams by run and by year, in the layouts of Kano's (2006) table 19 and appendices 2 and 3."""

from collections.abc import Callable, Iterator
from itertools import groupby

from reports.annual.comparing import by_extent, ten_year_mean
from reports.annual.figures import YearFigure, marked
from reports.annual.notes import marks_note
from reports.annual.sums import total_of
from reports.annual.year import Year, by_run
from reports.document import Block, Cell, Heading, Table, Text, text_column
from surveys.models import Stream

_PLACES = {"in_river": "in the river", "hatchery": "at the hatchery", "harvest": "harvested"}


class _ByRun:
    """A table with a column for each run, built a row at a time."""

    def __init__(self, figures: list[YearFigure]) -> None:
        self.runs = list(by_run(figures))
        self.rows: list[list[Cell]] = []
        self.totals: list[int] = []
        self.groups: list[int] = []

    def add(self, name: str, figures: list[YearFigure], is_total: bool = False) -> None:
        runs = by_run(figures)
        self.totals += [len(self.rows)] * is_total
        self.rows.append(
            [name, *(total_of(runs.get(run, [])) for run in self.runs), total_of(figures)]
        )

    def head(self, name: str) -> None:
        self.groups.append(len(self.rows))
        self.rows.append([name, *[None] * (len(self.runs) + 1)])

    def table(self, title: str, first: str, note: str, key: str, caption: str) -> Table:
        runs = [*(run.capitalize() for run in self.runs), "All runs"]
        headings = [text_column(first), *map(Heading, runs)]
        return Table(
            title, headings, self.rows, note, self.totals, self.groups, key=key, caption=caption
        )


def areas_by_run(figures: list[YearFigure], of: str) -> Iterator[Block]:
    areas = _grouped(figures, lambda stream: ": ".join(filter(None, (stream.basin, stream.area))))
    if len(areas) < 2:
        return
    rows, first = _ByRun(figures), figures[0]
    for name, part in areas:
        rows.add(name or "Other streams", part)
    rows.add("All areas", figures, True)
    key = f"areas-{first.species}"
    yield Text(f"The streams lie in {len(areas)} spawning areas.", cites=[key])
    caption = f"Returns of {first.species_name} in {first.year}, by spawning area and run"
    yield rows.table(f"Spawning areas by run{of}", "Spawning area", _note(figures), key, caption)


def streams_by_run(figures: list[YearFigure], of: str) -> Iterator[Block]:
    rows, first = _ByRun(figures), figures[0]
    basins = _grouped(figures, lambda stream: stream.basin)
    for basin, in_basin in basins:
        name = basin or "Other streams" * (len(basins) > 1)
        _add_basin(rows, name, in_basin)
        if len(basins) > 1:
            rows.add(f"{name}, in all", in_basin, True)
    rows.add("All streams", figures, True)
    key = f"streams-{first.species}"
    yield Text(
        "Each stream's runs stand side by side, with hatcheries' fish set apart.", cites=[key]
    )
    note = _note(figures) + "A dash means that the stream has no such run on record."
    caption = f"Returns of {first.species_name} in {first.year}, by stream and run"
    yield rows.table(f"Streams by run{of}", "Stream", note, key, caption)


def _add_basin(rows: _ByRun, basin: str, figures: list[YearFigure]) -> None:
    areas = _grouped(figures, lambda stream: stream.area)
    for area, in_area in areas:
        if name := ": ".join(filter(None, (basin, area))):
            rows.head(name)
        streams = _grouped(in_area, lambda stream: str(stream.pk))
        for _, in_stream in streams:
            rows.add(in_stream[0].stream_name, in_stream)
            for part, of_which in _breakdown(in_stream):
                rows.add(f"– {part}", of_which)
        if area and len(areas) > 1 and len(streams) > 1:
            rows.add(f"{area}, in all", in_area, True)


def _breakdown(figures: list[YearFigure]) -> Iterator[tuple[str, list[YearFigure]]]:
    """Where a stream's fish went, and then any figures for parts of it."""
    if any(figure.hatchery or figure.harvest for figure in figures):
        for place, words in _PLACES.items():
            there = [f._replace(total=n) for f in figures if (n := getattr(f, place)) is not None]
            if there:
                yield words, there
    for part in by_extent(other for figure in figures for other in figure.others):
        yield part[0].extent.name, part


def _note(figures: list[YearFigure]) -> str:
    parts = [f"{figure.name} ({figure.extent})" for figure in figures if figure.is_part]
    return marks_note(
        figures
    ) + f"Only part of the river is covered, and added in, for {'; '.join(parts)}. " * bool(parts)


def streams_by_year(year: Year) -> Iterator[Block]:
    """Each extent has a row of its own, and its own mean."""
    years = range(year.year - 10, year.year + 1)
    rows, shown = [], []
    for figure in year.figures:
        every = [each for f in year.by_year[figure.series].values() for each in f.every_extent]
        extents = by_extent(each for each in every if each.spawners is not None)
        if any(each.year < year.year for like in extents for each in like):
            rows += [_row_of_years(figure, like, years) for like in extents]
            shown += every
    if not rows:
        return
    yield Text(
        f"Figures for up to ten earlier years stand beside those of {year.year}.", cites=["years"]
    )
    headings = [*map(text_column, ("Stream", "Run")), *(Heading(str(each)) for each in years)]
    yield Table(
        "Streams by year",
        [*headings, Heading("Mean")],
        rows,
        marks_note(shown)
        + "A dash is a year with no estimate of that extent. It is left out of the mean.",
        key="years",
        caption=(
            f"Spawners in each stream from {years[0]} to {year.year}, without harvest. The mean is "
            f"of {years[0]} to {years[-2]}."
        ),
    ).without_empty_columns()


def _row_of_years(now: YearFigure, like: list[YearFigure], years: range) -> list[Cell]:
    fish = {each.year: each.spawners for each in like}
    cells = {each.year: marked(each.spawners or 0, [each]) for each in like}
    name = now.stream_name + f" ({like[0].extent})" * like[0].is_part
    return [name, now.run_name, *map(cells.get, years), ten_year_mean(fish, years[-1])[0]]


def _grouped(
    figures: list[YearFigure], by: Callable[[Stream], str]
) -> list[tuple[str, list[YearFigure]]]:
    return [(key, list(part)) for key, part in groupby(figures, lambda f: by(f.stream))]
