"""What a report's cover says, and the text that carries over from year to year."""

from django.db import models

from surveys.models import Program, Season, Stream
from surveys.models.base import Audited


class Licence(models.TextChoices):
    """By their SPDX identifiers."""

    CC0 = "CC0-1.0", "Creative Commons Zero 1.0 (public domain)"
    CC_BY = "CC-BY-4.0", "Creative Commons Attribution 4.0"
    CC_BY_SA = "CC-BY-SA-4.0", "Creative Commons Attribution-ShareAlike 4.0"
    CC_BY_NC = "CC-BY-NC-4.0", "Creative Commons Attribution-NonCommercial 4.0"


class Publisher(Audited):
    """A program's publishing details, which all its reports share."""

    program = models.OneToOneField(Program, models.PROTECT, related_name="publisher")
    agency = models.CharField("agency's name", max_length=200, blank=True)
    address = models.TextField(max_length=300, blank=True)
    email = models.EmailField("contact e-mail", blank=True)
    series = models.CharField("report series", max_length=150, blank=True)
    authors = models.TextField("usual authors", max_length=1000, blank=True)  # one a line
    licence = models.CharField("data licence", max_length=20, choices=Licence, blank=True)
    logo = models.TextField(blank=True, editable=False)  # a PNG of our own making, in base64


class SeasonCover(Audited):
    season = models.OneToOneField(Season, models.PROTECT, related_name="cover")
    authors = models.TextField(max_length=1000, blank=True)  # one a line
    number = models.CharField("report number", max_length=40, blank=True)
    title = models.CharField(max_length=250, blank=True)


class StandingText(Audited):
    """A section's text for every season of a stream or, with no stream, of a program."""

    program = models.ForeignKey(Program, models.PROTECT, related_name="standing_texts")
    stream = models.ForeignKey(
        Stream, models.PROTECT, null=True, blank=True, related_name="standing_texts"
    )
    section = models.CharField(max_length=30)
    text = models.TextField(max_length=20_000)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["stream", "section"], name="one_text_a_stream"),
            models.UniqueConstraint(
                fields=["program", "section"],
                condition=models.Q(stream=None),
                name="one_text_a_program",
            ),
        ]
