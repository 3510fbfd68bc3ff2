"""A season's carcasses and redds up to a day."""

from datetime import date
from functools import cached_property

from django.utils import timezone

from estimates.composition.fish import Frame
from estimates.composition.redds import NewRedds, by_reach, counted_once
from reports.document import day
from reports.sections.subject import Subject
from reports.timing.curves import timing_of
from surveys.ledgers.checking import GRACE
from surveys.models import Season
from surveys.sheets.problems import refusal


def check_as_of(season: Season, as_of: date) -> None:
    first, last = season.days
    if not first - GRACE <= as_of <= last + GRACE:
        message = f"{day(as_of)} is outside this season, which is {day(first)} to {day(last)}."
        raise refusal("date-outside-season", message)
    if as_of > timezone.localdate():
        raise refusal("date-to-come", f"{day(as_of)} has not come yet.")


class ToDate:
    """With no `as_of`, every record counts."""

    def __init__(self, season: Season, as_of: date | None) -> None:
        self.season, self.as_of = season, as_of
        self._subject = Subject(season, None)
        self.seen = self._subject.seen
        self.timing = timing_of(season, as_of)

    def holds(self, when: date | None) -> bool:
        """A record with no date cannot be shown to be later, so it stays."""
        return not (self.as_of and when and when > self.as_of)

    @cached_property
    def day(self) -> date | None:
        """The one asked for, or else that of the last survey."""
        days = [each.day for each in self.redds] + (self.timing.now.days if self.timing else [])
        return self.as_of or max(days, default=None)

    @cached_property
    def fish(self) -> Frame:
        """As on the curve, a carcass with no date takes its period's last day."""
        fish = self._subject.fish
        if not self.as_of or fish.empty:
            return fish
        ends = dict(self.seen.carcass_season.periods.values_list("number", "end_date"))
        found = zip(fish["date"], fish["period"], strict=True)
        return fish[[self.holds(d if isinstance(d, date) else ends[n]) for d, n in found]]

    @cached_property
    def redds(self) -> list[NewRedds]:
        return [each for each in self.seen.redds if self.holds(each.day)]

    def redds_by_reach(self, method: str) -> dict[str, float]:
        return by_reach(counted_once(self.redds, method))
