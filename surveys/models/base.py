"""What field records have in common."""

import uuid
from collections.abc import Iterable
from typing import Any

from django.db import models
from simple_history.models import HistoricalRecords


def one_of(field: str, choices: Iterable[str], blank: bool = False) -> models.CheckConstraint:
    allowed = [*map(str, choices), *[""] * blank]
    return models.CheckConstraint(
        condition=models.Q(**{f"{field}__in": allowed}), name=f"%(class)s_{field}_valid"
    )


def within(field: str, low: float, high: float) -> models.CheckConstraint:
    return models.CheckConstraint(
        condition=models.Q(**{f"{field}__range": (low, high)}),
        name=f"%(class)s_{field}_in_range",
        violation_error_message=f"The {field.replace('_', ' ')} must be from {low:,.10g} to {high:,.10g}.",
    )


def in_order(first: str, last: str, message: str) -> models.CheckConstraint:
    return models.CheckConstraint(
        condition=models.Q(**{f"{first}__lte": models.F(last)}),
        name=f"%(class)s_{first}_in_order",
        violation_error_message=message,
    )


class Audited(models.Model):
    """Every save and delete keeps who, when and the values. `version` detects a stale edit."""

    version = models.PositiveIntegerField(default=1, editable=False)

    # History is only ever read by record id, and each further index slows an import.
    history: Any = HistoricalRecords(
        inherit=True,
        no_db_index=[
            "season",
            "period",
            "survey",
            "upload",
            "uuid",
            "tagged_in",
            "reach",
            "flight",
        ],
    )

    class Meta:
        abstract = True


class Record(Audited):
    """Something seen in the field. Its UUID is made on the device, so a resend is harmless."""

    season = models.ForeignKey("surveys.Season", models.PROTECT, editable=False)
    uuid = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    upload = models.ForeignKey(
        "surveys.Upload", models.PROTECT, null=True, blank=True, editable=False
    )

    class Meta:
        abstract = True


class WithOwnValues(models.Model):
    """Values for the program's own fields, by column name, or null for none. See OwnField."""

    own_values = models.JSONField(null=True, blank=True, editable=False)

    class Meta:
        abstract = True


class LedgerRow(WithOwnValues, Record):
    """A record that is one flat row of a sheet. See surveys.ledgers."""

    comment = models.TextField(blank=True)
    digest = models.CharField(max_length=20, blank=True, editable=False)  # of the row as it arrived

    class Meta:
        abstract = True


class Position(models.Model):
    river_mile = models.FloatField(null=True, blank=True)
    latitude = models.FloatField(null=True, blank=True)
    longitude = models.FloatField(null=True, blank=True)

    class Meta:
        abstract = True
        constraints = [
            within("river_mile", 0, 5000),
            within("latitude", -90, 90),
            within("longitude", -180, 180),
        ]


def range_of(field: "models.Field[object, object]") -> tuple[float, float] | None:
    """As `within` declared it."""
    for constraint in field.model._meta.constraints:
        for rule in getattr(getattr(constraint, "condition", None), "children", ()):
            if isinstance(rule, tuple) and rule[0] == f"{field.name}__range":
                return rule[1][0], rule[1][1]
    return None
