"""Columns that a sheet lacks, and that are made from those it has."""

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

# From a row's cells to one new cell. It raises ValueError with words for the user.
Maker: TypeAlias = Callable[[list[str]], str]


class Derived(NamedTuple):
    index_at: int  # its place, after the file's own columns
    make: Maker


class Side(NamedTuple):
    """One of several counts that stand side by side in a row, such as a ladder or a kind of chop."""

    cells: dict[str, int]  # by column name, the index of this side's own cell
    implied: Mapping[str, str]  # by column name, what its headers say
