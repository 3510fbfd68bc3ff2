"""Passage at fish counters: video, Vaki and DIDSON (monitoring plan, appendix A)."""

from estimates.methods.passage.estimate import run
from estimates.methods.passage.records import (
    Count,
    IdentificationTrial,
    Operation,
    Reading,
    Records,
    Settings,
    SpeciesCheck,
    TrapCatch,
    Trial,
)

__all__ = [
    "Count",
    "IdentificationTrial",
    "Operation",
    "Reading",
    "Records",
    "Settings",
    "SpeciesCheck",
    "TrapCatch",
    "Trial",
    "run",
]
