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


class ReddStatus(models.TextChoices):
    """WDFW's four, the three of the Sacramento's shallow redds, and a dig that holds no eggs."""

    NEW = "new", "New"
    STILL_VISIBLE = "still visible", "Still visible"
    NO_LONGER_VISIBLE = "no longer visible", "No longer visible"
    COMBINED = "combined", "Combined"
    OK = "ok", "OK"
    EMERGED = "emerged", "Emerged"
    DEWATERED = "dewatered", "Dewatered"
    TEST_DIG = "test dig", "Test dig"


class Extent(models.TextChoices):
    NO = "no", "No"
    PARTLY = "partly", "Partly"
    YES = "yes", "Yes"


MOST_REDD_METRES, MOST_DEPTH_METRES, MOST_CFS = 100, 30, 1_000_000
LEAST_DEPTH_METRES = -1  # a redd that stands out of the water has a depth below zero


class ReddSighting(Position, LedgerRow):
    """One visit to one redd. The redd counts once, on its first visit."""

    date = models.DateField()
    redd_id = models.CharField("redd ID", max_length=40)
    reach = models.ForeignKey(Reach, models.PROTECT, null=True, blank=True)
    fish_on_redd = models.CharField(max_length=3, blank=True)
    crew = models.CharField(max_length=80, blank=True)
    status = models.CharField(max_length=20, choices=ReddStatus, blank=True)
    length_m = models.FloatField("length (m)", null=True, blank=True)
    width_m = models.FloatField("width (m)", null=True, blank=True)
    depth_m = models.FloatField("depth (m)", null=True, blank=True)
    substrate = models.CharField(max_length=80, blank=True)
    dewatered = models.CharField(max_length=6, choices=Extent, blank=True)
    superimposed = models.CharField(max_length=6, choices=Extent, blank=True)
    dewater_flow_cfs = models.FloatField("dewatering flow (cfs)", null=True, blank=True)
    emergence_date = models.DateField(null=True, blank=True)  # the program's own estimate

    class Meta:
        constraints = [
            *Position.Meta.constraints,
            one_of("status", ReddStatus, blank=True),
            one_of("dewatered", Extent, blank=True),
            one_of("superimposed", Extent, blank=True),
            within("length_m", 0, MOST_REDD_METRES),
            within("width_m", 0, MOST_REDD_METRES),
            within("depth_m", LEAST_DEPTH_METRES, MOST_DEPTH_METRES),
            within("dewater_flow_cfs", 0, MOST_CFS),
            models.UniqueConstraint(fields=["season", "redd_id", "date"], name="one_visit_a_day"),
        ]


class ReddTrial(LedgerRow):
    """One observer's count of a reach whose visible redds were known.

    It may be of another year and stream than its season, so its day and place are only labels.
    """

    trial_date = models.DateField("date", null=True, blank=True)
    trial_stream = models.CharField("stream", max_length=100, blank=True)
    trial_reach = models.CharField("reach", max_length=100, blank=True)
    observer = models.CharField(max_length=80, blank=True)
    visible = models.PositiveIntegerField("redds visible")
    reported = models.PositiveIntegerField("redds reported")

    class Meta:
        constraints = [within("visible", 0, 1_000_000), within("reported", 0, 1_000_000)]


class DailyTemperature(LedgerRow):
    date = models.DateField()
    station = models.CharField(max_length=40, blank=True)
    water_temp_c = models.FloatField("mean water temperature (°C)")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["season", "station", "date"], name="one_temperature_a_day"
            ),
            within("water_temp_c", -1, 40),
        ]
