import copy
import gzip
import hashlib
import json
from functools import cached_property
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.urls import reverse

from estimates.settings import RunSettings
from surveys.models import Job, Season, Status


class RunInput(models.Model):
    """Exactly what a run was given, so that it can be recomputed after the records change."""

    season = models.ForeignKey(Season, models.PROTECT)
    fingerprint = models.CharField(max_length=64)
    packed = models.BinaryField()  # gzipped JSON

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["season", "fingerprint"], name="one_input_a_fingerprint"
            )
        ]

    @classmethod
    def keep(cls, season: Season, data: dict[str, Any]) -> Self:
        text = json.dumps(data, sort_keys=True, separators=(",", ":"), allow_nan=False).encode()
        fingerprint = hashlib.sha256(text).hexdigest()
        return cls.objects.get_or_create(
            season=season, fingerprint=fingerprint, defaults={"packed": gzip.compress(text, 6)}
        )[0]

    def data(self) -> dict[str, Any]:
        return dict(json.loads(gzip.decompress(self.packed)))


class EstimateRun(Job):
    """One estimate, with its settings, seed, software and input. Its result never changes."""

    runner = "estimates.runs.perform"

    settings = models.JSONField()  # RunSettings.to_dict, with the seed
    is_automatic = models.BooleanField(default=False)
    is_whole_run = models.BooleanField(default=True)  # only such a run can be the season's figure
    is_comparison = models.BooleanField(default=False)  # until it is used for the season
    # The figure is the newest of the highest rank. Using a comparison raises it above the rest.
    rank = models.PositiveIntegerField(default=0)
    software = models.CharField(max_length=120, blank=True)
    revision = models.PositiveIntegerField(null=True, blank=True)  # the season's, when it was read
    input = models.ForeignKey(RunInput, models.PROTECT, null=True, blank=True)
    label = models.CharField(max_length=300, blank=True)
    estimate = models.FloatField(null=True, blank=True)
    lower = models.FloatField(null=True, blank=True)
    upper = models.FloatField(null=True, blank=True)
    result = models.JSONField(default=dict)
    replicates = models.JSONField(default=list)
    comparison = models.JSONField(default=list)  # the other methods, on the same input
    workings = models.JSONField(default=list)  # each component's replicates and comparison
    # For summaries: the method's name, and the fish by destination and by size.
    totals = models.JSONField(default=dict)

    WORKING = ("replicates", "comparison", "workings")
    BULKY = ("result", *WORKING)  # what lists defer
    part: int | None = None

    class Meta(Job.Meta):
        ordering = ["-pk"]
        constraints = [
            *Job.Meta.constraints,
            models.CheckConstraint(
                condition=~Q(status="done")
                | Q(estimate__gte=0, estimate__isnull=False, input__isnull=False),
                name="a_finished_run_has_its_estimate",
            ),
        ]

    def __str__(self) -> str:
        return f"{'Comparison' if self.is_comparison or not self.is_whole_run else 'Estimate'} {self.pk}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A finished estimate never changes. Start another.")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        if self.part is not None:
            return reverse("run-part", args=[self.season.slug, self.pk, self.part])
        return reverse("run", args=[self.season.slug, self.pk])

    def parts(self) -> dict[int, Self]:
        """Each base of a recipe that has working of its own, as if it were a run."""
        found = {}
        for number, component in enumerate(self.result.get("components", [])):
            result = component["result"]
            if result["periods"] or result["tables"]:
                found[number] = part = copy.copy(self)
                vars(part).update(self.workings[number], part=number, result=result)
                vars(part).update({name: result[name] for name in ("estimate", "lower", "upper")})
                part.label, part.is_whole_run = f"{component['name']}: {component['label']}", False
        return found

    @property
    def is_recipe(self) -> bool:
        return "components" in self.result

    @property
    def is_mark_recapture(self) -> bool:
        return bool(self.result.get("recoveries"))

    @cached_property
    def run_settings(self) -> RunSettings:
        return RunSettings.from_dict(self.settings)

    @property
    def level(self) -> float:
        return float(self.settings["level"])

    @property
    def is_out_of_date(self) -> bool:
        return self.status == Status.DONE and self.revision != self.season.revision
