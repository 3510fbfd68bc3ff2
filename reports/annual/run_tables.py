"""The totals by run, and one table for each run."""

from collections.abc import Iterator
from itertools import groupby

from estimates.large_doubts import LargeDoubt
from estimates.methods.bearings import Lean
from reports.annual.figures import YearFigure
from reports.annual.notes import marks_note, notes
from reports.annual.sums import PARTS, interval_of, sum_of, total_of
from reports.annual.year import LEAST_COMPARED, Year, by_run, counted
from reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    text_column,
    with_interval,
)
from reports.document.words import with_article
from surveys.sheets.problems import counted as how_many

CHANGES = [Heading("Change on last year", "+%"), Heading("Change on the ten-year mean", "+%")]
_PLACES = ("in_river", "hatchery", "harvest", "unplaced")
_WITHHELD = "unlike"
_LEANS = {
    Lean.MINIMUM: "A minimum",
    Lean.LOW: "May be too low",
    Lean.HIGH: "May be too high",
    Lean.UNSURE: "Unreliable",
}


def totals(year: Year, figures: list[YearFigure], of: str) -> Iterator[Block]:
    species = figures[0].species
    runs = {run.capitalize(): part for run, part in by_run(figures).items()}
    rows = [
        [
            name,
            total_of(part),
            *interval_of(part),
            *(sum_of(part, p) for p in _PLACES),
            *year.changes(part),
        ]
        for name, part in (*runs.items(), ("All runs", figures))
    ]
    headings = [
        text_column("Run"),
        *with_interval("Fish"),
        *(Heading(PARTS[p]) for p in _PLACES),
        *CHANGES,
    ]
    note = marks_note(figures)
    if any(change is not None for row in rows for change in row[-2:]):
        note += (
            "A change compares the streams that have like figures, and is given only if they hold "
            f"{LEAST_COMPARED:.0%} of the fish."
        )
    charts = list(_chart(figures, of))
    key = f"totals-{species}"
    yield Text(_largest(figures), cites=[key, *(chart.key for chart in charts)])
    caption = f"{figures[0].species_name} returning in {year.year}, by run and by where they went"
    yield Table(
        f"Totals by run{of}", headings, rows, note, [len(runs)], key=key, caption=_capital(caption)
    ).without_empty_columns()
    yield from notes(year.imported_totals, figures)
    if year.left_out:
        yield Text("Example and simulated seasons are left out.", "note")
    yield from charts


def _capital(words: str) -> str:
    return words[0].upper() + words[1:]


def _largest(figures: list[YearFigure]) -> str:
    known = counted(figures)
    if not known:
        return "None has an estimate."
    fish, top = sum(f.total or 0 for f in known), max(known, key=lambda f: f.total or 0)
    if len(known) == 1 or not fish:
        return f"There {'is' if len(known) == 1 else 'are'} {how_many(len(known), 'figure')}."
    return f"The largest figure, {top.name}, is {(top.total or 0) / fish:.0%} of the {fish:,} fish."


def _chart(figures: list[YearFigure], of: str) -> Iterator[Figure]:
    streams = dict.fromkeys(figure.stream for figure in counted(figures))
    if len(streams) < 2:
        return
    series = []
    for run, part in by_run(figures).items():
        fish = {figure.stream: figure.total for figure in part}
        series.append(Series(run.capitalize(), [fish.get(stream) or 0 for stream in streams]))
    in_part = {figure.stream for figure in figures if figure.is_part}
    caption = f"{figures[0].species_name} returning to each stream in {figures[0].year}, by run."
    caption += " † marks a stream where a run's figure covers only part of the river." * bool(
        in_part
    )
    yield Figure(
        f"Fish by stream and run{of}",
        "Stream",
        "Fish",
        [stream.name + " †" * (stream in in_part) for stream in streams],
        series,
        "category",
        key=f"streams-chart-{figures[0].species}",
        caption=_capital(caption),
    )


