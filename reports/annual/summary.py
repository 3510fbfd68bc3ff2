"""The annual summary: every stream and run of one year."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from django.utils import timezone

from estimates.methods.river.figures import draws_within, limits
from estimates.runs import SUMMARY_LEVEL
from reports.annual.figures import YearFigure, marked, program_figures
from reports.annual.trends import PRELIMINARY_NOTE, change, ten_year_mean
from reports.document import (
    Block,
    Document,
    Figure,
    Heading,
    Section,
    Series,
    Table,
    Text,
    day,
    in_words,
    text_column,
    with_interval,
)
from surveys.models import Program, Run, Species
from surveys.people import EXAMPLES_PROGRAM

_RUN_ORDER = [Run.LATE_FALL, Run.WINTER, Run.SPRING, Run.SUMMER, Run.FALL]
_PARTS = {
    "in_river": "In-river",
    "hatchery": "Hatchery",
    "harvest": "Harvest",
    "unplaced": "Place not given",
    "adults": "Adults",
    "grilse": "Grilse",
    "unsized": "Size not given",
}
_CHANGES = [Heading("Change on last year", "+%"), Heading("Change on the ten-year mean", "+%")]
_LEAST_COMPARED = 0.95
_EVERY_FIGURE = "Every stream and run"


class Year:
    """The figures of one year, with each one's earlier years."""

    def __init__(self, programs: Iterable[Program], year: int) -> None:
        self.programs, self.year = list(programs), year
        found = [
            f for f in program_figures(self.programs, year - 10, year) if not f.stream.is_total
        ]
        self.totals: dict[tuple[int, str, str], dict[int, int | None]] = defaultdict(dict)
        for figure in found:
            self.totals[figure.series][figure.year] = figure.total
        every = sorted((figure for figure in found if figure.year == year), key=_order)
        # Examples must never swell a real total.
        own = [f for f in every if f.stream.program.slug != EXAMPLES_PROGRAM] or every
        self.figures = [figure for figure in own if not figure.is_simulated] or own
        self.left_out = len(every) - len(self.figures)

    def changes(self, figures: list[YearFigure]) -> list[float | None]:
        """On last year and on the ten-year mean, over the streams that have both figures."""
        now = [figure for figure in figures if figure.total is not None]
        last = [self.totals[figure.series].get(self.year - 1) for figure in now]
        means = [ten_year_mean(self.totals[figure.series], self.year)[0] for figure in now]
        return [_change(now, last), _change(now, means)]


def _change(figures: list[YearFigure], bases: Sequence[float | None]) -> float | None:
    """A few streams' change must not pass for the whole's."""
    pairs = [(f.total or 0, b) for f, b in zip(figures, bases, strict=True) if b is not None]
    compared = sum(total for total, _ in pairs)
    if compared < _LEAST_COMPARED * sum(figure.total or 0 for figure in figures):
        return None
    return change(compared, sum(base for _, base in pairs))


def annual_summary(year: Year) -> Document:
    sections = []
    kinds = [s for s in Species if any(figure.species == s for figure in year.figures)]
    for species in kinds:
        figures = [figure for figure in year.figures if figure.species == species]
        of = f": {species.label}" if len(kinds) > 1 else ""
        sections += [
            Section(
                f"totals-{species}", f"Totals{of}", list(_totals(year, figures, species.label, of))
            ),
            Section(
                f"streams-{species}",
                f"Streams by run{of}",
                [_streams_by_run(figures, of), *_chart(figures, of)],
            ),
        ]
    if year.figures:
        sections.append(Section("detail", "Each stream in detail", [_detail(year)]))
    else:
        sections.append(
            Section("totals", "Totals", [Text(f"There are no figures for {year.year}.")])
        )
    statuses = {figure.status for figure in year.figures if figure.total is not None}
    status = "Final" if statuses == {"final"} else "Preliminary"
    names = dict.fromkeys(figure.stream.program.name for figure in year.figures)
    details = [status, *names, f"Made on {day(timezone.localdate())}"]
    details += ["Simulated data"] * any(figure.is_simulated for figure in year.figures)
    return Document(
        f"Spawner escapement in {year.year}",
        details,
        sections,
        _EVERY_FIGURE if year.figures else "",
    )


def total_of(figures: list[YearFigure]) -> Any:
    """With no estimate among them, their words: a sum of blanks is not zero."""
    if known := [figure.total for figure in figures if figure.total is not None]:
        return marked(sum(known), figures)
    return min((figure.words for figure in figures), default=None)


def interval_of(figures: list[YearFigure]) -> tuple[float | None, float | None]:
    """Streams are surveyed apart, so their errors are independent."""
    varying = [figure for figure in figures if figure.total and figure.upper is not None]
    total = sum(figure.total or 0 for figure in figures)
    if len(varying) == 1:
        (only,) = varying
        rest = total - (only.total or 0)
        return rest + (only.lower or 0), rest + (only.upper or 0)
    rng, sums = np.random.default_rng(0), np.full(20_001, float(total))
    for f in varying:
        sums[1:] += (
            draws_within(f.total or 0, f.lower or 0, f.upper or 0, SUMMARY_LEVEL, rng, 20_000)
            - f.total
        )
    return limits(sums, SUMMARY_LEVEL)


