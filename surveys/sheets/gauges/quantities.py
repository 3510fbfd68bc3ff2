"""What a gauge can be read for, and how each service names it."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf, isclose
from typing import NamedTuple

from surveys.sheets.values import simplified
from surveys.unit_factors import (
    CFS_PER_CUBIC_METRE_A_SECOND,
    FAHRENHEIT_PER_CELSIUS,
    FREEZING_FAHRENHEIT,
)


class Conversion(NamedTuple):
    """A reading, less `zero` and times `factor`, is in the unit that is stored."""

    factor: float
    zero: float = 0


@dataclass(frozen=True)
class Quantity:
    noun: str
    column: str  # of the plain sheet
    unit: str  # of that column
    units_in_words: str
    units: Mapping[str, Conversion]  # by their simplified spellings
    usgs_parameter: str
    cdec_sensors: tuple[str, ...] = ()  # if the unit alone does not show what is measured
    possible: tuple[float, float] = (-inf, inf)
    rounding: float = 0  # between two series that give one value in different units

    def has_unit(self, unit: str) -> bool:
        return simplified(unit) in self.units

    def is_cdec_sensor(self, number: str, unit: str) -> bool:
        is_ours = not self.cdec_sensors or number.removesuffix(".0") in self.cdec_sensors
        return is_ours and self.has_unit(unit)

    def converted(self, value: float | None, unit: str) -> float | None:
        """An impossible value is a failed sensor's, and so is missing."""
        if value is None:
            return None
        factor, zero = self.units[simplified(unit)]
        found, (least, most) = (value - zero) * factor, self.possible
        return found if least <= found <= most else None

    def agree(self, first: float, second: float) -> bool:
        return isclose(first, second, rel_tol=0.001, abs_tol=self.rounding)


_CFS, _CMS = Conversion(1), Conversion(CFS_PER_CUBIC_METRE_A_SECOND)
_CELSIUS, _FAHRENHEIT = Conversion(1), Conversion(1 / FAHRENHEIT_PER_CELSIUS, FREEZING_FAHRENHEIT)

FLOW = Quantity(
    "flow",
    "flow_cfs",
    "cfs",
    "cfs or m³/s",
    {"cfs": _CFS, "ft3s": _CFS, "kcfs": Conversion(1000), "cms": _CMS, "m3s": _CMS},
    usgs_parameter="00060",
)
TEMPERATURE = Quantity(
    "temperature",
    "water_temp_c",
    "°C",
    "°C or °F",
    {"degc": _CELSIUS, "c": _CELSIUS, "degf": _FAHRENHEIT, "f": _FAHRENHEIT},
    usgs_parameter="00010",
    cdec_sensors=("25", "146"),  # others in these units are of the air
    possible=(-1, 40),
    rounding=0.15,
)
