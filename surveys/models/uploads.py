from functools import cached_property

from django.db import models
from django.urls import reverse

from surveys.models.base import Audited
from surveys.models.jobs import Job
from surveys.models.people import Program, User
from surveys.sheets.profiles import MOST_NAME_LENGTH, Profile, from_data


class Upload(Job):
    """Files on their way in. The job previews them until `confirmed`, and then imports them."""

    runner = "surveys.imports.uploads.perform"

    kind = models.CharField(max_length=30)
    name = models.CharField(max_length=300)
    reading = models.JSONField(default=dict)  # a surveys.sheets.columns.Reading
    options = models.JSONField(default=dict)
    confirmed = models.BooleanField(default=False)
    report = models.JSONField(default=dict)
    journal = models.JSONField(default=dict)  # what an undo must put back
    builds_on = models.ManyToManyField("self", symmetrical=False, related_name="built_on_by")
    imported_at = models.DateTimeField(null=True, blank=True)
    undone_at = models.DateTimeField(null=True, blank=True)
    undone_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta(Job.Meta):
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.season.slug, self.pk])

    @property
    def state(self) -> str:
        if self.imported_at:
            return "undone" if self.undone_at else "imported"
        if self.is_pending:
            return "working"
        return "refused" if self.error or self.report.get("errors") else "preview"


class UploadFile(models.Model):
    """An original, byte for byte. It is in the database so that one backup holds everything."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    role = models.CharField(max_length=20)
    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["upload", "role"], name="one_file_a_role")]


class SheetMapping(Audited):
    """What a program's own headers and codes mean, in any sheet of one kind."""

    program = models.ForeignKey(Program, models.PROTECT, related_name="mappings")
    kind = models.CharField(max_length=30)
    reading = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["program", "kind"], name="one_mapping_a_kind")
        ]


class SourceProfile(Audited):
    """How one of a program's sources is read, so that its next file needs no questions."""

    program = models.ForeignKey(Program, models.PROTECT, related_name="profiles")
    kind = models.CharField(max_length=30)
    name = models.CharField(max_length=MOST_NAME_LENGTH)
    data = models.JSONField()  # a surveys.sheets.profiles.Profile, as it is exported

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["program", "name"], name="one_profile_of_a_name")
        ]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def profile(self) -> Profile:
        return from_data(self.data)
