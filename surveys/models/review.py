import re
from collections.abc import Mapping
from uuid import UUID

from django.db import models
from django.db.models import Q

from surveys.models.base import Audited, one_of
from surveys.models.people import User
from surveys.models.seasons import Season
from surveys.models.uploads import Upload

REDD_VISIT = "redd:"  # with its UUID, the subject of a flag on one visit to a redd


class FlagStatus(models.TextChoices):
    OPEN = "open", "Open"
    FIXED = "fixed", "Fixed"
    EXCLUDED = "excluded", "Excluded"
    ACCEPTED = "accepted", "Accepted"


class Flag(Audited):
    """A warning in the review queue. It follows its record, never a row number."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="flags")
    code = models.CharField(max_length=40)
    subject = models.CharField(max_length=80)  # the record's UUID, or a period and reach
    record = models.UUIDField(null=True, blank=True, db_index=True)
    message = models.TextField()
    status = models.CharField(max_length=10, choices=FlagStatus, default=FlagStatus.OPEN)
    reason = models.TextField(blank=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    resolved_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["season", "code", "subject"], name="one_flag_a_finding"
            ),
            models.CheckConstraint(
                condition=Q(status="open") | ~Q(reason=""), name="a_decision_has_a_reason"
            ),
            one_of("status", FlagStatus),
        ]

    @property
    def redd_visit(self) -> str:
        """The UUID of the visit whose position is in doubt, or blank."""
        found = re.fullmatch(f"{REDD_VISIT}([0-9a-f-]{{36}})", self.subject)
        return found[1] if found else ""


class Outcome(models.TextChoices):
    SAVED = "saved", "Saved"
    HELD = "held", "Held for a biologist"
    DISCARDED = "discarded", "Discarded by a biologist"
    WITHDRAWN = "withdrawn", "Undone by the crew"


CARCASS_KIND = "carcasses"


def kind_of(fields: Mapping[str, object]) -> str:
    """A record that names no kind is a carcass, as all were in 0.1.0."""
    return str(fields.get("kind", CARCASS_KIND))


class Submission(models.Model):
    """The receipt for one record from a device. A resend gets the same answer."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="submissions")
    uuid = models.UUIDField(unique=True)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    received_at = models.DateTimeField(auto_now_add=True)
    fields = models.JSONField()
    outcome = models.CharField(max_length=10, choices=Outcome)
    problems = models.JSONField(default=list)
    reason = models.TextField(blank=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    revision = models.PositiveIntegerField(default=0)  # of `fields`. Each correction raises it
    applied = models.JSONField(null=True, blank=True)  # the stored revision, if a later is held
    row = models.UUIDField(null=True, blank=True)  # the stored row, if its UUID may be another
    # The row's version as its sender left it. With 0, the row is not theirs alone.
    row_version = models.PositiveIntegerField(default=1)

    class Meta:
        ordering = ["pk"]
        constraints = [one_of("outcome", Outcome)]

    @property
    def kind(self) -> str:
        return kind_of(self.fields)

    @property
    def row_uuid(self) -> UUID:
        return self.row or self.uuid

    @property
    def last_stored(self) -> Mapping[str, object] | None:
        """The fields of the last revision that was stored, if one was."""
        fields: Mapping[str, object] | None = self.applied
        return self.fields if fields is None and self.outcome == Outcome.SAVED else fields


class HeldRow(Audited):
    """A row of an imported sheet that could not be saved. It is in no estimate until it is mended."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="held_rows")
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="held_rows")
    table = models.CharField(max_length=300, blank=True)  # in a file of several
    row = models.PositiveIntegerField()
    cells = models.JSONField()  # each is a header, the column that it was read as, and its text
    problems = models.JSONField()
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.HELD)
    mended = models.JSONField(default=dict)  # by column, the text that a biologist gave instead
    reason = models.TextField(blank=True)
    resolved_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [one_of("outcome", Outcome)]
