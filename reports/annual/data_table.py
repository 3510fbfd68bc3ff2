"""One row for each stream and run, for spreadsheets. Released columns keep their names and order."""

from reports.annual.figures import YearFigure
from reports.annual.notes import marks_note
from reports.annual.run_tables import CHANGES
from reports.annual.sums import PARTS
from reports.annual.year import Year
from reports.document import Cell, Heading, Table, text_column, with_interval

EVERY_FIGURE = "Every stream and run"
_WORDS = ("Status", "Extent", "Method", "Source", "Doubt", "Not compared", "Other extents")


def every_figure(year: Year) -> Table:
    headings = [*map(text_column, ("Stream", "Run")), *with_interval("Fish")]
    headings += [*map(Heading, PARTS.values()), *CHANGES, *map(text_column, _WORDS)]
    rows = [_row(year, figure) for figure in year.figures]
    note = f"{marks_note(year.figures)}A mean is of the years that have an estimate of like extent."
    return Table(EVERY_FIGURE, headings, rows, note).without_empty_columns()


def _row(year: Year, figure: YearFigure) -> list[Cell]:
    is_known = figure.total is not None
    return [
        figure.stream_name,
        figure.run_name,
        figure.cell(),
        figure.lower,
        figure.upper,
        *(getattr(figure, name) for name in PARTS),
        *year.changes([figure]),
        figure.words,
        str(figure.extent) * is_known,
        figure.method,
        figure.source,
        " ".join(doubt.sentence for doubt in year.doubts(figure)),
        year.comparison(figure).withheld * is_known,
        "; ".join(f"{f.extent}: {f.total}" for f in figure.others if f.total is not None),
    ]
