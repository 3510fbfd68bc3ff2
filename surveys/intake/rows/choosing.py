"""Leave out, and count, the rows of another species, run or year. Two streams are a question."""

from collections import Counter
from collections.abc import Callable
from datetime import date, timedelta
from functools import cache, partial
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.scope import Scope
from surveys.intake.tables.header_words import said_by
from surveys.intake.tables.season_signs import STREAM_NAME
from surveys.sheets.belonging import SPECIES_AND_RUN, SPECIES_CODES
from surveys.sheets.columns import header_key
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem, counted, rows_named, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import NO_NAME, simplified

OTHER_SEASONS, OTHER_SPECIES, SEVERAL_STREAMS = "other-seasons", "other-species", "several-streams"
_UNKNOWNS = ("unknown-species", "unknown-run")
_FEWEST_OTHER_DAYS = 3  # fewer dates outside the season are slips, and not another year's

_LONGEST_PAUSE = timedelta(days=30)  # between the surveys of one season

_Reasons = dict[int, str]  # by row: why it is left out


def as_filtered(sheet: Sheet, rows: list[Row]) -> list[Row]:
    for index, header in enumerate(sheet.given_headers):
        if (given := sheet.reading.only.get(header_key(header))) is None:
            continue
        wanted = {_folded(text) for text in given}
        taken = {text for text in {cells[index] for _, cells in rows} if _folded(text) in wanted}
        if rows and not taken:
            found = some(sorted({cells[index] or "blank" for _, cells in rows}))
            message = f"No row has {some(given)} here. The column holds: {found}."
            sheet.errors.append(Problem("unknown-filter", message, sheet.header.number, header))
        reason = f"“{header}” is not {' or '.join(text or 'blank' for text in given)}"
        sheet.account.leave_out((n for n, cells in rows if cells[index] not in taken), reason)
        rows = [row for row in rows if row.cells[index] in taken]
    return rows


def of_the_season(
    kind: SheetKind[Any], sheet: Sheet, rows: list[Row], scope: Scope | None
) -> list[Row]:
    if scope is None:
        _name_several_species(kind, sheet, rows)
    else:
        _set_other_catch_aside(kind, sheet, rows, scope)
        others = _other_species(kind, sheet, rows, scope)
        rows = _without(sheet, rows, others, OTHER_SPECIES, f"another species than {scope.species}")
        others = _other_runs(kind, sheet, rows, scope) | _other_years(kind, sheet, rows, scope)
        season = f"another year or run than {scope.name} ({scope.first} to {scope.last})"
        rows = _without(sheet, rows, others, OTHER_SEASONS, season)
        # A row of another year does not count here, whatever its species or run.
        sheet.warnings[:] = [
            w for w in sheet.warnings if w.code not in _UNKNOWNS or w.row not in others
        ]
    _question_streams(sheet, rows, scope)
    return rows


def _without(sheet: Sheet, rows: list[Row], reasons: _Reasons, code: str, what: str) -> list[Row]:
    if not reasons:
        return rows
    by_reason: dict[str, list[int]] = {}
    for number, reason in reasons.items():
        by_reason.setdefault(reason, []).append(number)
    for reason, numbers in by_reason.items():
        sheet.account.leave_out(numbers, reason)
    message = (
        f"Left out, as of {what}: {counted(len(reasons), 'row')} ({rows_named(list(reasons))})."
    )
    kept = [row for row in rows if row.number not in reasons]
    if not kept and code == OTHER_SPECIES:
        message += " Each species has its own season, with a name like alder-coho-fall-2025."
    (sheet.warn if kept else sheet.error)(code, message)
    return kept


def _values(sheet: Sheet, rows: list[Row], column: str) -> list[Any]:
    """Each row's value in a column. A cell that cannot be read is reported by the next stage."""
    if (index := sheet.positions.get(column)) is None:
        return [None] * len(rows)
    read: Callable[[str], Any] = cache(partial(sheet.value_of, column))
    return [read(cells[index]) for _, cells in rows]


def _set_other_catch_aside(
    kind: SheetKind[Any], sheet: Sheet, rows: list[Row], scope: Scope
) -> None:
    """The hours of an angler with another species still count. Without them, the rate is high."""
    catch = [sheet.positions[name] for name in kind.catch if name in sheet.positions]
    catch = [index for index in catch if "species" not in said_by(sheet.headers[index]).traits]
    message = "This row is of another species, so its hours count and its catch does not."
    for row, species in zip(rows, _values(sheet, rows, "species"), strict=True) if catch else ():
        if species not in (None, scope.species):
            for index in catch:
                row.cells[index] = "0"
            sheet.warn("other-catch", message, row.number, "species")


def _other_species(kind: SheetKind[Any], sheet: Sheet, rows: list[Row], scope: Scope) -> _Reasons:
    if scope.species in sheet.species_in_headers or (kind.catch and "species" in sheet.positions):
        return {}
    if "species" not in sheet.positions:
        _notice_species_in_comments(kind, sheet)
        return _unnamed(kind, rows, "species", scope)
    species = list(zip(rows, _values(sheet, rows, "species"), strict=True))
    others = {
        row.number: f"another species: {sheet.text_of(row, 'species')}"
        for row, code in species
        if code not in (None, scope.species)
    }
    unknown = [row for row, code in species if others and code is None]
    others |= (unnamed := _unnamed(kind, unknown, "species", scope))
    _name_unknowns(sheet, [] if unnamed else unknown, "species")
    return others if "species" in kind.belongs_by else {}


def _unnamed(kind: SheetKind[Any], rows: list[Row], column: str, scope: Scope) -> _Reasons:
    """When one file fills several seasons, a row that does not say is the first season's alone."""
    must_say = column in scope.must_be_named and column in kind.belongs_by
    return {row.number: f"the {column} is not given" for row in rows} if must_say else {}


