"""A sheet's rows as Lines: those that are sound, and that belong to this season."""

from collections.abc import Callable
from datetime import date, timedelta

from surveys.ledgers.base import Ledger, Line, Values
from surveys.models import Season
from surveys.sheets.problems import InputError, refusal, some
from surveys.sheets.sheet import Sheet

OTHER_SEASONS = "other-seasons"
_GRACE = timedelta(days=120)  # a survey may run this far past its season's twelve months
_FEWEST_OTHER_DAYS = 3  # fewer dates outside the season are slips, and not another year's


def sheet_lines(
    ledger: Ledger,
    sheet: Sheet,
    file: str,
    season: Season | None = None,
    progress: Callable[[float], None] = lambda share: None,
    shared_out: bool = False,
) -> list[Line]:
    """With no season, every row. The sheet gathers what is wrong with the others.

    When the sheet is `shared_out` among several seasons, each takes only its own days.
    """
    if sheet.errors:
        return []
    first, last = season.days if season else (date.min, date.max)
    lines: list[Line] = []
    elsewhere: list[int] = []
    outside: dict[date, list[tuple[int, Values]]] = {}

    def take(number: int, given: Values) -> None:
        try:
            if season:
                check_date(season, given.get("date"))
            if ledger.is_unsurveyed(given):
                lines.append(
                    Line({n: given.get(n, blank) for n, blank in ledger.blanks.items()}, number)
                )
            elif (prepared := ledger.prepare(given, sheet.positions, file)) is not None:
                lines.extend(Line(values, number) for values in ledger.complete(prepared))
        except InputError as error:
            for problem in error.problems:
                sheet.error(problem.code, problem.message, number, problem.column)

    for number, given in sheet.records():
        if season and _names_another(ledger, given, season):
            elsewhere.append(number)
        elif (
            ledger.many_seasons
            and "year" not in given
            and not first <= given.get("date", first) <= last
        ):
            outside.setdefault(given["date"], []).append(
                (number, given if len(outside) < _FEWEST_OTHER_DAYS else {})
            )
        else:
            take(number, given)
        if number % 5000 == 0:
            progress(min(number / sheet.size, 1))
    for number, given in (row for rows in outside.values() for row in rows):
        if len(outside) < _FEWEST_OTHER_DAYS and not shared_out:
            take(number, given)
        else:
            elsewhere.append(number)
    if elsewhere:
        message = (
            f"{len(elsewhere):,} rows belong to another year or run than {season} ({first} to "
            f"{last}), and were left out: rows {some(sorted(elsewhere), 5)}."
        )
        (sheet.warn if lines or sheet.errors else sheet.error)(OTHER_SEASONS, message)
    return lines


def _names_another(ledger: Ledger, given: Values, season: Season) -> bool:
    run = season.run if "run" in ledger.names else given.get("run", season.run)
    return run != season.run or given.get("year") not in (None, season.year, season.year % 100)


def years_in(ledger: Ledger, sheet: Sheet, run: str) -> list[int]:
    """The years of the seasons of this run that have rows in the sheet."""
    found = {
        (given.get("year"), given.get("date"))
        for _, given in sheet.records()
        if "run" in ledger.names or given.get("run", run) == run
    }
    named = {year for year, _ in found if year is not None}
    years = {year if year > 100 else year + (1900 if year >= 60 else 2000) for year in named}
    return sorted(years | {_year_of(day, run) for year, day in found if year is None and day})


def _year_of(day: date, run: str) -> int:
    spans = {year: Season(run=run, year=year).days for year in range(day.year - 1, day.year + 2)}
    return next(year for year, (first, last) in spans.items() if first <= day <= last)


def check_date(season: Season, day: date | None) -> None:
    first, last = season.days
    if day and not first - _GRACE <= day <= last + _GRACE:
        raise refusal(
            "date-outside-season",
            f"{day} is outside the season ({first} to {last}).",
            column="date",
        )
