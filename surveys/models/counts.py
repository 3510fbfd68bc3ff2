"""Figures that come from outside the carcass survey."""

from django.db import models
from django.db.models import Q

from surveys.models.base import LedgerRow, in_order, one_of, within
from surveys.models.carcasses import Size
from surveys.models.seasons import AdClip, Sex


class CountKind(models.TextChoices):
    TRAP = "trap", "Trap"
    DAM = "dam", "Dam"
    HATCHERY = "hatchery", "Hatchery return"
    BROODSTOCK = "broodstock", "Broodstock taken"
    HARVEST = "harvest", "Harvest"
    CARCASSES = "carcasses", "Carcasses counted only"


class Destination(models.TextChoices):
    IN_RIVER = "in-river", "In-river"
    HATCHERY = "hatchery", "Hatchery"
    HARVEST = "harvest", "Harvest"


class FishOrigin(models.TextChoices):
    """Where a fish was born. Many hatchery fish have no ad-clip."""

    HATCHERY = "hatchery", "Hatchery"
    NATURAL = "natural", "Natural"


class FishCount(LedgerRow):
    """Fish counted at one place, on a day or, with no date, over the season.

    A recaptured fish is in `counted_before` and not in `count`, so any sum of `count` has it once.
    """

    kind = models.CharField(max_length=10, choices=CountKind)
    place = models.CharField(max_length=80, blank=True)
    date = models.DateField(null=True, blank=True)
    sex = models.CharField(max_length=1, choices=Sex, blank=True)
    size = models.CharField(max_length=6, choices=Size, blank=True)
    ad_clip = models.CharField("ad-clip", max_length=3, choices=AdClip, blank=True)
    count = models.PositiveIntegerField()
    source = models.CharField(max_length=300, blank=True)
    origin = models.CharField(max_length=8, choices=FishOrigin, blank=True)
    tag_number = models.CharField(max_length=40, blank=True)
    pit_tag = models.CharField("PIT tag", max_length=40, blank=True)
    recapture = models.CharField(max_length=3, blank=True)  # as the crew recorded it
    counted_before = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        constraints = [
            one_of("kind", CountKind),
            one_of("sex", Sex, blank=True),
            one_of("size", Size, blank=True),
            one_of("ad_clip", AdClip, blank=True),
            one_of("origin", FishOrigin, blank=True),
            within("count", 0, 10_000_000),
        ]


class ReportedFigure(LedgerRow):
    """Someone else's estimate, with its source."""

    name = models.CharField(max_length=80)
    estimate = models.FloatField()
    lower = models.FloatField(null=True, blank=True)
    upper = models.FloatField(null=True, blank=True)
    level = models.FloatField(null=True, blank=True)
    grilse = models.FloatField(null=True, blank=True)  # the rest are adults
    method = models.CharField(max_length=80, blank=True)
    source = models.CharField(max_length=300)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "name"], name="one_figure_of_a_name"),
            models.CheckConstraint(condition=~Q(source=""), name="a_figure_has_its_source"),
            within("estimate", 0, 100_000_000),
            in_order("lower", "estimate", "The lower limit cannot be above the estimate."),
            in_order("estimate", "upper", "The upper limit cannot be below the estimate."),
            in_order("grilse", "estimate", "The grilse cannot outnumber the estimate."),
        ]


class DailyFlow(LedgerRow):
    date = models.DateField()
    station = models.CharField(max_length=40, blank=True)
    flow_cfs = models.FloatField("mean flow (cfs)")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "station", "date"], name="one_flow_a_day"),
            within("flow_cfs", -100_000, 1_000_000),  # a tidal reach can run backwards
        ]
