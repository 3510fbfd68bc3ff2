"""The annual summary: every stream and run of one year."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils import timezone

from reports.annual.accounts import accounts
from reports.annual.appendices import areas_by_run, streams_by_run, streams_by_year
from reports.annual.data_table import EVERY_FIGURE, every_figure
from reports.annual.figures import YearFigure
from reports.annual.opening import opening
from reports.annual.particulars import Particulars
from reports.annual.redd_shares import redd_shares
from reports.annual.run_tables import run_table, totals
from reports.annual.sums import total_of as total_of
from reports.annual.year import Year as Year
from reports.annual.year import by_run, counted
from reports.document import Block, Cover, Document, Section, Table, Text, day, in_words
from reports.numbering import numbered
from reports.publication import Publication, publication_of_program
from reports.references import references
from surveys.models import Species


@dataclass
class _Summary(Document):
    """Its Excel and CSV files have one more table, which is too wide for a page."""

    data: Table | None = None

    def tables(self) -> Iterator[Table]:
        yield from super().tables()
        if self.data:
            yield self.data


def annual_summary(year: Year, is_for_a_page: bool = False) -> Document:
    known = counted(year.figures)
    status = "Final" if {figure.status for figure in known} == {"final"} else "Preliminary"
    programs = list(dict.fromkeys(figure.stream.program.name for figure in year.figures))
    details = [status, *programs, f"Made on {day(timezone.localdate())}"]
    details += ["Simulated data"] * any(figure.is_simulated for figure in year.figures)
    title = f"Spawner escapement in {year.year}"
    if not year.figures:
        empty = Section("totals", "Totals", [Text(f"There are no figures for {year.year}.")])
        return Document(title, details, [empty])
    sections = _with_references([section for section in _sections(year) if section.blocks])
    data = None if is_for_a_page else every_figure(year)
    return numbered(
        _Summary(
            title, details, sections, EVERY_FIGURE, cover=_cover(year, title, status), data=data
        )
    )


def _cover(year: Year, title: str, status: str) -> Cover:
    """A summary of several programs has no one publisher, so it names them all."""
    first, *others = dict.fromkeys(figure.stream.program for figure in year.figures)
    if others:
        names = in_words(program.name for program in (first, *others))
        publication = Publication(title, names, names)
    else:
        publication = publication_of_program(first, title)
    return publication.cover(timezone.localdate(), "" if status == "Final" else status)


def _sections(year: Year) -> Iterator[Section]:
    particulars, species = Particulars(year.figures), _by_species(year.figures)
    for of, figures in species.items():
        blocks = list(opening(year, figures, particulars, of))
        yield Section(f"changes-{figures[0].species}", f"What changed{of}", blocks)
    for of, figures in species.items():
        key = figures[0].species
        blocks = [*totals(year, figures, of), *areas_by_run(figures, of)]
        yield Section(f"total-{key}", f"Totals{of}", blocks)
        yield Section(f"runs-{key}", f"Each run{of}", [_order(year)])
        for run, part in by_run(figures).items():
            blocks = list(run_table(year, part, of))
            yield Section(f"{run}-{key}", f"{run.capitalize()} run{of}", blocks, level=2)
    yield Section("accounts", "Each stream", list(accounts(year, particulars)))
    yield Section("redds", "Where each run spawned", list(redd_shares(year.figures, particulars)))
    by_stream = [block for of, part in species.items() for block in streams_by_run(part, of)]
    yield Section("streams", "Streams by run", by_stream, is_appendix=True)
    yield Section("earlier", "Earlier years", list(streams_by_year(year)), is_appendix=True)


def _with_references(sections: list[Section]) -> list[Section]:
    """They come before the appendices."""
    if not (cited := list(references(sections))):
        return sections
    every = [*sections, Section("references", "References", cited)]
    return sorted(every, key=lambda section: section.is_appendix)


def _by_species(figures: list[YearFigure]) -> dict[str, list[YearFigure]]:
    """Under the words that end their titles, which are none if there is one species."""
    found = {kind.label: [f for f in figures if f.species == kind] for kind in Species}
    found = {name: part for name, part in found.items() if part}
    return {f": {name}" * (len(found) > 1): part for name, part in found.items()}


def _order(year: Year) -> Block:
    order = year.order
    is_numbered = any(stream.position is not None for stream in order.streams)
    words = (
        "Streams are in the program's own order."
        if is_numbered
        else "Each basin's streams are listed from north to south."
    )
    if len(order.unplaced) == len(order.streams):
        words = "Streams are listed by name, since their order has not been set."
    elif order.unplaced:
        words += f" No place has been set for {in_words(s.name for s in order.unplaced)}."
    return Text(f"{words} A change is given only between figures of like extent, without harvest.")
