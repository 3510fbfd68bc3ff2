"""Whether 10/06/2025 is in October or in June, from the other dates and from the season."""

from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from surveys.sheets.dates import ORDERS, order_shown, orders_that_fit, parse_date

_NEAR = timedelta(days=14)
# Records seldom turn up long before a season's first survey, but may come long after its latest.
_TOO_EARLY, _TOO_LATE = timedelta(days=45), timedelta(days=90)
_ABOUT_A_MONTH = timedelta(days=28)
_MIXED = "Some dates have the month first and some the day. Write them as 2025-10-14."


class Calendar(NamedTuple):
    first: date  # of the days on which the season can have such records
    last: date
    known: tuple[date, ...] = ()  # the dates of its periods and stored records, in order
    surveyed: tuple[date, ...] = ()  # those of its records alone


class Verdict(NamedTuple):
    order: str = ""
    why: str = ""
    question: str = ""
    example: str = ""  # a date that depends on the order


def decide(texts: list[str], calendar: Calendar | None) -> Verdict:
    orders, example = orders_that_fit(texts)
    if not example:
        return Verdict()
    if len(orders) < 2:
        return Verdict(orders.pop()) if orders else Verdict(question=_MIXED, example=example)
    unclear = [text for text in texts if order_shown(text) == ""]
    if calendar and (order := _suiting_the_season(unclear, calendar)):
        return Verdict(order, f"with the {ORDERS[order].split(' (')[0]}, as suits the season")
    question = f"“{example}” could be {' or '.join(ORDERS.values())}. Choose the date order."
    return Verdict(question=question, example=example)


def _suiting_the_season(texts: list[str], calendar: Calendar) -> str:
    """The first test that tells the two readings apart decides."""
    month_first, day_first = _read(texts, "mdy"), _read(texts, "dmy")
    tests = (_only_one_in_season, _only_one_near, _only_one_on_the_weekday, _only_one_compact)
    for beats in tests if month_first and day_first else ():
        if beats(month_first, day_first, calendar):
            return "mdy"
        if beats(day_first, month_first, calendar):
            return "dmy"
    return ""


def _read(texts: list[str], order: str) -> list[date]:
    days = set()
    for text in texts:
        with suppress(ValueError):  # reported with its row, later
            days.add(parse_date(text, order))
    return sorted(days)


def _only_one_in_season(days: list[date], other: list[date], calendar: Calendar) -> bool:
    def in_season(reading: list[date]) -> bool:
        return calendar.first <= reading[0] and reading[-1] <= calendar.last

    return in_season(days) and not in_season(other)


def _is_near(days: list[date], known: tuple[date, ...]) -> bool:
    return bool(known) and known[0] - _NEAR <= days[0] and days[-1] <= known[-1] + _NEAR


def _only_one_near(days: list[date], other: list[date], calendar: Calendar) -> bool:
    known = calendar.known
    return _is_near(days, known) and (
        other[0] < known[0] - _TOO_EARLY or other[-1] > known[-1] + _TOO_LATE
    )


def _only_one_on_the_weekday(days: list[date], other: list[date], calendar: Calendar) -> bool:
    """Weekly surveys keep to their days of the week."""
    known = calendar.surveyed
    weekdays = {day.weekday() for day in known}
    return (
        len(weekdays) < min(len(known), 4)
        and _is_near(days, known)
        and {day.weekday() for day in days} <= weekdays
        and not {day.weekday() for day in other} <= weekdays
    )


def _only_one_compact(days: list[date], other: list[date], calendar: Calendar) -> bool:
    """Read the wrong way, a week's dates fall months apart. So may true monthly surveys."""
    months = [later - earlier for earlier, later in pairwise(other)]
    is_monthly = len(other) < 5 and max(months, default=_NEAR) < 2 * _ABOUT_A_MONTH
    return len(days) > 1 and days[-1] - days[0] <= _NEAR < min(months) and not is_monthly
