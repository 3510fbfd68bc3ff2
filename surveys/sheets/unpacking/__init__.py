"""The child process that turns a workbook into text, and what it hands back.

python-calamine reads the values. It gives an error or an uncalculated formula as a blank, and says
nothing of hidden rows, so one module for each format looks for those `Marks`.
"""

from typing import NamedTuple

MOST_UNPACKED_BYTES = 400 * 2**20
UNREADABLE = 3  # the child's exit status
ERROR = "#ERROR"


class Span(NamedTuple):
    """A block of cells, with both ends included. Rows count from 1, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Worksheet(NamedTuple):
    name: str
    text: str  # CSV
    merged: list[Span]
    hidden_rows: list[int]
    hidden_columns: list[int]
    doubtful_rows: list[int]  # where a formula's 0 may be its result, or only stand in for one


class Book(NamedTuple):
    sheets: list[Worksheet]
    hidden_sheets: list[str]
