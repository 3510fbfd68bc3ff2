"""The share of the run that died before the surveys began, or will die after they ended."""

from typing import NamedTuple

import numpy as np
from scipy.special import erfcx

from estimates.methods.arrays import Array


class Outside(NamedTuple):
    """Shares of the whole run. The estimate holds neither."""

    before: float
    after: float


def outside_the_surveys(times: Array, arrivals: Array) -> Outside | None:
    """Carry each end of the arrivals on along a bell curve. None if they show no peak."""
    widths = np.diff(times)
    middles, rates = times[1:] - widths / 2, arrivals / widths
    bend, slope, _ = np.polyfit(middles, np.log(rates), 2, w=np.sqrt(arrivals))
    if bend >= 0 or not times[0] < (peak := -slope / (2 * bend)) < times[-1]:
        return None

    def tail(period: int, edge: float) -> float:
        at_edge = rates[period] * np.exp(
            bend * ((edge - peak) ** 2 - (middles[period] - peak) ** 2)
        )
        scale = np.sqrt(-bend)
        return float(at_edge * np.sqrt(np.pi) / (2 * scale) * erfcx(scale * abs(edge - peak)))

    before, after = tail(0, times[0]), tail(-1, times[-1])
    whole = before + float(arrivals.sum()) + after
    return Outside(before / whole, after / whole)
