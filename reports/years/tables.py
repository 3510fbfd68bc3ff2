"""Results with a row for each year: a sentence, a chart of the trend, and their table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reports.document import Block, Cell, Figure, Heading, Series, Table, Text
from reports.years.results import OverYears, left_out, stated_extent, table_note
from reports.years.wording import among_earlier, captioned_for, for_extent


class YearColumn(NamedTuple):
    """`says` starts a sentence that this year's value ends. With none, it is only in the table."""

    label: str
    run: OverYears
    kind: str = "0"
    group: str = ""
    says: str = ""
    unit: str = ""

    @property
    def now(self) -> float | None:
        return self.run.now(self.group)

    @property
    def can_compare(self) -> bool:
        return self.now is not None and bool(self.run.earlier(self.group))


def each_group(run: OverYears, kind: str = "0", label: str = "{}") -> list[YearColumn]:
    return [YearColumn(label.format(group), run, kind, group) for group in run.groups]


def by_year(
    key: str, title: str, caption: str, columns: Sequence[YearColumn], *charts: Figure | None
) -> Iterator[Block]:
    """Nothing, unless some column has both this year and an earlier one."""
    runs = [column.run for column in columns]
    compared = [column for column in columns if column.can_compare]
    if not compared:
        if lost := [c.run for c in columns if c.now is not None and c.run.unlike]:
            yield Text(f"{title} cannot be compared. {left_out(*lost)}", "note")
        return
    figures = [chart for chart in charts if chart]
    sentences = [_sentence(column) for column in compared if column.says]
    cites = [key, *(figure.key for figure in figures)]
    yield Text(
        for_extent(" ".join(sentences or [_sentence(compared[0])]), stated_extent(*runs)),
        cites=cites,
    )
    yield from figures
    years = sorted({year for run in runs for year in run.years})
    rows: list[list[Cell]] = [[y, *(c.run.at(y, c.group) for c in columns)] for y in years]
    headings = [Heading("Year", "id"), *(Heading(c.label, c.kind) for c in columns)]
    table = Table(title, headings, rows, table_note(*runs), key=key, caption=caption)
    yield table.without_empty_columns()


def trend(
    key: str, title: str, y_label: str, columns: Sequence[YearColumn], is_stacked: bool = False
) -> Figure | None:
    """A line breaks at a year with no value of like extent."""
    drawn = [column for column in columns if column.run.earlier(column.group)]
    if not any(column.can_compare for column in drawn):
        return None
    known = {year for column in drawn for year in column.run.years}
    years = list(range(min(known), max(known) + 1))
    series = [
        Series(
            c.label, [c.run.at(year, c.group) for year in years], "bar" if is_stacked else "line"
        )
        for c in drawn
    ]
    parts = "" if is_stacked else f" ({'; '.join(c.label for c in drawn)})"
    covers = stated_extent(*(column.run for column in drawn))
    return Figure(
        title,
        "Year",
        y_label,
        years,
        series,
        y_kind=drawn[0].kind,
        key=key,
        caption=captioned_for(f"{title}{parts}, {years[0]} to {years[-1]}", covers),
    )


def _sentence(column: YearColumn) -> str:
    assert column.now is not None
    said = among_earlier(column.now, column.run.earlier(column.group), column.kind, column.unit)
    return f"{column.says or f'The figure for “{column.label}” was'} {said}."
