"""The account of a file: what became of each of its rows and columns."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Fate(StrEnum):
    ADDED = "added"
    UNCHANGED = "unchanged"
    CORRECTED = "corrected"
    HELD = "held"
    REFUSED = "refused"
    JOINED = "joined"  # a header or look-up row, whose cells went into other rows
    LEFT_OUT = "left-out"


class Use(StrEnum):
    USED = "used"
    KEPT = "kept"  # as one of the program's own fields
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


@dataclass(frozen=True)
class TableFate:
    name: str
    use: Use
    note: str
    rows: int


class UnbalancedError(RuntimeError):
    """A row has no fate, or has two. That is a fault of ours, and nothing may be saved."""


class Account:
    """The fate of each row of one file. A row is entered once, and never again."""

    def __init__(self, rows_read: Iterable[int]) -> None:
        self.unsettled = set(rows_read)
        self.rows_read = len(self.unsettled)
        self._groups: dict[tuple[Fate, str], list[int]] = {}

    def enter(self, rows: Iterable[int], fate: Fate, reason: str = "") -> None:
        numbers, before = list(rows), len(self.unsettled)
        self.unsettled.difference_update(numbers)
        if before - len(self.unsettled) != len(numbers):
            raise UnbalancedError(f"A row was given a second fate: {fate} {reason}")
        if numbers:
            self._groups.setdefault((fate, reason), []).extend(numbers)

    def leave_out(self, rows: Iterable[int], reason: str) -> None:
        self.enter(rows, Fate.LEFT_OUT, reason)

    def take_in(self, other: "Account") -> None:
        """Take over the account of another table of the same file."""
        self.unsettled |= other.unsettled
        self.rows_read += other.rows_read
        for fate_and_reason, rows in other._groups.items():
            self._groups.setdefault(fate_and_reason, []).extend(rows)

    def count(self, fate: Fate) -> int:
        return sum(len(rows) for (each, _), rows in self._groups.items() if each is fate)

    def check(self) -> None:
        if self.unsettled:
            raise UnbalancedError(f"These rows have no fate: {sorted(self.unsettled)[:20]}")

    def groups(self) -> list[RowGroup]:
        ordered = sorted(self._groups.items(), key=lambda item: list(Fate).index(item[0][0]))
        return [RowGroup(fate, reason, tuple(sorted(rows))) for (fate, reason), rows in ordered]
