from django.db import models

from estimates.models import Approval
from surveys.models import Job, Season
from surveys.models.base import Audited


class ReportText(Audited):
    """The biologist's own words in one section."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="report_texts")
    section = models.CharField(max_length=30)
    text = models.TextField(max_length=20_000)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "section"], name="one_text_a_section")
        ]


class SeasonReport(models.Model):
    """The report as it stood at an approval. It is issued again only to take new text."""

    approval = models.ForeignKey(Approval, models.PROTECT, related_name="reports")
    issued_at = models.DateTimeField(auto_now_add=True)
    document = models.JSONField()  # reports.document.Document.to_dict
    facts = models.JSONField()


class ReportFile(Job):
    """A document on its way to being a file. Old ones are dropped: they can be made again."""

    runner = "reports.files.perform"

    digest = models.CharField(max_length=64)
    format = models.CharField(max_length=4)
    name = models.CharField(max_length=300)
    is_approved = models.BooleanField()
    document = models.JSONField()
    content = models.BinaryField(default=bytes)
