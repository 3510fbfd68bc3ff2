"""Dates in the spellings that Access, Excel and R produce."""

import calendar
import re
from collections.abc import Iterable
from datetime import date, timedelta

ORDERS = {"mdy": "month first (10/14/2025)", "dmy": "day first (14/10/2025)"}

_TIME = re.compile(r"(?:t|,? +)\d{1,2}:\d\d.*$|(?<=^\d{8}) \d{4}$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d\d)")
_SERIAL = re.compile(r"[2-7]\d{4}(\.\d+)?")
_RANGE_OF_DAYS = re.compile(r"[a-z]+\.? \d\d?[-\u2013]\d\d|\d\d?[-\u2013]\d\d [a-z]+")
_LONGEST = 100  # characters
_EXCEL_EPOCH = date(1899, 12, 30)
_MONTHS = {
    name.lower(): n
    for names in (calendar.month_name, calendar.month_abbr)
    for n, name in enumerate(names)
}
_MONTHS["sept"] = 9
_WEEKDAYS = {name.lower() for name in (*calendar.day_name, *calendar.day_abbr)}
_FILLERS = _WEEKDAYS | {"tues", "thur", "thurs", "st", "nd", "rd", "th", "of"}


def order_shown(text: str) -> str | None:
    """The one order in which a date can be read, "" if both differ, or None if it is no matter."""
    if not (match := _YEAR_LAST.fullmatch(_without_time(text))):
        return None
    first, second = int(match[1]), int(match[2])
    if first == second or min(first, second) > 12:
        return None
    return "dmy" if first > 12 else "mdy" if second > 12 else ""


def orders_that_fit(texts: Iterable[str]) -> tuple[set[str], str]:
    """The orders of day and month that suit a whole column, and a date that depends on the order."""
    shown = {text: order for text in texts if (order := order_shown(text)) is not None}
    proved = set(shown.values()) - {""}
    return set() if len(proved) > 1 else proved or set(ORDERS), next(iter(shown), "")


def in_words(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def dates_in_words(sentence: str) -> str:
    """What is in quotation marks was typed by someone, and stays as it was typed."""

    def spelt(found: re.Match[str]) -> str:
        try:
            return in_words(date.fromisoformat(found[0]))
        except ValueError:
            return found[0]

    return re.sub(r"“[^”]*”|(?<![^\s(])\d{4}-\d\d-\d\d(?=[.,;:)]*(?:\s|$))", spelt, sentence)


def parse_date(text: str, order: str = "mdy") -> date:
    plain = _without_time(text)
    try:
        if match := _YEAR_FIRST.fullmatch(plain):
            return _date(*(part for part in match.groups() if part))
        if match := _YEAR_LAST.fullmatch(plain):
            month, day = (match[1], match[2]) if order == "mdy" else (match[2], match[1])
            return _date(match[3], month, day)
        if _SERIAL.fullmatch(plain):
            return _EXCEL_EPOCH + timedelta(days=int(float(plain)))
        return _with_named_month(plain)
    except ValueError:
        if order_shown(text) not in (None, "", order):
            raise ValueError(f"“{text}” is not a date with the {ORDERS[order]}.") from None
        raise ValueError(f"“{text}” is not a date. Write it as 2025-10-14.") from None


def _with_named_month(text: str) -> date:
    """Neither “Oct 7-13” nor “Week 3, Oct 14” is a day of 2013 or 2014."""
    words = re.findall("[a-z]+", text)
    (month,) = (_MONTHS[word] for word in words if word in _MONTHS)
    first, second = re.findall(r"\d{1,4}", text)
    if len(first) == 4:
        return _date(first, month, second)
    has_other_words = any(word not in _MONTHS and word not in _FILLERS for word in words)
    if len(second) < 4 and (len(second) != 2 or has_other_words or _RANGE_OF_DAYS.fullmatch(text)):
        raise ValueError(text)
    return _date(second, month, first)


def _without_time(text: str) -> str:
    """Blank if it is too long to be a date, since searching a long text is slow."""
    return _TIME.sub("", text.lower().removeprefix("'")) if len(text) <= _LONGEST else ""


def _date(year: str, month: str | int, day: str) -> date:
    full = int(year) + (0 if len(year) > 2 else 1900 if int(year) >= 60 else 2000)
    if not 1850 <= full <= 2200:
        raise ValueError(year)
    return date(full, int(month), int(day))
