"""What a gauge reported, in the same terms for both services."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from surveys.sheets.gauges.quantities import Quantity
from surveys.sheets.problems import Problem

NO_DATA = (-9999, -99999, -999999)


class OffScale(Enum):
    """The river was beyond what the gauge can measure, so its flow is unknown but not missing."""

    ABOVE = auto()
    BELOW = auto()


class Reading(NamedTuple):
    station: str
    series: str  # as the user can tell it from the station's others
    day: date
    minute: int | None  # of the day. None for a whole day's mean
    value: float | None  # in the quantity's own unit
    off_scale: OffScale | None = None
    remarks: tuple[str, ...] = ()  # the service's doubts about a value that it still gives


@dataclass
class Download:
    quantity: Quantity
    how_to_choose: str  # one series among several
    readings: list[Reading] = field(default_factory=list)
    ignored: Counter[str] = field(default_factory=Counter)  # readings, by what they measure
    warnings: list[Problem] = field(default_factory=list)
