"""What a counter's crew records, and the settings of its estimate."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from estimates.methods.notices import EstimateError

FILLS = ("spline", "bayesian", "linear", "none")
PART_DAYS = ("expand", "model", "as-counted")
UNRECORDED = ("auto", "zero", "missing")
ORIGINS = ("all", "clipped", "unclipped")
TRAITS = ("species", "origin")
UNKNOWN_SPECIES = "unknown"


class Count(NamedTuple):
    """A day (no `time`), a block (`time` and `minutes`) or a fish (`time` alone).

    Rows of one day or block add their fish and repeat its operating time. `up` is None where
    the count could not be read, and may be negative where a file holds only net passage.
    """

    date: dt.date
    up: float | None
    down: float = 0
    time: dt.time | None = None
    minutes: float | None = None
    counter: str = ""
    species: str = ""
    clipped: bool | None = None
    run: str = ""
    hours: float | None = None
    fraction: float | None = None
    viewing: str = ""
    flow: float | None = None
    turbidity: float | None = None
    reader: str = ""


class Operation(NamedTuple):
    """One day of a counter's log. No fish can pass the counter during `closed_hours`."""

    date: dt.date
    counter: str = ""
    hours: float | None = None
    fraction: float | None = None
    closed_hours: float = 0
    viewing: str = ""
    flow: float | None = None
    turbidity: float | None = None


class Trial(NamedTuple):
    """The device's count beside the true one. With no `counter`, it serves any without its own."""

    device: float
    true: float
    counter: str = ""
    flow: float | None = None
    turbidity: float | None = None
    reader: str = ""


class SpeciesCheck(NamedTuple):
    """Paired video or netting: `target` fish of the estimate's species among `total` fish."""

    date: dt.date
    target: int
    total: int


class IdentificationTrial(NamedTuple):
    """Fish called the target species, or called unclipped ("origin"), beside the true number."""

    trait: str
    identified: float
    true: float


class TrapCatch(NamedTuple):
    """Fish that the counter did not see. Those not `passed` upstream only inform ad-clip shares."""

    date: dt.date
    fish: int
    clipped: bool | None = None
    passed: bool = True
    species: str = ""
    run: str = ""


class Reading(NamedTuple):
    """One viewing of a test file by one reader."""

    reader: str
    file: str
    fish: float


class Records(NamedTuple):
    counts: Sequence[Count]
    operations: Sequence[Operation] = ()
    trials: Sequence[Trial] = ()
    species_checks: Sequence[SpeciesCheck] = ()
    identification_trials: Sequence[IdentificationTrial] = ()
    traps: Sequence[TrapCatch] = ()
    readings: Sequence[Reading] = ()
    other_years: Sequence[Count] = ()  # of the same stream and run: they only help to fill outages


@dataclass(frozen=True)
class Settings:
    """`start` and `end` are inclusive. Days outside them still help to fill outages."""

    start: dt.date | None = None
    end: dt.date | None = None
    species: str = "chinook"
    run: str = ""
    origin: str = "all"
    fill: str = "spline"
    part_days: str = "expand"
    least_fraction: float = 0.5
    unrecorded: str = "auto"
    unusable_viewing: tuple[str, ...] = ("poor", "flooded")
    redds_below: int = 0
    fish_per_redd: float = 2.0
    trial_effect: float = 0.10
    trial_alpha: float = 0.10

    def __post_init__(self) -> None:
        rules = [
            (
                not (self.start and self.end) or self.start <= self.end,
                "The start date is after the end date.",
            ),
            (bool(self.species.strip()), "Name the species to estimate."),
            (self.origin in ORIGINS, f"The origin must be one of: {', '.join(ORIGINS)}."),
            (self.fill in FILLS, f"The fill must be one of: {', '.join(FILLS)}."),
            (self.part_days in PART_DAYS, f"Part-days must be one of: {', '.join(PART_DAYS)}."),
            (
                self.unrecorded in UNRECORDED,
                f"Days with no record must be one of: {', '.join(UNRECORDED)}.",
            ),
            (0 < self.least_fraction <= 1, "The least fraction must be above 0, and 1 at most."),
            (0 <= self.redds_below < math.inf, "Redds below the weir must be 0 or more."),
            (0 < self.fish_per_redd < math.inf, "Fish per redd must be above 0."),
            (0 < self.trial_effect < 1, "The error to detect must lie between 0 and 1."),
            (0 < self.trial_alpha < 1, "The trials' alpha must lie between 0 and 1."),
        ]
        for holds, message in rules:
            if not holds:
                raise EstimateError("bad-setting", message)


def folded(name: str) -> str:
    """Species, runs and viewing conditions match whatever their case."""
    return name.strip().casefold()
