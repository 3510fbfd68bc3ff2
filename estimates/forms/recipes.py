"""The parts of a recipe. The API checks a whole recipe through these same forms."""

import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django import forms
from django.utils.html import format_html

from estimates import saved
from estimates.forms.bases import BASE_FIELDS, Fields, choice, number, reach_choice
from estimates.methods import live
from estimates.methods.notices import EstimateError
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.methods.river.steps import STEPS, check_step
from estimates.river import recipes
from estimates.river.evidence import SCALES
from estimates.river.live import settings_from
from estimates.river.presets import PRESETS
from estimates.settings import RunSettings
from surveys.forms.base import DateInput
from surveys.forms.measures import type_in
from surveys.models import CountKind, Destination, ReachUse, Season, Sex, Size

_ONLY_A_LABEL = "Here sex and size leave out no fish. They say what the whole figure is of."


class _PartForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def build(self) -> None:
        raise NotImplementedError

    def clean(self) -> None:
        try:
            if not self.errors:
                self.build()
        except EstimateError as error:
            raise forms.ValidationError(str(error)) from None


class ComponentForm(_PartForm):
    name = forms.CharField(max_length=80)
    destination = forms.ChoiceField(
        label="Counts towards", choices=Destination.choices, required=False
    )
    sex = choice("Sex", Sex.choices, "Both", "Which fish this part counts.")
    size = choice("Size", Size.choices, "All")
    min_length = number("Large fish only: at least (mm)", 2000)
    subtract = forms.BooleanField(
        label="Subtract it, as for fish taken above a counter", required=False
    )

    def __init__(self, season: Season, old: Component, data: Any, version: int = 0) -> None:
        super().__init__(data, initial=asdict(old) | dict(old.settings) | {"version": version})
        self.old, self.settings = old, BASE_FIELDS[old.base](season)
        self.fields |= self.settings
        for name in self.fields.keys() & {"min_length", "max_length"}:
            type_in(season.units.length, self, name)
        if old.base in live.LABELS:  # these cannot do without their settings
            self.order_fields(["name", *self.settings])
        if old.base not in ("carcasses", "count"):
            self.fields["sex"].help_text = _ONLY_A_LABEL

    def build(self) -> None:
        given = self.cleaned_data
        settings = {name: given[name] for name in self.settings}
        if self.old.base == "carcasses":
            RunSettings.from_dict(settings)
        elif self.old.base in live.LABELS:
            settings_from(settings)
        own = {name: value for name, value in given.items() if name not in settings}
        steps = [asdict(step) for step in self.old.steps]
        self.component = Component.from_dict(
            own | {"base": self.old.base, "settings": settings, "steps": steps}
        )


class FlightsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return value if isinstance(value, str | None) else ", ".join(f"{a}/{b}" for a, b in value)

    def to_python(self, value: Any) -> Any:
        try:
            parts = [
                part for part in re.split(r"[;,]", self.prepare_value(value) or "") if part.strip()
            ]
            return [(int(a), int(b)) for a, b in (part.split("/") for part in parts)] or ""
        except (ValueError, TypeError):
            raise forms.ValidationError("Write each flight like 405/3829.") from None


class StepForm(_PartForm):
    def __init__(self, season: Season, old: Step, data: Any, version: int = 0) -> None:
        super().__init__(data, initial=asdict(old) | {"version": version})
        self.kind = kind = STEPS[old.kind]
        use = ReachUse.REDDS if kind.name == "dam" else ReachUse.CARCASSES
        sources = [(SCALES, "Scale ages"), *CountKind.choices[:4]]
        every: Fields = {
            "sex": choice("Sex", Sex.choices, "Both together"),
            "size": choice(
                "Size", Size.choices, "As the females" if kind.name == "males" else "All"
            ),
            "counted_at": choice("Count them in", sources, "Fresh carcasses"),
            "place": forms.CharField(max_length=80, required=False, help_text="Of a trap or dam."),
            "reaches": reach_choice(
                "Above the dam" if kind.name == "dam" else "Reaches", season, use
            ),
            "flights": FlightsField(
                required=False,
                help_text="Redds in the study area / in all, such as 40/310, 95/720.",
            ),
            "top": number(kind.top.capitalize()),
            "bottom": number(kind.bottom.capitalize()),
            "value": number(kind.value, 100_000),
            "sample_size": forms.IntegerField(
                label="Sample size behind that share", required=False, min_value=1, max_value=10**8
            ),
        }
        self.fields |= {name: every[name] for name in kind.fields}

    def build(self) -> None:
        self.step = Step.from_dict(self.cleaned_data | {"kind": self.kind.name})
        check_step(self.step)


class PresetForm(forms.Form):
    preset = forms.ChoiceField(label="Steps", widget=forms.RadioSelect)

    def __init__(self, season: Season, data: Any) -> None:
        super().__init__(data)
        self.season, self.earlier = season, recipes.last_recipe(season)
        offered = {name: (preset.label, preset.about) for name, preset in PRESETS.items()}
        if self.earlier:
            about = (
                "Its method and steps, with this season's counts in place of any that were typed."
            )
            offered = {"earlier": (f"As in {self.earlier.season}", about)} | offered
        self.fields["preset"].choices = [  # type: ignore[attr-defined]
            (name, format_html('{}<span class="help about">{}</span>', *words))
            for name, words in offered.items()
        ]
        has_redds = season.reddcount_set.exists() or season.reddsighting_set.exists()
        if has_redds and not saved.has_carcass_data(season):
            self.initial["preset"] = "earlier" if self.earlier else "redds"

    def recipe(self) -> Recipe:
        name = self.cleaned_data["preset"]
        if self.earlier and name == "earlier":
            return recipes.carried_forward(self.earlier, self.season)
        return saved.with_method(PRESETS[name].recipe, saved.carcass_method(self.season))


class SplitForm(forms.Form):
    records_from = forms.ChoiceField(label="Survey", required=False)
    start_date = forms.DateField(label="First day of this run", required=False, widget=DateInput)
    end_date = forms.DateField(label="Last day of this run", required=False, widget=DateInput)
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, season: Season, data: Any, initial: Mapping[str, Any] | None = None) -> None:
        super().__init__(data, initial=dict(initial or {}))
        others = season.stream.seasons.filter(species=season.species).exclude(pk=season.pk)
        nearby = [(o.slug, str(o)) for o in others if abs(o.year - season.year) <= 1]
        self.fields["records_from"] = choice("Records", nearby, "This season's own")

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("records_from") and not (given.get("start_date") or given.get("end_date")):
            raise forms.ValidationError(
                "Give the date that splits the runs, or both count every fish."
            )
