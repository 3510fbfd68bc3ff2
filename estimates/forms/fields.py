"""Fields that the forms of a recipe share."""

from typing import Any, TypeAlias

from django import forms

from estimates.methods.cjs.terms import TERMS, formula, parse_terms
from estimates.methods.notices import EstimateError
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


class TermsField(forms.MultipleChoiceField):
    """A model's formula, as boxes to tick."""

    widget = forms.CheckboxSelectMultiple

    def __init__(self, label: str, help_text: str = "") -> None:
        choices = [("1", "Nothing: it is constant"), *((term, term.capitalize()) for term in TERMS)]
        super().__init__(label=label, choices=choices, required=False, help_text=help_text)

    def prepare_value(self, value: Any) -> list[str]:
        formulas = [value] if isinstance(value, str) else value or []
        try:
            return [term for each in formulas if each for term in parse_terms(each) or ("1",)]
        except EstimateError:
            return list(formulas)  # which are then refused as choices

    def to_python(self, value: Any) -> list[str]:
        return self.prepare_value(value)

    def clean(self, value: Any) -> str:
        ticked = super().clean(value)
        return formula(parse_terms("+".join(ticked))) if ticked else ""
