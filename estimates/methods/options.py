"""The settings of one estimate."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from estimates.methods.notices import EstimateError

Progress: TypeAlias = Callable[[float, str], None]

INTERVALS = ("calibrated", "percentile")
STRATA = ("pooled", "period", "reach", "reach-period")
AGE_TERMS = ("yes", "no")
MOST_REPLICATES = 100_000


def no_progress(fraction: float, stage: str) -> None:
    """The progress callback of a caller who is not watching."""


@dataclass(frozen=True)
class Options:
    """With neither `capture` nor `survival`, a CJS method selects its model."""

    capture: str | None = None
    survival: str | None = None
    replicates: int = 1000
    level: float = 0.90
    seed: int | None = None
    interval: str = "calibrated"
    repeat_first_interval: bool = False
    strata: str = "pooled"
    age_terms: str | None = None  # with None, the smooth model has them if the data call for them

    def __post_init__(self) -> None:
        rules = [
            (
                self.replicates == 0 or 2 <= self.replicates <= MOST_REPLICATES,
                f"Replicates must be 0 (no interval), or from 2 to {MOST_REPLICATES:,}.",
            ),
            (0 < self.level < 1, "The level must lie between 0 and 1, such as 0.90."),
            (self.seed is None or 0 <= self.seed < 2**53, "The seed must be from 0 to 2^53 - 1."),
            (self.interval in INTERVALS, f"The interval must be one of: {', '.join(INTERVALS)}."),
            (self.strata in STRATA, f"The strata must be one of: {', '.join(STRATA)}."),
            (self.age_terms in (None, *AGE_TERMS), "Age terms must be yes or no."),
        ]
        for holds, message in rules:
            if not holds:
                raise EstimateError("bad-setting", message)
