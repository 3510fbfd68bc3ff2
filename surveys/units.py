"""The units that a program reads and types in, and how a stored measure is shown in them.

Records, the API and exports always hold the unit that is in a column's name: mm, m or °C.
"""

import re
from typing import NamedTuple, Self, TypeVar, overload

from surveys.unit_factors import (
    FAHRENHEIT_PER_CELSIUS,
    FREEZING_FAHRENHEIT,
    KM_PER_MILE,
    METRES_PER_FOOT,
)

T = TypeVar("T")

_STORED_PLACES = 4  # enough that what was typed is shown again as it was


class Unit(NamedTuple):
    """A value in this unit is the stored one, times `scale`, plus `offset`."""

    symbol: str
    stored: str
    scale: float = 1
    offset: float = 0
    places: int = 0  # the most decimals that a converted reading is shown with

    @property
    def is_stored(self) -> bool:
        return self.symbol == self.stored

    @overload
    def of(self, stored: float) -> float: ...
    @overload
    def of(self, stored: float | None) -> float | None: ...
    def of(self, stored: float | None) -> float | None:
        """In this unit, unrounded."""
        return stored if stored is None or self.is_stored else stored * self.scale + self.offset

    def shown(self, stored: float) -> float:
        return stored if self.is_stored else round(self.of(stored), self.places) + 0

    def text(self, stored: float) -> str:
        """As a person would type it: 790, not 790.0."""
        return f"{round(self.shown(stored), 6):.12g}"

    def words(self, stored: float) -> str:
        return f"{self.text(stored)} {self.symbol}"

    def to_stored(self, typed: float) -> float:
        if self.is_stored:
            return typed
        return round((typed - self.offset) / self.scale, _STORED_PLACES) + 0

    def label(self, label: str) -> str:
        """A label that gives the stored unit in brackets, with this one in its place."""
        return label.replace(f"({self.stored})", f"({self.symbol})")


MM, CM = Unit("mm", "mm"), Unit("cm", "mm", 0.1, places=2)
METRES, FEET = Unit("m", "m"), Unit("ft", "m", 1 / METRES_PER_FOOT, places=2)
KM, MILES = Unit("km", "km"), Unit("mi", "km", 1 / KM_PER_MILE, places=2)
PER_KM, PER_MILE = Unit("per km", "per km"), Unit("per mile", "per km", KM_PER_MILE)
CELSIUS = Unit("°C", "°C")
FAHRENHEIT = Unit("°F", "°C", FAHRENHEIT_PER_CELSIUS, FREEZING_FAHRENHEIT, places=1)
# A sum of degrees above freezing, so it has no offset.
C_DAYS, F_DAYS = Unit("°C-days", "°C-days"), Unit("°F-days", "°C-days", FAHRENHEIT_PER_CELSIUS)

_ALL = (MM, CM, METRES, FEET, KM, MILES, CELSIUS, FAHRENHEIT, C_DAYS, F_DAYS)
_NUMBER = r"-?\d[\d,]*(?:\.\d+)?"
_MEASURE = re.compile(
    rf"(?<![\w.“-])(?:({_NUMBER}) to )?({_NUMBER}) (mm|m|km|°C)(?![\w/³²”-])(?! \([\d.,]+ mi\))"
)


def alternatives(unit: Unit) -> list[Unit]:
    """Every unit that the same thing may be typed in."""
    return [each for each in _ALL if each.stored == unit.stored]


class Units(NamedTuple):
    length: Unit = MM  # of a fish
    distance: Unit = METRES
    temperature: Unit = CELSIUS

    @classmethod
    def named(cls, length: str, distance: str, temperature: str) -> Self:
        return cls(
            CM if length == "cm" else MM,
            FEET if distance == "ft" else METRES,
            FAHRENHEIT if temperature == "F" else CELSIUS,
        )

    @property
    def far(self) -> Unit:
        return KM if self.distance.is_stored else MILES

    @property
    def density(self) -> Unit:
        return PER_KM if self.distance.is_stored else PER_MILE

    @property
    def degree_days(self) -> Unit:
        return C_DAYS if self.temperature.is_stored else F_DAYS

    def for_column(self, name: str) -> Unit | None:
        """By the end of a column's name. A program's own fields are never converted."""
        endings = {
            "_mm": self.length,
            "_m": self.distance,
            "_temp_c": self.temperature,
            "_degree_days": self.degree_days,
        }
        found = (unit for ending, unit in endings.items() if name.endswith(ending))
        return None if ":" in name else next(found, None)

    def label(self, column: str, label: str) -> str:
        unit = self.for_column(column)
        return unit.label(label) if unit else label

    def shown(self, column: str, value: T) -> T | float:
        """A column's value. What is no measure comes back as it is."""
        unit = self.for_column(column)
        return unit.shown(value) if unit and isinstance(value, int | float) else value

    def restate(self, sentence: str) -> str:
        """Warnings are stored in mm, m and °C, so that a change of units reopens none of them."""
        units = {unit.stored: unit for unit in (*self, self.far)}

        def restated(found: re.Match[str]) -> str:
            *numbers, stored = found.groups()
            if (unit := units[stored]).is_stored:
                return found[0]
            return f"{' to '.join(_restated(n, unit) for n in numbers if n)} {unit.symbol}"

        return _MEASURE.sub(restated, sentence)


def _restated(number: str, unit: Unit) -> str:
    """With no more decimals than the figure deserves."""
    places = len(number.partition(".")[2]) + (unit is CM)
    text = f"{unit.of(float(number.replace(',', ''))):,.{places}f}"
    return text.removesuffix(".0") if unit is CM else text


AS_STORED = Units()
