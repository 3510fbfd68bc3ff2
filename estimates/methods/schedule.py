"""When the surveys ran, and what is known of each period."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError

MOST_PERIODS = 366


@dataclass(frozen=True, eq=False)
class Schedule:
    """One entry a period, but one fewer in `intervals`. NaN is "not recorded"."""

    numbers: Array
    intervals: Array
    sampling: Array  # 1 in k
    days: Array  # each period's first day, as a date ordinal
    flow: Array
    clarity: Array

    @classmethod
    def build(
        cls,
        size: int,
        *,
        numbers: ArrayLike | None = None,
        intervals: ArrayLike | None = None,
        sampling: ArrayLike | None = None,
        days: ArrayLike | None = None,
        flow: ArrayLike | None = None,
        clarity: ArrayLike | None = None,
    ) -> Self:
        if size > MOST_PERIODS:
            raise EstimateError("bad-input", f"A season has at most {MOST_PERIODS} periods.")
        schedule = cls(
            numbers=np.arange(1, size + 1) if numbers is None else np.asarray(numbers, dtype=int),
            intervals=vector("intervals", intervals, max(size - 1, 0), 1.0),
            sampling=vector("sampling rates", sampling, size, 1.0),
            days=vector("dates", days, size),
            flow=vector("flows", flow, size),
            clarity=vector("clarity readings", clarity, size),
        )
        if not np.all(np.isfinite(schedule.intervals) & (schedule.intervals > 0)):
            raise EstimateError("bad-input", "Every interval must be greater than zero.")
        if not np.all(np.isfinite(schedule.sampling) & (schedule.sampling >= 1)):
            raise EstimateError("bad-input", "A sampling rate is the k of 1 in k: 1 or more.")
        return schedule

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def times(self) -> Array:
        """Of each survey since the first, in usual intervals."""
        usual = np.median(self.intervals) if len(self.intervals) else 1.0
        return np.append(0, np.cumsum(self.intervals) / usual)

    def take(self, keep: Array) -> Self:
        """The periods where `keep` is true. Time in a dropped period joins its interval."""
        times = np.concatenate([[0.0], np.cumsum(self.intervals)])
        kept = {name: value[keep] for name, value in vars(self).items() if name != "intervals"}
        return type(self)(intervals=np.diff(times[keep]), **kept)

    def to_dict(self) -> dict[str, Any]:
        return {name: plain_list(value) for name, value in vars(self).items()}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        return cls.build(len(data["numbers"]), **data)


def vector(name: str, values: ArrayLike | None, size: int, default: float = np.nan) -> Array:
    """`values` as `size` floats, or a refusal that names them."""
    if values is None:
        return np.full(size, default)
    try:
        array = np.asarray(values, dtype=float).ravel()
    except (TypeError, ValueError):
        raise EstimateError("bad-input", f"The {name} must be numbers.") from None
    if len(array) != size:
        raise EstimateError("bad-input", f"Expected {size:,} {name}, but got {len(array):,}.")
    return array


def plain_list(values: Array) -> list[Any]:
    """A list for JSON, with None for NaN."""
    return [None if value != value else value for value in values.tolist()]
