"""The annual summary: every stream and run of one year."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from django.utils import timezone

from estimates.methods.river.figures import draws_within, limits
from estimates.runs import SUMMARY_LEVEL
from reports.annual.figures import YearFigure, marked, program_figures
from reports.annual.notes import notes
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
    """The figures of one year, with each one's earlier years.

    The public's year leaves out each season that has no approved figure, and even its name.
    """

    def __init__(self, programs: Iterable[Program], year: int, is_public: bool = False) -> None:
        self.programs, self.year = list(programs), year
        stored = program_figures(self.programs, year - 10, year)
        if is_public:
            stored = [figure for figure in stored if not figure.awaits_approval]
        found = [figure for figure in stored if not figure.stream.is_total]
        self.imported_totals = [
            f for f in stored if f.stream.is_total and f.year == year and f.total
        ]
        self.totals: dict[tuple[int, str, str], dict[int, int | None]] = defaultdict(dict)
        self.by_year: dict[tuple[int, str, str], dict[int, YearFigure]] = defaultdict(dict)
        for figure in found:
            self.by_year[figure.series][figure.year] = figure
            self.totals[figure.series][figure.year] = figure.spawners
        every = [figure for figure in found if figure.year == year]
        # A river must not drop out of the summary unseen.
        every += [
            YearFigure(f.stream, f.species, f.run, year)
            for f in (found if every else ())
            if f.year == year - 1
            and f.total
            and not f.is_simulated
            and year not in self.totals[f.series]
        ]
        every.sort(key=_order)
        # Examples must never swell a real total.
        own = [f for f in every if f.stream.program.slug != EXAMPLES_PROGRAM] or every
        self.figures = [figure for figure in own if not figure.is_simulated] or own
        self.left_out = len(every) - len(self.figures)

    def changes(self, figures: list[YearFigure]) -> list[float | None]:
        """On last year and on the ten-year mean, over the streams that have both figures."""
        now = [figure for figure in figures if figure.spawners is not None]
        last = [self.totals[figure.series].get(self.year - 1) for figure in now]
        means = [ten_year_mean(self.totals[figure.series], self.year)[0] for figure in now]
        return [_change(now, last), _change(now, means)]


def _change(figures: list[YearFigure], bases: Sequence[float | None]) -> float | None:
    """A few streams' change must not pass for the whole's."""
    pairs = [(f.spawners or 0, b) for f, b in zip(figures, bases, strict=True) if b is not None]
    compared = sum(total for total, _ in pairs)
    if compared < _LEAST_COMPARED * sum(figure.spawners or 0 for figure in figures):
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
        sections += [Section("years", "Earlier years", [table]) for table in _by_year(year)]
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
        if harvest := sum(figure.harvest or 0 for figure in counted):
            yield Text(f"Of these, {harvest:,} were harvested. Changes leave those out.")
    rows = [[name, *_sums(year, part)] for name, part in (*runs.items(), ("All runs", figures))]
    headings = [
        text_column("Run"),
        *with_interval("Fish"),
        *map(Heading, _PARTS.values()),
        *_CHANGES,
    ]
    note = _marks_note(figures)
    if any(change is not None for row in rows for change in row[-2:]):
        note += (
            "A change compares the streams that have both figures, and is given only if they hold "
            f"{_LEAST_COMPARED:.0%} of the fish."
        )
    yield Table(f"Totals by run{of}", headings, rows, note, [len(rows) - 1]).without_empty_columns()
    yield from notes(year.imported_totals, figures)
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
    table.note = f"{_marks_note(figures)}A dash means that the stream has no such run on record."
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
    note = _marks_note(year.figures)
    if any(row[-2] is not None for row in rows):
        note += "The ten-year mean is of those years that have an estimate."
    return Table(_EVERY_FIGURE, headings, rows, note).without_empty_columns()


def _by_year(year: Year) -> Iterator[Table]:
    years = range(year.year - 10, year.year + 1)
    rows = [
        [_name(f), f.run_name, *map(totals.get, years), ten_year_mean(totals, year.year)[0]]
        for f in year.figures
        for totals in [year.totals[f.series]]
        if any(totals.get(earlier) is not None for earlier in years[:-1])
    ]
    if rows:
        headings = [*map(text_column, ("Stream", "Run")), *(Heading(str(y)) for y in years)]
        note = "Without harvest. A dash is a year with no estimate. The mean is of the ten years before."
        yield Table(
            "Streams by year", [*headings, Heading("Mean")], rows, note
        ).without_empty_columns()


def _marks_note(figures: list[YearFigure]) -> str:
    return f"{PRELIMINARY_NOTE} " * isinstance(marked(0, figures), dict)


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
