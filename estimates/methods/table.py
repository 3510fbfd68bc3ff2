"""The mark-recovery table, typed in or built from histories."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from estimates.methods.arrays import Array
from estimates.methods.carcasses import RELEASED, Carcasses
from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.schedule import Schedule


class Cells(NamedTuple):
    """A batch of tables. The last axis of each array is the replicate."""

    examined: Array
    marked: Array
    recoveries: Array  # [period marked, period recovered]

    @property
    def recaptured(self) -> Array:
        """Marks recovered in each period."""
        return np.asarray(self.recoveries.sum(axis=0))

    @property
    def recovered(self) -> Array:
        """Later recoveries of each period's marks."""
        return np.asarray(self.recoveries.sum(axis=1))

    @property
    def missed(self) -> Array:
        """Marks from before each period that were recovered after it."""
        recovered = self.recovered
        at_large = np.cumsum(recovered - self.recaptured, axis=0) - recovered
        return np.where(at_large > 1e-9, at_large, 0.0)

    def take(self, keep: Array) -> "Cells":
        if keep.all():
            return self
        return Cells(self.examined[keep], self.marked[keep], self.recoveries[keep][:, keep])


@dataclass(frozen=True, eq=False)
class RecoveryTable:
    """A table, held as counts of independent kinds of carcass so that it can be resampled.

    `layout @ counts + fixed` gives examined, marked and the recoveries, end to end.
    """

    counts: Array
    layout: Any
    fixed: Array
    schedule: Schedule
    handled: float
    notices: tuple[Notice, ...] = ()

    @classmethod
    def build(
        cls,
        examined: ArrayLike,
        marked: ArrayLike,
        recoveries: ArrayLike,
        schedule: Schedule | None = None,
    ) -> Self:
        """From bare counts. `recoveries[i][j]` is period i's marks recovered in period j.

        A NaN in the first `examined` means that period 1 was folded into period 2.
        """
        looked, marks, found = (np.array(a, dtype=float) for a in (examined, marked, recoveries))
        size = len(marks)
        schedule = Schedule.build(size) if schedule is None else schedule
        if not size or looked.shape != (size,) or found.shape != (size, size):
            raise EstimateError("bad-input", "The table needs one row and one column a period.")
        folded = bool(np.isnan(looked[0]))
        looked[0] = np.nan_to_num(looked[0])
        cells = np.concatenate([looked, marks, found.ravel()])
        if not np.all(np.isfinite(cells) & (cells >= 0)) or np.tril(found).any():
            raise EstimateError(
                "bad-input",
                "Counts must be zero or more, and recoveries must follow their marking.",
            )
        lost = marks - found.sum(axis=1)
        if (lost < 0).any():
            periods = listed("period", schedule.numbers[lost < 0])
            raise EstimateError("bad-input", f"More marks were recovered than made in {periods}.")

        # Three kinds of carcass: marked and recovered, marked and lost, and never marked.
        start, end = np.nonzero(found)
        every = np.arange(size)
        pairs = np.arange(len(start))
        losses, plain = len(start) + every, len(start) + size + every
        entries = [
            (start, pairs), (end, pairs), (size + start, pairs), ((2 + start) * size + end, pairs),
            (every, losses), (size + every, losses), (every, plain),
        ]  # fmt: skip
        unmarked = np.maximum(looked - marks - found.sum(axis=0), 0)
        counts = np.concatenate([found[start, end], lost, unmarked])
        layout = _layout(entries, size, len(counts))
        if folded:
            layout = sparse.diags_array((np.arange(len(cells)) > 0).astype(float)) @ layout
        short = looked < np.maximum(marks, found.sum(axis=0))
        short[0] &= not folded
        notices = [_too_few_examined(schedule.numbers[short])] if short.any() else []
        handled = max(float(looked.sum() - found.sum()), 0.0)
        return cls(counts, layout, cells - layout @ counts, schedule, handled, tuple(notices))

    @classmethod
    def from_carcasses(cls, carcasses: Carcasses) -> Self:
        """A recaptured carcass that is released counts as marked again."""
        data = carcasses.collapsed(by=())
        size = len(data.schedule)
        rows, start, end = data.recaptures
        # A "chopped" carcass that was seen again was in truth released.
        released = data.histories == RELEASED
        released[rows, start] = True
        seen_row, seen_period = np.nonzero(data.seen)
        marked_row, marked_period = np.nonzero(released)
        entries = [
            (seen_period, seen_row),
            (size + marked_period, marked_row),
            ((2 + start) * size + end, rows),
        ]
        layout = _layout(entries, size, len(data.counts))
        fixed = np.zeros(layout.shape[0])
        return cls(data.counts, layout, fixed, data.schedule, data.handled, data.notices)

    def cells(self, weights: Array | None = None) -> Cells:
        """The table itself, as a batch of one, or a table for each column of `weights`."""
        size = len(self.schedule)
        flat = self.layout @ (self.counts[:, None] if weights is None else weights)
        flat = np.maximum(flat + self.fixed[:, None], 0)
        return Cells(flat[:size], flat[size : 2 * size], flat[2 * size :].reshape(size, size, -1))

    @property
    def observed(self) -> Cells:
        """The table itself, with no replicate axis."""
        return Cells(*(part[..., 0] for part in self.cells()))

    @property
    def folded(self) -> bool:
        """Whether period 1's carcasses were left blank, to be counted under period 2."""
        cells = self.observed
        return bool(cells.examined[0] == 0 and cells.marked[0] > 0)

    def to_dict(self) -> dict[str, Any]:
        cells = self.observed
        examined = cells.examined.tolist()
        return {
            "examined": [None, *examined[1:]] if self.folded else examined,
            "marked": cells.marked.tolist(),
            "recoveries": cells.recoveries.tolist(),
            "schedule": self.schedule.to_dict(),
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        schedule = Schedule.from_dict(data["schedule"])
        return cls.build(data["examined"], data["marked"], data["recoveries"], schedule)


SeasonData: TypeAlias = Carcasses | RecoveryTable


def as_table(data: SeasonData) -> RecoveryTable:
    return data if isinstance(data, RecoveryTable) else RecoveryTable.from_carcasses(data)


def need_histories(data: SeasonData, purpose: str) -> Carcasses:
    if isinstance(data, RecoveryTable):
        raise EstimateError(
            "needs-histories",
            f"{purpose} needs records of tagged carcasses, and this is a bare mark-recovery table.",
            "Use Jolly-Seber, Schaefer or Petersen on the whole table.",
        )
    return data


def _layout(entries: list[tuple[Array, Array]], periods: int, kinds: int) -> Any:
    cell, kind = (np.concatenate(part) for part in zip(*entries, strict=True))
    shape = (periods * (periods + 2), kinds)
    return sparse.csr_array((np.ones(len(cell)), (cell, kind)), shape=shape)


def _too_few_examined(numbers: Array) -> Notice:
    return Notice(
        "inconsistent-table",
        f"Fewer carcasses were examined than marked or recovered in {listed('period', numbers)}. "
        "The table is used as it stands.",
        "Check the source: “examined” counts every carcass handled, recaptures included.",
    )
