"""Every year's escapement, laid out as Snider's table 12."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from statistics import fmean

from estimates.extents import extent_of
from reports.annual.figures import YearFigure, figure_of_run, stream_figures
from reports.annual.in_river import LEFT_OUT, on_like_terms
from reports.document import (
    PRELIMINARY_MARK,
    Block,
    Cell,
    Figure,
    Heading,
    Marked,
    Series,
    Table,
    Text,
    years_in_words,
)
from reports.sections.subject import Subject
from reports.sections.tabulating import sentences

# A shorter record is whole in the table of recent years.
_FEWEST_YEARS = 12
_MOST_SOURCES = 4


def every_year(subject: Subject) -> Iterator[Block]:
    """Each extent has a table of its own, so that no mean joins unlike figures."""
    by_extent: dict[str, list[YearFigure]] = defaultdict(list)
    stored = figures_so_far(subject)
    for figure in on_like_terms(subject.run, stored):
        by_extent[figure.extent.key].append(figure)
    long = [figures for figures in by_extent.values() if len(figures) >= _FEWEST_YEARS]
    for number, figures in enumerate(long, 1):
        key = "every-year" if number == 1 else f"every-year-{number}"
        yield Text(_in_words(figures, subject.season.year), cites=[key, f"{key}-figure"])
        yield _table(figures, key, is_in_river=any(figure not in stored for figure in figures))
        if (
            figures[-1].year != subject.season.year
        ):  # this season's own extent is drawn in the results
            yield _chart(figures, f"{key}-figure")


def figures_so_far(subject: Subject) -> list[YearFigure]:
    """Of every extent, up to this season's own. A real season is never set among simulated ones."""
    season, run = subject.season, subject.run
    years = stream_figures(season.stream, season.species, season.run)
    found = [each for year in years if year.year < season.year for each in year.every_extent]
    found = [each for each in found if season.is_simulated or not each.is_simulated]
    if run:
        found.append(
            figure_of_run(season, run.totals, run.estimate, subject.status, extent_of(run))
        )
    return [figure for figure in found if figure.spawners is not None]


def _in_words(figures: list[YearFigure], this_year: int) -> str:
    totals = {figure.year: figure.spawners or 0 for figure in figures}
    low, high = (end(totals, key=totals.__getitem__) for end in (min, max))
    return sentences(
        f"This season's figure is not of {figures[0].extent.in_words}, and is not compared with "
        "that record." * (this_year not in totals),
        f"In the {len(totals)} years with an estimate from {min(totals)} to {max(totals)}, "
        f"escapement in {figures[0].extent.in_words} averaged {fmean(totals.values()):,.0f} fish, "
        f"and ranged from {totals[low]:,} in {low} to {totals[high]:,} in {high}.",
    )


def _table(figures: list[YearFigure], key: str, is_in_river: bool) -> Table:
    pairs = [[figure.year, _total(figure)] for figure in figures]
    half = (len(pairs) + 1) // 2
    rows = [[*a, *b] for a, b in zip_longest(pairs[:half], pairs[half:], fillvalue=[None, None])]
    extent = figures[0].extent
    return Table(
        f"Escapement by year: {extent.name}",
        [Heading("Year", "id"), Heading("Total")] * 2,
        rows,
        sentences(
            "Totals are of adults and grilse, and leave out harvest.",
            LEFT_OUT * is_in_river,
            f"{PRELIMINARY_MARK} Not final." * any(f.status != "final" for f in figures),
            _sources(figures),
        ),
        blank="",
        key=key,
        caption=f"Annual escapement estimates for {extent.in_words} since {figures[0].year}",
    )


def _chart(figures: list[YearFigure], key: str) -> Figure:
    """Snider's figure 12."""
    extent = figures[0].extent
    return Figure(
        f"Escapement by year: {extent.name}",
        "Year",
        "Fish",
        [figure.year for figure in figures],
        [Series("Fish", [figure.spawners for figure in figures])],
        key=key,
        caption=f"Annual escapement (adults and grilse) to {extent.in_words} since {figures[0].year}",
    )


def _total(figure: YearFigure) -> Cell:
    is_final = figure.status == "final"
    fish = figure.spawners or 0
    return fish if is_final else Marked(value=fish, mark=PRELIMINARY_MARK)


def _sources(figures: list[YearFigure]) -> str:
    years: dict[str, list[int]] = defaultdict(list)
    for figure in figures:
        if figure.source:
            years[figure.source.removesuffix(".")].append(figure.year)
    if len(years) > _MOST_SOURCES:
        return "The stream's history gives each year's source."
    return sentences(*(f"{years_in_words(each)}: {source}." for source, each in years.items()))
