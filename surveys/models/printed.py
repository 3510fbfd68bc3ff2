"""What reports have printed: this season's figures, and the results of years with no records here."""

from typing import NamedTuple

from django.db import models
from django.db.models import Q

from surveys.models.base import LedgerRow, in_order, one_of, within
from surveys.units import CM, MM, PER_KM, PER_MILE, Unit


class Quantity(models.TextChoices):
    """What a printed figure counts, in the season's estimate or in one part of it."""

    FISH = "fish", "All fish"
    IN_RIVER = "in-river", "In-river fish"
    HATCHERY = "hatchery", "Fish taken to a hatchery"
    HARVEST = "harvest", "Fish harvested"
    ADULTS = "adults", "Adults"
    GRILSE = "grilse", "Grilse"
    START = "before-steps", "Before any step"
    ABOVE_DAM = "above-dam", "Fish above the dam"
    BELOW_DAM = "below-dam", "Fish below the dam"
    EGGS = "eggs", "Eggs"


class PrintedFigure(LedgerRow):
    """A published figure that the season's own estimate is set beside. No estimate uses it."""

    covers = models.CharField(max_length=120)
    part = models.CharField(max_length=80, blank=True)  # of the estimate. Blank for the whole
    quantity = models.CharField(max_length=12, choices=Quantity, default=Quantity.FISH)
    printed = models.FloatField()
    lower = models.FloatField(null=True, blank=True)
    upper = models.FloatField(null=True, blank=True)
    level = models.FloatField(null=True, blank=True)
    source = models.CharField(max_length=300)
    our_sum = models.CharField(max_length=3, blank=True)  # yes: the source prints only its parts
    reason = models.CharField(max_length=600, blank=True)
    explained = models.FloatField(null=True, blank=True)  # our figure when the reason was written

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "covers"], name="one_printed_figure"),
            models.CheckConstraint(condition=~Q(source=""), name="a_printed_figure_has_its_source"),
            one_of("quantity", Quantity),
            within("printed", 0, 10**12),
            in_order("lower", "printed", "The lower limit cannot be above the figure."),
            in_order("printed", "upper", "The upper limit cannot be below the figure."),
        ]


class Measure(models.TextChoices):
    SPAWNERS = "spawners", "Spawners in a study area"
    FISH_BY_AGE = "fish-by-age", "Fish, by age"
    CARCASSES_BY_WEEK = "carcasses-by-week", "New carcasses, by calendar week"
    DENSITY_BY_REACH = "density-by-reach", "Carcasses per km, by reach"
    MEAN_LENGTH = "mean-length", "Mean fork length in mm, by group"
    LENGTH_SD = "length-sd", "Standard deviation of fork length in mm, by group"
    DENSITY_A_MILE = "density-a-mile", "Carcasses per mile, by reach"
    MEAN_LENGTH_CM = "mean-length-cm", "Mean fork length in cm, by group"
    LENGTH_SD_CM = "length-sd-cm", "Standard deviation of fork length in cm, by group"
    CUTOFF = "cut-off", "Fork length in mm that divides grilse from adults, by sex"
    CUTOFF_CM = "cut-off-cm", "Fork length in cm that divides grilse from adults, by sex"
    FEMALES = "females", "Females, % of sexed carcasses"
    ADULT_FEMALES = "adult-females", "Females, % of adult carcasses"
    GRILSE = "grilse", "Grilse, % of carcasses"
    UNSPAWNED = "unspawned", "Pre-spawn mortality, %"
    PARTLY_SPAWNED = "partly-spawned", "Partly spawned, % of females"
    UNSPAWNED_BY_WEEK = "unspawned-by-week", "Pre-spawn mortality, % by calendar week"
    EGGS = "eggs", "Eggs laid"
    EGGS_A_FEMALE = "eggs-a-female", "Eggs for each female"
    SPAWNED_FEMALES = "spawned-females", "Females, by how fully they spawned"
    HATCHERY_SHARE = "hatchery-share", "Hatchery origin, % of spawners"
    HATCHERY_FISH = "hatchery-fish", "Spawners of hatchery origin"
    HATCHERY_BY_REACH = "hatchery-by-reach", "Hatchery origin, % by reach"
    TAG_SAMPLE = "tag-sample", "The coded-wire tag sample, by stage"
    RETURNS = "returns", "Hatchery returns of hatchery origin"
    RETURNS_SHARE = "returns-share", "Hatchery origin, % of hatchery returns"
    RETURNS_FEMALES = "returns-females", "Females, % of hatchery returns"
    RETURNS_ADULT_FEMALES = "returns-adult-females", "Females, % of adult hatchery returns"
    RETURNS_GRILSE = "returns-grilse", "Grilse, % of hatchery returns"
    REDDS_BY_REACH = "redds-by-reach", "Redds, by reach"
    REDDS_SO_FAR = "redds-so-far", "Redds so far, by calendar week"
    BASIN_FISH = "basin-fish", "Fish in a wider area, by area"
    BASIN_SHARE = "basin-share", "The stream's % of a wider area's fish, by area"

    @property
    def is_percent(self) -> bool:
        return "%" in self.label

    @property
    def by(self) -> str:
        """What its `group` names, or nothing if a year has a single value."""
        return self.label.partition(" by ")[2]


class InUnit(NamedTuple):
    measure: Measure  # the one that reports read, in its stored unit
    unit: Unit


# A value is kept as it was printed, so its measure says which unit it is in.
MEASURES_IN_UNITS: dict[str, InUnit] = {
    Measure.DENSITY_BY_REACH: InUnit(Measure.DENSITY_BY_REACH, PER_KM),
    Measure.DENSITY_A_MILE: InUnit(Measure.DENSITY_BY_REACH, PER_MILE),
    Measure.MEAN_LENGTH: InUnit(Measure.MEAN_LENGTH, MM),
    Measure.MEAN_LENGTH_CM: InUnit(Measure.MEAN_LENGTH, CM),
    Measure.LENGTH_SD: InUnit(Measure.LENGTH_SD, MM),
    Measure.LENGTH_SD_CM: InUnit(Measure.LENGTH_SD, CM),
    Measure.CUTOFF: InUnit(Measure.CUTOFF, MM),
    Measure.CUTOFF_CM: InUnit(Measure.CUTOFF, CM),
}


class YearlyResult(LedgerRow):
    """One result of one year. This season, and later ones of its stream and run, compare with it."""

    result_year = models.PositiveSmallIntegerField("year")
    measure = models.CharField(max_length=24, choices=Measure)
    group = models.CharField(max_length=80, blank=True)
    value = models.FloatField()
    lower = models.FloatField(null=True, blank=True)
    upper = models.FloatField(null=True, blank=True)
    level = models.FloatField(null=True, blank=True)
    covers = models.CharField(max_length=120, blank=True)  # blank: what this season's survey does
    method = models.CharField(max_length=80, blank=True)
    source = models.CharField(max_length=300)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["season", "result_year", "measure", "group", "covers"],
                name="one_result_a_year",
            ),
            one_of("measure", Measure),
            within("result_year", 1850, 2200),
            within("value", 0, 10**12),
            in_order("lower", "value", "The lower limit cannot be above the value."),
            in_order("value", "upper", "The upper limit cannot be below the value."),
        ]
