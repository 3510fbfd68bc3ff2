"""Stored rows that seem to be in the sheet again, under another date, place or name.

`shifted_columns` looks for an earlier sheet with a whole column corrected, and `moved_rows` for one
day or row that has moved within a sheet.
"""

from typing import Generic, NamedTuple

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Item


class Shift(NamedTuple, Generic[R]):
    columns: tuple[str, ...]
    olds: list[Item[R]]
    new: Item[R]  # an example
    is_slight: bool = False  # chance explains it well, so it deserves a warning and no question
    is_a_few_days: bool = True  # too few for the next survey
