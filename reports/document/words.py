"""Dates and lists, as a report's sentences give them."""

from collections.abc import Iterable
from datetime import date

from surveys.sheets.problems import runs_of


def day(value: date) -> str:
    return f"{value.day} {value:%b %Y}"


def in_words(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def years_in_words(years: Iterable[int]) -> str:
    spans = runs_of(years)
    return in_words(str(first) if first == last else f"{first}–{last}" for first, last in spans)


def with_article(stream: str) -> str:
    """Rivers and forks take "the", and creeks do not."""
    words = stream.casefold().split()
    takes_the = bool({"river", "fork"} & set(words)) and words[0] != "the" and words[-1] != "creek"
    return f"the {stream}" if takes_the else stream