def _notice_species_in_comments(kind: SheetKind[Any], sheet: Sheet) -> None:
    remarks = sheet.texts.get("comment", ()) if "species" in kind.layout.by_name else ()
    names = {text for text in remarks if len(text) > 3 and text.casefold() in SPECIES_CODES}
    if len({SPECIES_CODES[text.casefold()] for text in names}) > 1:
        message = f"The comments name {some(sorted(names))}, and every row counts. Is this the species column?"
        sheet.warn("species-in-comments", message, sheet.header.number, "comment")


def _other_runs(kind: SheetKind[Any], sheet: Sheet, rows: list[Row], scope: Scope) -> _Reasons:
    if "run" not in kind.belongs_by or not sheet.positions.keys() & {"run", "species"}:
        return _unnamed(kind, rows, "run", scope)
    runs = [
        (row, run or SPECIES_AND_RUN.get(_folded(sheet.text_of(row, "species")), ("", ""))[1])
        for row, run in zip(rows, _values(sheet, rows, "run"), strict=True)
    ]
    others = {row.number: f"the {run} run" for row, run in runs if run not in ("", scope.run)}
    unknown = [row for row, run in runs if others and not run]
    unnamed = _unnamed(kind, unknown, "run", scope)
    _name_unknowns(sheet, [] if unnamed else unknown, "run")
    return others | unnamed


def _name_unknowns(sheet: Sheet, rows: list[Row], column: str) -> None:
    for row in rows:
        if column not in sheet.positions or sheet.can_read(column, sheet.text_of(row, column)):
            message = f"The {column} is not given, so the row counts as this season's."
            sheet.warn(f"unknown-{column}", message, row.number, column)


def _other_years(kind: SheetKind[Any], sheet: Sheet, rows: list[Row], scope: Scope) -> _Reasons:
    if "year" not in sheet.positions and not kind.many_seasons:
        return _unnamed(kind, rows, "year", scope)
    years, days = _values(sheet, rows, "year"), _values(sheet, rows, "date")
    # A year that only repeats the date's does not make January's rows another season's.
    is_calendar = all(
        day.year == year for year, day in zip(years, days, strict=True) if year and day
    )
    last = _last_day(kind, days, scope)
    others: _Reasons = {}
    strays: dict[int, date] = {}
    for (number, _), year, day in zip(rows, years, days, strict=True):
        is_outside = day is not None and not scope.first <= day <= last
        if year is None:
            strays |= {number: day} if is_outside and kind.many_seasons else {}
        elif is_outside if is_calendar and day else scope.year_of(year) != scope.year:
            others[number] = "another year"
    if scope.is_one_of_many or _are_other_years(strays, days):
        others |= dict.fromkeys(strays, "another year")
    undated = [row for row, year, day in zip(rows, years, days, strict=True) if not (year or day)]
    return others | _unnamed(kind, undated, "year", scope)


def _are_other_years(strays: dict[int, date], days: list[date | None]) -> bool:
    """A mistyped year stands among the right ones. Last year's rows come first, and in order."""
    other_days = len(set(strays.values()))
    if other_days != _FEWEST_OTHER_DAYS - 1:
        return other_days >= _FEWEST_OTHER_DAYS
    dated = list(filter(None, days))
    return dated == sorted(dated) and len(strays) < len(dated)


def _last_day(kind: SheetKind[Any], days: list[date | None], scope: Scope) -> date:
    """A late run's surveys may go on, unbroken, past the end of the season's twelve months."""
    if not kind.surveys_spawning or scope.is_one_of_many:
        return scope.last + timedelta(days=scope.days_beyond)
    known = sorted({*filter(None, days), *scope.period_dates, *scope.record_dates})
    reached = max((day for day in known if day <= scope.last), default=date.min)
    for day in known:
        if reached < day <= min(reached + _LONGEST_PAUSE, scope.last + 4 * _LONGEST_PAUSE):
            reached = day
    return max(reached, scope.last)


def _name_several_species(kind: SheetKind[Any], sheet: Sheet, rows: list[Row]) -> None:
    found = set(_values(sheet, rows, "species")) - {None}
    if "species" in kind.belongs_by and len(found) > 1:
        message = f"With no season to go by, every row is read, whatever its species ({some(sorted(found))})."
        sheet.warn("several-species", message, sheet.header.number, "species")


def _question_streams(sheet: Sheet, rows: list[Row], scope: Scope | None) -> None:
    if (index := sheet.positions.get("stream")) is None:
        return
    texts = Counter(cells[index] for _, cells in rows if cells[index].casefold() not in NO_NAME)
    names = {simplified(text): text for text in texts}
    if header_key(sheet.headers[index]) in sheet.reading.only:
        return
    if len(names) > 1:
        found = some(f"{text} ({counted(count, 'row')})" for text, count in texts.most_common())
        message = (
            f"The file has rows of several streams: {found}. Take only those of this season's "
            "stream, or have the column ignored to count them all."
        )
        sheet.error(SEVERAL_STREAMS, message, sheet.header.number, "stream")
    elif scope and names and _is_another_stream(text := next(iter(texts)), scope.stream):
        message = f"These rows are of {text}, and the season is of {scope.stream}."
        sheet.warn("another-stream", message, sheet.header.number, "stream")


def _is_another_stream(text: str, stream: str) -> bool:
    """Only a name that is written out can be compared. A code could be anything."""
    own_words = _folded(text).split()[:-1]
    return bool(STREAM_NAME.fullmatch(_folded(text))) and not set(own_words) & set(
        _folded(stream).split()
    )


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())
