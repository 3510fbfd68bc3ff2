"""Goodness of fit: TEST 2 and TEST 3 of Burnham et al. (1987), allowing for chops."""

from collections.abc import Iterator

import numpy as np
from scipy.special import chdtrc, ndtr

from estimates.methods.arrays import Array, pool
from estimates.methods.carcasses import RELEASED, Carcasses
from estimates.methods.results import AgeTest, GoodnessOfFit
from estimates.methods.table import SeasonData, as_table

_LEAST_EXPECTED = 2.0
_LEAST_VARIANCE = 2.0  # of the old tags found again: with less, z is far from normal


def goodness_of_fit(data: SeasonData) -> GoodnessOfFit:
    """A bare table has no histories, so it gets TEST 2 alone."""
    tables = list(_test_2(as_table(data).observed.recoveries))
    if isinstance(data, Carcasses):
        tables += _test_3(data.collapsed(by=()))
    parts = [_pearson(table) for table in tables]
    chi_square, df = float(sum(part[0] for part in parts)), sum(part[1] for part in parts)
    if not df:
        return GoodnessOfFit(0.0, 0, None, None)
    return GoodnessOfFit(chi_square, df, chi_square / df, float(chdtrc(df, chi_square)))


def carcass_age_test(data: Carcasses) -> AgeTest | None:
    """Are old tags found again as often as new ones released with them? None if too few were.

    The periods' tables are summed with their signs, as in the Mantel-Haenszel test. That finds a
    steady effect of age which the omnibus test spreads over many degrees of freedom.
    """
    tables = np.array(list(_test_3(data.collapsed(by=())))[::2]).reshape(-1, 2, 2)
    tables = tables[(tables.sum(axis=2).min(axis=1) > 0) & (tables.sum(axis=(1, 2)) > 1)]
    (old, new), (found, lost) = tables.sum(axis=2).T, tables.sum(axis=1).T
    released = old + new
    variance = (old * new * found * lost / (released**2 * (released - 1))).sum()
    if variance < _LEAST_VARIANCE:
        return None
    old_found, new_found = tables[:, :, 0].sum(axis=0)
    z = float((old_found - (old * found / released).sum()) / np.sqrt(variance))
    shares = float(old_found / old.sum()), float(new_found / new.sum())
    return AgeTest(*shares, z, float(2 * ndtr(-abs(z))))


def _test_2(recoveries: Array) -> Iterator[Array]:
    """Are carcasses missed in a period found again at the same pace as those released in it?"""
    for period in range(1, len(recoveries) - 2):
        later = recoveries[:, period + 1 :]
        yield np.array([later[:period].sum(axis=0), later[period]])


def _test_3(data: Carcasses) -> Iterator[Array]:
    """Do old and new tags released together fare alike? Chops are in neither row."""
    for period in range(1, len(data.schedule) - 1):
        released = data.histories[:, period] == RELEASED
        later = data.seen[:, period + 1 :]
        again = later.any(axis=1)
        groups = [data.counts * (released & (data.first < period))]
        groups.append(data.counts * (released & (data.first == period)))
        yield np.array([[group @ again, group @ ~again] for group in groups])
        wait = later.argmax(axis=1)
        yield np.array([np.bincount(wait, group * again, later.shape[1]) for group in groups])


def _pearson(table: Array) -> tuple[float, int]:
    """Chi-square and degrees of freedom of a two-row table, after pooling thin columns."""
    rows = table.sum(axis=1)
    if rows.min() <= 0:
        return 0.0, 0
    blocks = pool(table.sum(axis=0) * rows.min() / rows.sum(), _LEAST_EXPECTED)
    pooled = np.array([np.bincount(blocks, row) for row in table])
    expected = np.outer(rows, pooled.sum(axis=0)) / rows.sum()
    return float(((pooled - expected) ** 2 / expected).sum()), pooled.shape[1] - 1
