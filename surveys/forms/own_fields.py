"""A program's own fields in forms: to define them, to give their values, and to filter by them."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from surveys.forms.base import DateInput, Notes, with_blank
from surveys.models import OwnField
from surveys.own_fields import KIND_LABELS
from surveys.own_filters import OwnFilter, filters_of
from surveys.sheets.own_columns import CHOICE, DATE, MOST_LABEL_LENGTH, NUMBER, TYPES, is_own
from surveys.sheets.own_values import OwnValue, OwnValues
from surveys.sheets.writing import cell

_ENDINGS = {"icontains": " contains", "exact": "", "gte": ", from", "lte": ", to"}


class OwnFieldForm(forms.Form):
    """Adds a field, or changes the one that is given."""

    kind = forms.ChoiceField(label="Kind of record", choices=KIND_LABELS)
    label = forms.CharField(
        label="Name", max_length=MOST_LABEL_LENGTH, help_text="As your sheets head its column."
    )
    type = forms.ChoiceField(choices=TYPES)
    choices = forms.CharField(
        required=False,
        widget=Notes({"rows": 5}),
        help_text="For a choice: one on each line. Those that records have must stay.",
    )
    is_retired = forms.BooleanField(
        label="Retired",
        required=False,
        help_text="Forms no longer offer it. Its values stay, and a sheet that has it is still read.",
    )
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, field: OwnField | None, data: Any) -> None:
        super().__init__(data)
        for name in ("kind",) if field else ("is_retired", "version"):
            del self.fields[name]
        if field:
            self.initial = {name: getattr(field, name) for name in self.fields}
            self.initial["choices"] = "\n".join(field.choices)

    def clean_choices(self) -> list[str]:
        choices: list[str] = self.cleaned_data["choices"].splitlines()
        is_choice = self.cleaned_data.get("type") == CHOICE
        if is_choice and not choices:
            raise forms.ValidationError("List the choices, one on each line.")
        if choices and not is_choice and "choices" in self.changed_data:
            raise forms.ValidationError("Only a field of the type “Choice” has choices.")
        return choices


class OwnFilterForm(forms.Form):
    def __init__(self, fields: Iterable[OwnField], data: Mapping[str, Any]) -> None:
        super().__init__(data, auto_id="filter_%s")
        self.fields |= filter_inputs(fields, data)


def filter_inputs(fields: Iterable[OwnField], data: Mapping[str, Any]) -> dict[str, forms.Field]:
    """A retired field's filter is not offered, but it still works."""
    return {
        each.parameter: _filter_input(each)
        for each in filters_of(fields)
        if not each.field.is_retired or each.parameter in data
    }


def _filter_input(each: OwnFilter) -> forms.Field:
    field, label = each.field, each.field.label + _ENDINGS[each.lookup]
    if field.type == CHOICE:
        return forms.ChoiceField(label=label, required=False, choices=_options(field, "Any"))
    if field.type == DATE:
        return forms.DateField(label=label, required=False, widget=DateInput)
    return (forms.FloatField if field.type == NUMBER else forms.CharField)(
        label=label, required=False
    )


def value_inputs(fields: Iterable[OwnField], stored: OwnValues) -> dict[str, forms.Field]:
    """They only collect text. A retired field is there only while the record has a value for it."""
    return {
        field.name: forms.CharField(
            label=field.label,
            required=False,
            initial=value if isinstance(value, str) else cell(value),
            widget=_widget(field, value),
        )
        for field in fields
        if (value := stored.get(field.name)) is not None or not field.is_retired
    }


def values_sent(form: forms.Form) -> dict[str, str]:
    """A page that was opened before a field was added says nothing of it."""
    return {
        name: form.cleaned_data[name] for name in form.fields if is_own(name) and name in form.data
    }


def _widget(field: OwnField, value: OwnValue | None) -> forms.Widget:
    if field.type == CHOICE:
        return forms.Select(choices=_options(field, "Not recorded"))
    if field.type == DATE:
        return DateInput()
    if "\n" in str(value):  # a one-line box would drop the line breaks
        return Notes()
    return forms.TextInput({"inputmode": "decimal"} if field.type == NUMBER else {})


def _options(field: OwnField, blank: str) -> list[tuple[str, str]]:
    return with_blank([(choice, choice) for choice in field.choices], blank)
