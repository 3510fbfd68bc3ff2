"""What an angler survey records. estimates.methods.anglers says how each field is used."""

from django.db import models

from surveys.models.base import LedgerRow, in_order, one_of, within


class Roved(LedgerRow):
    date = models.DateField()
    section = models.CharField(max_length=120)
    time = models.TimeField(null=True, blank=True)

    class Meta:
        abstract = True


class AnglerCount(Roved):
    anglers = models.PositiveIntegerField()
    day_hours = models.FloatField(null=True, blank=True)

    class Meta:
        constraints = [within("day_hours", 0.1, 24)]


class InterviewKind(models.TextChoices):
    ROVING = "roving", "Roving: still fishing"
    ACCESS = "access", "Access: trip finished"


class AnglerInterview(Roved):
    """A party, each of whom fished for `hours`. The fish are the party's."""

    kind = models.CharField(max_length=6, choices=InterviewKind)
    hours = models.FloatField()
    anglers = models.PositiveSmallIntegerField(default=1)
    kept = models.PositiveSmallIntegerField()
    released = models.PositiveSmallIntegerField(default=0)
    targeting = models.CharField(max_length=3, default="yes")

    class Meta:
        constraints = [
            one_of("kind", InterviewKind),
            within("hours", 0, 24),
            within("anglers", 1, 100),
        ]


class EffortShare(LedgerRow):
    """The share of a day's angler-hours in one clock hour. A blank matches all."""

    section = models.CharField(max_length=120, blank=True)
    month = models.PositiveSmallIntegerField(null=True, blank=True)
    day_type = models.CharField(max_length=7, blank=True)
    hour = models.PositiveSmallIntegerField()
    share = models.FloatField()

    class Meta:
        constraints = [within("month", 1, 12), within("hour", 0, 23), within("share", 0, 1)]


class SectionOpening(LedgerRow):
    section = models.CharField(max_length=120)
    first_day = models.DateField()
    last_day = models.DateField()

    class Meta:
        constraints = [
            in_order("first_day", "last_day", "The last day cannot be before the first.")
        ]
