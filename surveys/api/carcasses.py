"""Carcass records. Their fields are the carcass sheet's columns."""

from functools import cached_property
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.access import ANALYSE
from surveys.api.base import ProblemSerializer
from surveys.api.conditions import submit_correction
from surveys.api.own_fields import OWN_FILTERS, OwnValuesSerializer
from surveys.api.scope import SeasonAPI, StrictSerializer
from surveys.carcasses import editing, loading
from surveys.carcasses.browsing import Records
from surveys.carcasses.kind import CARCASSES
from surveys.changes import audit
from surveys.changes.writing import conflict
from surveys.devices import submissions
from surveys.devices.field_kinds import FIELD_KINDS
from surveys.forms.records import RecordFilter
from surveys.models import Outcome
from surveys.models.own_fields import own_columns_of
from surveys.sheets.carcass_columns import SHEET_COLUMNS
from surveys.sheets.columns import Column
from surveys.sheets.entries import POSITION, Entry
from surveys.sheets.problems import Problem
from surveys.sheets.traits import TRAITS
from surveys.sheets.values import identifier
from surveys.views.records import escapemr_download, sheet_download

MOST_IN_A_BATCH = 200
_MOST_REVISIONS = 2**31 - 1
_NOT_FILTERS = ("page", "page_size", "format", "download")
_DOWNLOADS = ["sheet", "escapemr"]

_MEASUREMENTS = [name for name, trait in TRAITS.items() if trait.is_number]
_KINDS: dict[str, Any] = dict.fromkeys(("period", "count", "tagged_in"), serializers.IntegerField)
_KINDS |= dict.fromkeys((*_MEASUREMENTS, *POSITION), serializers.FloatField) | {
    "date": serializers.DateField
}


class RecordSerializer(OwnValuesSerializer):
    def get_fields(self) -> dict[str, Any]:
        columns = {
            name: _KINDS.get(name, serializers.CharField)(allow_null=name in _KINDS)
            for name in SHEET_COLUMNS
        }
        state = {"excluded": serializers.BooleanField(), "version": serializers.IntegerField()}
        return {"id": serializers.UUIDField(), **columns, **state}

    def to_representation(self, entry: Entry) -> dict[str, Any]:
        assert entry.stored is not None
        values = entry.values()
        state = {"excluded": entry.stored.excluded, "version": entry.stored.version}
        own = entry.own.shown(self.context.get("own_columns", ()))
        return {"id": entry.uuid, **{name: values[name] for name in SHEET_COLUMNS}, **own, **state}


class EditedRecordSerializer(RecordSerializer):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"warnings": ProblemSerializer(many=True)}


class BatchSerializer(StrictSerializer):
    records = serializers.ListField(
        child=serializers.JSONField(),
        max_length=MOST_IN_A_BATCH,
        help_text=(
            "Objects with an `id` (a UUID that you make) and the sheet's columns, or with an "
            "`id` and `undo: true`. One that gives conditions may have `corrects`: the values "
            "that they replace. The program's own fields are `own:KEY`. A record is a "
            f"carcass unless its `kind` is one of {', '.join(FIELD_KINDS)}, and then has that "
            "kind's columns. To correct a record of your own, send all of it again with a higher "
            "`revision`. `exported: true` says that you have also put it in a sheet."
        ),
    )
    entered_by = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="The username of whoever entered them. If that is not you, the reply is 409.",
    )


class ReceiptSerializer(serializers.Serializer[Any]):
    id = serializers.CharField(allow_null=True)
    outcome = serializers.ChoiceField([*Outcome.values, submissions.REFUSED])
    problems = ProblemSerializer(many=True)


class EditSerializer(StrictSerializer):
    version = serializers.IntegerField(help_text="The version that you read. A stale one gets 409.")
    changes = serializers.DictField(
        help_text="New values, by the sheet's column names, or `own:KEY` for an own field."
    )
    reason = serializers.CharField(required=False, default="", allow_blank=True, max_length=2000)


class ExclusionSerializer(StrictSerializer):
    excluded = serializers.BooleanField()
    reason = serializers.CharField(max_length=2000)


class _Records(SeasonAPI[Any]):
    serializer_class = RecordSerializer

    @cached_property
    def own_columns(self) -> tuple[Column, ...]:
        return own_columns_of(self.season, CARCASSES.kind)

    def shown(self, records: Any, many: bool = False) -> Any:
        return RecordSerializer(records, many=many, context={"own_columns": self.own_columns}).data


