from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.access import ANALYSE
from surveys.api.scope import SeasonAPI, StrictSerializer
from surveys.carcasses import editing
from surveys.devices import submissions
from surveys.devices.keeper import Way
from surveys.imports import mending
from surveys.models import Flag, FlagStatus, HeldRow, Submission


class FlagSerializer(serializers.ModelSerializer[Flag]):
    class Meta:
        model = Flag
        fields = ["id", "code", "record", "message", "status", "reason", "resolved_at"]


class DecisionSerializer(StrictSerializer):
    decision = serializers.ChoiceField([FlagStatus.ACCEPTED.value, FlagStatus.EXCLUDED.value])
    reason = serializers.CharField(max_length=2000)


class SubmissionSerializer(serializers.ModelSerializer[Submission]):
    id = serializers.UUIDField(source="uuid")
    record = serializers.JSONField(source="fields")
    row = serializers.UUIDField(source="row_uuid", help_text="Its stored row's ID, once saved.")

    class Meta:
        model = Submission
        fields = ["id", "received_at", "record", "outcome", "problems", "reason", "revision", "row"]


class SettlementSerializer(StrictSerializer):
    record = serializers.DictField(
        allow_null=True, help_text="The corrected record, or null to discard it."
    )
    way = serializers.ChoiceField(
        [way.value for way in Way],
        default=Way.SAVE.value,
        help_text="For a count or a redd: as its own row, in place of the stored one, or added to it.",
    )
    revision = serializers.IntegerField(
        required=False, help_text="The revision that you read. A stale one gets 409."
    )
    reason = serializers.CharField(max_length=2000)


class _Flags(SeasonAPI[Flag]):
    queryset = Flag.objects.all()
    serializer_class = FlagSerializer
    write_roles = ANALYSE


class FlagList(_Flags, generics.ListAPIView[Flag]):
    """The review queue."""

    filterset_fields = ["status", "code", "record"]


class FlagDecision(_Flags):
    @extend_schema(request=DecisionSerializer)
    def post(self, request: Request, slug: str, pk: int) -> Response:
        """Accept a flagged record, or exclude it. To fix it, edit the record."""
        editing.decide(self.get_object(), user=self.user, **self.valid(DecisionSerializer))
        return Response(FlagSerializer(self.get_object()).data)


class _Submissions(SeasonAPI[Submission]):
    queryset = Submission.objects.all()
    serializer_class = SubmissionSerializer
    write_roles = ANALYSE
    lookup_field = "uuid"


class SubmissionList(_Submissions, generics.ListAPIView[Submission]):
    """Receipts for records sent one by one. Those that clashed have the outcome `held`."""

    filterset_fields = ["outcome"]


class Settlement(_Submissions):
    @extend_schema(request=SettlementSerializer)
    def post(self, request: Request, slug: str, uuid: object) -> Response:
        """Save a held record with corrections, or discard it."""
        submission, given = self.get_object(), self.valid(SettlementSerializer)
        submissions.settle(
            submission,
            given["record"],
            self.user,
            given["reason"],
            Way(given["way"]),
            given.get("revision"),
        )
        return Response(SubmissionSerializer(submission).data)


class HeldRowSerializer(serializers.ModelSerializer[HeldRow]):
    class Meta:
        model = HeldRow
        fields = [
            "id",
            "upload",
            "table",
            "row",
            "cells",
            "problems",
            "outcome",
            "mended",
            "reason",
        ]


class MendSerializer(StrictSerializer):
    cells = serializers.DictField(
        child=serializers.CharField(allow_blank=True),
        allow_null=True,
        help_text="The cells to change, by the column that each is read as, or null to discard the row.",
    )
    reason = serializers.CharField(max_length=2000)


class _HeldRows(SeasonAPI[HeldRow]):
    queryset = HeldRow.objects.all()
    serializer_class = HeldRowSerializer
    write_roles = ANALYSE


class HeldRowList(_HeldRows, generics.ListAPIView[HeldRow]):
    """Rows that an import with `hold` could not save."""

    filterset_fields = ["outcome"]


class HeldRowSettlement(_HeldRows):
    @extend_schema(request=MendSerializer)
    def post(self, request: Request, slug: str, pk: int) -> Response:
        """Save a held row with corrections, or discard it."""
        held, given = self.get_object(), self.valid(MendSerializer)
        mending.settle(held, given["cells"], self.user, given["reason"])
        return Response(HeldRowSerializer(held).data)
