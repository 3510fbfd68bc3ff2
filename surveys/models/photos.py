import uuid

from django.db import models
from django.db.models import Q

from surveys.models.base import Audited
from surveys.models.people import User
from surveys.models.seasons import Season


class Photograph(Audited):
    """A photograph of a record. Its UUID is made on the device, so a resend is harmless."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="photographs")
    uuid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    # Not a foreign key: the record may be of any kind, and may not have arrived or may have gone.
    record = models.UUIDField(db_index=True)
    # The ID that its sender gave, which for a device's survey or count may not be the row's.
    sent_for = models.UUIDField(null=True, blank=True, db_index=True)
    record_was = models.TextField(blank=True)  # in words, which outlast the record
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    received_at = models.DateTimeField(auto_now_add=True)
    sha256 = models.CharField(max_length=64)  # of the file as it was sent
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    removed_at = models.DateTimeField(null=True, blank=True)
    removed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    reason = models.TextField(blank=True)  # for removing it

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(removed_at__isnull=True) | ~Q(reason=""), name="a_removal_has_a_reason"
            )
        ]


class PhotographFile(models.Model):
    """A photograph as two JPEG files. They are in the database so that one backup holds everything."""

    photograph = models.OneToOneField(Photograph, models.CASCADE, related_name="file")
    thumbnail = models.BinaryField()
    picture = models.BinaryField()
