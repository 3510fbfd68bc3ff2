"""A run's figures in GrandTab's layout: a row a year, and columns for each stream."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reports.annual.figures import YearFigure, program_figures
from surveys.extents import HATCHERY_ONLY
from surveys.models import Program, Stream
from surveys.sheets.grandtab_words import part_header
from surveys.sheets.writing import to_csv
from surveys.stream_order import StreamOrder


class _Column(NamedTuple):
    header: str
    fish: dict[int, int | None]  # by year


def grandtab_sheet(programs: Iterable[Program], species: str, run: str) -> str:
    """A year with any preliminary figure is bracketed. A blank is no estimate, and never zero.

    GrandTab leaves out harvest. Each part of a river has a column of its own, after all the others.
    """
    figures = [
        each
        for f in program_figures(programs)
        if (f.species, f.run) == (species, run)
        for each in f.every_extent
        if each.spawners is not None
    ]
    wholes: list[_Column] = []
    parts: list[_Column] = []
    for stream in StreamOrder(figure.stream for figure in figures).streams:
        own = [figure for figure in figures if figure.stream == stream]
        years = _in_the_streams_columns(own)
        wholes += _stream_columns(_name(stream, own), years)
        parts += _part_columns(_name(stream, own), [f for f in own if years.get(f.year) is not f])
    known = [figure.year for figure in figures]
    preliminary = {figure.year for figure in figures if figure.status == "preliminary"}
    columns = wholes + parts
    rows = [
        [f"[{year}]" if year in preliminary else year, *(each.fish.get(year) for each in columns)]
        for year in range(min(known, default=1), max(known, default=0) + 1)
    ]
    return to_csv([["YEAR", *(each.header for each in columns)], *rows])


def _name(stream: Stream, figures: list[YearFigure]) -> str:
    return stream.name + " (simulated)" * any(figure.is_simulated for figure in figures)


def _in_the_streams_columns(figures: list[YearFigure]) -> dict[int, YearFigure]:
    """As in GrandTab, a hatchery's count may stand there alone: its blank In-River cell says so.

    A figure that is only assumed to be of a part stays there too, until someone states its extent.
    """
    assumed = (f for f in figures if f.extent.is_assumed)
    counts = (f for f in figures if f.extent.name == HATCHERY_ONLY and f.hatchery == f.spawners)
    return {f.year: f for f in (*assumed, *counts, *(f for f in figures if f.extent.is_whole))}


def _stream_columns(name: str, years: dict[int, YearFigure]) -> Iterator[_Column]:
    if not years:
        return
    headers = {
        "hatchery": f"{name} Hatchery",
        "in_river": f"{name} In-River",
        "spawners": f"{name} TOTAL",
    }
    if all(f.in_river == f.spawners and f.hatchery is None for f in years.values()):
        headers = {"spawners": name}
    for part, header in headers.items():
        yield _Column(header, {year: getattr(figure, part) for year, figure in years.items()})


def _part_columns(name: str, figures: list[YearFigure]) -> Iterable[_Column]:
    columns: dict[str, _Column] = {}
    for figure in figures:
        empty = _Column(part_header(name, figure.extent.name), {})
        columns.setdefault(figure.extent.key, empty).fish[figure.year] = figure.spawners
    return columns.values()
