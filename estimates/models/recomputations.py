from django.db import models

from estimates.models.runs import EstimateRun
from surveys.models import Job


class Recomputation(Job):
    """A finished run, worked out again from its own input and seed. The run is left as it is."""

    runner = "estimates.recomputing.perform"

    run = models.ForeignKey(EstimateRun, models.CASCADE, related_name="recomputations")
    software = models.CharField(max_length=120, blank=True)
    # The estimate and its limits: of the total, and then of each of a recipe's bases.
    figures = models.JSONField(default=list)
    refusal = models.TextField(blank=True)  # why this software gives no estimate, if it gives none

    class Meta(Job.Meta):
        ordering = ["-pk"]
