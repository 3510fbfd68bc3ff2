"""Choose records by the values of their program's own fields."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

from django.db.models import Model, QuerySet, TextField
from django.db.models.fields.json import KeyTextTransform, KeyTransform
from django.db.models.functions import Cast

from surveys.models import OwnField
from surveys.sheets.columns import Column
from surveys.sheets.own_columns import CHOICE, DATE, NUMBER, TEXT

M = TypeVar("M", bound=Model)
# A key has no underscore, so no field can be taken for the end of another's range.
_RANGE = {"_from": "gte", "_to": "lte"}
_LOOKUPS = {TEXT: {"": "icontains"}, CHOICE: {"": "exact"}, NUMBER: _RANGE, DATE: _RANGE}


class OwnFilter(NamedTuple):
    parameter: str
    field: OwnField
    lookup: str


def filters_of(fields: Iterable[OwnField]) -> Iterator[OwnFilter]:
    for field in fields:
        for ending, lookup in _LOOKUPS[field.type].items():
            yield OwnFilter(field.name + ending, field, lookup)


def narrowed(
    rows: QuerySet[M], fields: Iterable[OwnField], given: Mapping[str, Any]
) -> QuerySet[M]:
    """`given` has the filters' values, by parameter."""
    for index, (parameter, field, lookup) in enumerate(filters_of(fields)):
        if (value := given.get(parameter)) not in (None, ""):
            # Numbers are compared as JSON. A cast could fail on another program's text.
            is_number, alias = field.type == NUMBER, f"own_{index}"
            stored = KeyTransform(field.name, "own_values") if is_number else as_text(field)
            test = {f"{alias}__{lookup}": value if is_number else str(value)}
            rows = rows.alias(**{alias: stored}).filter(**test)
    return rows


def exported(fields: Iterable[OwnField], *tables: QuerySet[Any]) -> list[Column]:
    """An export's own columns. A retired field has one only if some row has a value for it."""
    return [
        field.column
        for field in fields
        if not field.is_retired
        or any(rows.filter(own_values__has_key=field.name).exists() for rows in tables)
    ]


def as_text(field: OwnField) -> Cast:
    return Cast(KeyTextTransform(field.name, "own_values"), TextField())
