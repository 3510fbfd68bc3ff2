from datetime import date, time

import pytest
from django.db import models

from surveys.ledgers.kinds import LEDGERS
from surveys.models import ReddFlight
from surveys.models.base import range_of

_BY_TYPE = {models.DateField: date(2025, 10, 7), models.TimeField: time(9, 30)}
_BY_NAME = {"latitude": 40.58713, "longitude": -122.39164, "river_mile": 296.57}


def _least(field):
    return max(1, (range_of(field) or [1])[0])


@pytest.fixture
def fill_every_kind(season):
    """Stores a row of each kind, with every column filled. `typed` gives each column of free text."""

    def value_for(ledger, column, typed):
        field = ledger.field(column.name)
        if column.choices:
            return "read" if "read" in column.choices else column.choices[0]
        if isinstance(field, models.CharField | models.TextField):
            return typed(ledger.kind, column.name)[: field.max_length]
        return _BY_TYPE.get(type(field)) or _BY_NAME.get(column.name) or _least(field)

    def fill(typed):
        for ledger in LEDGERS.values():
            values = {each.name: value_for(ledger, each, typed) for each in ledger.columns}
            if ledger.reach_use:
                values["reach"] = season.stream.reaches.first()
            if ledger.kind == "redd-counts":
                flight = {name: values.pop(name) for name in ("date", "method", "observer")}
                values["flight"] = ReddFlight.objects.create(season=season, **flight)
            ledger.model.objects.create(season=season, **values)

    return fill
