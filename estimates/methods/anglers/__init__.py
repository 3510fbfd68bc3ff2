"""Angler effort and harvest from roving counts and interviews (monitoring plan, appendix C)."""

from estimates.methods.anglers.estimate import run
from estimates.methods.anglers.records import (
    Count,
    EffortShare,
    Interview,
    Opening,
    Records,
    Settings,
)

__all__ = ["Count", "EffortShare", "Interview", "Opening", "Records", "Settings", "run"]
