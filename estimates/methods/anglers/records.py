"""What an angler survey records, and the settings of its estimate."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from estimates.methods.notices import EstimateError

DAY_TYPES = ("weekday", "weekend")
INTERVIEWS = ("roving", "access")
# Efforts are in angler-hours: of all anglers, and of those fishing for the target species.
QUANTITIES = ("effort", "target_effort", "kept", "released")


class Count(NamedTuple):
    """One roving count of a section. `day_hours` overrides the settings' fishing day."""

    date: dt.date
    section: str
    anglers: int
    time: dt.time | None = None
    day_hours: float | None = None


class Interview(NamedTuple):
    """An angler, or a party of `anglers` who each fished for `hours`. Fish are the party's."""

    date: dt.date
    section: str
    kind: str
    hours: float
    kept: int
    released: int = 0
    anglers: int = 1
    targeting: bool = True
    time: dt.time | None = None


class EffortShare(NamedTuple):
    """The share of a day's angler-hours in the clock hour from `hour`. A blank matches all."""

    hour: int
    share: float
    section: str = ""
    month: int | None = None
    day_type: str = ""


class Opening(NamedTuple):
    """Dates, inclusive, on which a section is open. A section with none is open all season."""

    section: str
    start: dt.date
    end: dt.date


class Records(NamedTuple):
    counts: Sequence[Count]
    interviews: Sequence[Interview] = ()
    effort_shares: Sequence[EffortShare] = ()
    openings: Sequence[Opening] = ()


@dataclass(frozen=True)
class Settings:
    """`start` and `end` are the open dates, inclusive. Holidays count as weekend days."""

    start: dt.date | None = None
    end: dt.date | None = None
    holidays: tuple[dt.date, ...] = ()
    closed_dates: tuple[dt.date, ...] = ()
    sections: tuple[str, ...] = ()
    day_hours: float | None = None
    shortest_trip: float = 0.5
    quantity: str = "kept"
    systematic_days: bool = False
    systematic_interviews: bool = False

    def __post_init__(self) -> None:
        rules = [
            (
                not (self.start and self.end) or self.start <= self.end,
                "The start date is after the end date.",
            ),
            (
                self.day_hours is None or 0 < self.day_hours <= 24,
                "The fishing day must be above 0 hours, and 24 at most.",
            ),
            (0 <= self.shortest_trip < 24, "The shortest trip must be from 0 to 24 hours."),
            (self.quantity in QUANTITIES, f"The quantity must be one of: {', '.join(QUANTITIES)}."),
        ]
        for holds, message in rules:
            if not holds:
                raise EstimateError("bad-setting", message)

    def day_type(self, date: dt.date) -> str:
        return "weekend" if date.weekday() >= 5 or date in self.holidays else "weekday"


def check(records: Records) -> None:
    faults = []
    for count in records.counts:
        if not (
            0 <= count.anglers < inf and (count.day_hours is None or 0 < count.day_hours <= 24)
        ):
            faults.append(f"A count of {count.section} on {count.date} has an impossible number.")
    for trip in records.interviews:
        which = f"An interview in {trip.section} on {trip.date}"
        if trip.kind not in INTERVIEWS:
            faults.append(f"{which} is neither roving nor access.")
        if not (0 <= trip.kept < inf and 0 <= trip.released < inf and 1 <= trip.anglers < inf):
            faults.append(f"{which} has an impossible number of fish or anglers.")
        if not 0 <= trip.hours <= 24 or (trip.hours == 0 and trip.kind == "access"):
            faults.append(f"{which} has an impossible trip length, {trip.hours:g} hours.")
    for row in records.effort_shares:
        known = row.day_type in ("", *DAY_TYPES) and row.month in (None, *range(1, 13))
        if not (known and row.hour in range(24) and 0 <= row.share <= 1):
            faults.append(
                f"The effort table's row for hour {row.hour} needs an hour from 0 to 23, a share "
                "from 0 to 1, and a real month and day type."
            )
    for opening in records.openings:
        if opening.start > opening.end:
            faults.append(f"An opening of {opening.section} ends before it starts.")
    if faults:
        raise EstimateError("bad-record", min(faults), "Correct that record.")
