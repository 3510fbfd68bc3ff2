"""The settings of the live-count bases, as form fields."""

from django import forms

from estimates.forms.fields import Fields, choice, reach_choice
from estimates.methods.live.settings import SETTINGS_OF
from surveys.models import ReachUse, Season

_A_CV = "Its standard error over its value, such as 0.15. If blank, the interval leaves it out."
_REPEATS = [("mean", "Repeats: take their mean"), ("sum", "Parts of the reach: add them up")]


def live_fields(method: str, season: Season) -> Fields:
    every: Fields = {
        "survey_life": forms.FloatField(
            label="Survey life (days)",
            help_text="How long the average fish is alive where it can be counted.",
        ),
        "survey_life_cv": _optional("CV of survey life", _A_CV),
        "survey_life_source": _source("Source of survey life"),
        "efficiency": _optional(
            "Observer efficiency", "The share of the fish that are seen, such as 0.8. If blank: 1."
        ),
        "efficiency_cv": _optional("CV of efficiency", _A_CV),
        "efficiency_source": _source("Source of efficiency"),
        "tails": forms.BooleanField(
            label="Add a tail where the first or last count is above zero", required=False
        ),
        "factor": _optional(
            "Factor", "Spawners for each fish in the peak count. If blank, it is not expanded."
        ),
        "factor_cv": _optional("CV of the factor", _A_CV),
        "factor_source": _source("Source of the factor"),
        "reaches": reach_choice("Only these reaches", season, ReachUse.LIVE),
        "repeats": choice(
            "Rows of one day, reach and observer are", _REPEATS, "Repeats, if they roughly agree"
        ),
    }
    return {name: every[name] for name in SETTINGS_OF[method]}


def _optional(label: str, help_text: str) -> forms.Field:
    return forms.FloatField(label=label, required=False, help_text=help_text)


def _source(label: str) -> forms.Field:
    return forms.CharField(label=label, max_length=200, required=False)
