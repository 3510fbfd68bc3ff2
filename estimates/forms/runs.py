from collections.abc import Iterator
from typing import Any, Self

from django import forms

from estimates import choosing, saved
from estimates.extents import extent_if_approved, names_in_use
from estimates.methods.cjs.terms import PARTS, TERMS, Model
from estimates.methods.notices import EstimateError
from estimates.methods.options import MOST_REPLICATES
from estimates.methods.registry import METHOD_SETTINGS, METHODS
from estimates.methods.simulate import Scenario
from estimates.methods.smooth.protocols import Troubles
from estimates.methods.smooth.what_if import AGEING, SHAPES, TAG_LOSS, size_of_ageing
from estimates.methods.subsets import CHOICES
from estimates.models import EstimateRun, KeptMethod, Standing
from estimates.settings import RunSettings
from surveys.forms.base import DateInput, Notes, with_blank
from surveys.forms.extents import ExtentField
from surveys.forms.measures import type_in
from surveys.models import Season
from surveys.seasons import reaches_of

_TERMS = [(term, term) for term in TERMS]
STRATA = [
    ("pooled", "Nothing: pool the season"),
    ("period", "Periods"),
    ("reach", "Reaches"),
    ("reach-period", "Reaches and periods"),
]
AGE_TERMS = [("", "If the data call for them"), ("yes", "Yes"), ("no", "No")]
_GROUPS = {
    "interval": ("replicates", "level", "interval", "seed"),
    "subset": (
        *CHOICES,
        "min_length",
        "max_length",
        "first_period",
        "last_period",
        "start_date",
        "end_date",
        "reaches",
        "fresh_tags_only",
    ),
}


def _as_saved(season: Season, has_records: bool) -> dict[str, Any]:
    """The form starts from the season's own setting, so that one choice can be changed alone."""
    given = saved.carcass_method(season)
    settings = RunSettings.from_dict(given)
    is_table = bool(settings.table) or not has_records
    initial = given | saved.interval_options(season) | {"seed": None}
    initial["method"] = settings.method or choosing.default_method(season, settings, is_table)
    if settings.options.capture or settings.options.survival:
        model = Model.parse(settings.options.capture, settings.options.survival)
        initial |= {part: list(getattr(model, part)) for part in PARTS}
        initial["model"] = "constant" if model == Model() else "chosen"
    return initial


