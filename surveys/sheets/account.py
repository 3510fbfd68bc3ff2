"""The account of a file: what became of each of its rows and columns."""

from dataclasses import dataclass
from enum import StrEnum


class Fate(StrEnum):
    ADDED = "added"
    UNCHANGED = "unchanged"
    CORRECTED = "corrected"
    HELD = "held"
    REFUSED = "refused"
    LEFT_OUT = "left-out"


class Use(StrEnum):
    USED = "used"
    IGNORED = "ignored"


@dataclass(frozen=True)
class RowGroup:
    """Rows that met the same fate for the same reason."""

    fate: Fate
    reason: str  # a short phrase for users, blank where none is needed
    rows: tuple[int, ...]  # as a spreadsheet numbers them
    file: str = ""


@dataclass(frozen=True)
class ColumnFate:
    header: str
    use: Use
    note: str  # what it was read as, or why it was ignored
    file: str = ""
