from django.db import models

from surveys.models.base import Audited, Record, one_of, within
from surveys.models.places import Reach


class ReddMethod(models.TextChoices):
    AIR = "air", "By air"
    GROUND = "ground", "On the ground"


class ReddFlight(Record):
    date = models.DateField()
    method = models.CharField(max_length=6, choices=ReddMethod, default=ReddMethod.AIR)
    visibility = models.CharField(max_length=80, blank=True)
    comment = models.TextField(blank=True, max_length=2000)

    class Meta:
        ordering = ["date", "method"]
        constraints = [
            models.UniqueConstraint(
                fields=["season", "date", "method"],
                name="one_flight_a_day",
                violation_error_message="This day already has a redd survey of this kind.",
            ),
            one_of("method", ReddMethod),
        ]

    def __str__(self) -> str:
        return f"Redd survey of {self.date}"


class ReddCount(Audited):
    """A reach with no row was not surveyed, which is not the same as zero."""

    flight = models.ForeignKey(ReddFlight, models.PROTECT, related_name="counts")
    reach = models.ForeignKey(Reach, models.PROTECT)
    new_redds = models.PositiveIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["flight", "reach"], name="one_count_a_reach"),
            within("new_redds", 0, 1_000_000),
        ]