class RunForm(forms.Form):
    method = forms.ChoiceField(choices=[(method.name, method.label) for method in METHODS.values()])
    table = forms.ChoiceField(label="Data", required=False)
    model = forms.ChoiceField(
        widget=forms.RadioSelect,
        initial="selected",
        required=False,
        choices=[
            ("selected", "Select the best-supported model"),
            ("constant", "Constant capture and survival"),
            ("chosen", "Use the terms below"),
        ],
        help_text="Capture is the chance that a crew finds a carcass. "
        "Survival is the chance that it lasts to the next survey.",
    )
    capture = forms.MultipleChoiceField(
        label="Capture depends on",
        choices=_TERMS,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    survival = forms.MultipleChoiceField(
        label="Survival depends on",
        choices=_TERMS,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    repeat_first_interval = forms.BooleanField(
        label="Count the first interval twice, to trace a printed total", required=False
    )
    strata = forms.ChoiceField(label="Sum over", required=False, choices=STRATA)
    age_terms = forms.ChoiceField(
        label="Terms for a carcass's age",
        required=False,
        choices=AGE_TERMS,
        help_text="They let an older carcass be harder to find. They need recaptures that were released.",
    )
    replicates = forms.IntegerField(
        initial=1000,
        min_value=0,
        max_value=MOST_REPLICATES,
        help_text="How many times the estimate is remade from simulated data, to find its interval.",
    )
    level = forms.TypedChoiceField(
        coerce=float,
        initial="0.9",
        help_text="How often such an interval should hold the true number.",
    )
    interval = forms.ChoiceField(
        label="Bootstrap",
        choices=[("calibrated", "Calibrated"), ("percentile", "Plain percentile")],
        help_text="How the replicates are turned into limits.",
    )
    seed = forms.IntegerField(
        required=False,
        min_value=0,
        help_text="It fixes the random draws, so the interval repeats. Blank keeps the season's.",
    )
    min_length = forms.FloatField(label="At least (mm)", required=False, min_value=0)
    max_length = forms.FloatField(label="Under (mm)", required=False, min_value=0)
    first_period = forms.IntegerField(required=False, min_value=0, max_value=366)
    last_period = forms.IntegerField(required=False, min_value=0, max_value=366)
    start_date = forms.DateField(label="Periods starting from", required=False, widget=DateInput)
    end_date = forms.DateField(label="Periods starting up to", required=False, widget=DateInput)
    reaches = forms.MultipleChoiceField(
        label="First found in", required=False, widget=forms.CheckboxSelectMultiple
    )
    fresh_tags_only = forms.BooleanField(
        label="Count every carcass, but use only fresh carcasses' tags", required=False
    )

    def __init__(self, season: Season, has_records: bool, data: Any = None) -> None:
        super().__init__(data, initial=_as_saved(season, has_records))
        self._offer_level(self.initial.get("level"))
        if (kept := KeptMethod.of(season)) == self.initial["method"] and has_records:
            self.fields["method"].help_text = (
                f"This season keeps {METHODS[kept].label}, its method before the upgrade, until "
                "you choose another. New seasons get the automatic choice."
            )
        for setting, (_, choices) in CHOICES.items():
            options = with_blank(
                [(key, words.capitalize()) for key, (_, words) in choices.items()], "All"
            )
            self.fields[setting] = forms.ChoiceField(
                label=setting.replace("_", "-").capitalize(), choices=options, required=False
            )
        tables = [(table.name, f"Table: {table.name}") for table in season.recoverytable_set.all()]
        self._offer(
            "table", with_blank(tables, "Carcass records") if has_records and tables else tables
        )
        self._offer("reaches", [(reach.code, reach.code) for reach in reaches_of(season)])
        for name in ("min_length", "max_length"):
            type_in(season.units.length, self, name)

    def _offer_level(self, saved_level: float | None) -> None:
        """One that was chosen through the API must not be lost by saving this form."""
        levels = sorted({0.8, 0.9, 0.95, saved_level or 0.9})
        self._offer("level", [(str(level), f"{level * 100:g}%") for level in levels])

    def _offer(self, name: str, choices: list[tuple[str, str]]) -> None:
        if choices:
            self.fields[name].choices = choices  # type: ignore[attr-defined]
        else:
            del self.fields[name]

    def groups(self) -> dict[str, list[forms.BoundField]]:
        return {
            group: [self[name] for name in names if name in self.fields]
            for group, names in _GROUPS.items()
        }

    def has_subset(self) -> bool:
        return any(field.value() for field in self.groups()["subset"])

    def method_fields(self) -> Iterator[tuple[forms.BoundField, str]]:
        """Each field that only some methods read, with their names."""
        for name in ("model", *METHOD_SETTINGS):
            setting = "capture" if name == "model" else name
            yield (
                self[name],
                " ".join(method.name for method in METHODS.values() if setting in method.settings),
            )

    def clean(self) -> None:
        if self.errors:
            return
        given = dict(self.cleaned_data)
        for part in PARTS:
            given[part] = {"constant": "1", "chosen": "+".join(given[part]) or "1"}.get(
                given["model"]
            )
        unused = set(METHOD_SETTINGS) - set(METHODS[given["method"]].settings)
        try:
            self.settings = RunSettings.from_dict(
                {name: value for name, value in given.items() if name not in unused}
            )
        except EstimateError as error:
            raise forms.ValidationError(str(error)) from None


class ApprovalForm(forms.Form):
    status = forms.ChoiceField(
        label="Approve it as",
        widget=forms.RadioSelect,
        initial=Standing.PRELIMINARY,
        choices=[
            (Standing.PRELIMINARY, "Preliminary: data entry goes on"),
            (Standing.FINAL, "Final: the season's data are locked"),
        ],
    )
    extent = ExtentField()
    reason = forms.CharField(label="Note", required=False, max_length=2000, widget=Notes)
    replaces = forms.IntegerField(widget=forms.HiddenInput)

    def about(self, run: EstimateRun | None) -> Self:
        """Say what a blank extent would mean for this estimate, and suggest the stream's names."""
        if run:
            extent = extent_if_approved(run)
            blank = (
                f"The records do not show which. Left blank, it is taken for {extent.in_words}."
                if extent.is_assumed
                else f"Left blank, it is {extent.in_words}."
            )
            self.fields["extent"] = ExtentField(
                names_in_use(run.season), f"{blank} Only years of like extent are compared."
            )
        return self


class PlanForm(forms.Form):
    fish = forms.IntegerField(
        label="Expected run size", initial=5000, min_value=20, max_value=2_000_000
    )
    capture = forms.FloatField(
        label="Capture rate",
        initial=0.3,
        min_value=0.01,
        max_value=0.95,
        help_text="The chance that a pass finds a carcass.",
    )
    periods = forms.IntegerField(label="Weeks of survey", initial=11, min_value=4, max_value=52)
    sampling_rate = forms.IntegerField(
        label="Sampling rate, 1 in", initial=1, min_value=1, max_value=50
    )
    survival = forms.FloatField(
        label="Weekly survival",
        initial=0.6,
        min_value=0.05,
        max_value=0.95,
        help_text="The chance that a carcass lasts a week.",
    )
    fresh_periods = forms.FloatField(
        label="Weeks fit to tag",
        initial=Scenario.fresh_periods,
        required=False,
        min_value=0.01,
        max_value=52,
        help_text=f"Older carcasses are chopped untagged. If blank: {Scenario.fresh_periods}.",
    )

    tag_loss = forms.FloatField(
        label="Weekly tag loss",
        initial=TAG_LOSS,
        required=False,
        min_value=0,
        max_value=0.3,
        help_text="The chance that a tag comes off. It is used to compare protocols.",
    )
    ageing = forms.ChoiceField(
        label="As carcasses age",
        initial="decay",
        required=False,
        choices=with_blank(list(AGEING.items()), "Nothing changes"),
        help_text=f"It is used to compare protocols. Decay means, {size_of_ageing(SHAPES['decay'])}; "
        f"scavenging, {size_of_ageing(SHAPES['scavenging'])}.",
    )

    def scenario(self) -> Scenario:
        troubles = ("tag_loss", "ageing")
        given = {n: v for n, v in self.cleaned_data.items() if v is not None}
        return Scenario(**{n: v for n, v in given.items() if n not in troubles})

    def troubles(self) -> Troubles:
        given = self.cleaned_data
        return Troubles(given["tag_loss"] or 0.0, SHAPES.get(given["ageing"], 1.0))
