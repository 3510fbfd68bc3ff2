"""Cells as numbers, tags and codes. Each parser raises ValueError with words for the user."""

import re
import unicodedata
from collections.abc import Callable
from datetime import time
from uuid import UUID

UNKNOWN = frozenset(
    {
        "",
        "unk",
        "unkn",
        "uk",
        "k",
        "unknown",
        "n/r",
        "nr",
        "na",
        "n/a",
        "#n/a",
        "nan",
        "null",
        "none",
    }
    | {"not recorded", "?", "-", "--", "---", "\u2013", "\u2014", "."}
)
# K, UK and NR mean "unknown" beside codes, but may well be a reach or someone's initials.
NO_NAME = UNKNOWN - {"k", "uk", "nr"}
DASHES = frozenset({"-", "--", "---", "\u2013", "\u2014", "none"})
MOST_TAG_LENGTH, MOST_PLACE_LENGTH = 40, 100
_LONGEST_HEADER = 2000  # normalising a longer run of accents is slow
_MOST_COMPOSED = 4  # characters that normalising can make into one
FORMULA_FAILED = "The cell's formula gives an error, such as #REF!, or has not been calculated."

_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, '\u00a0\u202f]\d{3})+(\.\d+)?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_WHOLE_FLOAT = re.compile(r"(\d+)[.,]0+")
_CLOCK = re.compile(r"(?:\S+[ t])?(\d{1,2}):?(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(am|pm)?z?")


def is_unknown(text: str) -> bool:
    return text.casefold() in UNKNOWN


def simplified(text: str) -> str:
    """Letters and digits only, so that “Disc Tag .” and “disctag” are the same header."""
    plain = unicodedata.normalize("NFKD", text[:_LONGEST_HEADER])
    return "".join(filter(str.isalnum, plain.casefold()))


def number(text: str) -> float:
    plain = text.removeprefix("'").replace("\u2212", "-")
    if _GROUPED.fullmatch(plain):
        plain = re.sub(r"[^\d.+-]", "", plain)
    elif plain.count(",") == 1:
        plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain) or abs(value := float(plain)) > 1e15:
        raise ValueError(f"“{text}” is not a number.")
    return value


def between(low: float, high: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        if not low <= (value := number(text)) <= high:
            raise ValueError(
                f"“{text}” is outside the possible range, {low:,.10g} to {high:,.10g}."
            )
        return value

    return parse


def amount(low: float, high: float) -> Callable[[str], float]:
    """For what may run to thousands and is never given to three places, so that 1.020 is a doubt."""
    in_range = between(low, high)

    def parse(text: str) -> float:
        if _THOUSANDS_OR_DECIMALS.fullmatch(text):
            raise ValueError(f"“{text}” could be thousands or decimals. Write it with digits only.")
        return in_range(text)

    return parse


def whole(low: int = 0, high: int = 10_000_000) -> Callable[[str], int]:
    in_range = amount(low, high)

    def parse(text: str) -> int:
        if not (value := in_range(text)).is_integer():
            raise ValueError(f"“{text}” is not a whole number.")
        return int(value)

    return parse


def can_be_stored(text: str) -> bool:
    """No database takes a null character, or half of a character."""
    return "\x00" not in text and (text.isascii() or not re.search("[\ud800-\udfff]", text))


def words(most: int) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text == "#ERROR":
            raise ValueError(FORMULA_FAILED)
        if not can_be_stored(text):
            raise ValueError("The text holds characters that cannot be stored.")
        # Our own exports put an apostrophe before text that a spreadsheet would run.
        plain = text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text
        # Normalising can lengthen text, so the length is that of what will be stored.
        stored = unicodedata.normalize("NFC", plain[: _MOST_COMPOSED * most + 1])
        if len(stored) > most:
            raise ValueError(f"The text is longer than {most:,} characters.")
        return stored

    return parse


_short = words(MOST_TAG_LENGTH)


def length(text: str) -> float:
    """1.020 may be 1,020 mm. 755.125 can only be a mean."""
    return (amount if text.find(".") == 1 else between)(0, 20_000)(text)


def label(text: str, short: Callable[[str], str] = _short) -> str:
    """A name or number that stays text. Undoes Excel's 412.0, 1,412, '0412 and ="0412"."""
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    text = " ".join(text.removeprefix("'").split())
    if re.fullmatch(r"[1-9]\d{0,2}[.,]000", text):
        raise ValueError(
            f"“{text}” may be {text[:-4]} or {text[:-4]}000. Format the column as text."
        )
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", text):
        return short(text.replace(",", ""))
    return short(match[1] if (match := _WHOLE_FLOAT.fullmatch(text)) else text)


def place_name(text: str) -> str:
    """A reach or a section may be named for both of its ends."""
    return label(text, words(MOST_PLACE_LENGTH))


def tag(text: str) -> str:
    found = label(text)
    if re.fullmatch(r"\d[.,]\d+E\+?\d+|\dE\+\d+", found, re.IGNORECASE):
        raise ValueError(
            f"A spreadsheet has rounded this tag to “{text}”. Format the column as text."
        )
    if not found[:1].isalnum():
        raise ValueError(f"“{text}” is not a tag: a tag starts with a letter or a digit.")
    return found


def tag_key(text: str) -> str:
    """What makes two tags the same fish: letter case and leading zeros do not count."""
    if text.isdigit():
        return text.lstrip("0") or "0"
    # Upper case can be longer (ß becomes SS), and a tag's key must fit where the tag does.
    return text.upper()[: max(len(text), MOST_TAG_LENGTH)]


def clock(text: str) -> time:
    if match := _CLOCK.fullmatch(text.lower()):
        hour, minute, second, half = int(match[1]), int(match[2]), int(match[3] or 0), match[4]
        if hour < (13 if half == "am" else 24) and minute < 60 and second < 60:
            return time(hour % 12 + 12 * (half == "pm") if half else hour, minute, second)
    raise ValueError(f"“{text}” is not a time of day, such as 14:30.")


def identifier(text: str) -> UUID:
    try:
        return UUID(text)
    except ValueError:
        raise ValueError(f"“{text}” is not a record ID (a UUID).") from None
