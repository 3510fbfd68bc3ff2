"""Carcasses that share their covariates share their probabilities: count them by class."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from estimates.methods.arrays import Array, group_rows
from estimates.methods.carcasses import CHOPPED, RELEASED, Carcasses
from estimates.methods.cjs.terms import length_scale


class Counts(NamedTuple):
    """All that the estimator needs, each by period, class and replicate."""

    carcasses: Array  # one entry for the whole season
    seen: Array
    chopped: Array
    recaptured: Array  # from period 2 on
    missed: Array  # likewise: unseen, between two sightings
    lost: Array  # to the last period but one: released, and never seen again


class Classes:
    """Maps weights on distinct rows to Counts, for the traits that a model uses.

    With `length_nodes`, each length is spread over that many Chebyshev nodes by its Lagrange
    weights. Everything summed over carcasses is smooth in length, so the sums barely change,
    and hundreds of classes become about ten.
    """

    def __init__(self, data: Carcasses, traits: tuple[str, ...], length_nodes: int = 0) -> None:
        # An unknown length takes the mean of its sex, so sex is kept even where it is no term.
        by_sex = "length" in traits and data.records("sex")
        self.data = data.collapsed(by=dict.fromkeys(("sex", *traits) if by_sex else traits))
        row, share, values = _fill_unknowns(self.data, traits)
        if "length" in traits:
            centre, spread = length_scale(self.data)
            values["length"] = (values["length"] - centre) / spread
        first, group = group_rows(values.values(), len(row))
        self.values = {trait: column[first] for trait, column in values.items()}
        shape = (len(self.data.counts), len(first))
        membership = sparse.csr_array((share, (row, group)), shape=shape)
        if length_nodes:
            self.values, spread_over = _spread_over_nodes(self.values, length_nodes)
            membership = membership @ spread_over
        self.size: int = membership.shape[1]
        self._layout = _by_class(_events(self.data), membership)

    @property
    def width(self) -> int:
        return int(self._layout.shape[0])

    def counts(self, weights: Array | None = None) -> Counts:
        weights = self.data.counts[:, None] if weights is None else weights
        stacked = (self._layout @ weights).reshape(-1, self.size, weights.shape[1])
        periods = len(self.data.schedule)
        return Counts(
            *np.split(stacked, np.cumsum([1, periods, periods, periods - 1, periods - 1]))
        )


def _events(data: Carcasses) -> Any:
    """Rows by the entries of Counts, end to end."""
    period = np.arange(len(data.schedule))
    later = period > data.first[:, None]
    last = data.last[:, None]
    columns = [
        np.ones((len(data.counts), 1), dtype=bool),
        data.seen,
        data.histories == CHOPPED,
        (later & data.seen)[:, 1:],
        (later & (period < last) & ~data.seen)[:, 1:],
        ((period == last) & (data.histories == RELEASED))[:, :-1],
    ]
    return np.hstack(columns)


def _by_class(events: Array, membership: Any) -> Any:
    row, event = np.nonzero(events)
    member = membership[row].tocoo()
    classes = membership.shape[1]
    cells = (event[member.row] * classes + member.col, row[member.row])
    return sparse.csc_array((member.data, cells), shape=(events.shape[1] * classes, len(events)))


def _fill_unknowns(
    data: Carcasses, traits: tuple[str, ...]
) -> tuple[Array, Array, dict[str, Array]]:
    """Split rows of unknown yes-or-no traits in the observed proportion; fill unknown lengths."""
    row, share = np.arange(len(data.counts)), np.ones(len(data.counts))
    values = {name: column for name, column in data.traits.items() if data.records(name)}
    for trait in [name for name in values if name != "length"]:
        unknown = np.isnan(values[trait])
        yes = data.mean(trait)
        parts = np.append(np.arange(len(row)), np.flatnonzero(unknown))
        filled = np.append(np.where(unknown, 1.0, values[trait]), np.zeros(unknown.sum()))
        share = np.append(np.where(unknown, yes, 1.0) * share, (1 - yes) * share[unknown])
        row, values = row[parts], {name: column[parts] for name, column in values.items()}
        values[trait] = filled
    if "length" in values:
        means = np.full(len(row), np.nan)
        if "sex" in values:
            male, female = (data.mean("length", data.traits["sex"] == sex) for sex in (0, 1))
            means = np.where(values["sex"] == 1, female, male)
        means = np.where(np.isnan(means), data.mean("length"), means)
        values["length"] = np.where(np.isnan(values["length"]), means, values["length"])
    keep = share > 0
    return row[keep], share[keep], {trait: values[trait][keep] for trait in traits}


def _spread_over_nodes(values: dict[str, Array], size: int) -> tuple[dict[str, Array], Any]:
    length = values["length"]
    middle, half = (length.max() + length.min()) / 2, np.ptp(length) / 2
    nodes = np.polynomial.chebyshev.chebpts1(size)
    basis = np.polynomial.chebyshev.chebvander
    lagrange = np.linalg.solve(
        basis(nodes, size - 1).T, basis((length - middle) / half, size - 1).T
    ).T
    others = {trait: column for trait, column in values.items() if trait != "length"}
    first, group = group_rows(others.values(), len(length))
    cells = (
        np.repeat(np.arange(len(length)), size),
        (group[:, None] * size + np.arange(size)).ravel(),
    )
    spread = {trait: np.repeat(column[first], size) for trait, column in others.items()}
    spread["length"] = np.tile(middle + half * nodes, len(first))
    return spread, sparse.csr_array((lagrange.ravel(), cells))
