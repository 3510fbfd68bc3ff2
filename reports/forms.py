from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict

from reports.bulletin.to_date import check_as_of
from surveys.forms.base import DateInput, FileField, ModelForm, with_blank
from surveys.forms.extents import ExtentField
from surveys.forms.measures import type_in
from surveys.models import AnnualFigure, Program, Run, Season, Species, Stream
from surveys.sheets.problems import InputError


class CutoffForm(forms.Form):
    F = forms.FloatField(
        label="Females are grilse under (mm)", required=False, min_value=100, max_value=2000
    )
    M = forms.FloatField(
        label="Males are grilse under (mm)", required=False, min_value=100, max_value=2000
    )
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, season: Season, data: Any) -> None:
        stored = dict(season.cutoffs.filter(ad_clip="").values_list("sex", "length_mm"))
        super().__init__(data, initial={**stored, "version": season.version})
        for sex in "FM":
            type_in(season.units.length, self, sex)


class HistoryForm(forms.Form):
    """The preview carries the file along, so that nothing is stored until it is confirmed."""

    MOST_BYTES = 1_000_000

    sheet = FileField(
        label="Table",
        required=False,
        help_text="CSV or a workbook: one of GrandTab's tables, or columns of year, stream and count.",
    )
    run = forms.ChoiceField(choices=with_blank(Run.choices, "The table says"), required=False)
    species = forms.ChoiceField(choices=Species.choices)
    name = forms.CharField(widget=forms.HiddenInput, required=False, max_length=255)
    previewed = forms.CharField(widget=forms.HiddenInput, required=False)


class AnnualFigureForm(ModelForm[AnnualFigure]):
    class Meta:
        model = AnnualFigure
        fields = [
            "stream", "species", "run", "year", "coverage", "extent", "total", "in_river", "hatchery", "grilse",
            "lower", "upper", "method", "source", "is_preliminary",
        ]  # fmt: skip

    def __init__(self, program: Program, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["stream"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = Stream.objects.filter(program=program)
        field.empty_label = "Choose…"
        stated = AnnualFigure.objects.filter(stream__program=program).order_by("extent")
        self.fields["extent"] = ExtentField(
            stated.values_list("extent", flat=True).distinct(),
            "Only years of like extent are compared. A blank is taken for the whole river.",
        )
        self.fields["run"].widget.choices = with_blank(Run.choices, "Choose…")


class AsOfForm(forms.Form):
    as_of = forms.DateField(
        label="Up to and including",
        required=False,
        widget=DateInput,
        help_text="Leave it blank for the last survey. Earlier years are compared to the same day.",
    )

    def __init__(self, season: Season, data: QueryDict) -> None:
        super().__init__(data)
        self.season = season

    def clean_as_of(self) -> date | None:
        as_of: date | None = self.cleaned_data["as_of"]
        try:
            if as_of:
                check_as_of(self.season, as_of)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return as_of
