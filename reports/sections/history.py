"""This season against earlier ones."""

from collections.abc import Iterator

from reports.annual.figures import YearFigure, figure_of_run, stream_figures
from reports.annual.trends import change, ten_year_mean, trend_blocks
from reports.document import Block, Heading, Table, Text, shown
from reports.models import SeasonReport
from reports.sections.subject import Subject

_YEARS_IN_THE_TABLE = 11
_FACTS = {
    "females": Heading("Females", "%1"),
    "grilse": Heading("Grilse", "%1"),
    "females_length": Heading("Female length (mm)"),
    "males_length": Heading("Male length (mm)"),
    "unspawned": Heading("Pre-spawn mortality", "%1"),
    "hatchery": Heading("Hatchery share", "%1"),
    "redds": Heading("Redds"),
    "eggs": Heading("Eggs"),
}


def earlier_seasons(subject: Subject) -> Iterator[Block]:
    season = subject.season
    figures = [
        f for f in stream_figures(season.stream, season.species, season.run) if f.year < season.year
    ]
    if not any(figure.total is not None for figure in figures):
        return
    if subject.run:
        figures.append(
            figure_of_run(season, subject.run.totals, subject.run.estimate, subject.status)
        )
        yield from _comparison(figures)
    yield from trend_blocks(figures, _YEARS_IN_THE_TABLE)
    yield from _composition(subject)


def _comparison(figures: list[YearFigure]) -> Iterator[Block]:
    now, totals = figures[-1], {figure.year: figure.total for figure in figures}
    mean, years = ten_year_mean(totals, now.year)
    bases = {
        f"{now.year - 1}": totals.get(now.year - 1),
        f"the mean of the {years} years with an estimate in the ten before": mean,
    }
    for name, base in bases.items():
        if base and (moved := change(now.total, base)) is not None:
            yield Text(f"The change on {name} ({base:,.0f} fish) is {shown(moved, '+%')}.")


def _composition(subject: Subject) -> Iterator[Block]:
    season = subject.season
    reports = SeasonReport.objects.filter(
        approval__season__stream=season.stream,
        approval__season__species=season.species,
        approval__season__run=season.run,
        approval__season__year__lt=season.year,
    )
    years = dict(reports.order_by("pk").values_list("approval__season__year", "facts"))
    if years := {year: facts for year, facts in years.items() if facts}:
        years[season.year] = subject.facts
        rows = [[year, *map(facts.get, _FACTS)] for year, facts in sorted(years.items())]
        headings = [Heading("Year", "id"), *_FACTS.values()]
        yield Table(
            "Composition by year", headings, rows, "From each year's approved report."
        ).without_empty_columns()
