"""A run's figures in GrandTab's layout: a row a year, and columns for each stream."""

from collections.abc import Iterable

from reports.annual.figures import YearFigure, program_figures
from surveys.models import Program
from surveys.sheets.writing import to_csv


def grandtab_sheet(programs: Iterable[Program], species: str, run: str) -> str:
    """A year with any preliminary figure is bracketed. A blank is no estimate, and never zero.

    GrandTab leaves out harvest.
    """
    figures = [
        f
        for f in program_figures(programs)
        if (f.species, f.run) == (species, run) and f.spawners is not None
    ]
    columns: list[tuple[str, str, dict[int, YearFigure]]] = []
    for stream in sorted(
        {f.stream for f in figures}, key=lambda s: (s.is_total, s.basin, s.area, s.name)
    ):
        years = {figure.year: figure for figure in figures if figure.stream == stream}
        name = stream.name + " (simulated)" * any(f.is_simulated for f in years.values())
        if all(f.in_river == f.spawners and f.hatchery is None for f in years.values()):
            columns.append((name, "spawners", years))
        else:
            parts = {"hatchery": "Hatchery", "in_river": "In-River", "spawners": "TOTAL"}
            columns += [(f"{name} {word}", part, years) for part, word in parts.items()]
    known = [figure.year for figure in figures]
    preliminary = {figure.year for figure in figures if figure.status == "preliminary"}
    rows = [
        [
            f"[{year}]" if year in preliminary else year,
            *(getattr(years.get(year), part, None) for _, part, years in columns),
        ]
        for year in range(min(known, default=1), max(known, default=0) + 1)
    ]
    return to_csv([["YEAR", *(header for header, _, _ in columns)], *rows])
