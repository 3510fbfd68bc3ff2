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
_EXCEL_EPOCH = date(1899, 12, 30)
_MONTHS = {
    name.lower(): n
    for names in (calendar.month_name, calendar.month_abbr)
    for n, name in enumerate(names)
}
_MONTHS["sept"] = 9


def orders_that_fit(texts: Iterable[str]) -> tuple[set[str], str]:
    """The orders of day and month that suit a whole column, and a date that depends on the order."""
    orders, example = set(ORDERS), ""
    for text in texts:
        if match := _YEAR_LAST.fullmatch(_without_time(text)):
            first, second = int(match[1]), int(match[2])
            if first > 12 >= second:
                orders.discard("mdy")
            elif second > 12 >= first:
                orders.discard("dmy")
            if first != second:
                example = example or text
    return orders, example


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
        (named,) = (_MONTHS[word] for word in re.findall("[a-z]+", plain) if word in _MONTHS)
        first, second = re.findall(r"\d{1,4}", plain)
        return _date(first, named, second) if len(first) == 4 else _date(second, named, first)
    except ValueError:
        raise ValueError(f"“{text}” is not a date. Write it as 2025-10-14.") from None


def _without_time(text: str) -> str:
    return _TIME.sub("", text.lower().removeprefix("'"))


def _date(year: str, month: str | int, day: str) -> date:
    full = int(year) + (0 if len(year) > 2 else 1900 if int(year) >= 60 else 2000)
    if not 1850 <= full <= 2200:
        raise ValueError(year)
    return date(full, int(month), int(day))
