"""Expected values are by arithmetic: 1 ft is 0.3048 m, and °F is 1.8 × °C + 32."""

import pytest
from django import forms

from surveys.forms.measures import type_in
from surveys.templatetags.formats import in_units
from surveys.units import AS_STORED, CM, F_DAYS, FAHRENHEIT, FEET, MILES, PER_MILE, Units

AMERICAN = Units.named("cm", "ft", "F")


@pytest.mark.parametrize(
    ("unit", "stored", "shown"),
    [
        (FAHRENHEIT, 0, 32),
        (FAHRENHEIT, 11.5, 52.7),
        (F_DAYS, 500, 900),
        (FEET, 3.048, 10),
        (CM, 795, 79.5),
        (MILES, 160.9344, 100),
    ],
)
def test_a_unit_converts_both_ways(unit, stored, shown):
    assert (unit.shown(stored), unit.to_stored(shown)) == (shown, stored)


def test_a_mile_holds_more_than_a_kilometre():
    assert PER_MILE.of(1000) == pytest.approx(1609.344)


def test_what_was_typed_is_shown_again():
    for unit, step in ((FAHRENHEIT, 10), (FEET, 100), (CM, 10)):
        assert all(unit.shown(unit.to_stored(n / step)) == n / step for n in range(2000))


@pytest.mark.parametrize(
    ("stored", "restated"),
    [
        ("is 1705 mm long, outside 300 to 1300 mm.", "is 170.5 cm long, outside 30 to 130 cm."),
        ("305 m from R1, at river km 12.50.", "1,001 ft from R1, at river km 12.50."),
        ("16.1 km from the line", "10.0 mi from the line"),
        ("taken to be at 10.0 °C, as", "taken to be at 50.0 °F, as"),
        ("Tag 12 may be in 4 m³/s, or “3 m”", "Tag 12 may be in 4 m³/s, or “3 m”"),
    ],
)
def test_a_warning_is_restated(stored, restated):
    assert AMERICAN.restate(stored) == restated
    assert AS_STORED.restate(stored) == stored


def test_a_programs_own_field_is_never_converted():
    assert AMERICAN.shown("own:snout_mm", 40.0) == 40


def depth_form(units, data):
    form = forms.Form(data, initial={"depth_m": 0.4567891})
    form.fields["depth_m"] = forms.FloatField(label="Depth (m)", min_value=0, max_value=3.048)
    type_in(units.distance, form, "depth_m")
    return form


@pytest.mark.parametrize("units", [AMERICAN, AS_STORED])
@pytest.mark.parametrize(
    ("sent", "stored"),
    [
        ({"depth_m-in-ft": "2"}, 0.6096),
        ({"depth_m": "2"}, 2),
        ({"depth_m-in-ft": "1.50"}, 0.4567891),
        ({"depth_m": "0.456789"}, 0.4567891),
    ],
)
def test_a_box_is_read_in_the_unit_that_it_was_shown_in(units, sent, stored):
    form = depth_form(units, sent)
    assert form.is_valid()
    assert form.cleaned_data["depth_m"] == stored


@pytest.mark.parametrize(
    ("typed", "error"), [("10.1", "This cannot be over 10 ft."), ("deep", "Enter a number.")]
)
def test_a_refused_value_is_kept_as_typed(typed, error):
    form = depth_form(AMERICAN, {"depth_m-in-ft": typed})
    assert form.errors == {"depth_m": [error]}
    assert f'value="{typed}"' in str(form["depth_m"])


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ("2025-10-14 is outside it (to 2025-10-09).", "14 October 2025 is outside it (to 9 October 2025)."),
        ("“about 2025-10-14 or so” is not a date.", None),
        ("See 2025-10-14.csv, and redd 2025-10-14-3.", None),
        ("There is no 2025-02-30.", None),
    ],
)  # fmt: skip
def test_a_warning_gives_its_dates_in_words(stored, shown):
    assert in_units(stored, None) == (shown or stored)
