from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from surveys.forms.base import DateInput, ModelForm, Notes
from surveys.forms.measures import follow_units, type_in
from surveys.models import Program, Reach, ReachUse, Run, Season, Species, Stream, SurveyPeriod
from surveys.seasons import reaches_of, stream_slug
from surveys.sheets.values import tag_key


class StreamForm(ModelForm[Stream]):
    class Meta:
        model = Stream
        fields = ["name", "basin", "area", "is_total"]

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        self.instance.slug = stream_slug(name)
        if (
            self.instance.program.streams.exclude(pk=self.instance.pk)
            .filter(slug=self.instance.slug)
            .exists()
        ):
            raise forms.ValidationError("The program already has this stream.")
        return name


class NewSeasonForm(forms.Form):
    program: forms.ModelChoiceField[Program] = forms.ModelChoiceField(None, empty_label=None)
    stream = forms.CharField(
        max_length=80,
        widget=forms.TextInput({"list": "streams", "autocomplete": "off"}),
        help_text="One of yours, or a new one, such as American River.",
    )
    run = forms.ChoiceField(choices=Run.choices)
    year = forms.IntegerField(
        min_value=1850, max_value=2200, initial=lambda: timezone.localdate().year
    )
    species = forms.ChoiceField(choices=Species.choices)

    def __init__(self, programs: QuerySet[Program], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["program"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = programs
        if len(programs) == 1:
            field.widget = forms.HiddenInput()


class ProtocolForm(ModelForm[Season]):
    """The cut-offs are rows of their own, edited here as four fields."""

    CUTOFFS = {
        "female_cutoff": ("F", "", "Females are grilse under (mm)"),
        "male_cutoff": ("M", "", "Males are grilse under (mm)"),
        "clipped_female_cutoff": ("F", "yes", "Ad-clipped females, if different (mm)"),
        "clipped_male_cutoff": ("M", "yes", "Ad-clipped males, if different (mm)"),
    }

    class Meta:
        model = Season
        fields = [
            "length_unit",
            "shortest_mm",
            "longest_mm",
            "collects_heads",
            "is_simulated",
            "credit",
        ]
        widgets = {"credit": Notes}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored = {(c.sex, c.ad_clip): c.length_mm for c in self.instance.cutoffs.all()}
        for name, (sex, clip, label) in self.CUTOFFS.items():
            self.fields[name] = forms.FloatField(
                label=label, required=False, min_value=100, max_value=2000
            )
            self.initial[name] = stored.get((sex, clip))
            type_in(self.instance.units.length, self, name)
        follow_units(self.instance.units, self)
        self.order_fields(["length_unit", "shortest_mm", "longest_mm", *self.CUTOFFS])
        if self.instance.stream.program.length_unit:
            del self.fields["length_unit"]

    def cutoffs(self) -> dict[tuple[str, str], float | None]:
        return {
            (sex, clip): self.cleaned_data[name] for name, (sex, clip, _) in self.CUTOFFS.items()
        }


class ReachForm(ModelForm[Reach]):
    """A reach, and how one season uses it."""

    parent = "stream"

    carcasses = forms.BooleanField(
        label="Surveyed for carcasses this season", required=False, initial=True
    )
    redds = forms.BooleanField(label="Surveyed for redds this season", required=False)
    snorkel = forms.BooleanField(label="Snorkelled this season", required=False)
    live = forms.BooleanField(label="Live and dead fish are counted this season", required=False)
    in_study_area = forms.BooleanField(
        label="Lies inside the carcass study area", required=False, initial=True
    )

    class Meta:
        model = Reach
        fields = ["code", "name", "upstream", "downstream", "unit"]

    def __init__(self, season: Season, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.season = season
        if self.instance.pk:
            uses = {
                use.use: use.in_study_area for use in season.reach_uses.filter(reach=self.instance)
            }
            self.initial.update({name: name in uses for name in ReachUse.values})
            self.initial["in_study_area"] = all(uses.values())

    def uses(self) -> list[str]:
        return [use for use in ReachUse.values if self.cleaned_data.get(use)]

    def clean(self) -> None:
        super().clean()
        code = tag_key(self.cleaned_data.get("code", ""))
        for use in self.uses():
            if any(
                tag_key(r.code) == code and r.pk != self.instance.pk
                for r in reaches_of(self.season, use)
            ):
                self.add_error("code", "This season already uses another reach with this code.")
                return


class PeriodsForm(forms.Form):
    start = forms.DateField(label="First day", widget=DateInput)
    count = forms.IntegerField(label="Number of periods", min_value=1, max_value=120, initial=12)
    days = forms.IntegerField(label="Days in each", min_value=1, max_value=31, initial=7)

    def clean_start(self) -> Any:
        if not 1850 <= self.cleaned_data["start"].year <= 2200:
            raise forms.ValidationError("Check the year.")
        return self.cleaned_data["start"]


class PeriodForm(ModelForm[SurveyPeriod]):
    parent = "season"

    class Meta:
        model = SurveyPeriod
        fields = [
            "number",
            "start_date",
            "end_date",
            "sampling_rate",
            "interval",
            "tag_colour",
            "was_surveyed",
        ]
        widgets = {"start_date": DateInput, "end_date": DateInput}
