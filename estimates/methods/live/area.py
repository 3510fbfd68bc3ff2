"""What both ways of finding the area under the curve give, and how far counts stray from one."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from estimates.methods.arrays import Array
from estimates.methods.notices import Notice

# Fewer would give limits of no use, since a few counts near the peak hold most of the area.
_LEAST_FREEDOM = 3.0


class Variance(NamedTuple):
    value: float
    freedom: float


@dataclass(frozen=True)
class Area:
    """Fish-days. `curve` gives the whole stream's live fish on any days within `span`."""

    by_reach: Mapping[str, float]
    variance: float
    for_interval: Variance  # at least as great
    curve: Callable[[Array], Array]
    span: tuple[float, float]
    notices: tuple[Notice, ...] = ()
    details: Mapping[str, float] = field(default_factory=dict)

    @property
    def fish_days(self) -> float:
        return sum(self.by_reach.values())


def scatter(parts: Iterable[tuple[Array, Array]]) -> Variance:
    """The squared CV of a day's count, with Satterthwaite's degrees of freedom.

    Each part is some residuals, and how far each would move if each count were doubled.
    """
    squares = expected = spread = 0.0
    for residuals, moves in parts:
        squares += (residuals**2).sum()
        expected += (moves**2).sum()
        spread += ((moves @ moves.T) ** 2).sum()
    if not spread:
        return Variance(0.0, _LEAST_FREEDOM)
    return Variance(squares / expected, max(expected**2 / spread, _LEAST_FREEDOM))
