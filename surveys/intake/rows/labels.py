"""The words that people put on a row of totals."""

import calendar
import re
from collections.abc import Iterable
from typing import NamedTuple

from surveys.intake.tables.signs import word_set
from surveys.sheets.total_words import MEANS, SUMS

# These could as well name a boat or a reach, so they need more than the word.
_LOOSE = word_set("all both combined overall entire whole together everything summary season")
_SPREADS = word_set("min max minimum maximum median sd stdev stdv range")
_FILLERS = _LOOSE | word_set(
    "grand sub running final week weekly day daily month monthly year yearly annual period survey "
    "surveys reach reaches section sections site sites river the for per and date far fish chops "
    "carcasses redds count counts"
)
_FILLERS |= {name.casefold() for name in (*calendar.month_name, *calendar.month_abbr)}
_RATINGS = word_set("good fair poor excellent bad high low clear turbid moderate")
_FIGURE = re.compile(
    r"(?:\b(?:week|wk|period|reach|section|day|boat|crew)\W*\d+)|(?<![\w/-])(\d+)(?![\w/-])"
)
_WORD = re.compile(r"[^\W\d_]+|∑")
_HINT = re.compile("|".join(sorted(SUMS | MEANS | _LOOSE | _SPREADS)), re.IGNORECASE)


class Label(NamedTuple):
    says_total: bool  # it has a word such as "total" or "average"
    says_only_that: bool  # and nothing else that could be a name, or a remark on a fish
    is_mean: bool
    is_spread: bool  # a minimum or the like, which is not checked


def label_in(text: str) -> Label | None:
    if not _HINT.search(text):
        return None
    words = set(_WORD.findall(text.casefold()))
    if not words & (SUMS | MEANS | _LOOSE | _SPREADS):
        return None
    others = {word for word in words - SUMS - MEANS - _SPREADS - _FILLERS if len(word) > 2}
    says_total = bool(words & (SUMS | MEANS))
    if others and not says_total:
        return None
    return Label(says_total, not others, bool(words & MEANS), bool(words & _SPREADS))


def has_ratings(texts: Iterable[str]) -> bool:
    """Beside “Good” and “Poor”, “Average” rates the water."""
    return any(text.casefold() in _RATINGS for text in texts)


def figures_named(text: str) -> set[str]:
    """The numbers in a remark, other than years, dates, and the numbers of weeks and reaches."""
    found = _FIGURE.findall(text.casefold())
    return {figure for figure in found if figure and not re.fullmatch(r"(19|20)\d\d", figure)}
