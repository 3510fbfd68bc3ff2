"""Where each run of a stream spawned, in the layout of Kano's (2006) table 2."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from estimates.methods.river.recipe import Recipe
from estimates.models import SeasonRecipe
from reports.annual.figures import YearFigure
from reports.annual.particulars import Particulars
from reports.document import Block, Cell, Heading, Table, Text, text_column
from reports.document.words import with_article
from surveys.models import ReachUse, SeasonReach

Redds = Mapping[str, float]  # by the name of the reach


class _Counted(NamedTuple):
    """The redds of one stream and species."""

    figure: YearFigure  # of any of its runs
    by_run: dict[str, Redds]
    dams: set[frozenset[str]]  # the reaches that each run's estimate puts above a dam


def redd_shares(figures: list[YearFigure], particulars: Particulars) -> Iterator[Block]:
    """For the streams with redd counts of several runs. A season's own report has one run's."""
    every = [each for figure in figures for each in figure.every_extent]
    found = [
        (f, f.season.pk, r) for f in every if f.season and (r := particulars.findings(f).redds)
    ]
    places = [figure.series[:2] for figure, _, _ in found]
    found = [each for each in found if places.count(each[0].series[:2]) > 1]
    if not found:
        return
    seasons = [season for _, season, _ in found]
    names, dams = _reach_names(seasons), _above_dams(seasons)
    streams: dict[tuple[int, str], _Counted] = {}
    for figure, season, redds in found:
        stream, own = (
            streams.setdefault(figure.series[:2], _Counted(figure, {}, set())),
            names[season],
        )
        codes = [code for code in dict.fromkeys([*own, *redds]) if code in redds]
        stream.by_run[figure.run] = {own.get(code, code): redds[code] for code in codes}
        if season in dams:
            stream.dams.add(frozenset(own.get(code, code) for code in dams[season]))
    for stream in streams.values():
        yield from _of_stream(stream)


def _reach_names(seasons: list[int]) -> dict[int, dict[str, str]]:
    names: dict[int, dict[str, str]] = defaultdict(dict)
    uses = SeasonReach.objects.filter(season__in=seasons, use=ReachUse.REDDS)
    for season, code, name in uses.values_list("season", "reach__code", "reach__name"):
        names[season][code] = f"{code}: {name}" if name else code
    return names


def _above_dams(seasons: list[int]) -> dict[int, tuple[str, ...]]:
    recipes = SeasonRecipe.objects.filter(season__in=seasons).values_list("season", "content")
    return {
        season: step.reaches
        for season, content in recipes
        for part in Recipe.from_dict(content).components
        for step in part.steps
        if step.kind == "dam" and step.reaches
    }


def _of_stream(stream: _Counted) -> Iterator[Block]:
    figure = stream.figure
    above = next(iter(stream.dams)) if len(stream.dams) == 1 else frozenset()
    table = shares_table(f"Redds by reach and run: {figure.stream}", stream.by_run, above)
    table.key = f"redds-{figure.stream.pk}-{figure.species}"
    river = with_article(figure.stream.name)
    table.caption = (
        f"New redds of {figure.species_name} counted in each reach of {river} in "
        f"{figure.year}, as numbers and as shares of each run's total"
    )
    busiest = [
        f"{max(redds.values()) / total:.0%} of the {run} run's were in {max(redds, key=redds.__getitem__)}"
        for run, redds in stream.by_run.items()
        if (total := sum(redds.values()))
    ]
    found = f"Of the redds in {river}, {'; '.join(busiest)}."
    yield Text(found if busiest else f"No redds were found in {river}.", cites=[table.key])
    yield table


def shares_table(title: str, by_run: Mapping[str, Redds], above: frozenset[str]) -> Table:
    """With subtotals on each side of a dam, if `above` names the reaches above it."""

    def row(name: str, reaches: Sequence[str]) -> list[Cell]:
        cells: list[Cell] = [name]
        for redds in by_run.values():
            counts, total = (
                [redds[reach] for reach in reaches if reach in redds],
                sum(redds.values()),
            )
            cells += (
                [sum(counts), sum(counts) / total if total else None] if counts else [None, None]
            )
        return cells

    every = list(dict.fromkeys(reach for redds in by_run.values() for reach in redds))
    sides = {
        "Above the dam": [reach for reach in every if reach in above],
        "Below the dam": [reach for reach in every if reach not in above],
    }
    rows, totals = [], []
    for side, reaches in sides.items():
        rows += [row(reach, [reach]) for reach in reaches]
        if all(sides.values()):
            totals.append(len(rows))
            rows.append(row(side, reaches))
    headings = [text_column("Reach")]
    for run in by_run:
        headings += [
            Heading(f"{run.capitalize()} redds"),
            Heading(f"{run.capitalize()} share", "%1"),
        ]
    is_gappy = any(len(redds) < len(every) for redds in by_run.values())
    note = "A dash is a reach that was not surveyed for that run." * is_gappy
    return Table(title, headings, [*rows, row("All reaches", every)], note, [*totals, len(rows)])
