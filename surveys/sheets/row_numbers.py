"""In a file of several tables, each row still needs a number of its own, for the account.

The first table's rows count on from one stride, the second's from two, and so on.
"""

from collections.abc import Callable

STRIDE = 2_000_000  # more rows than a worksheet can have


def numbering(index: int, table: str) -> Callable[[int], int]:
    """From a row's number in its table to its number in the file. A message shows the former."""

    class RowOfTable(int):
        __slots__ = ()

        def __str__(self) -> str:
            return f"{in_its_table(self)} of “{table}”"

        def __format__(self, spec: str) -> str:
            return str(self)

    start = (index + 1) * STRIDE
    return lambda number: RowOfTable(start + number)


def in_its_table(number: int) -> int:
    return number % STRIDE


def table_index(number: int) -> int:
    """-1 for a row of a file that has one table."""
    return number // STRIDE - 1
