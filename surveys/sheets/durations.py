"""A length of time, however it is written, as a number of hours."""

import re
from collections.abc import Callable

from surveys.sheets.values import number

# A workbook's duration of a day or more comes as "1 day, 0:00:00". Access, and some workbooks,
# put a time on the day from which they count their dates.
_COLONS = re.compile(
    r"(?:(?P<days>\d{1,3}) days?, |(?:1899-12-3[01]|12/3[01]/1899|1/0/1900)[ t])?"
    r"(?P<hours>\d{0,3}):(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:\.\d+)?))?"
    r"(?: ?(?:h|hrs?|hours?))?",
    re.ASCII,
)
_AMOUNT = r"\d{1,5}(?:[.,]\d{1,9})?|\.\d{1,9}"
_UNITS = re.compile(
    rf"(?:pt)?(?:(?P<hours>{_AMOUNT}) ?(?:h|hrs?|hours?)\.?)?(?:,? ?| and )"
    rf"(?:(?P<minutes>{_AMOUNT}) ?(?:m|mins?|minutes?)\.?)? ?"
    rf"(?:(?P<seconds>{_AMOUNT}) ?(?:s|secs?|seconds?))?",
    re.ASCII,
)
_BARE_MINUTES = re.compile(r"(?P<hours>\d{1,3}) ?(?:h|hrs?) ?(?P<minutes>[0-5]\d)", re.ASCII)
# A cell that shows 0:00 or 24:00 has no time of day left, and so comes as a date.
_WHOLE_DAYS = {"1899-12-30": 0.0, "1899-12-31": 0.0, "1900-01-01": 24.0}
_SECONDS_IN = {"days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}


def hours(least: float, most: float) -> Callable[[str], float]:
    """Reads 1.5, 1:30, 1:30:00, 1h 30m and 90 min alike."""

    def parse(text: str) -> float:
        if not least <= (value := _in_hours(text)) <= most:
            raise ValueError(
                f"“{text}” is outside the possible range, {least:g} to {most:g} hours."
            )
        return value

    return parse


def _in_hours(text: str) -> float:
    plain = " ".join(text.casefold().removeprefix("'").split())
    if (day := plain.removesuffix("t00:00:00")) in _WHOLE_DAYS:
        return _WHOLE_DAYS[day]
    for pattern in (_COLONS, _BARE_MINUTES, _UNITS):
        if (match := pattern.fullmatch(plain)) and any(match.groups()):
            parts = match.groupdict().items()
            return round(sum(number(n) * _SECONDS_IN[unit] for unit, n in parts if n)) / 3600
    try:
        return number(text)
    except ValueError:
        raise ValueError(f"“{text}” is not a number of hours, such as 1.5 or 1:30.") from None
