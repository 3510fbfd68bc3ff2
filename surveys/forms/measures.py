"""Boxes that are typed in a program's units, and give their fields the stored unit."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from surveys.sheets.values import number
from surveys.sheets.writing import cell
from surveys.units import Unit, Units, alternatives


def _number(value: object) -> float | None:
    try:
        return number(str(value).strip())
    except ValueError:
        return None


def _box_name(name: str, unit: Unit) -> str:
    return name if unit.is_stored else f"{name}-in-{unit.symbol.replace('°', '')}"


class MeasureInput(forms.TextInput):
    """The box's name carries its unit, so a page that was opened before a change of units is
    still read as it was typed. A value that was left as shown stays exactly as it is stored."""

    def __init__(self, unit: Unit, stored: float | None, is_whole: bool) -> None:
        super().__init__({"inputmode": "decimal"})
        self.unit, self.stored, self.is_whole = unit, stored, is_whole

    def _as_shown(self, unit: Unit) -> Unit:
        """Whole metres are shown as whole feet."""
        return unit._replace(places=0) if self.is_whole and unit.scale > 1 else unit

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        if (stored := _number(value)) is not None:
            value = self._as_shown(self.unit).text(stored)
        return super().get_context(_box_name(name, self.unit), value, attrs)

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        for unit in alternatives(self.unit):
            if (box := _box_name(name, unit)) in data:
                return self._in_stored_unit(data[box], self._as_shown(unit))
        return None

    def value_omitted_from_data(self, data: Mapping[str, Any], files: Any, name: str) -> bool:
        return self.value_from_datadict(data, files, name) is None

    def _in_stored_unit(self, text: str, unit: Unit) -> str:
        if (typed := _number(text)) is None:
            return text  # the field says what is wrong with it
        if self.stored is not None and typed == float(unit.text(self.stored)):
            return cell(self.stored)
        if unit.is_stored:
            return text
        return cell(round(unit.to_stored(typed)) if self.is_whole else unit.to_stored(typed))


def type_in(
    unit: Unit, form: forms.BaseForm, name: str, limits: tuple[float, float] | None = None
) -> None:
    """Call it once the form has its initial values. `limits` are in the stored unit."""
    field = form.fields[name]
    stored = _number(form.get_initial_for_field(field, name))
    is_whole = isinstance(field, forms.IntegerField) and not isinstance(field, forms.FloatField)
    field.widget = MeasureInput(unit, stored, is_whole)
    field.widget.is_required = field.required
    field.label = unit.label(str(field.label))
    if unit.is_stored:
        return
    # The field's own checks would give their limits in the stored unit.
    bounds = [v for v in field.validators if isinstance(v, MinValueValidator | MaxValueValidator)]
    low = next((v.limit_value for v in bounds if isinstance(v, MinValueValidator)), None)
    high = next((v.limit_value for v in bounds if isinstance(v, MaxValueValidator)), None)
    low, high = limits or (low, high)

    def check(value: object) -> None:
        if (given := _number(value)) is None:
            return
        if low is not None and given < low:
            raise forms.ValidationError(f"This cannot be under {unit.words(low)}.")
        if high is not None and given > high:
            raise forms.ValidationError(f"This cannot be over {unit.words(high)}.")

    field.validators = [*(v for v in field.validators if v not in bounds), check]


def follow_units(
    units: Units, form: forms.BaseForm, limits: Mapping[str, tuple[float, float] | None] = {}
) -> None:
    """For every field that is named for a measured column."""
    for name in form.fields:
        if unit := units.for_column(name):
            type_in(unit, form, name, limits.get(name))
