from django.db import models
from django.db.models import Q

from surveys.models.base import Audited, one_of
from surveys.models.jobs import Job
from surveys.models.places import Stream


class Gauged(models.TextChoices):
    """Each value is the kind of record that holds the readings."""

    FLOW = "flows", "Flow"
    TEMPERATURE = "temperatures", "Water temperature"


class Service(models.TextChoices):
    USGS = "usgs", "USGS"
    CDEC = "cdec", "CDEC"


class StreamGauge(Audited):
    """Where a stream's daily flow, or its temperature, is fetched from."""

    stream = models.ForeignKey(Stream, models.PROTECT, related_name="gauges")
    kind = models.CharField(max_length=12, choices=Gauged)
    service = models.CharField(max_length=4, choices=Service)
    station = models.CharField(max_length=20)  # as the service's replies name it
    series = models.CharField(max_length=32, blank=True)  # USGS's time series, or CDEC's sensor

    class Meta:
        ordering = ["kind"]
        constraints = [
            models.UniqueConstraint(fields=["stream", "kind"], name="one_gauge_of_a_kind"),
            one_of("kind", Gauged),
            one_of("service", Service),
        ]

    def __str__(self) -> str:
        return f"{self.get_service_display()} station {self.station.removeprefix('USGS-')}"


class GaugeFetch(Job):
    """One gauge's readings, on their way into one season. Only the last few are kept."""

    runner = "surveys.gauges.fetching.perform"

    gauge = models.ForeignKey(StreamGauge, models.CASCADE, related_name="fetches")
    outcome = models.CharField(max_length=300, blank=True)
    warnings = models.JSONField(default=list)  # sentences

    class Meta(Job.Meta):
        ordering = ["-pk"]
        verbose_name_plural = "gauge fetches"
        constraints = [
            *Job.Meta.constraints,
            models.UniqueConstraint(
                fields=["season", "gauge"],
                condition=Q(status__in=["queued", "running"]),
                name="one_fetch_at_a_time",
            ),
        ]
