"""What a program has said about the data that it hands to others."""

from django.core.validators import RegexValidator
from django.db import models

from surveys.models import Program, Stream
from surveys.models.base import Audited


class PackageChoices(Audited):
    """What a program adds to its data packages."""

    program = models.OneToOneField(Program, models.PROTECT, related_name="+")
    own_fields = models.JSONField(default=list, blank=True)  # those to publish, each as KIND/KEY

    class Meta:
        verbose_name_plural = "package choices"


class Detection(models.TextChoices):
    VISUAL = "V", "By eye, from the adipose clip"
    ELECTRONIC = "E", "Electronically, with a wand or tube"


class EstimationLevel(models.TextChoices):
    SECTOR = "2", "2: sector"
    REGION = "3", "3: region"
    AREA = "4", "4: area"
    LOCATION = "5", "5: location"
    SUB_LOCATION = "6", "6: sub-location"


_AGENCY = RegexValidator(r"^[A-Z0-9-]+\Z", "Use capital letters and digits, as in CDFW.")


class RmisCodes(Audited):
    """What only the agency knows about a stream's recoveries. A blank has not been answered."""

    stream = models.OneToOneField(Stream, models.PROTECT, related_name="+")
    reporting_agency = models.CharField(
        max_length=10, blank=True, validators=[_AGENCY], help_text="Its RMIS code, such as CDFW."
    )
    sampling_agency = models.CharField(max_length=10, blank=True, validators=[_AGENCY])
    location_code = models.CharField(
        max_length=19,
        blank=True,
        validators=[RegexValidator(r"^[1-8][FM][ -~]*\Z", "It starts with a digit, then F or M.")],
        help_text="From RMIS's list of locations, with its spaces, such as 6FCSASAF ABRB.",
    )
    sampling_site = models.CharField(
        max_length=4, blank=True, help_text="Your agency's own code, in at most four characters."
    )
    detection_method = models.CharField(
        "tags are detected", max_length=1, choices=Detection, blank=True
    )
    estimation_level = models.CharField(
        max_length=1,
        choices=EstimationLevel,
        blank=True,
        help_text="The level of the location code that the season's estimate covers.",
    )
    tag_type = models.CharField(
        max_length=2,
        blank=True,
        validators=[RegexValidator(r"^[0-9]+\Z", "Use RMIS's number for it, such as 12.")],
        help_text="Only for tags whose release record gives none. Leave it blank if they differ.",
    )

    class Meta:
        verbose_name_plural = "RMIS codes"
