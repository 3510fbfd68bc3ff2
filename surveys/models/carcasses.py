import datetime
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from django.db import models
from django.db.models import Q
from django.db.models.functions import Coalesce

from surveys.models.base import Audited, Position, Record, WithOwnValues, one_of, within
from surveys.models.people import User
from surveys.models.places import Reach
from surveys.models.seasons import Season, SurveyPeriod
from surveys.sheets.trait_types import Trait
from surveys.sheets.traits import TALLY_TRAITS, TRAITS

M = TypeVar("M", bound=models.Model)


class Condition(models.TextChoices):
    FRESH = "fresh", "Fresh"
    DECAYED = "decayed", "Decayed"
    SKELETON = "skeleton", "Skeleton"


class SpawnStatus(models.TextChoices):
    SPAWNED = "spawned", "Spawned"
    PARTIAL = "partial", "Partly spawned"
    UNSPAWNED = "unspawned", "Unspawned"


class Size(models.TextChoices):
    ADULT = "adult", "Adult"
    GRILSE = "grilse", "Grilse"


class Action(models.TextChoices):
    TAGGED = "tagged", "Tagged"
    RECAPTURED = "recaptured", "Recaptured"
    RELEASED = "released", "Released"  # the source did not say whether the tag was new
    CHOPPED = "chopped", "Chopped"


class Survey(Record):
    """One crew on one reach on one day. With no records, it means "surveyed, none found"."""

    period = models.ForeignKey(SurveyPeriod, models.PROTECT, related_name="surveys")
    reach = models.ForeignKey(Reach, models.PROTECT, null=True, blank=True)
    date = models.DateField(null=True, blank=True)
    crew = models.CharField("crew or boat", max_length=80, blank=True)
    recorder = models.CharField("data recorder", max_length=80, blank=True)
    start_time = models.TimeField(null=True, blank=True)
    end_time = models.TimeField(null=True, blank=True)
    weather = models.CharField(max_length=80, blank=True)
    flow_cfs = models.FloatField("flow (cfs)", null=True, blank=True)
    water_temp_c = models.FloatField("water temperature (°C)", null=True, blank=True)
    secchi_m = models.FloatField("clarity: Secchi depth (m)", null=True, blank=True)
    comment = models.TextField(blank=True, max_length=2000)
    proofed_at = models.DateTimeField(null=True, blank=True, editable=False)
    proofed_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, editable=False)

    class Meta:
        ordering = ["period__number", "date", "reach_id", "crew"]
        constraints = [
            models.UniqueConstraint(
                "period",
                Coalesce("reach", 0, output_field=models.BigIntegerField()),
                Coalesce("date", models.Value(datetime.date.min), output_field=models.DateField()),
                "crew",
                name="one_survey_a_crew_reach_and_day",
                violation_error_message="This crew already has a survey of this reach on this day.",
            ),
            within("flow_cfs", 0, 1_000_000),
            within("water_temp_c", -1, 40),
            within("secchi_m", 0, 50),
        ]

    def __str__(self) -> str:
        parts = [str(self.period), self.reach and f"reach {self.reach.code}", self.date, self.crew]
        return ", ".join(str(part) for part in parts if part)

    @property
    def has_conditions(self) -> bool:
        recorded = (self.recorder, self.start_time, self.end_time, self.weather, self.comment)
        return any(recorded) or any(
            v is not None for v in (self.flow_cfs, self.water_temp_c, self.secchi_m)
        )

    @property
    def status(self) -> str:
        return "proofed" if self.proofed_at else "entered"


def _with_traits(names: Iterable[str]) -> Callable[[type[M]], type[M]]:
    """Give an abstract model a field for each of these traits, from surveys.sheets.traits."""

    def add_fields(model: type[M]) -> type[M]:
        for name in names:
            _trait_field(name, TRAITS[name]).contribute_to_class(model, name)
        return model

    return add_fields


def _trait_field(name: str, trait: Trait) -> "models.Field[Any, Any]":
    label = None if trait.label.lower() == name.replace("_", " ") else trait.label.lower()
    if trait.is_number:
        return models.FloatField(label, null=True, blank=True)
    return models.CharField(
        label, max_length=trait.width, choices=trait.options or None, blank=True
    )


