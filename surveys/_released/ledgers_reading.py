"""surveys.ledgers.reading, as 0.1.0 had it."""

from collections.abc import Callable

from surveys.imports.other_seasons import SeasonKey, seasons_of
from surveys.intake.records import read_records
from surveys.intake.rows import shape_rows
from surveys.intake.rows.choosing import OTHER_SEASONS as OTHER_SEASONS
from surveys.intake.seasons import scope_of
from surveys.intake.sources.source import Part
from surveys.ledgers.base import Ledger, Line
from surveys.ledgers.checking import check_date
from surveys.models import Season, Species
from surveys.sheets.problems import InputError
from surveys.sheets.sheet import Sheet


def sheet_lines(
    ledger: Ledger,
    sheet: Sheet,
    file: str,
    season: Season | None = None,
    progress: Callable[[float], None] = lambda share: None,
    shared_out: bool = False,
) -> list[Line]:
    rows = shape_rows(ledger, sheet, scope_of(season, ledger, shared_out) if season else None)
    lines = read_records(ledger, sheet, rows, file, progress)
    return [line for line in lines if season is None or _is_in_season(line, sheet, season)]


def years_in(ledger: Ledger, sheet: Sheet, run: str) -> list[int]:
    """A row with no year or date falls to the year 0, which is no season's."""
    part = Part(sheet, elsewhere=shape_rows(ledger, sheet))
    keys = seasons_of(ledger, part, SeasonKey(0, Species.CHINOOK, run))
    return sorted({key.year for key in keys if key.run == run})


def _is_in_season(line: Line, sheet: Sheet, season: Season) -> bool:
    try:
        check_date(season, line.values.get("date"))
    except InputError as error:
        sheet.error(error.problems[0].code, error.problems[0].message, line.row, "date")
        return False
    return True
