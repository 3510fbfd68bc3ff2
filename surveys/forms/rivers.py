"""Forms for a stream's lines and mile markers."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms

from surveys.forms.base import FileField
from surveys.forms.measures import type_in
from surveys.geo import LEAST_TOLERANCE_M, MOST_TOLERANCE_M, Choices, Marker
from surveys.geo.reading import FORMATS
from surveys.models import ReachUse, Season
from surveys.models.places import DistanceUnit
from surveys.sheets import coordinates
from surveys.unit_factors import KM_PER_MILE

NO_PROPERTY = "-"  # blank leaves the choice to the file's own evidence
_PROJECTION_HELP = (
    "Only if the file does not say, or is wrong: a code such as EPSG:26910, or UTM 10."
)


class LineFileForm(forms.Form):
    file = FileField(help_text=f"{FORMATS}. You will see a preview before anything is saved.")


class LineOptionsForm(forms.Form):
    """What a file offers is known only once it has been read, by these very options."""

    projection = forms.CharField(required=False, max_length=80, help_text=_PROJECTION_HELP)
    layer = forms.CharField(required=False, max_length=1000, strip=False)
    name_by = forms.CharField(label="Each line is named by", required=False, max_length=200)
    reach_by = forms.CharField(label="Each piece's reach is in", required=False, max_length=200)
    swap_axes = forms.BooleanField(label="The file has latitude before longitude", required=False)
    keep = forms.BooleanField(label="Add to the lines that the stream has", required=False)
    add_reaches = forms.MultipleChoiceField(
        label="Give this season the file's reaches, for",
        choices=[(use.value, use.label) for use in (ReachUse.CARCASSES, ReachUse.REDDS)],
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def choices(self, turn: Sequence[str]) -> Choices:
        given = self.cleaned_data
        name_by, reach_by = (
            "" if given[name] == NO_PROPERTY else given[name] or None
            for name in ("name_by", "reach_by")
        )
        return Choices(
            given["projection"], given["layer"], given["swap_axes"], name_by, reach_by, tuple(turn)
        )

    def offer(self, name: str, options: Sequence[tuple[str, str]]) -> None:
        """With no options, the field is not shown, but keeps its value."""
        self.fields[name].widget = forms.Select(choices=options) if options else forms.HiddenInput()


class _Degrees(forms.CharField):
    def __init__(self, parse: Callable[[str], float]) -> None:
        super().__init__(max_length=40)
        self._parse = parse

    def clean(self, value: Any) -> float:
        try:
            return self._parse(super().clean(value))
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class MarkerForm(forms.Form):
    latitude = _Degrees(coordinates.latitude)
    longitude = _Degrees(coordinates.longitude)
    distance = forms.FloatField(label="River mile or km", min_value=0, max_value=5000)
    unit = forms.ChoiceField(choices=DistanceUnit.choices)
    line = forms.ChoiceField(required=False)

    def __init__(self, lines: Sequence[str], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if len(lines) > 1:
            choices = [("", "The nearest"), *((name, name) for name in lines)]
            self.fields["line"] = forms.ChoiceField(choices=choices, required=False)
        else:
            del self.fields["line"]

    def marker(self) -> Marker:
        given = self.cleaned_data
        mile = given["distance"] / (KM_PER_MILE if given["unit"] == DistanceUnit.KILOMETRES else 1)
        return Marker(mile, given["latitude"], given["longitude"], given.get("line", ""))


class MarkerFileForm(forms.Form):
    file = FileField(
        help_text="A sheet with the columns “latitude”, “longitude”, “river_mile” or “river_km”, "
        "and “line” if there are several. Or a map file of points with those properties."
    )
    projection = forms.CharField(required=False, max_length=80, help_text=_PROJECTION_HELP)
    layer = forms.CharField(required=False, max_length=1000, help_text="If the file has several.")
    replace = forms.BooleanField(
        label="They take the place of the markers on their lines", required=False, initial=True
    )


class ToleranceForm(forms.Form):
    metres = forms.IntegerField(
        label="Question positions farther than (m)",
        min_value=LEAST_TOLERANCE_M,
        max_value=MOST_TOLERANCE_M,
        help_text="From the line, or from their reach. Allow for the river's width and side channels.",
    )

    def __init__(self, season: Season, data: Any) -> None:
        super().__init__(data, initial={"metres": season.stream.tolerance_m})
        type_in(season.units.distance, self, "metres")
