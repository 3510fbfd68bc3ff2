"""What a fish counter's crew records. estimates.methods.passage says how each field is used."""

from django.db import models

from surveys.models.base import LedgerRow, in_order, one_of, within
from surveys.models.seasons import AdClip, Run, Species


class AtCounter(LedgerRow):
    counter = models.CharField(max_length=40, blank=True)
    flow_cfs = models.FloatField("flow (cfs)", null=True, blank=True)
    turbidity = models.FloatField(null=True, blank=True)

    class Meta:
        abstract = True


class Watched(AtCounter):
    date = models.DateField()
    hours = models.FloatField("hours operated", null=True, blank=True)
    fraction_operated = models.FloatField(null=True, blank=True)
    viewing = models.CharField("viewing condition", max_length=40, blank=True)

    class Meta:
        abstract = True
        constraints = [within("hours", 0, 24), within("fraction_operated", 0, 1)]


class PassageCount(Watched):
    """A day, a block (with `time` and `minutes`) or a fish. With no `up`, it was unreadable."""

    time = models.TimeField(null=True, blank=True)
    minutes = models.FloatField(null=True, blank=True)
    up = models.FloatField(null=True, blank=True)  # net, and so perhaps negative, in some files
    down = models.FloatField(default=0)
    species = models.CharField(max_length=10, blank=True)
    ad_clip = models.CharField("ad-clip", max_length=3, choices=AdClip, blank=True)
    run = models.CharField(max_length=10, choices=Run, blank=True)
    reader = models.CharField(max_length=80, blank=True)

    class Meta:
        constraints = [
            *Watched.Meta.constraints,
            within("minutes", 1, 1440),
            within("down", 0, 1_000_000),
            one_of("ad_clip", AdClip, blank=True),
            one_of("run", Run, blank=True),
            models.CheckConstraint(
                condition=models.Q(species__in=["", "unknown", "other", *Species.values]),
                name="passage_species_valid",
            ),
        ]


class CounterLog(Watched):
    closed_hours = models.FloatField(default=0)

    class Meta:
        constraints = [
            *Watched.Meta.constraints,
            within("closed_hours", 0, 24),
            models.UniqueConstraint(fields=["season", "date", "counter"], name="one_log_a_day"),
        ]


class TrialKind(models.TextChoices):
    DETECTION = "detection", "Fish detected"
    SPECIES = "species", "Fish called the season's species"
    ORIGIN = "origin", "Fish called unclipped"


class CounterTrial(AtCounter):
    kind = models.CharField(max_length=10, choices=TrialKind, default=TrialKind.DETECTION)
    date = models.DateField(null=True, blank=True)
    device_count = models.PositiveIntegerField()
    true_count = models.PositiveIntegerField()
    reader = models.CharField(max_length=80, blank=True)

    class Meta:
        constraints = [one_of("kind", TrialKind)]


class SpeciesCheck(LedgerRow):
    date = models.DateField()
    target = models.PositiveIntegerField()
    total = models.PositiveIntegerField()

    class Meta:
        constraints = [in_order("target", "total", "The target fish are part of the total.")]


class ReaderTest(LedgerRow):
    file = models.CharField(max_length=80)
    reader = models.CharField(max_length=80)
    fish = models.PositiveIntegerField()
