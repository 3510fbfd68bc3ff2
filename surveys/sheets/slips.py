"""Cells that can be read, but look like a slip. Each function gives a warning's code and words."""

import re
from contextlib import suppress

from surveys.sheets.coordinates import longitude

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]?"
_LIKE_A_DATE = re.compile(
    rf"\d\d?[-/ ]{_MONTH}([-/ ]\d{{2,4}})?|{_MONTH}[-/ ]\d{{1,4}}"
    r"|(19|20)\d\d-\d\d-\d\d([t ][\d:]+)?|\d\d?/\d\d?/(\d\d){1,2}( [\d:]+)?",
    re.IGNORECASE,
)


def name_as_date(text: str) -> tuple[str, str] | None:
    """A spreadsheet turns the tag 3-12 into 12 March."""
    if text.isalnum() or not _LIKE_A_DATE.fullmatch(text):
        return None
    return "made-a-date", (
        f"“{text}” looks as if a spreadsheet had turned it into a date. It is kept as it stands. "
        "Check the original, and format the column as text."
    )


def no_minus_sign(text: str) -> tuple[str, str] | None:
    with suppress(ValueError):
        if (degrees := longitude(text)) >= 0 and not text.casefold().endswith("e"):
            if not degrees:
                return "no-position", "A longitude of 0 is what a GPS gives when it has no fix."
            return "east-longitude", (
                f"The longitude {text} has no minus sign, which puts it east of Greenwich. "
                f"In North America it is -{text.lstrip('+')}."
            )
    return None
