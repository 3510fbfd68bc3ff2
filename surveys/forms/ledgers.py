"""Forms for ledgers. They only collect text: the ledger reads it as it would a sheet."""

from typing import Any
from uuid import uuid4

from django import forms
from django.db import models

from surveys.forms.base import DateInput, Notes, TimeInput, with_blank
from surveys.forms.measures import follow_units
from surveys.forms.own_fields import value_inputs, values_sent
from surveys.ledgers.base import Ledger, Values
from surveys.models import ReachUse, ReddFlight, ReddMethod, Season
from surveys.models.base import range_of
from surveys.models.own_fields import own_fields_of
from surveys.seasons import reaches_of
from surveys.sheets.own_values import NO_OWN_VALUES, OwnValues
from surveys.sheets.writing import cell


class RowForm(forms.Form):
    """With `stored`, it edits that row."""

    def __init__(
        self,
        ledger: Ledger,
        season: Season,
        data: Any,
        initial: Values,
        stored: bool = False,
        own: OwnValues = NO_OWN_VALUES,
    ) -> None:
        texts = {name: v if isinstance(v, str) else cell(v) for name, v in initial.items()}
        super().__init__(data, initial={"id": uuid4(), **texts})
        self.ledger = ledger
        for column in sorted(ledger.columns, key=lambda column: column.name == "comment"):
            widget = _widget(ledger, season, column.name, texts.get(column.name, ""))
            self.fields[column.name] = forms.CharField(
                label=column.label, required=False, widget=widget
            )
        self.fields |= value_inputs(own_fields_of(season, ledger.kind), own)
        limits = {name: range_of(ledger.field(name)) for name in ledger.names}
        follow_units(season.units, self, limits)
        if stored:
            self.fields["version"] = forms.IntegerField(widget=forms.HiddenInput)
            self.fields["reason"] = forms.CharField(
                label="Reason for the change", required=False, max_length=2000, widget=Notes
            )
        else:  # so that a second click on Save adds nothing
            self.fields["id"] = forms.UUIDField(widget=forms.HiddenInput, required=False)

    def row(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in self.ledger.names} | values_sent(self)


def _widget(ledger: Ledger, season: Season, name: str, chosen: str) -> forms.Widget:
    field, codes = ledger.field(name), ledger.layout.by_name[name].choices
    blank = "Choose…" if name in ledger.needs else "Not recorded"
    if name == "reach" and ledger.reach_use:
        reaches = reaches_of(season, ledger.reach_use)
        return forms.Select(choices=with_blank([(r.code, str(r)) for r in reaches], blank))
    if codes:
        every = field.choices or [(code, code.capitalize()) for code in codes]
        hidden = ledger.codes_in_other_units(season.units) - {chosen}
        choices = [(code, label) for code, label in every if code not in hidden]
        return forms.Select(choices=choices if field.has_default() else with_blank(choices, blank))
    if isinstance(field, models.DateField):
        return DateInput()
    if isinstance(field, models.TimeField):
        return TimeInput()
    is_number = isinstance(field, models.IntegerField | models.FloatField)
    return forms.TextInput({"inputmode": "decimal"} if is_number else {})


class FlightForm(forms.Form):
    """One day's redd counts, as a grid of the season's reaches."""

    date = forms.DateField(widget=DateInput)
    method = forms.ChoiceField(choices=ReddMethod.choices)
    observer = forms.CharField(
        max_length=80, required=False, help_text="Only for repeat counts of the same redds."
    )
    visibility = forms.CharField(max_length=80, required=False)
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, season: Season, flight: ReddFlight | None, seen: str, data: Any) -> None:
        counts = {count.reach_id: count for count in flight.counts.all()} if flight else {}
        initial = {name: getattr(flight, name, None) for name in ("date", "method", "observer")}
        visibility = next((count.visibility for count in counts.values()), "")
        super().__init__(data, initial=initial | {"seen": seen, "visibility": visibility})
        self.reaches = reaches_of(season, ReachUse.REDDS)
        for reach in self.reaches:
            self.fields[f"reach_{reach.pk}"] = forms.IntegerField(
                label=str(reach),
                required=False,
                min_value=0,
                max_value=1_000_000,
                initial=counts[reach.pk].new_redds if reach.pk in counts else None,
                widget=forms.NumberInput({"placeholder": "Not surveyed"}),
            )

    def grid(self) -> list[forms.BoundField]:
        return [self[f"reach_{reach.pk}"] for reach in self.reaches]

    def counts(self) -> dict[str, int]:
        found = {reach.code: self.cleaned_data[f"reach_{reach.pk}"] for reach in self.reaches}
        return {code: count for code, count in found.items() if count is not None}