class RecordList(_Records):
    filter_backends = []

    @extend_schema(
        operation_id="records_list",
        parameters=[
            *(OpenApiParameter(name) for name in RecordFilter.base_fields),
            OWN_FILTERS,
            OpenApiParameter("download", enum=_DOWNLOADS),
        ],
        responses=RecordSerializer(many=True),
    )
    def get(self, request: Request, slug: str) -> HttpResponse:
        """Sightings and tallies, one row each. `download` gives a sheet, or escapeMR's files."""
        form = RecordFilter(self.season, request.query_params)
        if not form.is_valid():
            raise serializers.ValidationError(dict(form.errors))
        if unknown := request.query_params.keys() - {*form.fields, *_NOT_FILTERS}:
            raise serializers.ValidationError(dict.fromkeys(unknown, ("There is no such filter.",)))
        if wanted := request.query_params.get("download"):
            if serializers.ChoiceField(_DOWNLOADS).run_validation(wanted) == "sheet":
                return sheet_download(self.season, form.cleaned_data)
            return escapemr_download(self.season)
        page = self.paginate_queryset(Records(self.season, form.cleaned_data))  # type: ignore[arg-type]
        return self.get_paginated_response(self.shown(page, many=True))

    @extend_schema(
        request=BatchSerializer,
        responses=inline_serializer("Receipts", {"receipts": ReceiptSerializer(many=True)}),
    )
    def post(self, request: Request, slug: str) -> Response:
        """Add or correct records. Each stands or falls alone, and sending one again is harmless."""
        batch = self.valid(BatchSerializer)
        if batch.get("entered_by") not in (None, "", self.user.username):
            message = f"Someone else entered these records. You are {self.user.username}."
            raise conflict("other-user", message)
        return Response({"receipts": [self._receive(item) for item in batch["records"]]})

    def _receive(self, item: Any) -> dict[str, Any]:
        fields = dict(item) if isinstance(item, dict) else {}
        try:
            uuid = identifier(str(fields.pop("id", "")).encode("ascii", "replace").decode())
        except ValueError as error:
            return {
                "id": None,
                "outcome": submissions.REFUSED,
                "problems": [Problem("bad-value", str(error), column="id").to_dict()],
            }
        if fields == {"undo": True}:
            return {"id": uuid, **submissions.withdraw(self.season, uuid, self.user)._asdict()}
        return {"id": uuid, **self._submit(uuid, fields)._asdict()}

    def _submit(self, uuid: UUID, fields: dict[str, object]) -> submissions.Receipt:
        revision, exported = fields.pop("revision", 0), fields.pop("exported", False)
        if type(revision) is not int or not 0 <= revision <= _MOST_REVISIONS:
            problem = Problem("bad-value", "A revision is a whole number.", column="revision")
            return submissions.Receipt(submissions.REFUSED, [problem.to_dict()])
        if "corrects" in fields:
            corrects = fields.pop("corrects")
            return submit_correction(self.season, uuid, fields, corrects, self.user, revision)
        return submissions.submit(self.season, uuid, fields, self.user, revision, exported is True)


class RecordDetail(_Records):
    def get(self, request: Request, slug: str, uuid: UUID) -> Response:
        return Response(self.shown(loading.one(self.season, uuid)))

    @extend_schema(request=EditSerializer, responses=EditedRecordSerializer)
    def put(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Edit a record."""
        given = self.valid(EditSerializer)
        warnings = editing.edit(
            self.season, uuid, given["version"], given["changes"], self.user, given["reason"]
        )
        record = self.shown(loading.one(self.season, uuid))
        return Response(record | {"warnings": [problem.to_dict() for problem in warnings]})


class RecordExclusion(_Records):
    write_roles = ANALYSE

    @extend_schema(request=ExclusionSerializer, responses=RecordSerializer)
    def post(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Leave a record out of estimates, or put it back."""
        editing.set_excluded(self.season, uuid, user=self.user, **self.valid(ExclusionSerializer))
        return Response(self.shown(loading.one(self.season, uuid)))


class RecordHistory(_Records):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Who changed this fish or tally, when and why."""
        return Response(
            {
                "changes": [
                    change._asdict()
                    for change in audit.history_of_entry(
                        loading.one(self.season, uuid), self.own_columns
                    )
                ]
            }
        )
