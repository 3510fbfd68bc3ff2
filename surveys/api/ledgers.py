"""Routes for every ledger. A row's fields are its sheet's columns."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, ClassVar
from uuid import UUID

from django.db import models
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.api.carcasses import EditSerializer
from surveys.api.own_fields import OWN_FILTERS, OwnValuesSerializer
from surveys.api.scope import SeasonAPI, StrictSerializer
from surveys.forms.own_fields import OwnFilterForm
from surveys.ledgers import saving
from surveys.ledgers.base import Ledger, Line
from surveys.ledgers.kinds import LEDGERS
from surveys.models import OwnField
from surveys.models.own_fields import own_fields_of
from surveys.own_filters import narrowed
from surveys.sheets.columns import Reading
from surveys.sheets.own_columns import is_own

MOST_IN_A_BATCH = 1000
_KINDS: dict[type, Any] = {
    models.DateField: serializers.DateField,
    models.TimeField: serializers.TimeField,
    models.IntegerField: serializers.IntegerField,
    models.FloatField: serializers.FloatField,
}


class NewRowsSerializer(StrictSerializer):
    records = serializers.ListField(
        child=serializers.DictField(),
        max_length=MOST_IN_A_BATCH,
        help_text="Objects with the sheet's columns, and `own:KEY`. Give each an `id` (a UUID) to resend safely.",
    )


class AddedRowsSerializer(serializers.Serializer[Any]):
    added = serializers.IntegerField()
    unchanged = serializers.IntegerField()


class RemovalSerializer(StrictSerializer):
    version = serializers.IntegerField()
    reason = serializers.CharField(max_length=2000)


class _Rows(SeasonAPI[Any]):
    ledger: ClassVar[Ledger]
    filter_backends = []

    @cached_property
    def own_fields(self) -> list[OwnField]:
        return own_fields_of(self.season, self.ledger.kind)

    def shown(self, line: Line) -> dict[str, Any]:
        own = line.own.shown(field.column for field in self.own_fields)
        return {"id": line.uuid, **line.values, **own, "version": line.version}


class RowList(_Rows):
    def get(self, request: Request, slug: str) -> Response:
        ledger, rows = (
            self.ledger,
            narrowed(self.ledger.rows(self.season), self.own_fields, self._own_filters()),
        )
        for parameter, (name, lookup) in _filters(ledger).items():
            if text := request.query_params.get(parameter):
                try:
                    value = ledger.layout.by_name[name].read(text, Reading())
                except ValueError as error:
                    raise serializers.ValidationError({parameter: [str(error)]}) from None
                rows = rows.none() if value is None else rows.filter(**{lookup: value})
        page: Any = self.paginate_queryset(rows.values_list("pk", flat=True))
        lines = ledger.lines(rows.filter(pk__in=page))
        return self.get_paginated_response([self.shown(line) for line in lines])

    def _own_filters(self) -> dict[str, Any]:
        given = self.request.query_params
        form = OwnFilterForm(self.own_fields, given)
        unknown = {
            n: ["There is no such filter."] for n in given if is_own(n) and n not in form.fields
        }
        if unknown or not form.is_valid():
            raise serializers.ValidationError(unknown or dict(form.errors))
        return form.cleaned_data

    def post(self, request: Request, slug: str) -> Response:
        """Add rows, all or nothing. Sending a row again is harmless if it has an `id`."""
        records = self.valid(NewRowsSerializer)["records"]
        changes = saving.add(self.ledger, self.season, records, self.user)
        return Response({"added": len(changes.added), "unchanged": len(changes.unchanged)})


class RowDetail(_Rows):
    def get(self, request: Request, slug: str, uuid: UUID) -> Response:
        return Response(self.shown(saving.find(self.ledger, self.season, uuid)))

    def put(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Edit a row."""
        given = self.valid(EditSerializer)
        change = (given["version"], given["changes"], self.user, given["reason"])
        saving.edit(self.ledger, self.season, uuid, *change)
        return self.get(request, slug, uuid)


class RowRemoval(_Rows):
    def post(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Remove a row. Its values stay in its history."""
        given = self.valid(RemovalSerializer)
        saving.remove(self.ledger, self.season, uuid, given["version"], self.user, given["reason"])
        return Response(status=204)


def _filters(ledger: Ledger) -> dict[str, tuple[str, str]]:
    """Each parameter's column and lookup."""
    found = {name: (name, ledger.path(name)) for name in ledger.key}
    if "date" in ledger.names:
        found["date_from"] = ("date", f"{ledger.path('date')}__gte")
        found["date_to"] = ("date", f"{ledger.path('date')}__lte")
    return found


def _routes(ledger: Ledger) -> list[URLPattern]:
    name, kind = type(ledger).__name__, ledger.kind
    fields: dict[str, Any] = {"id": serializers.UUIDField(), "version": serializers.IntegerField()}
    for column in ledger.columns:
        field = ledger.field(column.name)
        shown = next((s for m, s in _KINDS.items() if isinstance(field, m)), serializers.CharField)
        fields[column.name] = shown(allow_null=field.null, help_text=column.label)
    row: Any = type(f"{name}RowSerializer", (OwnValuesSerializer,), fields)

    def route(tail: str, base: type[_Rows], suffix: str, **schemas: Any) -> URLPattern:
        own = {"ledger": ledger, "write_roles": ledger.roles, "serializer_class": row}
        view: Any = type(f"{name}{base.__name__}", (base,), own | {"__doc__": ledger.intro})
        view = extend_schema_view(**schemas)(view)
        respond: Callable[..., Response] = view.as_view()
        return path(f"{kind}/{tail}", respond, name=f"{kind}{suffix}")

    listing = extend_schema(
        operation_id=f"{kind.replace('-', '_')}_list",
        parameters=[*map(OpenApiParameter, _filters(ledger)), OWN_FILTERS],
        responses=row(many=True),
    )
    adding = extend_schema(request=NewRowsSerializer, responses=AddedRowsSerializer)
    removing = extend_schema(request=RemovalSerializer, responses={204: None})
    return [
        route("", RowList, "", get=listing, post=adding),
        route("<uuid:uuid>/", RowDetail, "-row", put=extend_schema(request=EditSerializer)),
        route("<uuid:uuid>/removal/", RowRemoval, "-removal", post=removing),
    ]


urlpatterns = [route for ledger in LEDGERS.values() for route in _routes(ledger)]
