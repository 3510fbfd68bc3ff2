"""Fields that the forms of a recipe share."""

from typing import Any, TypeAlias

from django import forms

from surveys.forms.base import with_blank
from surveys.models import Season
from surveys.seasons import reaches_of

Fields: TypeAlias = dict[str, forms.Field]


def choice(label: str, choices: Any, blank: str, help_text: str = "") -> forms.Field:
    options = with_blank(choices, blank)
    return forms.ChoiceField(label=label, choices=options, required=False, help_text=help_text)


def reach_choice(label: str, season: Season, use: str) -> forms.Field:
    seasons = season.stream.seasons.all() if not reaches_of(season, use) else [season]
    codes = dict.fromkeys(reach.code for each in seasons for reach in reaches_of(each, use))
    return forms.MultipleChoiceField(
        label=label,
        choices=[(code, code) for code in codes],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


def number(label: str, most: float = 1e8, help_text: str = "") -> forms.Field:
    return forms.FloatField(
        label=label, required=False, min_value=0, max_value=most, help_text=help_text
    )
