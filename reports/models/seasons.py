from django.db import models

from estimates.models import Approval
from surveys.models import Job, Season, User
from surveys.models.base import Audited


class ReportText(Audited):
    """The biologist's own words in one section."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="report_texts")
    section = models.CharField(max_length=30)
    text = models.TextField(max_length=20_000)
    # Plain text has no marks for emphasis, lists or live figures. 0.1.0 stored only that.
    is_plain = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "section"], name="one_text_a_section")
        ]


class SeasonReport(models.Model):
    """The report as it stood at an approval. Each later row of that approval is a revision."""

    approval = models.ForeignKey(Approval, models.PROTECT, related_name="reports")
    issued_at = models.DateTimeField(auto_now_add=True)
    document = models.JSONField()  # reports.document.Document.to_dict
    facts = models.JSONField()
    issued_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    note = models.CharField(max_length=200, blank=True, default="")  # what a revision changed
    # These two are null in a report that 0.1.0 issued.
    wording = models.JSONField(null=True, blank=True)  # reports.writing.wording.Wording
    live_figures = models.JSONField(null=True, blank=True)  # as printed, by name


class ReportFile(Job):
    """A document on its way to being a file. Old ones are dropped: they can be made again."""

    runner = "reports.files.perform"

    digest = models.CharField(max_length=64)
    format = models.CharField(max_length=4)
    name = models.CharField(max_length=300)
    is_approved = models.BooleanField()
    document = models.JSONField()
    content = models.BinaryField(default=bytes)
