from functools import cached_property

from django.db import models

from surveys.models.base import Audited, one_of
from surveys.models.people import Program
from surveys.models.seasons import Season
from surveys.sheets.columns import Column
from surveys.sheets.own_columns import MOST_LABEL_LENGTH, PREFIX, TYPES, own_column


class OwnField(Audited):
    """Something that a program records, and Escapement has no field for.

    Its values are in each record's `own_values`, under its `name`.
    """

    program = models.ForeignKey(Program, models.PROTECT, related_name="own_fields")
    kind = models.CharField("kind of record", max_length=30)
    key = models.TextField(editable=False)  # from its first label. It never changes
    label = models.CharField("name", max_length=MOST_LABEL_LENGTH)
    former_labels = models.JSONField(default=list, editable=False)  # older sheets still have them
    type = models.CharField(max_length=10, choices=TYPES)
    choices = models.JSONField(default=list, blank=True)
    is_retired = models.BooleanField("retired", default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["program", "kind", "key"], name="one_own_field_a_key"),
            one_of("type", TYPES),
        ]

    def __str__(self) -> str:
        return self.label

    @property
    def name(self) -> str:
        return PREFIX + self.key

    @cached_property
    def column(self) -> Column:
        return own_column(self.key, [self.label, *self.former_labels], self.type, self.choices)


def own_fields_of(season: Season, kind: str) -> list[OwnField]:
    """Its program's fields for one kind of record, retired ones included, oldest first."""
    return list(OwnField.objects.filter(program__streams=season.stream_id, kind=kind))


def own_columns_of(season: Season, kind: str) -> tuple[Column, ...]:
    return tuple(field.column for field in own_fields_of(season, kind))
