"""A sheet that holds live counts where carcasses were expected, or two kinds of record at once."""

from collections.abc import Iterator

from surveys.intake.sources.source import Part, Source
from surveys.intake.tables.signs import Unread
from surveys.ledgers import live_signs
from surveys.ledgers.common_columns import NEW_REDDS
from surveys.ledgers.kinds import LEDGERS
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.columns import Reading
from surveys.sheets.grid import Grid, read_grids
from surveys.sheets.headers import recognised
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.sheet import Sheet
from surveys.sheets.summaries import figure
from surveys.sheets.values import simplified

CARCASSES, LIVE_COUNTS, REDD_COUNTS = "carcasses", "live-counts", "redd-counts"
UNSAID = "kind_unsaid"  # an upload's option: nobody said what it holds, so carcasses are tried
_OF_ONE_CARCASS = {"tag", "action", "chopped", "colour", "fork_length", "fork_length_mm"}
_OF_NEW_REDDS = {"newredds", "reddsobserved", *NEW_REDDS.split()}
_MOST_TABLES = 60


def holds_live_counts(content: bytes, encoding: str = "") -> bool:
    """Whether some table counts live fish, and none describes single carcasses."""
    try:
        sheets = [_opened(grid) for grid in read_grids(content, encoding)[:_MOST_TABLES]]
    except InputError:
        return False
    if any(recognised(s.header, CARCASS_SHEET, Reading()) & _OF_ONE_CARCASS for s in sheets):
        return False
    return any(
        live_signs.counts_in(Unread(sheet, index)) == "live"
        for sheet in sheets
        for index in range(len(sheet.headers))
    )


def _opened(grid: Grid) -> Sheet:
    return Sheet(grid, LEDGERS[LIVE_COUNTS].layout, settled=False)


def left_behind(kind: str, source: Source) -> Iterator[Problem]:
    """An upload is of one kind, so that it is undone alone. The same file can give the other."""
    told = {kind, ""}
    for part in source.parts:
        for column in _ignored(part.sheet):
            if (other := _kind_in(column)) not in told and _counts_some(part, column):
                told.add(other)
                things = "live fish" if other == LIVE_COUNTS else "new redds"
                message = (
                    f"This column counts {things}, which this upload does not store. To take them, "
                    f"upload the same file again as “{LEDGERS[other].label}” (--kind {other})."
                )
                yield part.sheet.problem_in(column.index, "other-kind", message)


def _ignored(sheet: Sheet) -> Iterator[Unread]:
    """Without those that someone has set to be ignored."""
    unused = set(range(len(sheet.given_headers))) - sheet.targets.keys()
    return (Unread(sheet, index) for index in sorted(unused) if not sheet.is_mapped(index))


def _kind_in(column: Unread) -> str:
    if "live" in column.sheet.layout.by_name:
        return REDD_COUNTS if simplified(column.header) in _OF_NEW_REDDS else ""
    is_live = column.words & live_signs.LIVE and live_signs.counts_in(column)
    return LIVE_COUNTS if is_live else ""


def _counts_some(part: Part, column: Unread) -> bool:
    """In this season's rows, once those are known."""
    texts = {part.sheet.cell(row, column.index) for row in part.rows} or column.texts
    return any(figure(text) > 0 for text in texts)
