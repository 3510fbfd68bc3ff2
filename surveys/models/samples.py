"""What the labs read from scales and heads, and the hatcheries' releases."""

from django.db import models
from django.db.models import Q

from surveys.models.base import LedgerRow, one_of, within
from surveys.models.seasons import Sex


class ScaleReading(LedgerRow):
    """With no age, the scale could not be read."""

    scale_sample = models.CharField(max_length=40)
    age = models.PositiveSmallIntegerField(null=True, blank=True)
    sex = models.CharField(max_length=1, choices=Sex, blank=True)  # if no carcass has the sample
    reader = models.CharField(max_length=80, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "scale_sample"], name="one_age_a_sample"),
            within("age", 1, 9),
            one_of("sex", Sex, blank=True),
        ]


class HeadStatus(models.TextChoices):
    READ = "read", "Tag read"
    NO_TAG = "no-tag", "No tag in the head"
    LOST = "lost", "Tag lost before it was read"
    UNREADABLE = "unreadable", "Tag unreadable"
    UNPROCESSED = "unprocessed", "Head not processed"


class HeadReading(LedgerRow):
    head_tag = models.CharField(max_length=40)
    status = models.CharField(max_length=12, choices=HeadStatus)
    tag_code = models.CharField(max_length=12, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "head_tag"], name="one_reading_a_head"),
            one_of("status", HeadStatus),
            models.CheckConstraint(
                condition=(Q(status="read") & ~Q(tag_code=""))
                | (~Q(status="read") & Q(tag_code="")),
                name="only_a_read_tag_has_a_code",
            ),
        ]


class TagRelease(LedgerRow):
    """One coded-wire tag group. Every season of the program can use it."""

    tag_code = models.CharField(max_length=12, db_index=True)
    brood_year = models.PositiveSmallIntegerField(null=True, blank=True)
    hatchery = models.CharField(max_length=80, blank=True)
    clipped_and_tagged = models.PositiveIntegerField()
    released = models.PositiveIntegerField()
    tag_type = models.CharField(
        max_length=2, blank=True
    )  # RMIS's code, which each recovery repeats

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "tag_code"], name="one_release_a_code"),
            models.CheckConstraint(
                condition=Q(clipped_and_tagged__lte=models.F("released")),
                name="tagged_fish_were_released",
            ),
        ]


class KnownAge(LedgerRow):
    """Scales from fish of one known age that the lab read as one age. They test the reader."""

    known_age = models.PositiveSmallIntegerField()
    read_age = models.PositiveSmallIntegerField()
    scales = models.PositiveIntegerField()

    class Meta:
        constraints = [within("known_age", 1, 9), within("read_age", 1, 9)]


class Hatchery(LedgerRow):
    """Whether a hatchery's fish are at home in this stream. Its other seasons can use that."""

    hatchery = models.CharField(max_length=80)  # as its release records name it
    is_home = models.CharField(max_length=3)
    # Its fish of this run and year that this season's carcasses do not account for.
    others_at_home = models.FloatField(null=True, blank=True)
    others_astray = models.FloatField(null=True, blank=True)
    source = models.CharField(max_length=300, blank=True)

    class Meta:
        verbose_name_plural = "hatcheries"
        constraints = [
            models.UniqueConstraint(fields=["season", "hatchery"], name="one_row_a_hatchery"),
            one_of("is_home", ("yes", "no")),
            within("others_at_home", 0, 100_000_000),
            within("others_astray", 0, 100_000_000),
        ]