@_with_traits(TALLY_TRAITS)
class Described(models.Model):
    """Traits that both a carcass and a tally can have. Blank is unknown."""

    class Meta:
        abstract = True
        constraints = [one_of(name, TRAITS[name].choices, blank=True) for name in TALLY_TRAITS]


@_with_traits(name for name in TRAITS if name not in TALLY_TRAITS)
class Measured(models.Model):
    """Traits that only one fish can have."""

    class Meta:
        abstract = True


class Carcass(Described, Measured, Audited):
    """One fish. It has no tag if it was measured and chopped at first sight."""

    season = models.ForeignKey(Season, models.PROTECT)
    tag = models.CharField(max_length=40, blank=True)
    tag_key = models.CharField(
        max_length=40, blank=True, editable=False
    )  # 0412 and 412 are one fish

    class Meta:
        verbose_name_plural = "carcasses"
        constraints = [
            *Described.Meta.constraints,
            models.UniqueConstraint(
                fields=["season", "tag_key"], condition=~Q(tag_key=""), name="one_fish_a_tag"
            ),
            models.CheckConstraint(
                condition=Q(tag="", tag_key="") | (~Q(tag="") & ~Q(tag_key="")),
                name="a_tag_has_its_key",
            ),
            models.CheckConstraint(
                condition=Q(fork_length_mm__gt=0, fork_length_mm__lte=2000),
                name="carcass_length_in_range",
            ),
        ]
        indexes = [models.Index(fields=["season", "tag_key"], name="carcass_by_tag")]

    def __str__(self) -> str:
        return f"Tag {self.tag}" if self.tag else "Untagged carcass"


class Handling(Position, WithOwnValues, Record):
    """What a crew did with a fish, or with several."""

    period = models.ForeignKey(SurveyPeriod, models.PROTECT)
    survey = models.ForeignKey(Survey, models.PROTECT, null=True, blank=True)
    action = models.CharField(max_length=10, choices=Action)
    comment = models.TextField(blank=True)
    excluded = models.BooleanField(default=False)  # kept, but left out of every estimate
    digest = models.CharField(max_length=20, editable=False)  # of the row as it arrived

    class Meta:
        abstract = True
        constraints = [*Position.Meta.constraints, one_of("action", Action)]


class Encounter(Handling):
    """One sighting of a carcass. Any action but a chop releases it."""

    carcass = models.ForeignKey(Carcass, models.PROTECT, related_name="encounters")

    class Meta:
        constraints = [
            *Handling.Meta.constraints,
            models.UniqueConstraint(
                fields=["carcass"],
                condition=Q(action="tagged", excluded=False),
                name="a_fish_is_tagged_once",
            ),
        ]


class Tally(Described, Handling):
    """Fish with no number: chops, colour-tagged marks, or recoveries of those marks."""

    count = models.PositiveIntegerField()
    colour = models.CharField(max_length=30, blank=True)
    tagged_in = models.ForeignKey(
        SurveyPeriod, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        verbose_name_plural = "tallies"
        constraints = [
            *Handling.Meta.constraints,
            *Described.Meta.constraints,
            within("count", 1, 10_000_000),
            models.CheckConstraint(
                condition=Q(action="chopped") | Q(action="tagged", tagged_in__isnull=True),
                name="tally_is_a_chop_mark_or_recovery",
            ),
        ]


class RecoveryTable(Record):
    """A bare mark-recovery table. `rows` is a list of surveys.sheets.matrix.TableRow."""

    name = models.CharField(max_length=80, default="Whole run")
    rows = models.JSONField()
    is_whole_run = models.BooleanField(
        "covers the whole run",
        default=True,
        help_text="Untick it for a table of one sex, size or reach. Its estimate is then never the season's.",
    )
    source = models.CharField(
        max_length=300, blank=True, help_text="The report and table that it came from."
    )

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["season", "name"],
                name="one_table_of_a_name",
                violation_error_message="The season already has a table of this name.",
            )
        ]

    def __str__(self) -> str:
        return self.name
