"""How a device asks for a column. static/entry/controls.js draws and checks these."""

from collections.abc import Iterator
from typing import NotRequired, TypedDict

from django.db import models

from surveys.ledgers.base import Ledger
from surveys.models import OwnField, Season
from surveys.models.base import range_of
from surveys.models.own_fields import own_fields_of
from surveys.sheets import own_columns
from surveys.sheets.trait_types import Trait
from surveys.sheets.traits import TRAITS
from surveys.sheets.values import label as short_text

_MOST_COUNT, _MOST_NUMBER, _MOST_TEXT = 10_000_000, 1e15, 2000


class Control(TypedDict):
    name: str
    label: str
    type: str  # "choice", "date", "time", or one of the readers in static/entry/inputs.js
    needed: NotRequired[bool]
    least: NotRequired[float]
    most: NotRequired[float]
    longest: NotRequired[int]
    choices: NotRequired[list[tuple[str, str]]]  # each code, and its words
    help: NotRequired[str]
    modes: NotRequired[str]  # for a fish, the forms that ask for it
    shown_if: NotRequired[str]


def control_for(ledger: Ledger, name: str) -> Control:
    """From the column, and the model's field and range for it."""
    column, field = ledger.layout.by_name[name], ledger.field(name)
    label = ledger.title(name) if column.choices else column.label
    control = Control(name=name, label=label, type="text", needed=name in ledger.needs)
    if column.choices:
        words = {code: str(text) for code, text in field.flatchoices}
        choices = [(code, words.get(code, code.capitalize())) for code in column.choices]
        # A blank would be stored as the default, so the crew has to choose.
        is_needed = control["needed"] or field.has_default()
        return control | {"type": "choice", "choices": choices, "needed": is_needed}
    if isinstance(field, models.DateField | models.TimeField):
        return control | {"type": "date" if column.is_date else "time"}
    if isinstance(field, models.IntegerField):
        least, most = range_of(field) or (0, _MOST_COUNT)
        return control | {"type": "whole", "least": least, "most": most}
    if isinstance(field, models.FloatField):
        least, most = range_of(field) or (-_MOST_NUMBER, _MOST_NUMBER)
        return control | {"type": "number", "least": least, "most": most}
    kind = "label" if column.parse is short_text else "text"
    return control | {"type": kind, "longest": field.max_length or _MOST_TEXT}


def own_controls(season: Season, kind: str) -> list[Control]:
    return [_own(field) for field in own_fields_of(season, kind) if not field.is_retired]


def _own(field: OwnField) -> Control:
    control = Control(name=field.name, label=field.label, type=field.type)
    if field.type == own_columns.CHOICE:
        choices: list[tuple[str, str]] = [(choice, choice) for choice in field.choices]
        return control | {"choices": choices}
    if field.type == own_columns.NUMBER:
        return control | {"least": -_MOST_NUMBER, "most": _MOST_NUMBER}
    return control | {"longest": own_columns.MOST_TEXT_LENGTH}


def trait_controls() -> Iterator[Control]:
    """For correcting a saved fish, in the order of the form."""
    asked = {name: trait.control for name, trait in TRAITS.items() if trait.control}
    for name, how in sorted(asked.items(), key=lambda each: each[1].line or len(asked)):
        control = Control(name=name, label=how.legend or TRAITS[name].label, type=how.kind)
        control |= {"modes": how.modes, "shown_if": how.shown_if}
        yield control if how.kind else _typed(control, TRAITS[name])


def _typed(control: Control, trait: Trait) -> Control:
    if trait.limits:
        return control | {"type": "number", "least": trait.limits[0], "most": trait.limits[1]}
    on_phone = [
        (c, each.button or each.label) for c, each in trait.choices.items() if each.on_phone
    ]
    if on_phone:
        return control | {"type": "choice", "choices": on_phone}
    return control | {"type": "label"}
