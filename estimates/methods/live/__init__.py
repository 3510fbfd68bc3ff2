"""Spawners from repeated counts of live fish: by the area under their curve, or by their peak."""

from estimates.methods.live.counts import Count
from estimates.methods.live.estimate import LiveResult, run
from estimates.methods.live.settings import GAUSSIAN, LABELS, PEAK, TRAPEZOID, Settings

__all__ = ["GAUSSIAN", "LABELS", "PEAK", "TRAPEZOID", "Count", "LiveResult", "Settings", "run"]
