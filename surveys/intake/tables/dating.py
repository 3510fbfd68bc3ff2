"""Dates that are not whole in one cell: a day with its year elsewhere, or a time in UTC."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from functools import cache
from itertools import pairwise

from surveys.intake.scope import Scope
from surveys.intake.tables import local_time
from surveys.intake.tables.signs import BY_VALUES, Unread, ask, unread_columns, word_set
from surveys.sheets.date_order import Calendar
from surveys.sheets.dates import orders_that_fit, parse_date
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import simplified

_DAY_OF_YEAR = word_set("julian julianday juliandate doy dayofyear jday yday")
_DAY_WORDS = word_set("day dayofmonth dd daymonth monthday")
_MONTH_WORDS = word_set("month mo mm")
_OF_ANOTHER_DAY = word_set(
    "creation created entry entered edit edited modified updated submission submitted upload uploaded "
    "sent received release released read lab qc checked tagged emergence end"
)
_TWO_NUMBERS = re.compile(r"\d\d?[-/.]\d\d?", re.ASCII)
_A_LEAP_YEAR = 2000

_DayIn = Callable[[list[str], int], str]  # a row's date, given its year


def complete_dates(sheet: Sheet, scope: Scope | None, calendar: Calendar | None) -> None:
    if "date" not in sheet.layout.by_name:
        return
    if found := _day_without_year(sheet):
        _add_year(sheet, *found, scope)
    elif "date" in sheet.positions:
        _add_times_in_utc(sheet)
        local_time.make_local(sheet, scope, calendar)


def _add_times_in_utc(sheet: Sheet) -> None:
    """The local date follows from the date and the time together."""
    times = [c for c in unread_columns(sheet) if "time" in c.words and local_time.is_headed_utc(c)]
    at = sheet.positions["date"]
    if len(times) != 1 or any(":" in text for text in sheet.cells[at]):
        return
    time = times[0].index

    def make(cells: list[str]) -> str:
        return f"{cells[at]} {cells[time]} UTC" if cells[at] and cells[time] else cells[at]

    sheet.derive("date", make, [at, time], "with its time")
    if "time" in sheet.layout.by_name and "time" not in sheet.positions:
        sheet.derive(
            "time", lambda cells: make(cells) if cells[time] else "", [time], "with its date"
        )


def _day_without_year(sheet: Sheet) -> tuple[list[int], _DayIn] | None:
    """The columns that give the day, and how."""
    unread = {simplified(column.header): column for column in unread_columns(sheet) if column.texts}
    if "date" in sheet.positions:
        day = Unread(sheet, sheet.positions["date"])
    elif named := [column for key, column in unread.items() if key in _DAY_WORDS | _DAY_OF_YEAR]:
        day = named[0]
    elif (found := _day_by_values(sheet, list(unread.values()))) is not None:
        day = found
    else:
        return None
    at, numbers = day.index, day.whole_numbers
    month = next((column.index for key, column in unread.items() if key in _MONTH_WORDS), None)
    if numbers and numbers[-1] <= 31 and month is not None:
        return [at, month], lambda cells, year: _from_parts(year, cells[month], cells[at])
    if numbers and numbers[-1] <= 366 and simplified(day.header) in _DAY_OF_YEAR:
        return [at], lambda cells, year: _from_day_of_year(year, cells[at])
    if day.texts and day.share_in(set(filter(_lacks_year, day.texts))) > 0.5:
        return [at], lambda cells, year: _with_year(cells[at], year)
    if "date" not in sheet.positions and day.texts and day.share_in(_dates_in(day)) > 0.5:
        sheet.claim("date", at, BY_VALUES)
    if "date" in sheet.positions and _has_a_made_up_year(day):
        message = "Every date has one year, so a spreadsheet supplied it. The year column is used."
        sheet.warn("year-replaced", message, sheet.header.number, "date")
        return [at], lambda cells, year: _with_year(f"{parse_date(cells[at]):%d %b}", year)
    return None


def _day_by_values(sheet: Sheet, unread: list[Unread]) -> Unread | None:
    """In a sheet with no other way to tell its rows' days. Without one, years would run together."""
    if "period" in sheet.positions or sheet.reading.values.keys() & {"date", "period"}:
        return None
    dated = [column for column in unread if column.share_in(_dates_in(column)) > 0.9]
    likely = [column for column in dated if not column.words & _OF_ANOTHER_DAY]
    if len(likely) > 1:  # the others are often settings, or are filled in for only a few rows
        likely = [c for c in likely if c.varies and c.texts.total() > 0.9 * sheet.size] or likely
    if len(likely) == 1:
        return likely[0]
    if not any("date" in group for group in sheet.layout.required):
        for column in likely or dated:
            ask(column, "be the date, without which every row counts as this season's")
    return None


