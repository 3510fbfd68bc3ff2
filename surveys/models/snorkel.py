from django.db import models

from surveys.models.base import LedgerRow
from surveys.models.places import Reach


class SnorkelCount(LedgerRow):
    """One observer's total for one reach."""

    date = models.DateField()
    reach = models.ForeignKey(Reach, models.PROTECT)
    observer = models.CharField(max_length=80)
    fish = models.PositiveIntegerField()
    outlier = models.CharField(max_length=3, blank=True)  # "yes" leaves it out

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["season", "date", "reach", "observer"], name="one_count_an_observer"
            )
        ]
