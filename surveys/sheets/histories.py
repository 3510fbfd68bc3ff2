"""A season as capture histories, whether it came from escapeMR's files or from the database."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from surveys.sheets.account import ColumnFate, RowGroup
from surveys.sheets.entries import Traits
from surveys.sheets.problems import Problem


@dataclass(eq=False)
class Histories:
    """Row i stands for `counts[i]` carcasses. Its tag is blank if it is a tally or has none.

    Lists by period are None where the source does not give them.
    """

    cells: NDArray[np.int8]  # 0 not seen, 1 released, 2 chopped
    tags: list[str]
    traits: list[Traits]
    counts: NDArray[Any]
    chops: list[int]  # further carcasses, chopped at first sight, of which nothing is known
    reaches: list[str] | None = None  # of each row's first sighting
    numbers: list[int] | None = None
    intervals: list[float] | None = None
    sampling: list[float] | None = None
    days: list[int | None] | None = None
    flow: list[float | None] | None = None
    clarity: list[float | None] | None = None
    cutoffs: dict[tuple[str, str], float] = field(default_factory=dict)  # by sex and ad-clip
    warnings: list[Problem] = field(default_factory=list)
    rows: tuple[RowGroup, ...] = ()  # the account of the files, if it came from files
    columns: tuple[ColumnFate, ...] = ()

    @property
    def periods(self) -> int:
        return int(self.cells.shape[1])
