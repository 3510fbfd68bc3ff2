from django.db import models

from surveys.models.base import LedgerRow, within
from surveys.models.places import Reach

MOST_FISH = 100_000_000


class LiveCount(LedgerRow):
    """One count of the live and dead fish in a reach, or in the whole stream if it has no reach.

    A null was not counted, which is not the same as zero. Several counts of one reach on one day
    are repeats of each other, and are never added up.
    """

    date = models.DateField()
    reach = models.ForeignKey(Reach, models.PROTECT, null=True, blank=True)
    observer = models.CharField(max_length=80, blank=True)
    live = models.PositiveIntegerField(null=True, blank=True)
    dead = models.PositiveIntegerField(null=True, blank=True)
    visibility = models.CharField(max_length=80, blank=True)

    class Meta:
        constraints = [
            within("live", 0, MOST_FISH),
            within("dead", 0, MOST_FISH),
            models.CheckConstraint(
                condition=models.Q(live__isnull=False) | models.Q(dead__isnull=False),
                name="live_or_dead_counted",
                violation_error_message="Give the live fish, the dead fish, or both.",
            ),
        ]
