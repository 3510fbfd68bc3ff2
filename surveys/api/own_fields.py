"""The program's own fields, and how the schema describes them. The schema names none: it is public."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.extensions import OpenApiSerializerExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import Direction, OpenApiParameter
from rest_framework import generics, serializers

from surveys.api.scope import SeasonAPI
from surveys.models import OwnField

OWN_FILTERS = OpenApiParameter(
    "own",
    {"type": "object", "additionalProperties": {"type": "string"}},
    style="form",
    explode=True,
    description=(
        "Filters by the program's own fields, each a parameter by itself: `own:KEY` for a choice "
        "or a part of a text, and `own:KEY_from` and `own:KEY_to` for numbers and dates."
    ),
)


class OwnValuesSerializer(serializers.Serializer[Any]):
    # A record that has a further property for each of its program's own fields.
    pass


class _OwnValuesSchema(OpenApiSerializerExtension):  # type: ignore[no-untyped-call]
    target_class = OwnValuesSerializer
    match_subclasses = True

    def map_serializer(self, auto_schema: AutoSchema, direction: Direction) -> dict[str, Any]:
        values = {
            "description": "The program's own fields, as `own:KEY`. `own-fields/` lists them.",
            "oneOf": [{"type": "string", "nullable": True}, {"type": "number"}],
        }
        return super().map_serializer(auto_schema, direction) | {"additionalProperties": values}


class OwnFieldSerializer(serializers.ModelSerializer[OwnField]):
    name = serializers.CharField(help_text="What a record calls it. It never changes.")
    choices = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = OwnField
        fields = ["kind", "name", "label", "type", "choices", "is_retired"]


class OwnFieldList(SeasonAPI[OwnField], generics.ListAPIView[OwnField]):
    """The program's own fields, which all its seasons share."""

    serializer_class = OwnFieldSerializer
    filterset_fields = ["kind"]

    def get_queryset(self) -> QuerySet[OwnField]:
        if not hasattr(self, "season"):  # the schema is being made
            return OwnField.objects.none()
        return self.season.stream.program.own_fields.all()
