"""Find a table's header row, and the column that each header names."""

from itertools import islice

from surveys.sheets.columns import Layout, Reading, Target, header_key
from surveys.sheets.grid import Grid, Row
from surveys.sheets.tables import Table
from surveys.sheets.values import simplified

TITLE_ROWS = 30  # that may stand above a header
NO_TARGET = Target("")


def target_of(header: str, layout: Layout, reading: Reading) -> Target:
    """`reading` must have its headers as keys, as `Reading.over` leaves them."""
    said = reading.columns.get(header_key(header))
    known = layout.by_header.get(simplified(header), "")
    target = Target(known) if said is None else Target.parse(said)
    return target if target.name in layout.by_name else NO_TARGET


def recognised(row: Row, layout: Layout, reading: Reading) -> set[str]:
    return {target_of(text, layout, reading).name for text in row.cells} - {""}


def find_header(grid: Grid, layout: Layout, reading: Reading) -> Row:
    top = list(islice(grid.rows(), TITLE_ROWS))
    if isinstance(grid, Table):
        return next(row for row in top if row.number == grid.header_number)
    best = max(top, key=lambda row: len(recognised(row, layout, reading)))
    if len(recognised(best, layout, reading)) >= 2:
        return best
    widest = max(sum(map(bool, row.cells)) for row in top)
    return next(row for row in top if sum(map(bool, row.cells)) >= 0.8 * widest)
