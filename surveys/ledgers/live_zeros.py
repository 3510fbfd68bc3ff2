"""A form that insists on a number gets a 0 for a count that was never made."""

import re
from collections.abc import Iterable

from surveys.intake.tables.signs import word_set
from surveys.sheets.grid import Row
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import simplified

CODE = "zero-not-counted"
_NOT_MADE = re.compile(
    r"\b(not |un-?)(survey(ed|able)|count(ed|able)|flown|walked|swum)\b|\bno (survey|count)\b"
    r"|(\bnot|n['’]t|\bunable to|\btoo \w+ to) (be )?(survey|count)|\b(cancell?ed|aborted)\b",
    re.I,
)
_WHETHER_MADE = word_set(
    "surveyed surveyedyn reachsurveyed surveyable surveydone surveycompleted surveyconducted completed"
)
_NO = word_set("n no false 0")


def excuse_among(texts: Iterable[str]) -> str:
    """The first that says that no count was made, if any does."""
    return next((text[:100] for text in texts if _NOT_MADE.search(text)), "")


def excuse_in(sheet: Sheet, row: Row) -> str:
    denials = (
        f"{header}: {text}"
        for header, text in zip(sheet.headers, row.cells, strict=False)
        if text.casefold() in _NO and simplified(header) in _WHETHER_MADE
    )
    return excuse_among(row.cells) or next(denials, "")


def doubt(excuse: str) -> str:
    return (
        f"The count of 0 is taken as no live fish, but its row says “{excuse}”. If they were not "
        "counted, leave it blank: a false 0 makes the estimate low."
    )
