from datetime import date, timedelta

from django.db import models
from django.db.models import Q
from django.urls import reverse

from surveys.models.base import Audited, in_order, one_of, within
from surveys.models.places import Reach, Stream
from surveys.units import Units


class Run(models.TextChoices):
    FALL = "fall", "fall"
    LATE_FALL = "late-fall", "late-fall"
    WINTER = "winter", "winter"
    SPRING = "spring", "spring"
    SUMMER = "summer", "summer"


_YEAR_STARTS: dict[str, tuple[int, int]] = {
    Run.FALL: (0, 3),
    Run.LATE_FALL: (-1, 9),
    Run.WINTER: (-1, 11),
}


class Species(models.TextChoices):
    CHINOOK = "chinook", "Chinook"
    COHO = "coho", "coho"
    STEELHEAD = "steelhead", "steelhead"
    CHUM = "chum", "chum"
    PINK = "pink", "pink"
    SOCKEYE = "sockeye", "sockeye"


class LengthUnit(models.TextChoices):
    MM = "mm", "mm"
    CM = "cm", "cm"


class Sex(models.TextChoices):
    FEMALE = "F", "Female"
    MALE = "M", "Male"


class AdClip(models.TextChoices):
    CLIPPED = "yes", "Ad-clipped"
    UNCLIPPED = "no", "Unclipped"


class Season(Audited):
    """One stream, run and year, with its protocol. It may span New Year."""

    stream = models.ForeignKey(Stream, models.PROTECT, related_name="seasons")
    species = models.CharField(max_length=10, choices=Species, default=Species.CHINOOK)
    run = models.CharField(max_length=10, choices=Run, default=Run.FALL)
    year = models.PositiveSmallIntegerField()
    slug = models.SlugField(max_length=250, unique=True, editable=False)
    length_unit = models.CharField(
        "crews measure in", max_length=2, choices=LengthUnit, default=LengthUnit.MM
    )
    shortest_mm = models.PositiveSmallIntegerField("question lengths under (mm)", default=300)
    longest_mm = models.PositiveSmallIntegerField("question lengths over (mm)", default=1300)
    collects_heads = models.BooleanField("heads of ad-clipped fish are collected", default=True)
    hatch_degree_days = models.PositiveSmallIntegerField(
        "eggs hatch at (degree-days, °C)", default=417
    )
    emergence_degree_days = models.PositiveSmallIntegerField(
        "fry emerge at (degree-days, °C)", default=958
    )
    assumed_temp_c = models.FloatField("assumed temperature (°C)", null=True, blank=True)
    temperature_station = models.CharField(max_length=40, blank=True)
    flow_station = models.CharField(max_length=40, blank=True)
    is_simulated = models.BooleanField("the data are simulated", default=False)
    credit = models.TextField(
        blank=True, help_text="Who collected the data, or where they were published."
    )
    # Counts changes to the data, so that an estimate can tell when it is out of date.
    revision = models.PositiveIntegerField(default=0, editable=False)
    is_locked = models.BooleanField(default=False, editable=False)
    # Made for files that are still being previewed. It is in no list until something is saved in it.
    is_draft = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["-year", "stream__name", "run"]
        constraints = [
            models.UniqueConstraint(
                fields=["stream", "species", "run", "year"],
                name="one_season_a_year",
                violation_error_message="The stream already has this season.",
            ),
            within("year", 1850, 2200),
            in_order("shortest_mm", "longest_mm", "The shortest length must be below the longest."),
            one_of("run", Run),
            one_of("species", Species),
            one_of("length_unit", LengthUnit),
        ]

    def __str__(self) -> str:
        species = "" if self.species == Species.CHINOOK else f" {self.get_species_display()}"
        return f"{self.stream.name} {self.run}{species} {self.year}"

    def get_absolute_url(self) -> str:
        return reverse("season", args=[self.slug])

    @property
    def units(self) -> Units:
        return self.stream.program.units

    @property
    def crews_measure_in(self) -> str:
        """The season's own choice holds until its program makes one."""
        return self.stream.program.length_unit or self.length_unit

    @property
    def days(self) -> tuple[date, date]:
        """The twelve months that belong to this season, and to no other of its run."""
        years, month = _YEAR_STARTS.get(self.run, (0, 1))
        first = date(self.year + years, month, 1)
        return first, first.replace(year=first.year + 1) - timedelta(days=1)


