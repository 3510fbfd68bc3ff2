from django import forms
from django.http import QueryDict

from surveys.gauges.stations import Station, station_of
from surveys.models import Gauged, Stream
from surveys.sheets.problems import InputError

_STATION = "A USGS number, such as 11370500, or a CDEC ID, such as KWK. Blank for none."
_SERIES = (
    "Seldom needed: USGS's time series ID, or CDEC's sensor number, if the station has several."
)


class GaugesForm(forms.Form):
    flows_station = forms.CharField(label="Flow gauge", required=False, help_text=_STATION)
    flows_series = forms.CharField(label="Flow series or sensor", required=False, help_text=_SERIES)
    temperatures_station = forms.CharField(
        label="Temperature gauge", required=False, help_text="It may be the same station."
    )
    temperatures_series = forms.CharField(label="Temperature series or sensor", required=False)

    def __init__(self, stream: Stream, data: QueryDict | None) -> None:
        initial = {
            f"{gauge.kind}_{part}": getattr(gauge, part)
            for gauge in stream.gauges.all()
            for part in ("station", "series")
        }
        super().__init__(data, initial=initial)
        self.stations: dict[str, Station | None] = {}

    def clean(self) -> None:
        for kind in Gauged.values:
            name, series = (self.cleaned_data.get(f"{kind}_{p}", "") for p in ("station", "series"))
            try:
                self.stations[kind] = station_of(name, series) if name else None
            except InputError as error:
                (problem,) = error.problems
                self.add_error(f"{kind}_{problem.column}", problem.message)
