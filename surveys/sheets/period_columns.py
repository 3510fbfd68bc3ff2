"""Which columns of one of escapeMR's files are periods.

The evidence is a series of headers that differ only in their number or date: 1, 2, 3, or
Week1, Week2, or 14 Oct, 21 Oct. What a column holds is no evidence, since a sex code, a clip flag
and a row's sum all look like a history.
"""

import calendar
import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from surveys.sheets import summaries
from surveys.sheets.dates import parse_date
from surveys.sheets.grid import Row
from surveys.sheets.problems import InputError, Problem, refusal, some

_SPREADSHEET_NUMBER = re.compile(r"(\d+)([.,]0+)?(e\+?0+)?")
_MONTHS = [name.lower() for name in calendar.month_name[1:]]
_MONTH = re.compile(
    rf"(?<![a-z])({'|'.join([*_MONTHS, 'sept', *(name[:3] for name in _MONTHS)])})(?![a-z])"
)
_NOT_TIME = re.compile(
    r"(disc|floy)?tag|id$|sex|age|clip|adclip|len|fork|fl$|cond|mark$|reach|section|boat|crew|flag"
    r"|trait|cov|note|comment|year|unnamed"
)
_SERIES_OF_WORDS = (
    "a b c d e f g h i j k l m n o p q r s t u v w x y z",
    "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx",
    "one two three four five six seven eight nine ten eleven twelve",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
)
_NUMBER_MARK = "\0"
_BY_MONTH = f"{_NUMBER_MARK} of a month"
_LAST_WEEK = 50  # a calendar's weeks start again after this, or a little later
_FAR = 10  # a number this far from the others is not the next period's


class Periods(NamedTuple):
    columns: list[int]  # in the order of time
    numbers: list[int]  # as the headers give them. Empty for dates
    warnings: list[Problem]


def names_no_period(header: str) -> bool:
    """Whether a header says that its column is a total, a tag or a trait."""
    letters = re.sub(r"[^a-z]", "", header.casefold())
    return bool(summaries.kind_named(header) or _NOT_TIME.match(letters))


def find_periods(header: Row) -> Periods:
    """Raises InputError for a series that is out of order."""
    series: dict[str, list[int]] = defaultdict(list)
    for index, text in enumerate(header.cells):
        if _NUMBER_MARK in (shape := _shape(text)) and not names_no_period(text):
            series[shape].append(index)
    # Of two series as long, the later is taken, since ids come first.
    columns = max(reversed(series.values()), key=len, default=[])
    if len(columns) < 2 and (named := _named_in_words(header.cells)):
        return Periods(named, [], [])
    texts = [_plain(header.cells[index]) for index in columns]
    if _are_dates(texts, header):
        return Periods(columns, [], [])
    parts = zip(*([int(n[:9]) for n in re.findall(r"\d+", text)] for text in texts), strict=False)
    varying = [list(part) for part in parts if len(set(part)) > 1 or len(part) == 1]
    if len(varying) != 1 or _MONTH.search(texts[0]):
        _check_distinct(texts, columns, header)
        return Periods(columns, [], [])
    return _in_order(columns, varying[0], header)


def _plain(text: str) -> str:
    folded = text.casefold().removeprefix("'")
    return found[1] if (found := _SPREADSHEET_NUMBER.fullmatch(folded)) else folded


def _shape(text: str) -> str:
    """A header with a mark in place of each number, and no punctuation. Dates in words are alike."""
    if _MONTH.search(plain := _plain(text)):
        return _BY_MONTH
    marked = re.sub(r"\d+(st|nd|rd|th)?", _NUMBER_MARK, plain)
    return re.sub(rf"[^\w{_NUMBER_MARK}]|_", "", marked)


def _named_in_words(names: list[str]) -> list[int]:
    words = [re.sub(r"^(week|period|survey)\W*", "", name.casefold()) for name in names]
    for series in map(str.split, _SERIES_OF_WORDS):
        if series[0] in words:
            start = words.index(series[0])
            run = [a == b for a, b in zip(words[start:], series, strict=False)]
            if (length := [*run, False].index(False)) > 1:
                # A list that ends before the columns do cannot tell where the periods end.
                return list(range(start, start + length)) if length < len(series) else []
    return []


def _are_dates(texts: list[str], header: Row) -> bool:
    readings = []
    for order in ("mdy", "dmy"):
        try:
            readings.append([parse_date(text.removeprefix("x"), order) for text in texts])
        except ValueError:
            continue
    if readings and not any(all(a < b for a, b in pairwise(days)) for days in readings):
        raise refusal(
            "bad-layout", "The periods' dates are repeated or out of order.", header.number
        )
    return bool(readings)


def _check_distinct(keys: list[str] | list[int], columns: list[int], header: Row) -> None:
    for place, (key, index) in enumerate(zip(keys, columns, strict=True)):
        if key in keys[:place]:
            raise refusal(
                "bad-layout", "Two columns have this period.", header.number, header.cells[index]
            )


def _in_order(columns: list[int], numbers: list[int], header: Row) -> Periods:
    _check_distinct(numbers, columns, header)
    if max(numbers) - min(numbers) == len(numbers) - 1:
        ordered = [index for _, index in sorted(zip(numbers, columns, strict=True))]
        return Periods(ordered, sorted(numbers), [])
    steps = [b if b < a and a >= _LAST_WEEK and b < _FAR else b - a for a, b in pairwise(numbers)]
    for place, step in enumerate(steps):
        if step < 0 or step > _FAR * max(min(steps), 1):
            raise _out_of_series(header, columns[place + (place > 0 or len(steps) == 1)])
    if len(set(steps)) == 1:
        return Periods(columns, numbers, [])
    message = (
        f"The periods' numbers skip some ({some(numbers)}). Each column is read as the next "
        f"period, so give the intervals if their spacing is uneven."
    )
    return Periods(columns, numbers, [Problem("period-gap", message, header.number)])


def _out_of_series(header: Row, index: int) -> InputError:
    return refusal(
        "ambiguous-column",
        "This number does not follow the other periods'. Is the column a period? Then number the "
        "periods in order. If not, head it with a word.",
        header.number,
        header.cells[index],
    )
