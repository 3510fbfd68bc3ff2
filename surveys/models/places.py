from django.db import models
from django.db.models.functions import Lower

from surveys.geo import LEAST_TOLERANCE_M, MOST_TOLERANCE_M, USUAL_TOLERANCE_M
from surveys.models.base import Audited, in_order, one_of, within
from surveys.models.people import Program
from surveys.unit_factors import KM_PER_MILE as KM_PER_MILE


class Stream(Audited):
    program = models.ForeignKey(Program, models.PROTECT, related_name="streams")
    name = models.CharField(max_length=80)
    slug = models.SlugField(max_length=90, editable=False)
    basin = models.CharField(
        max_length=80, blank=True, help_text="For example, Sacramento River system."
    )
    area = models.CharField(
        max_length=80, blank=True, help_text="A part of the basin, for subtotals."
    )
    position = models.PositiveSmallIntegerField("place in tables", null=True, blank=True)

    is_total = models.BooleanField(
        "a total of other streams",
        default=False,
        help_text="Such as the Central Valley. It has a trend, but is never added into a summary.",
    )
    tolerance_m = models.PositiveSmallIntegerField(
        "question positions farther than (m)", default=USUAL_TOLERANCE_M
    )

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["program", "slug"], name="one_stream_of_a_name"),
            within("tolerance_m", LEAST_TOLERANCE_M, MOST_TOLERANCE_M),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def tolerance_in_words(self) -> str:
        return f"{self.tolerance_m:,} m"


class DistanceUnit(models.TextChoices):
    MILES = "mi", "River miles"
    KILOMETRES = "km", "River kilometres"


class Reach(Audited):
    """Reaches may overlap. When bounds change between years, add a reach: old seasons keep theirs."""

    stream = models.ForeignKey(Stream, models.PROTECT, related_name="reaches")
    code = models.CharField(max_length=100, help_text="What crews write on the sheet, such as R1.")
    name = models.CharField(max_length=120, blank=True)
    upstream = models.FloatField("upstream end", null=True, blank=True)
    downstream = models.FloatField("downstream end", null=True, blank=True)
    unit = models.CharField(max_length=2, choices=DistanceUnit, default=DistanceUnit.MILES)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "reaches"
        constraints = [
            models.UniqueConstraint(
                "stream",
                Lower("code"),
                "name",
                name="one_reach_of_a_name",
                violation_error_message="The stream already has a reach with this code and name.",
            ),
            in_order("downstream", "upstream", "The upstream end has the larger number."),
            within("upstream", 0, 5000),
            within("downstream", 0, 5000),
            one_of("unit", DistanceUnit),
        ]

    def __str__(self) -> str:
        return f"{self.code}: {self.name}" if self.name else self.code

    @property
    def length_km(self) -> float | None:
        if self.upstream is None or self.downstream is None:
            return None
        return (self.upstream - self.downstream) * (
            KM_PER_MILE if self.unit == DistanceUnit.MILES else 1
        )
