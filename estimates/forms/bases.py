"""The settings of each kind of base, as form fields."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from django import forms

from estimates.forms.fields import Fields as Fields
from estimates.forms.fields import TermsField
from estimates.forms.fields import choice as choice
from estimates.forms.fields import number as number
from estimates.forms.fields import reach_choice as reach_choice
from estimates.forms.live import live_fields
from estimates.forms.runs import AGE_TERMS, STRATA
from estimates.methods import live
from estimates.methods.registry import METHODS
from estimates.models import KeptMethod
from surveys.models import CountKind, ReachUse, ReddMethod, Season
from surveys.sheets.values import words


def _carcass_fields(season: Season) -> Fields:
    terms = "Leave all unticked to let the data choose. Ticking any chooses Cormack-Jolly-Seber."
    kept = KeptMethod.of(season)
    usual = (
        f"The usual one: {METHODS[kept].label if kept else 'automatic'}, or Jolly-Seber for a table"
    )
    tables = [(table.name, table.name) for table in season.recoverytable_set.all()]
    return {
        "method": choice("Method", [(m.name, m.label) for m in METHODS.values()], usual),
        "table": choice("Table", tables, "The carcass records, or the only table"),
        "ad_clip": choice("Ad-clip", [("no", "Unclipped only"), ("yes", "Ad-clipped only")], "All"),
        "capture": TermsField("Capture depends on", terms),
        "survival": TermsField("Survival depends on"),
        "reaches": reach_choice("Only carcasses first found in", season, ReachUse.CARCASSES),
        "fresh_tags_only": forms.BooleanField(
            label="Use only fresh carcasses' tags", required=False
        ),
        "repeat_first_interval": forms.BooleanField(
            label="Jolly-Seber: count the first interval twice, to trace a printed total",
            required=False,
        ),
        "strata": choice("Petersen: sum over", STRATA[1:], STRATA[0][1]),
        "age_terms": choice("Smooth: terms for a carcass's age", AGE_TERMS[1:], AGE_TERMS[0][1]),
    }


def _redd_fields(season: Season) -> Fields:
    areas = [("outside", "Outside the study area"), ("inside", "Inside the study area")]
    return {
        "area": choice("Reaches", areas, "All"),
        "redd_method": choice("Counts", ReddMethod.choices, "In each reach, whichever found more"),
    }


def _count_fields(season: Season) -> Fields:
    return {
        "kind": forms.ChoiceField(
            label="Kind of count", choices=CountKind.choices, initial="hatchery"
        ),
        "place": forms.CharField(max_length=80, required=False, help_text="Blank for every place."),
    }


def _figure_fields(season: Season) -> Fields:
    known = ", ".join(season.reportedfigure_set.values_list("name", flat=True))
    help_text = f"The season has: {known}." if known else "Enter the figure under Data."
    return {"figure": forms.CharField(label="Figure's name", max_length=80, help_text=help_text)}


class ListField(forms.CharField):
    """Values with commas between, stored as a list."""

    def __init__(self, parse: Callable[[str], Any], **options: Any) -> None:
        super().__init__(required=False, **options)
        self.parse = parse

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(str, value)) if isinstance(value, list | tuple) else value

    def to_python(self, value: Any) -> Any:
        parts = str(self.prepare_value(value) or "").split(",")
        try:
            return [str(self.parse(part.strip())) for part in parts[:400] if part.strip()]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


def _passage_fields(season: Season) -> Fields:
    fills = [("bayesian", "Bayesian spline"), ("linear", "A straight line"), ("none", "Not at all")]
    part_days = [
        ("model", "Fill the rest from the model"),
        ("as-counted", "Take them as whole days"),
    ]
    traps = [
        ("passed", "Add them: the counter did not see them"),
        ("sample", "Use only their ad-clips"),
    ]
    return {
        "fill": choice("Fill outages by", fills, "Spline"),
        "part_days": choice("Part-days", part_days, "Expand by hours operated"),
        "unrecorded": choice(
            "A day with no row is", [("zero", "Zero"), ("missing", "An outage")], "Worked out"
        ),
        "origin": choice(
            "Origin", [("clipped", "Ad-clipped only"), ("unclipped", "Unclipped only")], "All"
        ),
        "unusable_viewing": ListField(
            words(40),
            label="Viewing conditions that are outages",
            help_text="If blank: poor, flooded.",
        ),
        "trap": choice("Trap counts", traps, "Leave them out"),
        "trap_place": forms.CharField(label="The trap's place", max_length=80, required=False),
        "redds_below": forms.IntegerField(
            label="Redds below the weir", required=False, min_value=0, max_value=10**6
        ),
        "fish_per_redd": forms.FloatField(
            required=False, min_value=0.1, max_value=10, help_text="If blank: 2."
        ),
        "every_run": forms.BooleanField(
            label="Include fish recorded as another run", required=False
        ),
    }


def _snorkel_fields(season: Season) -> Fields:
    repeats = [
        ("mean", "Take their mean"),
        ("peak", "Take the highest"),
        ("latest", "Take the latest"),
    ]
    return {"repeats": choice("Where a reach has several dates", repeats, "Stop and say so")}


def _angler_fields(season: Season) -> Fields:
    dates = "Dates like 2025-09-01, with commas between."
    return {
        "day_hours": forms.FloatField(
            label="Hours in the fishing day",
            required=False,
            min_value=0.1,
            max_value=24,
            help_text="For counts that do not say.",
        ),
        "holidays": ListField(date.fromisoformat, help_text=f"They count as weekend days. {dates}"),
        "closed_dates": ListField(date.fromisoformat, help_text=dates),
        "systematic_days": forms.BooleanField(
            label="Days were chosen systematically, not at random", required=False
        ),
    }


BASE_FIELDS: dict[str, Callable[[Season], Fields]] = {
    "carcasses": _carcass_fields,
    "redds": _redd_fields,
    "passage": _passage_fields,
    **{method: partial(live_fields, method) for method in live.LABELS},
    "snorkel": _snorkel_fields,
    "anglers": _angler_fields,
    "count": _count_fields,
    "figure": _figure_fields,
}
