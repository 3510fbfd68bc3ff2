from django.db import models
from django.db.models import Q

from estimates.models.runs import EstimateRun
from surveys.extents import LONGEST_NAME
from surveys.models import Season, User
from surveys.models.base import one_of


class Standing(models.TextChoices):
    PRELIMINARY = "preliminary", "Preliminary"
    FINAL = "final", "Final"


class ExtentBasis(models.TextChoices):
    """How an approved figure's extent is known. A blank is that nothing shows it."""

    STATED = "stated", "Stated at approval"
    EXPANDED = "expanded", "The estimate goes beyond the study area"
    NOT_EXPANDED = "not-expanded", "The estimate leaves out some of the season's reaches"
    HATCHERY = "hatchery", "The estimate has no fish in the river"
    SURVEY = "survey", "A carcass survey, which may or may not cover the river"


class Approval(models.Model):
    """A season's latest approval is its figure. Earlier ones stay on record."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="approvals")
    run = models.ForeignKey(EstimateRun, models.PROTECT, related_name="approvals")
    status = models.CharField(max_length=12, choices=Standing)
    is_reopening = models.BooleanField(
        default=False
    )  # of a final figure, which becomes preliminary
    reason = models.TextField(blank=True)
    # Read these through estimates.extents, which knows what a blank means.
    extent = models.CharField(max_length=LONGEST_NAME, blank=True, default="")
    extent_basis = models.CharField(max_length=12, choices=ExtentBasis, blank=True, default="")
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    approved_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            one_of("status", Standing),
            models.CheckConstraint(
                condition=Q(is_reopening=False) | ~Q(reason=""), name="reopening_has_a_reason"
            ),
        ]