def _totals(year: Year, figures: list[YearFigure], species: str, of: str) -> Iterator[Block]:
    counted = [figure for figure in figures if figure.total is not None]
    runs = _runs(figures)
    if counted:
        lower, upper = interval_of(figures)
        interval = f" (90% interval {lower:,.0f} to {upper:,.0f})" if lower is not None else ""
        streams = len({figure.stream for figure in counted})
        yield Text(
            f"{sum(f.total or 0 for f in counted):,} {species} returned in {year.year}{interval}, "
            f"in the {streams} stream{'s' * (streams > 1)} with an estimate.",
            "lead",
        )
    rows = [[name, *_sums(year, part)] for name, part in (*runs.items(), ("All runs", figures))]
    headings = [
        text_column("Run"),
        *with_interval("Fish"),
        *map(Heading, _PARTS.values()),
        *_CHANGES,
    ]
    note = (
        f"{PRELIMINARY_NOTE} A change compares the streams that have both figures, and is given "
        f"only if they hold {_LEAST_COMPARED:.0%} of the fish."
    )
    yield Table(f"Totals by run{of}", headings, rows, note, [len(rows) - 1]).without_empty_columns()
    exact = [f"{f.stream} {f.run}" for f in counted if f.upper is None and f.total]
    if exact and len(exact) < len([f for f in counted if f.total]):
        yield Text(
            f"These parts have no interval, so each total's interval is too narrow: {'; '.join(exact)}.",
            "note",
        )
    elif exact:
        yield Text("No part has an interval, so the totals have none.", "note")
    if missing := [f"{f.stream} {f.run} ({f.words})" for f in figures if f.total is None]:
        yield Text(f"Not in the totals: {'; '.join(missing)}.", "note")
    if twice := [
        f"{slug} {run}"
        for (slug, run), n in Counter((f.stream.slug, f.run) for f in counted).items()
        if n > 1
    ]:
        yield Text(
            f"More than one program reports {in_words(twice)}. Each is added in: check that they are different fish."
        )
    if year.left_out:
        yield Text("Example and simulated seasons are left out.", "note")


def _chart(figures: list[YearFigure], of: str) -> Iterator[Block]:
    counted, runs = [figure for figure in figures if figure.total is not None], _runs(figures)
    if len(streams_counted := dict.fromkeys(figure.stream for figure in counted)) > 1:
        series = [
            Series(
                name,
                [
                    sum(f.total or 0 for f in part if f.stream == stream)
                    for stream in streams_counted
                ],
            )
            for name, part in runs.items()
        ]
        yield Figure(
            f"Fish by stream and run{of}",
            "Stream",
            "Fish",
            [s.name for s in streams_counted],
            series,
            "category",
        )


def _sums(year: Year, figures: list[YearFigure]) -> list[Any]:
    known = ([v for f in figures if (v := getattr(f, name)) is not None] for name in _PARTS)
    parts = [sum(values) if values else None for values in known]
    return [total_of(figures), *interval_of(figures), *parts, *year.changes(figures)]


def _streams_by_run(figures: list[YearFigure], of: str) -> Table:
    runs = list(_runs(figures))
    table = Table(
        f"Streams by run{of}", [text_column("Stream"), *map(Heading, (*runs, "All runs"))], []
    )

    def add(name: str, part: list[YearFigure], is_total: bool = False) -> None:
        by_run = _runs(part)
        table.totals += [len(table.rows)] * is_total
        table.rows.append([name, *(total_of(by_run.get(run, [])) for run in runs), total_of(part)])

    def head(name: str) -> None:
        table.groups.append(len(table.rows))
        table.rows.append([name, *[None] * (len(runs) + 1)])

    basins = _grouped(figures, "basin")
    for basin, in_basin in basins:
        basin = basin or ("Other streams" if len(basins) > 1 else "")
        areas = _grouped(in_basin, "area")
        for area, in_area in areas:
            if name := ": ".join(filter(None, (basin, area))):
                head(name)
            streams = _grouped(in_area, "pk")
            for _, in_stream in streams:
                add(_name(in_stream[0]), in_stream)
            if area and len(areas) > 1 and len(streams) > 1:
                add(f"{area}, in all", in_area, True)
        if len(basins) > 1:
            add(f"{basin}, in all", in_basin, True)
    add("All streams", figures, True)
    table.note = f"{PRELIMINARY_NOTE} A dash means that the stream has no such run on record."
    return table


def _detail(year: Year) -> Table:
    headings = [
        *map(text_column, ("Stream", "Run")),
        *with_interval("Fish"),
        *map(Heading, _PARTS.values()),
        *_CHANGES,
        text_column("Status"),
    ]
    rows = [
        [
            _name(f),
            f.run_name,
            f.cell(),
            f.lower,
            f.upper,
            *(getattr(f, name) for name in _PARTS),
            *year.changes([f]),
            f.words,
        ]
        for f in year.figures
    ]
    note = f"{PRELIMINARY_NOTE} The ten-year mean is of those years that have an estimate."
    return Table(_EVERY_FIGURE, headings, rows, note).without_empty_columns()


def _name(figure: YearFigure) -> str:
    return figure.stream.name + " (simulated)" * figure.is_simulated


def _runs(figures: list[YearFigure]) -> dict[str, list[YearFigure]]:
    found = {run.capitalize(): [f for f in figures if f.run == run] for run in _RUN_ORDER}
    return {name: part for name, part in found.items() if part}


def _grouped(figures: list[YearFigure], by: str) -> list[tuple[Any, list[YearFigure]]]:
    return [(key, list(part)) for key, part in groupby(figures, lambda f: getattr(f.stream, by))]


def _order(figure: YearFigure) -> tuple[Any, ...]:
    stream = figure.stream
    place = (not stream.basin, stream.basin, stream.area, stream.name, stream.pk)
    return (*place, figure.species, _RUN_ORDER.index(Run(figure.run)))
