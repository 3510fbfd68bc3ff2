"""This season against earlier ones."""

from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from reports.annual.figures import YearFigure, figure_of_run, stream_figures
from reports.annual.trends import change, ten_year_mean, trend_blocks
from reports.document import Block, Figure, Heading, Series, Table, Text, shown
from reports.models import SeasonReport
from reports.sections.subject import Subject

_YEARS_IN_THE_TABLE = 11
_LENGTHS = ("females_length", "males_length")
_FACTS = {
    "females": Heading("Females", "%1"),
    "grilse": Heading("Grilse", "%1"),
    "females_length": Heading("Female length (mm)"),
    "males_length": Heading("Male length (mm)"),
    "unspawned": Heading("Pre-spawn mortality", "%1"),
    "hatchery": Heading("Hatchery share", "%1"),
    "hatchery_fish": Heading("Hatchery fish in the river"),
    "hatchery_females": Heading("Females at the hatchery", "%1"),
    "redds": Heading("Redds"),
    "eggs": Heading("Eggs"),
}


class _Profile(NamedTuple):
    title: str
    by: str
    unit: str
    kind: str = "0"


_PROFILES = {
    "carcasses-by-period": _Profile("Carcasses", "Survey period", "New carcasses"),
    "density-by-reach": _Profile("Carcass density", "Reach", "Carcasses per km", "1"),
    "unspawned-by-period": _Profile(
        "Pre-spawn mortality", "Survey period", "Died unspawned (%)", "%1"
    ),
    "fish-by-age": _Profile("In-river fish by age", "Age", "Fish"),
    "hatchery-by-reach": _Profile("Hatchery share", "Reach", "Hatchery share (%)", "%1"),
    "redds-by-reach": _Profile("Redds by reach", "Reach", "New redds"),
    "redds-by-week": _Profile("Cumulative redds", "Week of the run's year", "Redds so far"),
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
    now, totals = figures[-1], {figure.year: figure.spawners for figure in figures}
    mean, years = ten_year_mean(totals, now.year)
    bases = {
        f"{now.year - 1}": totals.get(now.year - 1),
        f"the mean of the {years} years with an estimate in the ten before": mean,
    }
    aside = ", leaving out harvest" if now.harvest else ""
    for name, base in bases.items():
        if base and (moved := change(now.spawners, base)) is not None:
            yield Text(f"The change on {name} ({base:,.0f} fish) is {shown(moved, '+%')}{aside}.")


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
        years[season.year] = subject.to_compare
        years = dict(sorted(years.items())[-_YEARS_IN_THE_TABLE:])
        length, density = subject.units.length, subject.units.density
        rows = [
            [year, *(length.of(facts.get(n)) if n in _LENGTHS else facts.get(n) for n in _FACTS)]
            for year, facts in years.items()
        ]
        kind = "0" if length.is_stored else "1"
        lengths = {n: Heading(length.label(_FACTS[n].label), kind) for n in _LENGTHS}
        headings = [Heading("Year", "id"), *(_FACTS | lengths).values()]
        yield Table(
            "Composition by year", headings, rows, "From each year's approved report."
        ).without_empty_columns()
        for name, profile in _PROFILES.items():
            known = {year: facts[name] for year, facts in years.items() if facts.get(name)}
            if name == "density-by-reach":
                profile = profile._replace(unit=f"Carcasses {density.symbol}")
                known = {y: {r: density.of(v) for r, v in by.items()} for y, by in known.items()}
            if season.year in known and len(known) > 1:
                yield from _against_earlier(profile, known)


def _against_earlier(
    profile: _Profile, years: dict[int, dict[str, float | None]]
) -> Iterator[Block]:
    """The last of the years is this one."""
    *earlier, now = years.values()
    keys = list(dict.fromkeys(key for each in (now, *earlier) for key in each))
    is_numbered = profile.by != "Reach"
    keys = sorted(keys, key=int) if is_numbered else keys
    x = [int(key) if is_numbered else key for key in keys]
    known = ([v for each in earlier if (v := each.get(key)) is not None] for key in keys)
    series = [
        Series(str(max(years)), [now.get(key) for key in keys], "line" if is_numbered else "bar"),
        Series(
            "Mean of earlier years",
            [fmean(v) if v else None for v in known],
            "line" if is_numbered else "points",
        ),
    ]
    title = f"{profile.title}, against earlier years"
    yield Figure(
        title,
        profile.by,
        profile.unit,
        x,
        series,
        "number" if is_numbered else "category",
        profile.kind,
    )
    headings = [Heading(profile.by, "id"), *(Heading(str(year), profile.kind) for year in years)]
    rows = [
        [at, *(each.get(key) for each in years.values())] for at, key in zip(x, keys, strict=True)
    ]
    yield Table(title, headings, rows)
