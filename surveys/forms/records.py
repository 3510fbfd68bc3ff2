from typing import Any

from django import forms

from surveys.carcasses.kind import CARCASSES
from surveys.forms.base import DateInput, ModelForm, Notes, TimeInput, with_blank
from surveys.forms.measures import follow_units
from surveys.forms.own_fields import filter_inputs, value_inputs, values_sent
from surveys.models import Action, AdClip, Condition, Season, Sex, Survey
from surveys.models.base import range_of
from surveys.models.own_fields import own_fields_of
from surveys.seasons import reaches_of
from surveys.sheets.carcass_columns import CARCASS_SHEET, SHEET_COLUMNS
from surveys.sheets.own_values import NO_OWN_VALUES, OwnValues
from surveys.sheets.traits import TALLY_TRAITS, TRAITS
from surveys.sheets.writing import cell

_LABELS = {"action": "Action", "ad_clip": "Ad-clip", "tagged_in": "Colour put on in period"}
_TALLY_ONLY = ("count", "colour", "tagged_in")


def _reach_choices(season: Season, blank: str) -> list[tuple[str, str]]:
    return with_blank([(reach.code, str(reach)) for reach in reaches_of(season)], blank)


class EntryForm(forms.Form):
    """One row of the carcass sheet. It only collects text: the sheet's own reader checks it."""

    version = forms.IntegerField(widget=forms.HiddenInput, initial=0)
    reason = forms.CharField(label="Reason for the change", max_length=2000, widget=Notes)

    def __init__(
        self,
        season: Season,
        values: dict[str, Any],
        data: Any,
        *,
        is_tally: bool,
        needs_reason: bool,
        own: OwnValues = NO_OWN_VALUES,
    ) -> None:
        super().__init__(
            data, initial={name: v if isinstance(v, str) else cell(v) for name, v in values.items()}
        )
        choices = {name: with_blank(TRAITS[name].options) for name in TALLY_TRAITS}
        choices["reach"] = _reach_choices(season, "Not recorded")
        choices["action"] = [
            c for c in Action.choices if c[0] != Action.RELEASED or values.get("action") == c[0]
        ]
        for name in SHEET_COLUMNS:
            if is_tally or name not in _TALLY_ONLY:
                label = _LABELS.get(name, CARCASS_SHEET.by_name[name].label)
                widget = DateInput() if name == "date" else Notes() if name == "comment" else None
                widget = forms.Select(choices=choices[name]) if name in choices else widget  # type: ignore[assignment]
                self.fields[name] = forms.CharField(label=label, required=False, widget=widget)
        self.fields["period"].help_text = "Clear it to follow the date."
        self.fields["reason"].required = needs_reason
        self.fields |= (own_inputs := value_inputs(own_fields_of(season, CARCASSES.kind), own))
        self.order_fields([*(n for n in SHEET_COLUMNS if n != "comment"), *own_inputs, "comment"])
        follow_units(season.units, self, {name: trait.limits for name, trait in TRAITS.items()})

    def entry_fields(self) -> dict[str, str]:
        given = {name: value for name, value in self.cleaned_data.items() if name in SHEET_COLUMNS}
        return given | values_sent(self)


class RecordFilter(forms.Form):
    tag = forms.CharField(required=False, max_length=40)
    period = forms.IntegerField(required=False, min_value=0, max_value=366)
    reach = forms.ChoiceField(required=False)
    action = forms.ChoiceField(required=False, choices=with_blank(Action.choices, "Any"))
    sex = forms.ChoiceField(required=False, choices=with_blank(Sex.choices, "Any"))
    ad_clip = forms.ChoiceField(
        label="Ad-clip", required=False, choices=with_blank(AdClip.choices, "Any")
    )
    condition = forms.ChoiceField(required=False, choices=with_blank(Condition.choices, "Any"))
    date_from = forms.DateField(label="From", required=False, widget=DateInput)
    date_to = forms.DateField(label="To", required=False, widget=DateInput)
    excluded = forms.NullBooleanField(
        required=False,
        widget=forms.Select(choices=[("", "Either"), ("true", "Yes"), ("false", "No")]),
    )
    survey = forms.UUIDField(required=False, widget=forms.HiddenInput)
    upload = forms.IntegerField(
        required=False, min_value=0, max_value=2**62, widget=forms.HiddenInput
    )

    def __init__(self, season: Season, data: Any) -> None:
        super().__init__(data)
        self.fields["reach"].choices = _reach_choices(season, "Any")  # type: ignore[attr-defined]
        self.fields |= filter_inputs(own_fields_of(season, CARCASSES.kind), self.data)


class SurveyForm(ModelForm[Survey]):
    class Meta:
        model = Survey
        fields = [
            "recorder",
            "start_time",
            "end_time",
            "weather",
            "flow_cfs",
            "water_temp_c",
            "secchi_m",
            "comment",
        ]
        widgets = {"start_time": TimeInput, "end_time": TimeInput, "comment": Notes}

    def __init__(self, season: Season, survey: Survey, data: Any) -> None:
        super().__init__(data, instance=survey)
        limits = {field.name: range_of(field) for field in Survey._meta.concrete_fields}
        follow_units(season.units, self, limits)