def _is_date(text: str) -> bool:
    for order in ("mdy", "dmy"):
        with suppress(ValueError):
            return bool(parse_date(text, order))
    return False


def _dates_in(column: Unread) -> set[str]:
    return {text for text in column.texts if not text.isdigit() and _is_date(text)}


def _lacks_year(text: str) -> bool:
    return not _is_date(text) and _is_date(_with_year(text, _A_LEAP_YEAR))


def _with_year(text: str, year: int) -> str:
    if _TWO_NUMBERS.fullmatch(text):
        return f"{re.sub('[-.]', '/', text)}/{year}"
    return text if _is_date(text) else f"{text} {year}"


def _from_parts(year: int, month: str, day: str) -> str:
    day, month = day.removesuffix(".0"), month.removesuffix(".0")
    return f"{year}-{month}-{day}" if month.isdigit() else f"{day} {month} {year}"


def _from_day_of_year(year: int, text: str) -> str:
    day = date(year, 1, 1) + timedelta(days=int(float(text)) - 1)
    if day.year != year:
        raise ValueError(f"{year} has no day {text}.")
    return day.isoformat()


def _has_a_made_up_year(day: Unread) -> bool:
    """Typed as 7-Jul, a day gets the year in which it was typed."""
    sheet = day.sheet
    stated = {sheet.value_of("year", text) for text in sheet.texts.get("year", ())} - {None}
    if len(stated) < 3 or not all(re.match(r"\d{4}-\d\d-\d\d", text) for text in day.texts):
        return False
    return len({text[:4] for text in day.texts}) == 1


def _add_year(sheet: Sheet, sources: list[int], day_in: _DayIn, scope: Scope | None) -> None:
    year_at, given = sheet.positions.get("year"), sheet.reading.values.get("year", "")
    if year_at is None and not given:
        if scope is None or scope.is_one_of_many:
            return
        message = f"The dates have no year, so they were placed in {scope.name}."
        sheet.warnings.append(sheet.problem_in(sources[0], "assumed-year", message))
    order = sheet.reading.date_order or _order_shown(sheet, day_in)
    year_in = cache(lambda text: sheet.value_of("year", text or given))
    names_seasons = year_at is not None and _runs_past_new_year(sheet, year_at, day_in, order)

    def make(cells: list[str]) -> str:
        day, year = cells[sources[0]], year_in("" if year_at is None else cells[year_at])
        if not day or not _is_date(_tried(day_in, cells, _A_LEAP_YEAR)):
            return day  # a label, or a slip: later stages see it as it was written
        if isinstance(year, int) and not names_seasons:
            return day_in(cells, year)
        return _in_season(day_in, cells, year, scope, order) or day

    sheet.derive("date", make, sources, "with its year")


def _tried(day_in: _DayIn, cells: list[str], year: int) -> str:
    try:
        return day_in(cells, year)
    except (ValueError, OverflowError):
        return ""


def _order_shown(sheet: Sheet, day_in: _DayIn) -> str:
    """Which year 5/1 falls in depends on whether it is in May or in January."""
    texts = {_tried(day_in, cells, _A_LEAP_YEAR) for _, cells in sheet.padded_rows()}
    return "dmy" if orders_that_fit(texts)[0] == {"dmy"} else "mdy"


def _runs_past_new_year(sheet: Sheet, year_at: int, day_in: _DayIn, order: str) -> bool:
    """Where January follows December under one year, that year is the season's.

    Not so if that year began with January, and is only being listed again for another place.
    """
    months: list[tuple[str, int]] = []
    for _, cells in sheet.padded_rows():
        with suppress(ValueError):
            day = parse_date(_tried(day_in, cells, _A_LEAP_YEAR), order)
            months.append((cells[year_at], day.month))
    first_month = dict(reversed(months))
    steps = [(year, a, b) for (year, a), (same, b) in pairwise(months) if year == same and a != b]
    turns = [(year, b) for year, a, b in steps if a - b > 8]
    is_rising = 2 * (sum(b > a for _, a, b in steps) + len(turns)) > len(steps)
    return is_rising and any(month + 2 < first_month[year] for year, month in turns)


def _in_season(
    day_in: _DayIn,
    cells: list[str],
    year: int | tuple[int, int] | None,
    scope: Scope | None,
    order: str,
) -> str:
    """The date within the twelve months of that year's season, or else of this one."""
    if scope is None:
        return _tried(day_in, cells, year[0] if isinstance(year, tuple) else year) if year else ""
    shift = scope.year_of(year) - scope.year if year else 0
    first_year = scope.first.year + shift
    for candidate in (first_year, first_year + 1):
        with suppress(ValueError):
            text = _tried(day_in, cells, candidate)
            if parse_date(text, order) >= scope.first.replace(year=first_year):
                return text
    return ""
