from typing import Any
from uuid import UUID

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.access import ANALYSE
from surveys.api.scope import SeasonAPI, Strict, StrictSerializer
from surveys.carcasses import editing
from surveys.models import RecoveryTable
from surveys.sheets.matrix import MOST_PERIODS, check_table

_COUNT: dict[str, Any] = {"min_value": 0, "max_value": 10**7}


class TableRowSerializer(StrictSerializer):
    period = serializers.IntegerField(min_value=0, max_value=366)
    examined = serializers.IntegerField(allow_null=True, **_COUNT)
    marked = serializers.IntegerField(**_COUNT)
    recovered = serializers.ListField(
        child=serializers.IntegerField(**_COUNT), max_length=MOST_PERIODS
    )


class TableSerializer(Strict, serializers.ModelSerializer[RecoveryTable]):
    id = serializers.UUIDField(source="uuid", read_only=True)
    rows = serializers.ListField(child=TableRowSerializer())
    version = serializers.IntegerField(
        required=False, help_text="For an edit, the version that you read."
    )

    class Meta:
        model = RecoveryTable
        fields = ["id", "name", "source", "is_whole_run", "rows", "version"]


class _Tables(SeasonAPI[RecoveryTable]):
    queryset = RecoveryTable.objects.all()
    serializer_class = TableSerializer
    write_roles = ANALYSE
    lookup_field = "uuid"

    def store(self, table: RecoveryTable, status: int) -> Response:
        given = self.valid(TableSerializer)
        version = given.pop("version", None)
        check_table(given["rows"])
        vars(table).update(given)
        editing.save_record(table, version, self.user)
        return Response(TableSerializer(table).data, status=status)


class TableList(_Tables, generics.ListAPIView[RecoveryTable]):
    """Bare mark-recovery tables."""

    def post(self, request: Request, slug: str) -> Response:
        return self.store(RecoveryTable(season=self.season), 201)


class TableDetail(_Tables, generics.RetrieveAPIView[RecoveryTable]):
    def put(self, request: Request, slug: str, uuid: UUID) -> Response:
        return self.store(self.get_object(), 200)

    @extend_schema(parameters=[OpenApiParameter("version", int, required=True)])
    def delete(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Remove a table."""
        seen = serializers.IntegerField().run_validation(request.query_params.get("version"))
        editing.remove_record(self.get_object(), seen, self.user)
        return Response(status=204)
