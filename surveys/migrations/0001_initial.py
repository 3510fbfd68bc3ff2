import datetime
import uuid

import django.contrib.auth.models
import django.contrib.auth.validators
import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.functions.text
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Program",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=100, unique=True)),
                ("slug", models.SlugField(editable=False, max_length=120, unique=True)),
                (
                    "is_published",
                    models.BooleanField(
                        default=False,
                        help_text="Anyone can then read the annual summaries, with no sign-in. Records stay private.",
                        verbose_name="publish approved summaries",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="SheetMapping",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "program",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="mappings",
                        to="surveys.program",
                    ),
                ),
                ("kind", models.CharField(max_length=30)),
                ("reading", models.JSONField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("program", "kind"), name="one_mapping_a_kind")
                ],
            },
        ),
        migrations.CreateModel(
            name="Stream",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "program",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="streams",
                        to="surveys.program",
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                ("slug", models.SlugField(editable=False, max_length=90)),
                (
                    "basin",
                    models.CharField(
                        blank=True, help_text="For example, Sacramento River system.", max_length=80
                    ),
                ),
                (
                    "area",
                    models.CharField(
                        blank=True, help_text="A part of the basin, for subtotals.", max_length=80
                    ),
                ),
                (
                    "is_total",
                    models.BooleanField(
                        default=False,
                        help_text="Such as the Central Valley. It has a trend, but is never added into a summary.",
                        verbose_name="a total of other streams",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(fields=("program", "slug"), name="one_stream_of_a_name")
                ],
            },
        ),
        migrations.CreateModel(
            name="AnnualFigure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "stream",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="annual_figures",
                        to="surveys.stream",
                    ),
                ),
                (
                    "species",
                    models.CharField(
                        choices=[
                            ("chinook", "Chinook"),
                            ("coho", "coho"),
                            ("steelhead", "steelhead"),
                            ("chum", "chum"),
                            ("pink", "pink"),
                            ("sockeye", "sockeye"),
                        ],
                        default="chinook",
                        max_length=10,
                    ),
                ),
                (
                    "run",
                    models.CharField(
                        choices=[
                            ("fall", "fall"),
                            ("late-fall", "late-fall"),
                            ("winter", "winter"),
                            ("spring", "spring"),
                            ("summer", "summer"),
                        ],
                        max_length=10,
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                (
                    "coverage",
                    models.CharField(
                        choices=[
                            ("estimated", "Estimated"),
                            ("no-estimate", "Surveyed, but no estimate"),
                            ("not-surveyed", "Not surveyed"),
                        ],
                        default="estimated",
                        max_length=12,
                    ),
                ),
                ("total", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "in_river",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="in-river"),
                ),
                ("hatchery", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "grilse",
                    models.PositiveIntegerField(
                        blank=True, help_text="The rest are adults.", null=True
                    ),
                ),
                (
                    "lower",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="lower 90% limit"
                    ),
                ),
                (
                    "upper",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="upper 90% limit"
                    ),
                ),
                ("is_preliminary", models.BooleanField(default=False, verbose_name="preliminary")),
                ("method", models.CharField(blank=True, max_length=80)),
                ("source", models.CharField(blank=True, max_length=300)),
            ],
            options={
                "ordering": ["year"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("stream", "species", "run", "year"),
                        name="one_figure_a_year",
                        violation_error_message="The stream already has a figure for this run and year.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("coverage", "estimated"), ("total__isnull", False)),
                            models.Q(
                                models.Q(("coverage", "estimated"), _negated=True),
                                ("total__isnull", True),
                            ),
                            _connector="OR",
                        ),
                        name="only_an_estimate_has_a_total",
                        violation_error_message="Give a total if the year was estimated, and none if not.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("lower__isnull", True), ("upper__isnull", True)),
                            models.Q(
                                ("lower__isnull", False),
                                ("total__isnull", False),
                                ("upper__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="an_interval_has_both_limits",
                        violation_error_message="Give both limits, or neither.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("lower__lte", models.F("total"))),
                        name="annualfigure_lower_in_order",
                        violation_error_message="The lower limit cannot be above the total.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("total__lte", models.F("upper"))),
                        name="annualfigure_total_in_order",
                        violation_error_message="The upper limit cannot be below the total.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("grilse__lte", models.F("total"))),
                        name="annualfigure_grilse_in_order",
                        violation_error_message="The grilse cannot outnumber the total.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("year__range", (1850, 2200))),
                        name="annualfigure_year_in_range",
                        violation_error_message="The year must be from 1,850 to 2,200.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("run__in", ["fall", "late-fall", "winter", "spring", "summer"])
                        ),
                        name="annualfigure_run_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "species__in",
                                ["chinook", "coho", "steelhead", "chum", "pink", "sockeye"],
                            )
                        ),
                        name="annualfigure_species_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("coverage__in", ["estimated", "no-estimate", "not-surveyed"])
                        ),
                        name="annualfigure_coverage_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Reach",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "stream",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reaches",
                        to="surveys.stream",
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="What crews write on the sheet, such as R1.", max_length=40
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=120)),
                ("upstream", models.FloatField(blank=True, null=True, verbose_name="upstream end")),
                (
                    "downstream",
                    models.FloatField(blank=True, null=True, verbose_name="downstream end"),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[("mi", "River miles"), ("km", "River kilometres")],
                        default="mi",
                        max_length=2,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "reaches",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("stream"),
                        django.db.models.functions.text.Lower("code"),
                        models.F("name"),
                        name="one_reach_of_a_name",
                        violation_error_message="The stream already has a reach with this code and name.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("downstream__lte", models.F("upstream"))),
                        name="reach_downstream_in_order",
                        violation_error_message="The upstream end has the larger number.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("upstream__range", (0, 5000))),
                        name="reach_upstream_in_range",
                        violation_error_message="The upstream must be from 0 to 5,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("downstream__range", (0, 5000))),
                        name="reach_downstream_in_range",
                        violation_error_message="The downstream must be from 0 to 5,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("unit__in", ["mi", "km"])), name="reach_unit_valid"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Season",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "stream",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="seasons",
                        to="surveys.stream",
                    ),
                ),
                (
                    "species",
                    models.CharField(
                        choices=[
                            ("chinook", "Chinook"),
                            ("coho", "coho"),
                            ("steelhead", "steelhead"),
                            ("chum", "chum"),
                            ("pink", "pink"),
                            ("sockeye", "sockeye"),
                        ],
                        default="chinook",
                        max_length=10,
                    ),
                ),
                (
                    "run",
                    models.CharField(
                        choices=[
                            ("fall", "fall"),
                            ("late-fall", "late-fall"),
                            ("winter", "winter"),
                            ("spring", "spring"),
                            ("summer", "summer"),
                        ],
                        default="fall",
                        max_length=10,
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("slug", models.SlugField(editable=False, max_length=250, unique=True)),
                (
                    "length_unit",
                    models.CharField(
                        choices=[("mm", "mm"), ("cm", "cm")],
                        default="mm",
                        max_length=2,
                        verbose_name="crews measure in",
                    ),
                ),
                (
                    "shortest_mm",
                    models.PositiveSmallIntegerField(
                        default=300, verbose_name="question lengths under (mm)"
                    ),
                ),
                (
                    "longest_mm",
                    models.PositiveSmallIntegerField(
                        default=1300, verbose_name="question lengths over (mm)"
                    ),
                ),
                (
                    "collects_heads",
                    models.BooleanField(
                        default=True, verbose_name="heads of ad-clipped fish are collected"
                    ),
                ),
                (
                    "is_simulated",
                    models.BooleanField(default=False, verbose_name="the data are simulated"),
                ),
                (
                    "credit",
                    models.TextField(
                        blank=True,
                        help_text="Who collected the data, or where they were published.",
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=0, editable=False)),
                ("is_locked", models.BooleanField(default=False, editable=False)),
            ],
            options={
                "ordering": ["-year", "stream__name", "run"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("stream", "species", "run", "year"),
                        name="one_season_a_year",
                        violation_error_message="The stream already has this season.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("year__range", (1850, 2200))),
                        name="season_year_in_range",
                        violation_error_message="The year must be from 1,850 to 2,200.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("shortest_mm__lte", models.F("longest_mm"))),
                        name="season_shortest_mm_in_order",
                        violation_error_message="The shortest length must be below the longest.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("run__in", ["fall", "late-fall", "winter", "spring", "summer"])
                        ),
                        name="season_run_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "species__in",
                                ["chinook", "coho", "steelhead", "chum", "pink", "sockeye"],
                            )
                        ),
                        name="season_species_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("length_unit__in", ["mm", "cm"])),
                        name="season_length_unit_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Carcass",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "Female"), ("M", "Male")], max_length=1
                    ),
                ),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("fresh", "Fresh"),
                            ("decayed", "Decayed"),
                            ("skeleton", "Skeleton"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                        verbose_name="ad-clip",
                    ),
                ),
                (
                    "spawn_status",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("spawned", "Spawned"),
                            ("partial", "Partly spawned"),
                            ("unspawned", "Unspawned"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "size",
                    models.CharField(
                        blank=True, choices=[("adult", "Adult"), ("grilse", "Grilse")], max_length=6
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="surveys.season"
                    ),
                ),
                ("tag", models.CharField(blank=True, max_length=40)),
                ("tag_key", models.CharField(blank=True, editable=False, max_length=40)),
                (
                    "fork_length_mm",
                    models.FloatField(blank=True, null=True, verbose_name="fork length (mm)"),
                ),
                ("head_tag", models.CharField(blank=True, max_length=40)),
                ("scale_sample", models.CharField(blank=True, max_length=40)),
                ("otolith_sample", models.CharField(blank=True, max_length=40)),
                ("tissue_sample", models.CharField(blank=True, max_length=40)),
                ("other_tag", models.CharField(blank=True, max_length=40)),
            ],
            options={
                "verbose_name_plural": "carcasses",
                "indexes": [models.Index(fields=["season", "tag_key"], name="carcass_by_tag")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["F", "M", ""])), name="carcass_sex_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("condition__in", ["fresh", "decayed", "skeleton", ""])),
                        name="carcass_condition_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ad_clip__in", ["yes", "no", ""])),
                        name="carcass_ad_clip_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("spawn_status__in", ["spawned", "partial", "unspawned", ""])
                        ),
                        name="carcass_spawn_status_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("size__in", ["adult", "grilse", ""])),
                        name="carcass_size_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("tag_key", ""), _negated=True),
                        fields=("season", "tag_key"),
                        name="one_fish_a_tag",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("tag", ""), ("tag_key", "")),
                            models.Q(
                                models.Q(("tag", ""), _negated=True),
                                models.Q(("tag_key", ""), _negated=True),
                            ),
                            _connector="OR",
                        ),
                        name="a_tag_has_its_key",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("fork_length_mm__gt", 0), ("fork_length_mm__lte", 2000)
                        ),
                        name="carcass_length_in_range",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="LengthCutoff",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cutoffs",
                        to="surveys.season",
                    ),
                ),
                ("sex", models.CharField(choices=[("F", "Female"), ("M", "Male")], max_length=1)),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                    ),
                ),
                ("length_mm", models.FloatField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "sex", "ad_clip"), name="one_cutoff_a_group"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("length_mm__range", (100, 2000))),
                        name="lengthcutoff_length_mm_in_range",
                        violation_error_message="The length mm must be from 100 to 2,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["F", "M"])), name="lengthcutoff_sex_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ad_clip__in", ["yes", "no", ""])),
                        name="lengthcutoff_ad_clip_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="SeasonReach",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reach_uses",
                        to="surveys.season",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="uses",
                        to="surveys.reach",
                    ),
                ),
                (
                    "use",
                    models.CharField(
                        choices=[
                            ("carcasses", "Carcass survey"),
                            ("redds", "Redd survey"),
                            ("snorkel", "Snorkel survey"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "in_study_area",
                    models.BooleanField(default=True, verbose_name="inside the carcass study area"),
                ),
            ],
            options={
                "ordering": ["reach_id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "reach", "use"), name="one_use_of_a_reach"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("use__in", ["carcasses", "redds", "snorkel"])),
                        name="seasonreach_use_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="SurveyPeriod",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="periods",
                        to="surveys.season",
                    ),
                ),
                ("number", models.PositiveSmallIntegerField()),
                ("start_date", models.DateField(blank=True, null=True, verbose_name="first day")),
                ("end_date", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("sampling_rate", models.FloatField(default=1, verbose_name="sampling rate, 1 in")),
                (
                    "interval",
                    models.FloatField(
                        blank=True,
                        help_text="1 is the usual spacing. Leave it blank to work it out from the dates.",
                        null=True,
                        verbose_name="interval to the next period",
                    ),
                ),
                (
                    "tag_colour",
                    models.CharField(
                        blank=True, help_text="For tags with no number.", max_length=30
                    ),
                ),
                (
                    "was_surveyed",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise, a period with no surveys is left out of estimates.",
                        verbose_name="surveyed, even if it has no records",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "number"),
                        name="one_period_of_a_number",
                        violation_error_message="The season already has a period with this number.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("end_date__isnull", True), ("start_date__isnull", True)),
                            models.Q(("end_date__isnull", False), ("start_date__isnull", False)),
                            _connector="OR",
                        ),
                        name="period_has_both_dates_or_neither",
                        violation_error_message="Give both the first and the last day, or neither.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("start_date__lte", models.F("end_date"))),
                        name="surveyperiod_start_date_in_order",
                        violation_error_message="The last day cannot be before the first.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("number__range", (0, 366))),
                        name="surveyperiod_number_in_range",
                        violation_error_message="The number must be from 0 to 366.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sampling_rate__range", (1, 1000))),
                        name="surveyperiod_sampling_rate_in_range",
                        violation_error_message="The sampling rate must be from 1 to 1,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("interval__range", (1e-06, 1000))),
                        name="surveyperiod_interval_in_range",
                        violation_error_message="The interval must be from 1e-06 to 1,000.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                (
                    "first_name",
                    models.CharField(blank=True, max_length=150, verbose_name="first name"),
                ),
                (
                    "last_name",
                    models.CharField(blank=True, max_length=150, verbose_name="last name"),
                ),
                (
                    "email",
                    models.EmailField(blank=True, max_length=254, verbose_name="email address"),
                ),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                (
                    "date_joined",
                    models.DateTimeField(
                        default=django.utils.timezone.now, verbose_name="date joined"
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "users",
                "abstract": False,
            },
            managers=[
                ("objects", django.contrib.auth.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.CreateModel(
            name="Flag",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="flags",
                        to="surveys.season",
                    ),
                ),
                ("code", models.CharField(max_length=40)),
                ("subject", models.CharField(max_length=80)),
                ("record", models.UUIDField(blank=True, db_index=True, null=True)),
                ("message", models.TextField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("fixed", "Fixed"),
                            ("excluded", "Excluded"),
                            ("accepted", "Accepted"),
                        ],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                (
                    "resolved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("resolved_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "code", "subject"), name="one_flag_a_finding"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("status", "open"),
                            models.Q(("reason", ""), _negated=True),
                            _connector="OR",
                        ),
                        name="a_decision_has_a_reason",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("status__in", ["open", "fixed", "excluded", "accepted"])
                        ),
                        name="flag_status_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAnnualFigure",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "species",
                    models.CharField(
                        choices=[
                            ("chinook", "Chinook"),
                            ("coho", "coho"),
                            ("steelhead", "steelhead"),
                            ("chum", "chum"),
                            ("pink", "pink"),
                            ("sockeye", "sockeye"),
                        ],
                        default="chinook",
                        max_length=10,
                    ),
                ),
                (
                    "run",
                    models.CharField(
                        choices=[
                            ("fall", "fall"),
                            ("late-fall", "late-fall"),
                            ("winter", "winter"),
                            ("spring", "spring"),
                            ("summer", "summer"),
                        ],
                        max_length=10,
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                (
                    "coverage",
                    models.CharField(
                        choices=[
                            ("estimated", "Estimated"),
                            ("no-estimate", "Surveyed, but no estimate"),
                            ("not-surveyed", "Not surveyed"),
                        ],
                        default="estimated",
                        max_length=12,
                    ),
                ),
                ("total", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "in_river",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="in-river"),
                ),
                ("hatchery", models.PositiveIntegerField(blank=True, null=True)),
                (
                    "grilse",
                    models.PositiveIntegerField(
                        blank=True, help_text="The rest are adults.", null=True
                    ),
                ),
                (
                    "lower",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="lower 90% limit"
                    ),
                ),
                (
                    "upper",
                    models.PositiveIntegerField(
                        blank=True, null=True, verbose_name="upper 90% limit"
                    ),
                ),
                ("is_preliminary", models.BooleanField(default=False, verbose_name="preliminary")),
                ("method", models.CharField(blank=True, max_length=80)),
                ("source", models.CharField(blank=True, max_length=300)),
                (
                    "stream",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.stream",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical annual figure",
                "verbose_name_plural": "historical annual figures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCarcass",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "Female"), ("M", "Male")], max_length=1
                    ),
                ),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("fresh", "Fresh"),
                            ("decayed", "Decayed"),
                            ("skeleton", "Skeleton"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                        verbose_name="ad-clip",
                    ),
                ),
                (
                    "spawn_status",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("spawned", "Spawned"),
                            ("partial", "Partly spawned"),
                            ("unspawned", "Unspawned"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "size",
                    models.CharField(
                        blank=True, choices=[("adult", "Adult"), ("grilse", "Grilse")], max_length=6
                    ),
                ),
                ("tag", models.CharField(blank=True, max_length=40)),
                ("tag_key", models.CharField(blank=True, editable=False, max_length=40)),
                (
                    "fork_length_mm",
                    models.FloatField(blank=True, null=True, verbose_name="fork length (mm)"),
                ),
                ("head_tag", models.CharField(blank=True, max_length=40)),
                ("scale_sample", models.CharField(blank=True, max_length=40)),
                ("otolith_sample", models.CharField(blank=True, max_length=40)),
                ("tissue_sample", models.CharField(blank=True, max_length=40)),
                ("other_tag", models.CharField(blank=True, max_length=40)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical carcass",
                "verbose_name_plural": "historical carcasses",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFlag",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", models.CharField(max_length=40)),
                ("subject", models.CharField(max_length=80)),
                ("record", models.UUIDField(blank=True, db_index=True, null=True)),
                ("message", models.TextField()),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("fixed", "Fixed"),
                            ("excluded", "Excluded"),
                            ("accepted", "Accepted"),
                        ],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                ("resolved_at", models.DateTimeField(blank=True, null=True)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "resolved_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical flag",
                "verbose_name_plural": "historical flags",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLengthCutoff",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("sex", models.CharField(choices=[("F", "Female"), ("M", "Male")], max_length=1)),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                    ),
                ),
                ("length_mm", models.FloatField()),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical length cutoff",
                "verbose_name_plural": "historical length cutoffs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalMembership",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("crew", "Crew"),
                            ("biologist", "Biologist"),
                            ("manager", "Manager"),
                            ("admin", "Admin"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "program",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.program",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical membership",
                "verbose_name_plural": "historical memberships",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalProgram",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(db_index=True, max_length=100)),
                ("slug", models.SlugField(editable=False, max_length=120)),
                (
                    "is_published",
                    models.BooleanField(
                        default=False,
                        help_text="Anyone can then read the annual summaries, with no sign-in. Records stay private.",
                        verbose_name="publish approved summaries",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical program",
                "verbose_name_plural": "historical programs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReach",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "code",
                    models.CharField(
                        help_text="What crews write on the sheet, such as R1.", max_length=40
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=120)),
                ("upstream", models.FloatField(blank=True, null=True, verbose_name="upstream end")),
                (
                    "downstream",
                    models.FloatField(blank=True, null=True, verbose_name="downstream end"),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[("mi", "River miles"), ("km", "River kilometres")],
                        default="mi",
                        max_length=2,
                    ),
                ),
                (
                    "stream",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.stream",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical reach",
                "verbose_name_plural": "historical reaches",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSeason",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "species",
                    models.CharField(
                        choices=[
                            ("chinook", "Chinook"),
                            ("coho", "coho"),
                            ("steelhead", "steelhead"),
                            ("chum", "chum"),
                            ("pink", "pink"),
                            ("sockeye", "sockeye"),
                        ],
                        default="chinook",
                        max_length=10,
                    ),
                ),
                (
                    "run",
                    models.CharField(
                        choices=[
                            ("fall", "fall"),
                            ("late-fall", "late-fall"),
                            ("winter", "winter"),
                            ("spring", "spring"),
                            ("summer", "summer"),
                        ],
                        default="fall",
                        max_length=10,
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("slug", models.SlugField(editable=False, max_length=250)),
                (
                    "length_unit",
                    models.CharField(
                        choices=[("mm", "mm"), ("cm", "cm")],
                        default="mm",
                        max_length=2,
                        verbose_name="crews measure in",
                    ),
                ),
                (
                    "shortest_mm",
                    models.PositiveSmallIntegerField(
                        default=300, verbose_name="question lengths under (mm)"
                    ),
                ),
                (
                    "longest_mm",
                    models.PositiveSmallIntegerField(
                        default=1300, verbose_name="question lengths over (mm)"
                    ),
                ),
                (
                    "collects_heads",
                    models.BooleanField(
                        default=True, verbose_name="heads of ad-clipped fish are collected"
                    ),
                ),
                (
                    "is_simulated",
                    models.BooleanField(default=False, verbose_name="the data are simulated"),
                ),
                (
                    "credit",
                    models.TextField(
                        blank=True,
                        help_text="Who collected the data, or where they were published.",
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=0, editable=False)),
                ("is_locked", models.BooleanField(default=False, editable=False)),
                (
                    "stream",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.stream",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical season",
                "verbose_name_plural": "historical seasons",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSeasonReach",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "use",
                    models.CharField(
                        choices=[
                            ("carcasses", "Carcass survey"),
                            ("redds", "Redd survey"),
                            ("snorkel", "Snorkel survey"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "in_study_area",
                    models.BooleanField(default=True, verbose_name="inside the carcass study area"),
                ),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.reach",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical season reach",
                "verbose_name_plural": "historical season reachs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSheetMapping",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("kind", models.CharField(max_length=30)),
                ("reading", models.JSONField()),
                (
                    "program",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.program",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical sheet mapping",
                "verbose_name_plural": "historical sheet mappings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStream",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=80)),
                ("slug", models.SlugField(editable=False, max_length=90)),
                (
                    "basin",
                    models.CharField(
                        blank=True, help_text="For example, Sacramento River system.", max_length=80
                    ),
                ),
                (
                    "area",
                    models.CharField(
                        blank=True, help_text="A part of the basin, for subtotals.", max_length=80
                    ),
                ),
                (
                    "is_total",
                    models.BooleanField(
                        default=False,
                        help_text="Such as the Central Valley. It has a trend, but is never added into a summary.",
                        verbose_name="a total of other streams",
                    ),
                ),
                (
                    "program",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.program",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical stream",
                "verbose_name_plural": "historical streams",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSurveyPeriod",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("number", models.PositiveSmallIntegerField()),
                ("start_date", models.DateField(blank=True, null=True, verbose_name="first day")),
                ("end_date", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("sampling_rate", models.FloatField(default=1, verbose_name="sampling rate, 1 in")),
                (
                    "interval",
                    models.FloatField(
                        blank=True,
                        help_text="1 is the usual spacing. Leave it blank to work it out from the dates.",
                        null=True,
                        verbose_name="interval to the next period",
                    ),
                ),
                (
                    "tag_colour",
                    models.CharField(
                        blank=True, help_text="For tags with no number.", max_length=30
                    ),
                ),
                (
                    "was_surveyed",
                    models.BooleanField(
                        default=False,
                        help_text="Otherwise, a period with no surveys is left out of estimates.",
                        verbose_name="surveyed, even if it has no records",
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical survey period",
                "verbose_name_plural": "historical survey periods",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "program",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to="surveys.program",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("crew", "Crew"),
                            ("biologist", "Biologist"),
                            ("manager", "Manager"),
                            ("admin", "Admin"),
                        ],
                        max_length=10,
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("program", "user"), name="one_role_in_a_program"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("role__in", ["crew", "biologist", "manager", "admin"])),
                        name="membership_role_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="submissions",
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(unique=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("received_at", models.DateTimeField(auto_now_add=True)),
                ("fields", models.JSONField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("saved", "Saved"),
                            ("held", "Held for a biologist"),
                            ("discarded", "Discarded by a biologist"),
                            ("withdrawn", "Undone by the crew"),
                        ],
                        max_length=10,
                    ),
                ),
                ("problems", models.JSONField(default=list)),
                ("reason", models.TextField(blank=True)),
                (
                    "resolved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("outcome__in", ["saved", "held", "discarded", "withdrawn"])
                        ),
                        name="submission_outcome_valid",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="surveys.season"
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=10,
                    ),
                ),
                ("progress", models.FloatField(default=0)),
                ("stage", models.CharField(blank=True, max_length=80)),
                ("error", models.TextField(blank=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("send_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("heartbeat_at", models.DateTimeField(blank=True, null=True)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("kind", models.CharField(max_length=30)),
                ("name", models.CharField(max_length=300)),
                ("reading", models.JSONField(default=dict)),
                ("options", models.JSONField(default=dict)),
                ("confirmed", models.BooleanField(default=False)),
                ("report", models.JSONField(default=dict)),
                ("journal", models.JSONField(default=dict)),
                ("imported_at", models.DateTimeField(blank=True, null=True)),
                ("undone_at", models.DateTimeField(blank=True, null=True)),
                (
                    "undone_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "builds_on",
                    models.ManyToManyField(related_name="built_on_by", to="surveys.upload"),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("status__in", ["queued", "running", "done", "failed"])),
                        name="upload_status_valid",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="AnglerCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("section", models.CharField(max_length=40)),
                ("time", models.TimeField(blank=True, null=True)),
                ("anglers", models.PositiveIntegerField()),
                ("day_hours", models.FloatField(blank=True, null=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("day_hours__range", (0.1, 24))),
                        name="anglercount_day_hours_in_range",
                        violation_error_message="The day hours must be from 0.1 to 24.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="AnglerInterview",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("section", models.CharField(max_length=40)),
                ("time", models.TimeField(blank=True, null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("roving", "Roving: still fishing"),
                            ("access", "Access: trip finished"),
                        ],
                        max_length=6,
                    ),
                ),
                ("hours", models.FloatField()),
                ("anglers", models.PositiveSmallIntegerField(default=1)),
                ("kept", models.PositiveSmallIntegerField()),
                ("released", models.PositiveSmallIntegerField(default=0)),
                ("targeting", models.CharField(default="yes", max_length=3)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("kind__in", ["roving", "access"])),
                        name="anglerinterview_kind_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("hours__range", (0, 24))),
                        name="anglerinterview_hours_in_range",
                        violation_error_message="The hours must be from 0 to 24.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("anglers__range", (1, 100))),
                        name="anglerinterview_anglers_in_range",
                        violation_error_message="The anglers must be from 1 to 100.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CounterLog",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("counter", models.CharField(blank=True, max_length=40)),
                ("flow_cfs", models.FloatField(blank=True, null=True, verbose_name="flow (cfs)")),
                ("turbidity", models.FloatField(blank=True, null=True)),
                ("date", models.DateField()),
                ("hours", models.FloatField(blank=True, null=True, verbose_name="hours operated")),
                ("fraction_operated", models.FloatField(blank=True, null=True)),
                (
                    "viewing",
                    models.CharField(blank=True, max_length=40, verbose_name="viewing condition"),
                ),
                ("closed_hours", models.FloatField(default=0)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("hours__range", (0, 24))),
                        name="counterlog_hours_in_range",
                        violation_error_message="The hours must be from 0 to 24.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("fraction_operated__range", (0, 1))),
                        name="counterlog_fraction_operated_in_range",
                        violation_error_message="The fraction operated must be from 0 to 1.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("closed_hours__range", (0, 24))),
                        name="counterlog_closed_hours_in_range",
                        violation_error_message="The closed hours must be from 0 to 24.",
                    ),
                    models.UniqueConstraint(
                        fields=("season", "date", "counter"), name="one_log_a_day"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CounterTrial",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("counter", models.CharField(blank=True, max_length=40)),
                ("flow_cfs", models.FloatField(blank=True, null=True, verbose_name="flow (cfs)")),
                ("turbidity", models.FloatField(blank=True, null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("detection", "Fish detected"),
                            ("species", "Fish called the season's species"),
                            ("origin", "Fish called unclipped"),
                        ],
                        default="detection",
                        max_length=10,
                    ),
                ),
                ("date", models.DateField(blank=True, null=True)),
                ("device_count", models.PositiveIntegerField()),
                ("true_count", models.PositiveIntegerField()),
                ("reader", models.CharField(blank=True, max_length=80)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("kind__in", ["detection", "species", "origin"])),
                        name="countertrial_kind_valid",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="DailyFlow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("station", models.CharField(blank=True, max_length=40)),
                ("flow_cfs", models.FloatField(verbose_name="mean flow (cfs)")),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "station", "date"), name="one_flow_a_day"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("flow_cfs__range", (-100000, 1000000))),
                        name="dailyflow_flow_cfs_in_range",
                        violation_error_message="The flow cfs must be from -100,000 to 1,000,000.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="EffortShare",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("section", models.CharField(blank=True, max_length=40)),
                ("month", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("day_type", models.CharField(blank=True, max_length=7)),
                ("hour", models.PositiveSmallIntegerField()),
                ("share", models.FloatField()),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("month__range", (1, 12))),
                        name="effortshare_month_in_range",
                        violation_error_message="The month must be from 1 to 12.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("hour__range", (0, 23))),
                        name="effortshare_hour_in_range",
                        violation_error_message="The hour must be from 0 to 23.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("share__range", (0, 1))),
                        name="effortshare_share_in_range",
                        violation_error_message="The share must be from 0 to 1.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="FishCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("trap", "Trap"),
                            ("dam", "Dam"),
                            ("hatchery", "Hatchery return"),
                            ("broodstock", "Broodstock taken"),
                            ("harvest", "Harvest"),
                            ("carcasses", "Carcasses counted only"),
                        ],
                        max_length=10,
                    ),
                ),
                ("place", models.CharField(blank=True, max_length=80)),
                ("date", models.DateField(blank=True, null=True)),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "Female"), ("M", "Male")], max_length=1
                    ),
                ),
                (
                    "size",
                    models.CharField(
                        blank=True, choices=[("adult", "Adult"), ("grilse", "Grilse")], max_length=6
                    ),
                ),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                        verbose_name="ad-clip",
                    ),
                ),
                ("count", models.PositiveIntegerField()),
                ("source", models.CharField(blank=True, max_length=300)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "kind__in",
                                ["trap", "dam", "hatchery", "broodstock", "harvest", "carcasses"],
                            )
                        ),
                        name="fishcount_kind_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["F", "M", ""])), name="fishcount_sex_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("size__in", ["adult", "grilse", ""])),
                        name="fishcount_size_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ad_clip__in", ["yes", "no", ""])),
                        name="fishcount_ad_clip_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("count__range", (0, 10000000))),
                        name="fishcount_count_in_range",
                        violation_error_message="The count must be from 0 to 10,000,000.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HeadReading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("head_tag", models.CharField(max_length=40)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("read", "Tag read"),
                            ("no-tag", "No tag in the head"),
                            ("lost", "Tag lost before it was read"),
                            ("unreadable", "Tag unreadable"),
                            ("unprocessed", "Head not processed"),
                        ],
                        max_length=12,
                    ),
                ),
                ("tag_code", models.CharField(blank=True, max_length=12)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "head_tag"), name="one_reading_a_head"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("status__in", ["read", "no-tag", "lost", "unreadable", "unprocessed"])
                        ),
                        name="headreading_status_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("status", "read"), models.Q(("tag_code", ""), _negated=True)),
                            models.Q(models.Q(("status", "read"), _negated=True), ("tag_code", "")),
                            _connector="OR",
                        ),
                        name="only_a_read_tag_has_a_code",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAnglerCount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("section", models.CharField(max_length=40)),
                ("time", models.TimeField(blank=True, null=True)),
                ("anglers", models.PositiveIntegerField()),
                ("day_hours", models.FloatField(blank=True, null=True)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical angler count",
                "verbose_name_plural": "historical angler counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAnglerInterview",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("section", models.CharField(max_length=40)),
                ("time", models.TimeField(blank=True, null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("roving", "Roving: still fishing"),
                            ("access", "Access: trip finished"),
                        ],
                        max_length=6,
                    ),
                ),
                ("hours", models.FloatField()),
                ("anglers", models.PositiveSmallIntegerField(default=1)),
                ("kept", models.PositiveSmallIntegerField()),
                ("released", models.PositiveSmallIntegerField(default=0)),
                ("targeting", models.CharField(default="yes", max_length=3)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical angler interview",
                "verbose_name_plural": "historical angler interviews",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCounterLog",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("counter", models.CharField(blank=True, max_length=40)),
                ("flow_cfs", models.FloatField(blank=True, null=True, verbose_name="flow (cfs)")),
                ("turbidity", models.FloatField(blank=True, null=True)),
                ("date", models.DateField()),
                ("hours", models.FloatField(blank=True, null=True, verbose_name="hours operated")),
                ("fraction_operated", models.FloatField(blank=True, null=True)),
                (
                    "viewing",
                    models.CharField(blank=True, max_length=40, verbose_name="viewing condition"),
                ),
                ("closed_hours", models.FloatField(default=0)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical counter log",
                "verbose_name_plural": "historical counter logs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCounterTrial",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("counter", models.CharField(blank=True, max_length=40)),
                ("flow_cfs", models.FloatField(blank=True, null=True, verbose_name="flow (cfs)")),
                ("turbidity", models.FloatField(blank=True, null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("detection", "Fish detected"),
                            ("species", "Fish called the season's species"),
                            ("origin", "Fish called unclipped"),
                        ],
                        default="detection",
                        max_length=10,
                    ),
                ),
                ("date", models.DateField(blank=True, null=True)),
                ("device_count", models.PositiveIntegerField()),
                ("true_count", models.PositiveIntegerField()),
                ("reader", models.CharField(blank=True, max_length=80)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical counter trial",
                "verbose_name_plural": "historical counter trials",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDailyFlow",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("station", models.CharField(blank=True, max_length=40)),
                ("flow_cfs", models.FloatField(verbose_name="mean flow (cfs)")),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical daily flow",
                "verbose_name_plural": "historical daily flows",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEffortShare",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("section", models.CharField(blank=True, max_length=40)),
                ("month", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("day_type", models.CharField(blank=True, max_length=7)),
                ("hour", models.PositiveSmallIntegerField()),
                ("share", models.FloatField()),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical effort share",
                "verbose_name_plural": "historical effort shares",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFishCount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("trap", "Trap"),
                            ("dam", "Dam"),
                            ("hatchery", "Hatchery return"),
                            ("broodstock", "Broodstock taken"),
                            ("harvest", "Harvest"),
                            ("carcasses", "Carcasses counted only"),
                        ],
                        max_length=10,
                    ),
                ),
                ("place", models.CharField(blank=True, max_length=80)),
                ("date", models.DateField(blank=True, null=True)),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "Female"), ("M", "Male")], max_length=1
                    ),
                ),
                (
                    "size",
                    models.CharField(
                        blank=True, choices=[("adult", "Adult"), ("grilse", "Grilse")], max_length=6
                    ),
                ),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                        verbose_name="ad-clip",
                    ),
                ),
                ("count", models.PositiveIntegerField()),
                ("source", models.CharField(blank=True, max_length=300)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical fish count",
                "verbose_name_plural": "historical fish counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalHeadReading",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("head_tag", models.CharField(max_length=40)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("read", "Tag read"),
                            ("no-tag", "No tag in the head"),
                            ("lost", "Tag lost before it was read"),
                            ("unreadable", "Tag unreadable"),
                            ("unprocessed", "Head not processed"),
                        ],
                        max_length=12,
                    ),
                ),
                ("tag_code", models.CharField(blank=True, max_length=12)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical head reading",
                "verbose_name_plural": "historical head readings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPassageCount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("counter", models.CharField(blank=True, max_length=40)),
                ("flow_cfs", models.FloatField(blank=True, null=True, verbose_name="flow (cfs)")),
                ("turbidity", models.FloatField(blank=True, null=True)),
                ("date", models.DateField()),
                ("hours", models.FloatField(blank=True, null=True, verbose_name="hours operated")),
                ("fraction_operated", models.FloatField(blank=True, null=True)),
                (
                    "viewing",
                    models.CharField(blank=True, max_length=40, verbose_name="viewing condition"),
                ),
                ("time", models.TimeField(blank=True, null=True)),
                ("minutes", models.FloatField(blank=True, null=True)),
                ("up", models.FloatField(blank=True, null=True)),
                ("down", models.FloatField(default=0)),
                ("species", models.CharField(blank=True, max_length=10)),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                        verbose_name="ad-clip",
                    ),
                ),
                (
                    "run",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("fall", "fall"),
                            ("late-fall", "late-fall"),
                            ("winter", "winter"),
                            ("spring", "spring"),
                            ("summer", "summer"),
                        ],
                        max_length=10,
                    ),
                ),
                ("reader", models.CharField(blank=True, max_length=80)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical passage count",
                "verbose_name_plural": "historical passage counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReaderTest",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("file", models.CharField(max_length=80)),
                ("reader", models.CharField(max_length=80)),
                ("fish", models.PositiveIntegerField()),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical reader test",
                "verbose_name_plural": "historical reader tests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRecoveryTable",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("name", models.CharField(default="Whole run", max_length=80)),
                ("rows", models.JSONField()),
                (
                    "is_whole_run",
                    models.BooleanField(
                        default=True,
                        help_text="Untick it for a table of one sex, size or reach. Its estimate is then never the season's.",
                        verbose_name="covers the whole run",
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        help_text="The report and table that it came from.",
                        max_length=300,
                    ),
                ),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical recovery table",
                "verbose_name_plural": "historical recovery tables",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReddFlight",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("date", models.DateField()),
                (
                    "method",
                    models.CharField(
                        choices=[("air", "By air"), ("ground", "On the ground")],
                        default="air",
                        max_length=6,
                    ),
                ),
                ("observer", models.CharField(blank=True, max_length=80)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical redd flight",
                "verbose_name_plural": "historical redd flights",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReddSighting",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("river_mile", models.FloatField(blank=True, null=True)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("date", models.DateField()),
                ("redd_id", models.CharField(max_length=40, verbose_name="redd ID")),
                ("fish_on_redd", models.CharField(blank=True, max_length=3)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.reach",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical redd sighting",
                "verbose_name_plural": "historical redd sightings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalReportedFigure",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("name", models.CharField(max_length=80)),
                ("estimate", models.FloatField()),
                ("lower", models.FloatField(blank=True, null=True)),
                ("upper", models.FloatField(blank=True, null=True)),
                ("level", models.FloatField(blank=True, null=True)),
                ("grilse", models.FloatField(blank=True, null=True)),
                ("method", models.CharField(blank=True, max_length=80)),
                ("source", models.CharField(max_length=300)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical reported figure",
                "verbose_name_plural": "historical reported figures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalScaleReading",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("scale_sample", models.CharField(max_length=40)),
                ("age", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "Female"), ("M", "Male")], max_length=1
                    ),
                ),
                ("reader", models.CharField(blank=True, max_length=80)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical scale reading",
                "verbose_name_plural": "historical scale readings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSectionOpening",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("section", models.CharField(max_length=40)),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical section opening",
                "verbose_name_plural": "historical section openings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSnorkelCount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("observer", models.CharField(max_length=80)),
                ("fish", models.PositiveIntegerField()),
                ("outlier", models.CharField(blank=True, max_length=3)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.reach",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical snorkel count",
                "verbose_name_plural": "historical snorkel counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSpeciesCheck",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("target", models.PositiveIntegerField()),
                ("total", models.PositiveIntegerField()),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical species check",
                "verbose_name_plural": "historical species checks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSurvey",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("date", models.DateField(blank=True, null=True)),
                ("crew", models.CharField(blank=True, max_length=80, verbose_name="crew or boat")),
                (
                    "recorder",
                    models.CharField(blank=True, max_length=80, verbose_name="data recorder"),
                ),
                ("start_time", models.TimeField(blank=True, null=True)),
                ("end_time", models.TimeField(blank=True, null=True)),
                ("weather", models.CharField(blank=True, max_length=80)),
                ("flow_cfs", models.FloatField(blank=True, null=True, verbose_name="flow (cfs)")),
                (
                    "water_temp_c",
                    models.FloatField(blank=True, null=True, verbose_name="water temperature (°C)"),
                ),
                (
                    "secchi_m",
                    models.FloatField(
                        blank=True, null=True, verbose_name="clarity: Secchi depth (m)"
                    ),
                ),
                ("comment", models.TextField(blank=True, max_length=2000)),
                ("proofed_at", models.DateTimeField(blank=True, editable=False, null=True)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.surveyperiod",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.reach",
                    ),
                ),
                (
                    "proofed_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical survey",
                "verbose_name_plural": "historical surveys",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTagRelease",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("tag_code", models.CharField(db_index=True, max_length=12)),
                ("brood_year", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("hatchery", models.CharField(blank=True, max_length=80)),
                ("clipped_and_tagged", models.PositiveIntegerField()),
                ("released", models.PositiveIntegerField()),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical tag release",
                "verbose_name_plural": "historical tag releases",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="PassageCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("counter", models.CharField(blank=True, max_length=40)),
                ("flow_cfs", models.FloatField(blank=True, null=True, verbose_name="flow (cfs)")),
                ("turbidity", models.FloatField(blank=True, null=True)),
                ("date", models.DateField()),
                ("hours", models.FloatField(blank=True, null=True, verbose_name="hours operated")),
                ("fraction_operated", models.FloatField(blank=True, null=True)),
                (
                    "viewing",
                    models.CharField(blank=True, max_length=40, verbose_name="viewing condition"),
                ),
                ("time", models.TimeField(blank=True, null=True)),
                ("minutes", models.FloatField(blank=True, null=True)),
                ("up", models.FloatField(blank=True, null=True)),
                ("down", models.FloatField(default=0)),
                ("species", models.CharField(blank=True, max_length=10)),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                        verbose_name="ad-clip",
                    ),
                ),
                (
                    "run",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("fall", "fall"),
                            ("late-fall", "late-fall"),
                            ("winter", "winter"),
                            ("spring", "spring"),
                            ("summer", "summer"),
                        ],
                        max_length=10,
                    ),
                ),
                ("reader", models.CharField(blank=True, max_length=80)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("hours__range", (0, 24))),
                        name="passagecount_hours_in_range",
                        violation_error_message="The hours must be from 0 to 24.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("fraction_operated__range", (0, 1))),
                        name="passagecount_fraction_operated_in_range",
                        violation_error_message="The fraction operated must be from 0 to 1.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("minutes__range", (1, 1440))),
                        name="passagecount_minutes_in_range",
                        violation_error_message="The minutes must be from 1 to 1,440.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("down__range", (0, 1000000))),
                        name="passagecount_down_in_range",
                        violation_error_message="The down must be from 0 to 1,000,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ad_clip__in", ["yes", "no", ""])),
                        name="passagecount_ad_clip_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("run__in", ["fall", "late-fall", "winter", "spring", "summer", ""])
                        ),
                        name="passagecount_run_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            (
                                "species__in",
                                [
                                    "",
                                    "unknown",
                                    "other",
                                    "chinook",
                                    "coho",
                                    "steelhead",
                                    "chum",
                                    "pink",
                                    "sockeye",
                                ],
                            )
                        ),
                        name="passage_species_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ReaderTest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("file", models.CharField(max_length=80)),
                ("reader", models.CharField(max_length=80)),
                ("fish", models.PositiveIntegerField()),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="RecoveryTable",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("name", models.CharField(default="Whole run", max_length=80)),
                ("rows", models.JSONField()),
                (
                    "is_whole_run",
                    models.BooleanField(
                        default=True,
                        help_text="Untick it for a table of one sex, size or reach. Its estimate is then never the season's.",
                        verbose_name="covers the whole run",
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        help_text="The report and table that it came from.",
                        max_length=300,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "name"),
                        name="one_table_of_a_name",
                        violation_error_message="The season already has a table of this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ReddFlight",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("date", models.DateField()),
                (
                    "method",
                    models.CharField(
                        choices=[("air", "By air"), ("ground", "On the ground")],
                        default="air",
                        max_length=6,
                    ),
                ),
                ("observer", models.CharField(blank=True, max_length=80)),
            ],
            options={
                "ordering": ["date", "method", "observer"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "date", "method", "observer"), name="one_flight_a_day"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("method__in", ["air", "ground"])),
                        name="reddflight_method_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalReddCount",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("new_redds", models.PositiveIntegerField()),
                ("visibility", models.CharField(blank=True, max_length=80)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                (
                    "flight",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.reddflight",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.reach",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical redd count",
                "verbose_name_plural": "historical redd counts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ReddCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                (
                    "flight",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="counts",
                        to="surveys.reddflight",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="surveys.reach"
                    ),
                ),
                ("new_redds", models.PositiveIntegerField()),
                ("visibility", models.CharField(blank=True, max_length=80)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("flight", "reach"), name="one_count_a_reach"),
                    models.CheckConstraint(
                        condition=models.Q(("new_redds__range", (0, 1000000))),
                        name="reddcount_new_redds_in_range",
                        violation_error_message="The new redds must be from 0 to 1,000,000.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ReddSighting",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("river_mile", models.FloatField(blank=True, null=True)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("date", models.DateField()),
                ("redd_id", models.CharField(max_length=40, verbose_name="redd ID")),
                (
                    "reach",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.reach",
                    ),
                ),
                ("fish_on_redd", models.CharField(blank=True, max_length=3)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("river_mile__range", (0, 5000))),
                        name="reddsighting_river_mile_in_range",
                        violation_error_message="The river mile must be from 0 to 5,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("latitude__range", (-90, 90))),
                        name="reddsighting_latitude_in_range",
                        violation_error_message="The latitude must be from -90 to 90.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("longitude__range", (-180, 180))),
                        name="reddsighting_longitude_in_range",
                        violation_error_message="The longitude must be from -180 to 180.",
                    ),
                    models.UniqueConstraint(
                        fields=("season", "redd_id", "date"), name="one_visit_a_day"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ReportedFigure",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("name", models.CharField(max_length=80)),
                ("estimate", models.FloatField()),
                ("lower", models.FloatField(blank=True, null=True)),
                ("upper", models.FloatField(blank=True, null=True)),
                ("level", models.FloatField(blank=True, null=True)),
                ("grilse", models.FloatField(blank=True, null=True)),
                ("method", models.CharField(blank=True, max_length=80)),
                ("source", models.CharField(max_length=300)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("season", "name"), name="one_figure_of_a_name"),
                    models.CheckConstraint(
                        condition=models.Q(("source", ""), _negated=True),
                        name="a_figure_has_its_source",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("estimate__range", (0, 100000000))),
                        name="reportedfigure_estimate_in_range",
                        violation_error_message="The estimate must be from 0 to 100,000,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("lower__lte", models.F("estimate"))),
                        name="reportedfigure_lower_in_order",
                        violation_error_message="The lower limit cannot be above the estimate.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("estimate__lte", models.F("upper"))),
                        name="reportedfigure_estimate_in_order",
                        violation_error_message="The upper limit cannot be below the estimate.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("grilse__lte", models.F("estimate"))),
                        name="reportedfigure_grilse_in_order",
                        violation_error_message="The grilse cannot outnumber the estimate.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ScaleReading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("scale_sample", models.CharField(max_length=40)),
                ("age", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "Female"), ("M", "Male")], max_length=1
                    ),
                ),
                ("reader", models.CharField(blank=True, max_length=80)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "scale_sample"), name="one_age_a_sample"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("age__range", (1, 9))),
                        name="scalereading_age_in_range",
                        violation_error_message="The age must be from 1 to 9.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["F", "M", ""])),
                        name="scalereading_sex_valid",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="SectionOpening",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("section", models.CharField(max_length=40)),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("first_day__lte", models.F("last_day"))),
                        name="sectionopening_first_day_in_order",
                        violation_error_message="The last day cannot be before the first.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SnorkelCount",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                (
                    "reach",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="surveys.reach"
                    ),
                ),
                ("observer", models.CharField(max_length=80)),
                ("fish", models.PositiveIntegerField()),
                ("outlier", models.CharField(blank=True, max_length=3)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "date", "reach", "observer"), name="one_count_an_observer"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SpeciesCheck",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("date", models.DateField()),
                ("target", models.PositiveIntegerField()),
                ("total", models.PositiveIntegerField()),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("target__lte", models.F("total"))),
                        name="speciescheck_target_in_order",
                        violation_error_message="The target fish are part of the total.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Survey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="surveys.surveyperiod",
                    ),
                ),
                (
                    "reach",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.reach",
                    ),
                ),
                ("date", models.DateField(blank=True, null=True)),
                ("crew", models.CharField(blank=True, max_length=80, verbose_name="crew or boat")),
                (
                    "recorder",
                    models.CharField(blank=True, max_length=80, verbose_name="data recorder"),
                ),
                ("start_time", models.TimeField(blank=True, null=True)),
                ("end_time", models.TimeField(blank=True, null=True)),
                ("weather", models.CharField(blank=True, max_length=80)),
                ("flow_cfs", models.FloatField(blank=True, null=True, verbose_name="flow (cfs)")),
                (
                    "water_temp_c",
                    models.FloatField(blank=True, null=True, verbose_name="water temperature (°C)"),
                ),
                (
                    "secchi_m",
                    models.FloatField(
                        blank=True, null=True, verbose_name="clarity: Secchi depth (m)"
                    ),
                ),
                ("comment", models.TextField(blank=True, max_length=2000)),
                ("proofed_at", models.DateTimeField(blank=True, editable=False, null=True)),
                (
                    "proofed_by",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["period__number", "date", "reach_id", "crew"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("period"),
                        django.db.models.functions.comparison.Coalesce(
                            "reach", 0, output_field=models.BigIntegerField()
                        ),
                        django.db.models.functions.comparison.Coalesce(
                            "date",
                            models.Value(datetime.date(1, 1, 1)),
                            output_field=models.DateField(),
                        ),
                        models.F("crew"),
                        name="one_survey_a_crew_reach_and_day",
                        violation_error_message="This crew already has a survey of this reach on this day.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("flow_cfs__range", (0, 1000000))),
                        name="survey_flow_cfs_in_range",
                        violation_error_message="The flow cfs must be from 0 to 1,000,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("water_temp_c__range", (-1, 40))),
                        name="survey_water_temp_c_in_range",
                        violation_error_message="The water temp c must be from -1 to 40.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("secchi_m__range", (0, 50))),
                        name="survey_secchi_m_in_range",
                        violation_error_message="The secchi m must be from 0 to 50.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Encounter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("river_mile", models.FloatField(blank=True, null=True)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="surveys.surveyperiod"
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.survey",
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("tagged", "Tagged"),
                            ("recaptured", "Recaptured"),
                            ("released", "Released"),
                            ("chopped", "Chopped"),
                        ],
                        max_length=10,
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("excluded", models.BooleanField(default=False)),
                ("digest", models.CharField(editable=False, max_length=20)),
                (
                    "carcass",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="encounters",
                        to="surveys.carcass",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("river_mile__range", (0, 5000))),
                        name="encounter_river_mile_in_range",
                        violation_error_message="The river mile must be from 0 to 5,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("latitude__range", (-90, 90))),
                        name="encounter_latitude_in_range",
                        violation_error_message="The latitude must be from -90 to 90.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("longitude__range", (-180, 180))),
                        name="encounter_longitude_in_range",
                        violation_error_message="The longitude must be from -180 to 180.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("action__in", ["tagged", "recaptured", "released", "chopped"])
                        ),
                        name="encounter_action_valid",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("action", "tagged"), ("excluded", False)),
                        fields=("carcass",),
                        name="a_fish_is_tagged_once",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalEncounter",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("river_mile", models.FloatField(blank=True, null=True)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("tagged", "Tagged"),
                            ("recaptured", "Recaptured"),
                            ("released", "Released"),
                            ("chopped", "Chopped"),
                        ],
                        max_length=10,
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("excluded", models.BooleanField(default=False)),
                ("digest", models.CharField(editable=False, max_length=20)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.surveyperiod",
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.survey",
                    ),
                ),
                (
                    "carcass",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.carcass",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical encounter",
                "verbose_name_plural": "historical encounters",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTally",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("river_mile", models.FloatField(blank=True, null=True)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "Female"), ("M", "Male")], max_length=1
                    ),
                ),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("fresh", "Fresh"),
                            ("decayed", "Decayed"),
                            ("skeleton", "Skeleton"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                        verbose_name="ad-clip",
                    ),
                ),
                (
                    "spawn_status",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("spawned", "Spawned"),
                            ("partial", "Partly spawned"),
                            ("unspawned", "Unspawned"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "size",
                    models.CharField(
                        blank=True, choices=[("adult", "Adult"), ("grilse", "Grilse")], max_length=6
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("tagged", "Tagged"),
                            ("recaptured", "Recaptured"),
                            ("released", "Released"),
                            ("chopped", "Chopped"),
                        ],
                        max_length=10,
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("excluded", models.BooleanField(default=False)),
                ("digest", models.CharField(editable=False, max_length=20)),
                ("count", models.PositiveIntegerField()),
                ("colour", models.CharField(blank=True, max_length=30)),
                (
                    "season",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.season",
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.upload",
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.surveyperiod",
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.survey",
                    ),
                ),
                (
                    "tagged_in",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.surveyperiod",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical tally",
                "verbose_name_plural": "historical tallies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="TagRelease",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("digest", models.CharField(blank=True, editable=False, max_length=20)),
                ("tag_code", models.CharField(db_index=True, max_length=12)),
                ("brood_year", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("hatchery", models.CharField(blank=True, max_length=80)),
                ("clipped_and_tagged", models.PositiveIntegerField()),
                ("released", models.PositiveIntegerField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("season", "tag_code"), name="one_release_a_code"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("clipped_and_tagged__lte", models.F("released"))),
                        name="tagged_fish_were_released",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Tally",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "season",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.season",
                    ),
                ),
                ("uuid", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                (
                    "upload",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.upload",
                    ),
                ),
                ("river_mile", models.FloatField(blank=True, null=True)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "sex",
                    models.CharField(
                        blank=True, choices=[("F", "Female"), ("M", "Male")], max_length=1
                    ),
                ),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("fresh", "Fresh"),
                            ("decayed", "Decayed"),
                            ("skeleton", "Skeleton"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "ad_clip",
                    models.CharField(
                        blank=True,
                        choices=[("yes", "Ad-clipped"), ("no", "Unclipped")],
                        max_length=3,
                        verbose_name="ad-clip",
                    ),
                ),
                (
                    "spawn_status",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("spawned", "Spawned"),
                            ("partial", "Partly spawned"),
                            ("unspawned", "Unspawned"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "size",
                    models.CharField(
                        blank=True, choices=[("adult", "Adult"), ("grilse", "Grilse")], max_length=6
                    ),
                ),
                (
                    "period",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, to="surveys.surveyperiod"
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        to="surveys.survey",
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("tagged", "Tagged"),
                            ("recaptured", "Recaptured"),
                            ("released", "Released"),
                            ("chopped", "Chopped"),
                        ],
                        max_length=10,
                    ),
                ),
                ("comment", models.TextField(blank=True)),
                ("excluded", models.BooleanField(default=False)),
                ("digest", models.CharField(editable=False, max_length=20)),
                ("count", models.PositiveIntegerField()),
                ("colour", models.CharField(blank=True, max_length=30)),
                (
                    "tagged_in",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="surveys.surveyperiod",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "tallies",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("river_mile__range", (0, 5000))),
                        name="tally_river_mile_in_range",
                        violation_error_message="The river mile must be from 0 to 5,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("latitude__range", (-90, 90))),
                        name="tally_latitude_in_range",
                        violation_error_message="The latitude must be from -90 to 90.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("longitude__range", (-180, 180))),
                        name="tally_longitude_in_range",
                        violation_error_message="The longitude must be from -180 to 180.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("action__in", ["tagged", "recaptured", "released", "chopped"])
                        ),
                        name="tally_action_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex__in", ["F", "M", ""])), name="tally_sex_valid"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("condition__in", ["fresh", "decayed", "skeleton", ""])),
                        name="tally_condition_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ad_clip__in", ["yes", "no", ""])),
                        name="tally_ad_clip_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("spawn_status__in", ["spawned", "partial", "unspawned", ""])
                        ),
                        name="tally_spawn_status_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("size__in", ["adult", "grilse", ""])),
                        name="tally_size_valid",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("count__range", (1, 10000000))),
                        name="tally_count_in_range",
                        violation_error_message="The count must be from 1 to 10,000,000.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("action", "chopped"),
                            models.Q(("action", "tagged"), ("tagged_in__isnull", True)),
                            _connector="OR",
                        ),
                        name="tally_is_a_chop_mark_or_recovery",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="UploadFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="surveys.upload",
                    ),
                ),
                ("role", models.CharField(max_length=20)),
                ("name", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("content", models.BinaryField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("upload", "role"), name="one_file_a_role")
                ],
            },
        ),
    ]