def run_table(year: Year, figures: list[YearFigure], of: str) -> Iterator[Block]:
    """`figures` are of one species and run."""
    first = figures[0]
    rows: list[list[Cell]] = []
    groups, sums = [], []
    basins = [(name, list(part)) for name, part in groupby(figures, lambda f: f.stream.basin)]
    for basin, part in basins:
        if len(basins) > 1:
            groups.append(len(rows))
            rows.append([basin or "Other streams", *[None] * 8])
        rows += [
            _row(year, each, each is not f)
            for f in part
            for each in f.every_extent
            if each is f or each.season
        ]
        if len(basins) > 1 and len(part) > 1:
            sums.append(len(rows))
            rows.append(_sum_row(year, "Subtotal", part))
    if len(figures) > 1:
        sums.append(len(rows))
        rows.append(_sum_row(year, "All streams", figures))
    headings = [text_column("Stream"), *with_interval("Fish"), text_column("Doubt"), *CHANGES]
    key = f"run-{first.species}-{first.run}"
    yield Text(_about_run(figures), cites=[key])
    yield Table(
        f"{first.run.capitalize()} run{of}",
        [*headings, text_column("Method"), text_column("Source")],
        rows,
        _note(year, figures),
        sums,
        groups,
        key=key,
        caption=(
            f"{first.run.capitalize()}-run {first.species_name} returning to each stream in "
            f"{year.year}, with the method and source of each figure"
        ),
    ).without_empty_columns()


def _about_run(figures: list[YearFigure]) -> str:
    known = counted(figures)
    if not known:
        return "No stream has an estimate of this run."
    fish, top = sum(f.total or 0 for f in known), max(known, key=lambda f: f.total or 0)
    if len(known) == 1 or not fish:
        return f"The run was estimated in {how_many(len(known), 'stream')}, at {fish:,} fish."
    return (
        f"The run was estimated at {fish:,} fish in {len(known)} streams, with the most, "
        f"{(top.total or 0) / fish:.0%}, in {with_article(top.stream.name)}."
    )


def _row(year: Year, figure: YearFigure, is_beside: bool) -> list[Cell]:
    """A season of part of a river stands beside the whole river's figure, and is not added to it."""
    comparison = year.comparison(figure)
    changes: list[Cell] = [comparison.on_last_year, comparison.on_mean]
    if figure.spawners is not None and comparison.unlike_last:
        changes[0] = _WITHHELD
    if figure.spawners is not None and comparison.unlike and comparison.mean is None:
        changes[1] = _WITHHELD
    name = figure.stream_name + f" ({figure.extent})" * figure.is_part
    return [
        f"– of which {figure.extent}" if is_beside else name,
        figure.cell(),
        figure.lower,
        figure.upper,
        "; ".join(dict.fromkeys(map(_in_brief, year.doubts(figure)))),
        *changes,
        figure.method or "Not recorded" * (figure.total is not None),
        figure.source or "Not recorded" * (figure.total is not None),
    ]


def _in_brief(doubt: LargeDoubt) -> str:
    if doubt.other_figure is None:
        return _LEANS[doubt.lean]
    return f"May be nearer {doubt.other_figure:,.0f}"


def _sum_row(year: Year, name: str, figures: list[YearFigure]) -> list[Cell]:
    doubt = "Includes a doubted figure" * any(map(year.doubts, figures))
    return [name, total_of(figures), *interval_of(figures), doubt, *year.changes(figures), "", ""]


def _note(year: Year, figures: list[YearFigure]) -> str:
    known = counted(figures)
    sentences = [marks_note(figures).strip()]
    if len(figures) > 1 and any(figure.is_part for figure in known):
        sentences.append("Totals include the figures that cover only the part named in brackets.")
    for figure in known:
        sentences += [f"{figure.stream}: {doubt.sentence}" for doubt in year.doubts(figure)]
        if withheld := year.comparison(figure).withheld:
            sentences.append(f"{figure.stream}: {withheld}")
    return " ".join(filter(None, sentences))
