"""Filters that every template has."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from django import template

from surveys.numerals import BLANK as BLANK
from surveys.numerals import figure as figure
from surveys.numerals import percent as percent
from surveys.sheets.columns import Column
from surveys.sheets.dates import dates_in_words
from surveys.sheets.own_values import OwnValue, OwnValues
from surveys.sheets.traits import TRAITS
from surveys.sheets.writing import cell
from surveys.units import Unit

if TYPE_CHECKING:
    from surveys.models import Season

register = template.Library()
register.filter(figure)
register.filter(percent)

_MOST_PLACES = 6  # a tenth of a metre, in a position


@register.filter
def amount(value: float) -> str:
    """A total that is usually whole, but need not be."""
    return figure(value, 0 if value == round(value) else 1)


@register.filter
def labelled(own: OwnValues, columns: Iterable[Column]) -> list[tuple[str, OwnValue]]:
    """A record's own values, each with its field's label."""
    return [(each.label, own.values[each.name]) for each in columns if each.name in own.values]


@register.filter
def plain(value: object) -> str:
    """A value as it was recorded: 790, not 790.0."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return cell(round(value, _MOST_PLACES))
    return value if isinstance(value, str) else cell(value)


@register.filter
def in_units(sentence: object, season: "Season | None") -> str:
    """A stored warning or label, with its measures in the program's units and its dates in words."""
    text = dates_in_words(str(sentence))
    return season.units.restate(text) if season else text


@register.filter
def measure(stored: float | None, unit: Unit) -> str:
    return "" if stored is None else unit.text(stored)


@register.filter
def trait(code: str, name: str) -> str:
    """A carcass trait's code, in words."""
    return dict(TRAITS[name].options).get(code, code)
