"""A proposed flow, and a season's settings for incubation. The API reads a proposal in the same way."""

from datetime import date, timedelta
from typing import Any

from django import forms

from estimates.composition.redds import single_redds
from estimates.gravel.outlook import Outlook
from estimates.methods.redds.dewatering import FlowStep
from estimates.methods.redds.incubation import EMERGENCE, HATCH
from surveys.forms.base import DateInput, ModelForm, with_blank
from surveys.forms.measures import follow_units
from surveys.models import DailyFlow, DailyTemperature, Season
from surveys.models.redds import MOST_CFS

# The names of each step's two fields.
STEPS = [("flow", "start"), *((f"flow_{n}", f"start_{n}") for n in range(2, 7))]
_AFTER_THE_SEASON = timedelta(days=365)


def _temperature(help_text: str) -> forms.Field:
    return forms.FloatField(
        label="Assumed temperature (°C)",
        required=False,
        min_value=0,
        max_value=25,
        help_text=help_text,
    )


class ProposalForm(forms.Form):
    assumed_temp_c = _temperature("For the days after the last reading.")
    emerged_by = forms.DateField(label="Share emerged by", required=False, widget=DateInput)

    def __init__(self, season: Season, data: Any) -> None:
        super().__init__(data)
        self.season = season
        follow_units(season.units, self)
        for number, (flow, start) in enumerate(STEPS, 1):
            is_first = number == 1
            self.fields[flow] = forms.FloatField(
                label="Proposed flow (cfs)" if is_first else f"Flow {number} (cfs)",
                required=False,
                min_value=0,
                max_value=MOST_CFS,
            )
            self.fields[start] = forms.DateField(
                label="From" if is_first else f"Flow {number} from",
                required=False,
                widget=DateInput,
            )

    def later_steps(self) -> list[forms.BoundField]:
        return [self[name] for step in STEPS[1:] for name in step]

    def has_more(self) -> bool:
        """Whether anything but the first step was filled in."""
        return bool(set(self.changed_data) - set(STEPS[0]))

    def clean(self) -> None:
        self.proposal: list[FlowStep] = []
        for flow, start in STEPS:
            cfs, day = self.cleaned_data.get(flow), self.cleaned_data.get(start)
            if self.errors.keys() & {flow, start} or (cfs is None and day is None):
                continue
            if cfs is None:
                self.add_error(flow, "Give the flow that would hold from this date.")
            elif problem := self._problem_with(day):
                self.add_error(start, problem)
            elif day:
                self.proposal.append(FlowStep(day, cfs))

    def _problem_with(self, day: date | None) -> str:
        first, last = self.season.days
        if day is None:
            return "Give the date from which this flow would hold."
        if not first <= day <= last + _AFTER_THE_SEASON:
            return f"That is far from this season ({first} to {last}). Check the year."
        if any(step.start == day for step in self.proposal):
            return "Another flow starts on this day."
        return ""

    def outlook(self) -> Outlook | None:
        """None if the season has no single redds. The form must be valid."""
        if not (redds := single_redds(self.season)):
            return None
        return Outlook(self.season, redds, self.proposal, self.cleaned_data["assumed_temp_c"])

    def day_of_share(self, today: date) -> date:
        asked: date | None = self.cleaned_data["emerged_by"]
        return asked or min((step.start for step in self.proposal), default=today)


class IncubationForm(ModelForm[Season]):
    hatch_degree_days = forms.IntegerField(
        label="Eggs hatch at (°C-days)", min_value=100, max_value=2500
    )
    emergence_degree_days = forms.IntegerField(
        label="Fry emerge at (°C-days)",
        min_value=100,
        max_value=2500,
    )
    assumed_temp_c = _temperature(
        "For the days after the last reading. If blank, the last week's mean."
    )

    class Meta:
        model = Season
        fields = [
            "hatch_degree_days",
            "emergence_degree_days",
            "assumed_temp_c",
            "temperature_station",
            "flow_station",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, model in (("temperature_station", DailyTemperature), ("flow_station", DailyFlow)):
            rows = model._default_manager.filter(season__stream=self.instance.stream_id)
            known = {*rows.values_list("station", flat=True).distinct(), self.initial[name]} - {""}
            choices = with_blank([(each, each) for each in sorted(known)], "The fullest")
            self.fields[name] = forms.ChoiceField(choices=choices, required=False)
        self.fields["flow_station"].help_text = "The gauge that the dewatering flows refer to."
        units = self.instance.units
        follow_units(units, self)
        for name, usual in (("hatch_degree_days", HATCH), ("emergence_degree_days", EMERGENCE)):
            self.fields[name].help_text = f"Usually {units.degree_days.text(usual)}."

    def clean(self) -> None:
        super().clean()
        hatch, emergence = map(
            self.cleaned_data.get, ("hatch_degree_days", "emergence_degree_days")
        )
        if hatch and emergence and hatch >= emergence:
            self.add_error("emergence_degree_days", "Fry emerge after the eggs hatch.")
