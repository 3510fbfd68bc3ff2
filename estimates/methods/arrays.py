"""Small array helpers shared by the methods."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

_DIGITS_PER_WORD = 39  # 3**39 fits an int64


def group_rows(columns: Iterable[Array], size: int) -> tuple[Array, Array]:
    """One row of each distinct combination, and each row's group. NaN equals NaN.

    Groups are sorted by value, so the order of the input never changes a seeded result.
    """
    first = np.zeros(min(size, 1), dtype=np.intp)
    group = np.zeros(size, dtype=np.intp)
    for column in columns:
        values, codes = np.unique(column, return_inverse=True)
        if len(values) > 1:
            _, first, group = np.unique(
                group * len(values) + codes, return_index=True, return_inverse=True
            )
    return first, group


def history_keys(histories: Array) -> list[Array]:
    """Histories packed as base-3 integers, which sort far faster than rows do."""
    keys = []
    for start in range(0, histories.shape[1], _DIGITS_PER_WORD):
        key = np.zeros(len(histories), dtype=np.int64)
        for cell in histories[:, start : start + _DIGITS_PER_WORD].T:
            key = key * 3 + cell
        keys.append(key)
    return keys


def divide(top: Array, bottom: Array, otherwise: Array | float = 0.0) -> Array:
    """top / bottom where bottom is positive."""
    positive = bottom > 0
    return np.where(positive, top / np.where(positive, bottom, 1.0), otherwise)


def pool(counts: Array, minimum: float) -> Array:
    """A block number for each entry, joining neighbours until each block holds `minimum`."""
    blocks = np.zeros(len(counts), dtype=np.intp)
    block, held = 0, 0.0
    for index, count in enumerate(counts):
        blocks[index] = block
        held += count
        if held >= minimum:
            block, held = block + 1, 0.0
    return np.minimum(blocks, max(block - 1, 0))


def arrival_correction(survival: Array) -> Array:
    """ln φ / (φ - 1): scales arrivals up for those that left before the next survey."""
    near_one = np.abs(survival - 1) < 1e-9
    safe = np.where(near_one, 0.5, np.maximum(survival, 1e-300))
    return np.where(near_one, 1.0, np.log(safe) / (safe - 1))
