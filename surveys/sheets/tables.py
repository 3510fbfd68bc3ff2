"""One of a file's several tables, once it is numbered and joined to the others."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from surveys.sheets.grid import Grid, Row
from surveys.sheets.problems import Problem


@dataclass(frozen=True)
class Table(Grid):
    """It holds its rows, where a Grid holds text."""

    listed: tuple[Row, ...] = ()
    header_number: int = 0
    is_joined: bool = False  # to a header table, so that each row is a record and no total
    inherited: Mapping[int, str] = field(default_factory=dict)  # by column: the table it came from
    keys: frozenset[int] = frozenset()  # the columns that join it to its header table
    faults: Mapping[int, Problem] = field(default_factory=dict)  # by row, such as a missing header

    def rows(self, most: int | None = None) -> Iterator[Row]:
        return (Row(number, list(cells)) for number, cells in self.listed)
