"""A gauge's name. It goes into an address, so only these forms pass."""

import re
from typing import NamedTuple

from surveys.models import Service
from surveys.sheets.problems import refusal

_USGS = re.compile(r"(?:USGS[- ]?)?([0-9]{8,15})")
_CDEC = re.compile(r"(?:CDEC[- ]?)?([A-Z0-9]{3})")
_SERIES = {
    Service.USGS: (r"[0-9a-f]{32}", "A USGS time series has an ID of 32 letters and digits."),
    Service.CDEC: (r"[1-9][0-9]{0,2}", "A CDEC sensor is a number, such as 20."),
}


class Station(NamedTuple):
    service: Service
    name: str
    series: str


def station_of(name: str, series: str = "") -> Station:
    """The ID's form says which service it belongs to. Raises InputError."""
    name, series = name.strip().upper(), series.strip().lower()
    if found := _USGS.fullmatch(name):
        station = Station(Service.USGS, f"USGS-{found[1]}", series)
    elif found := _CDEC.fullmatch(name):
        station = Station(Service.CDEC, found[1], series)
    else:
        message = (
            "Give a USGS number of 8 to 15 digits with any leading zero, such as 11370500, "
            "or a CDEC ID of three characters, such as KWK."
        )
        raise refusal("bad-value", message, column="station")
    pattern, rule = _SERIES[station.service]
    if series and not re.fullmatch(pattern, series):
        raise refusal("bad-value", rule, column="series")
    return station
