from django.db import models

from surveys.models.base import LedgerRow, Position, Record, one_of, within
from surveys.models.places import Reach


class ReddMethod(models.TextChoices):
    AIR = "air", "By air"
    GROUND = "ground", "On the ground"


class ReddFlight(Record):
    """One day's count of new redds. Two observers' counts of one day are repeats of each other."""

    date = models.DateField()
    method = models.CharField(max_length=6, choices=ReddMethod, default=ReddMethod.AIR)
    observer = models.CharField(max_length=80, blank=True)

    class Meta:
        ordering = ["date", "method", "observer"]
        constraints = [
            models.UniqueConstraint(
                fields=["season", "date", "method", "observer"], name="one_flight_a_day"
            ),
            one_of("method", ReddMethod),
        ]

    def __str__(self) -> str:
        parts = [str(self.date), self.get_method_display().lower(), self.observer]
        return ", ".join(filter(None, parts))


class ReddCount(LedgerRow):
    """A reach with no row was not surveyed, which is not the same as zero."""

    flight = models.ForeignKey(ReddFlight, models.PROTECT, related_name="counts")
    reach = models.ForeignKey(Reach, models.PROTECT)
    new_redds = models.PositiveIntegerField()
    visibility = models.CharField(max_length=80, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["flight", "reach"], name="one_count_a_reach"),
            within("new_redds", 0, 1_000_000),
        ]


class ReddSighting(Position, LedgerRow):
    """One visit to one redd. The redd counts once, on its first visit."""

    date = models.DateField()
    redd_id = models.CharField("redd ID", max_length=40)
    reach = models.ForeignKey(Reach, models.PROTECT, null=True, blank=True)
    fish_on_redd = models.CharField(max_length=3, blank=True)
    crew = models.CharField(max_length=80, blank=True)

    class Meta:
        constraints = [
            *Position.Meta.constraints,
            models.UniqueConstraint(fields=["season", "redd_id", "date"], name="one_visit_a_day"),
        ]