class LengthCutoff(Audited):
    """A fish shorter than this is a grilse. A blank `ad_clip` covers both origins."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="cutoffs")
    sex = models.CharField(max_length=1, choices=Sex)
    ad_clip = models.CharField(max_length=3, choices=AdClip, blank=True)
    length_mm = models.FloatField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["season", "sex", "ad_clip"], name="one_cutoff_a_group"),
            within("length_mm", 100, 2000),
            one_of("sex", Sex),
            one_of("ad_clip", AdClip, blank=True),
        ]


class ReachUse(models.TextChoices):
    CARCASSES = "carcasses", "Carcass survey"
    REDDS = "redds", "Redd survey"
    SNORKEL = "snorkel", "Snorkel survey"
    LIVE = "live", "Live and dead counts"


_RECORDS_OF_USE: dict[str, tuple[str, ...]] = {
    ReachUse.CARCASSES: ("survey",),
    ReachUse.REDDS: ("reddcount", "reddsighting"),
    ReachUse.SNORKEL: ("snorkelcount",),
    ReachUse.LIVE: ("livecount",),
}


class SeasonReach(Audited):
    season = models.ForeignKey(Season, models.PROTECT, related_name="reach_uses")
    reach = models.ForeignKey(Reach, models.PROTECT, related_name="uses")
    use = models.CharField(max_length=10, choices=ReachUse)
    in_study_area = models.BooleanField("inside the carcass study area", default=True)

    class Meta:
        ordering = ["reach_id"]
        constraints = [
            models.UniqueConstraint(fields=["season", "reach", "use"], name="one_use_of_a_reach"),
            one_of("use", ReachUse),
        ]

    @property
    def use_in_words(self) -> str:
        return "live fish" if self.use == ReachUse.LIVE else self.use

    @property
    def in_use(self) -> bool:
        """Whether the season has records in this reach."""
        return any(
            getattr(self.season, f"{name}_set").filter(reach=self.reach).exists()
            for name in _RECORDS_OF_USE[self.use]
        )


class SurveyPeriod(Audited):
    """One pass of all reaches. Periods from escapeMR's files have no dates."""

    season = models.ForeignKey(Season, models.PROTECT, related_name="periods")
    number = models.PositiveSmallIntegerField()
    start_date = models.DateField("first day", null=True, blank=True)
    end_date = models.DateField("last day", null=True, blank=True)
    sampling_rate = models.FloatField("sampling rate, 1 in", default=1)
    interval = models.FloatField(
        "interval to the next period",
        null=True,
        blank=True,
        help_text="1 is the usual spacing. Leave it blank to work it out from the dates.",
    )
    tag_colour = models.CharField(max_length=30, blank=True, help_text="For tags with no number.")
    was_surveyed = models.BooleanField(
        "surveyed, even if it has no records",
        default=False,
        help_text="Otherwise, a period with no surveys is left out of estimates.",
    )

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(
                fields=["season", "number"],
                name="one_period_of_a_number",
                violation_error_message="The season already has a period with this number.",
            ),
            models.CheckConstraint(
                condition=Q(start_date__isnull=True, end_date__isnull=True)
                | Q(start_date__isnull=False, end_date__isnull=False),
                name="period_has_both_dates_or_neither",
                violation_error_message="Give both the first and the last day, or neither.",
            ),
            in_order("start_date", "end_date", "The last day cannot be before the first."),
            within("number", 0, 366),
            within("sampling_rate", 1, 1000),
            within("interval", 1e-6, 1000),
        ]

    def __str__(self) -> str:
        return f"Period {self.number}"
