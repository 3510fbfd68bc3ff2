"""A sheet's rows as Lines: those that are sound, and that belong to this season."""

from collections.abc import Callable
from datetime import date, timedelta

from surveys.ledgers.base import Ledger, Line, Values
from surveys.models import Season
from surveys.sheets.problems import InputError, refusal, some
from surveys.sheets.sheet import Sheet

_GRACE = timedelta(days=120)  # a survey may run this far past its season's twelve months
_FEWEST_OTHER_DAYS = 3  # fewer dates outside the season are slips, and not another year's


def sheet_lines(
    ledger: Ledger, sheet: Sheet, season: Season, progress: Callable[[float], None]
) -> list[Line]:
    """The sheet gathers what is wrong with the other rows."""
    if sheet.errors:
        return []
    first, last = season.days
    lines: list[Line] = []
    elsewhere: list[int] = []
    outside: list[tuple[int, Values]] = []

    def take(number: int, given: Values) -> None:
        try:
            check_date(season, given.get("date"))
            lines.extend(Line(values, number) for values in ledger.complete(given))
        except InputError as error:
            for problem in error.problems:
                sheet.error(problem.code, problem.message, number, problem.column)

    for number, given in sheet.records():
        year = given.pop("year", None)
        run = season.run if "run" in ledger.names else given.pop("run", season.run)
        if run != season.run or year not in (None, season.year, season.year % 100):
            elsewhere.append(number)
        elif ledger.many_seasons and year is None and not first <= given.get("date", first) <= last:
            outside.append((number, given))
        else:
            take(number, given)
        if number % 5000 == 0:
            progress(min(number / sheet.size, 1))
    if len({given["date"] for _, given in outside}) < _FEWEST_OTHER_DAYS:
        for number, given in outside:
            take(number, given)
    else:
        elsewhere += [number for number, _ in outside]
    if elsewhere:
        message = (
            f"{len(elsewhere):,} rows belong to another year or run than {season} ({first} to "
            f"{last}), and were left out: rows {some(sorted(elsewhere), 5)}."
        )
        (sheet.warn if lines or sheet.errors else sheet.error)("other-seasons", message)
    return lines


def check_date(season: Season, day: date | None) -> None:
    first, last = season.days
    if day and not first - _GRACE <= day <= last + _GRACE:
        raise refusal(
            "date-outside-season",
            f"{day} is outside the season ({first} to {last}).",
            column="date",
        )
