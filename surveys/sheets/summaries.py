"""Totals and averages in a table of numbers: telling them by label or arithmetic, and checking them."""

import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from surveys.sheets import values
from surveys.sheets.problems import Problem, some
from surveys.sheets.total_words import MEANS, SUMS

Figures: TypeAlias = NDArray[Any]  # NaN where a cell has no number

TOTAL, AVERAGE = "total", "average"
_LABELS = {  # "Average of all years" is an average, so totals come last
    AVERAGE: "|".join(MEANS),
    "median": "median",
    "minimum": "min|minimum|lowest",
    "maximum": "max|maximum|highest",
    TOTAL: f"(sub|grand|row|col)?({'|'.join(SUMS)})|all|overall|combined|summary",
}
_WORKINGS: dict[str, Callable[..., Figures]] = {
    TOTAL: np.nansum,
    AVERAGE: np.nanmean,
    "median": np.nanmedian,
    "minimum": np.nanmin,
    "maximum": np.nanmax,
}


class Fit(NamedTuple):
    """A summary's figures, beside what they should be."""

    kind: str
    given: Figures
    expected: Figures
    parts: Figures  # a row for each thing that is summed

    @property
    def agrees(self) -> NDArray[np.bool_]:
        # An average may be rounded either way.
        return np.asarray(abs(self.given - self.expected) < (0.5 if self.kind == TOTAL else 1))

    @property
    def differs(self) -> NDArray[np.bool_]:
        return np.asarray(~np.isnan(self.given) & ~self.agrees)

    @property
    def evidence(self) -> int:
        """How many figures agree that are made of several parts, and so are no mere copy."""
        is_varied = (np.nan_to_num(self.parts) != 0).sum(axis=0) > 1
        return int((self.agrees & is_varied).sum())

    def mismatch(self, label: str, names: Sequence[str]) -> str:
        """Blank if all agree. `names` are those of the figures."""
        differences = [
            f"{names[i]} has {self.given[i]:,.10g} against {round(float(self.expected[i]), 1):,.10g}"
            for i in np.flatnonzero(self.differs).tolist()
        ]
        if not differences:
            return ""
        return (
            f"“{label}” was left out, but differs from the {self.kind} of the figures that were "
            f"read: {some(differences, 8)}."
        )

    def warnings(
        self, label: str, names: Sequence[str], row: int | None, column: str | None = None
    ) -> list[Problem]:
        message = self.mismatch(label, names)
        return [Problem("total-differs", message, row, column)] if message else []


def kind_named(label: str) -> str:
    """What a label says that its row or column is. Blank if it names no summary."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label.replace("∑", " sum "))
    words = re.findall(r"[^\W\d_]+", spaced.casefold())
    kinds = (k for k, names in _LABELS.items() if any(re.fullmatch(names, w) for w in words))
    return next(kinds, "")


def article(kind: str) -> str:
    return f"an {kind}" if kind == AVERAGE else f"a {kind}"


def figure(text: str) -> float:
    try:
        return values.number(text.strip("[]*"))
    except ValueError:
        return np.nan


def figures(texts: Iterable[str]) -> Figures:
    return np.array([figure(text) for text in texts], dtype=float)


def best_fit(given: Figures, groups: Iterable[Figures], kind: str = "") -> Fit:
    """Against the group that it suits best, or the first. With no kind, as a total or an average."""
    filled = [group for group in groups if len(group)] or [np.zeros((1, len(given)))]
    fits = (
        _fit(given, group, each)
        for each in ([kind] if kind else [TOTAL, AVERAGE])
        for group in filled
    )
    return max(fits, key=lambda fit: (int((fit.agrees & (given != 0)).sum()), -fit.differs.sum()))


def _fit(given: Figures, parts: Figures, kind: str) -> Fit:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # for a column with no figure at all
        return Fit(kind, given, np.nan_to_num(_WORKINGS[kind](parts, axis=0)), parts)


def groups_around(row: int, data: Sequence[int], summaries: Sequence[int]) -> list[slice]:
    """What a summary row may cover, as slices of `data`. All three hold rows' numbers, in order.

    That is the block above it, the whole table, all above it, or the block below it.
    """
    last = _last_before(row, data)
    above = max((other for other in summaries if other < last), default=0)
    below = min((other for other in summaries if other > row), default=np.inf)
    start, here, end = (int(np.searchsorted(data, edge)) for edge in (above, row, below))
    block = slice(start, here) if here else slice(0, end)
    is_last = here == len(data) and row == max(summaries, default=row)
    first = [slice(None), block] if is_last else [block, slice(None)]
    return [*first, slice(here), slice(here, end)]


def _last_before(row: int, data: Sequence[int]) -> int:
    place = int(np.searchsorted(data, row))
    return data[place - 1] if place else 0
