from django.db import models
from django.db.models import Q, Value
from django.db.models.functions import Lower, Replace

from surveys.extents import LONGEST_NAME, WHOLE_RIVER
from surveys.models.base import Audited, in_order, one_of, within
from surveys.models.places import Stream
from surveys.models.seasons import Run, Species


class Coverage(models.TextChoices):
    ESTIMATED = "estimated", "Estimated"
    NO_ESTIMATE = "no-estimate", "Surveyed, but no estimate"
    NOT_SURVEYED = "not-surveyed", "Not surveyed"


class AnnualFigure(Audited):
    """A stream's year that has no records here. A season's approved run of like extent takes its place."""

    stream = models.ForeignKey(Stream, models.PROTECT, related_name="annual_figures")
    species = models.CharField(max_length=10, choices=Species, default=Species.CHINOOK)
    run = models.CharField(max_length=10, choices=Run)
    year = models.PositiveSmallIntegerField()
    coverage = models.CharField(max_length=12, choices=Coverage, default=Coverage.ESTIMATED)
    total = models.PositiveIntegerField(null=True, blank=True)
    in_river = models.PositiveIntegerField("in-river", null=True, blank=True)
    hatchery = models.PositiveIntegerField(null=True, blank=True)
    grilse = models.PositiveIntegerField(null=True, blank=True, help_text="The rest are adults.")
    lower = models.PositiveIntegerField("lower 90% limit", null=True, blank=True)
    upper = models.PositiveIntegerField("upper 90% limit", null=True, blank=True)
    is_preliminary = models.BooleanField("preliminary", default=False)
    method = models.CharField(max_length=80, blank=True)
    source = models.CharField(max_length=300, blank=True)
    extent = models.CharField(max_length=LONGEST_NAME, blank=True, default="")  # blank: not stated

    class Meta:
        ordering = ["year"]
        constraints = [
            models.UniqueConstraint(
                "stream",
                "species",
                "run",
                "year",
                # A figure that states no extent stands for the whole river.
                Replace(Lower("extent"), Value(WHOLE_RIVER.lower())),
                name="one_figure_a_year_and_extent",
                violation_error_message=(
                    "The stream already has a figure for this run and year, of the same extent."
                ),
            ),
            models.CheckConstraint(
                condition=Q(coverage="estimated", total__isnull=False)
                | (~Q(coverage="estimated") & Q(total__isnull=True)),
                name="only_an_estimate_has_a_total",
                violation_error_message="Give a total if the year was estimated, and none if not.",
            ),
            models.CheckConstraint(
                condition=Q(lower__isnull=True, upper__isnull=True)
                | Q(lower__isnull=False, upper__isnull=False, total__isnull=False),
                name="an_interval_has_both_limits",
                violation_error_message="Give both limits, or neither.",
            ),
            in_order("lower", "total", "The lower limit cannot be above the total."),
            in_order("total", "upper", "The upper limit cannot be below the total."),
            in_order("grilse", "total", "The grilse cannot outnumber the total."),
            within("year", 1850, 2200),
            one_of("run", Run),
            one_of("species", Species),
            one_of("coverage", Coverage),
        ]
