from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from estimates import approvals, choosing
from estimates.contrasts import Contrast, Placed, Placing
from estimates.corrections import Correction
from estimates.differences import Outcome, Verdict, verdict_on
from estimates.extents import partly_surveyed, read_extent
from estimates.figure import Role
from estimates.methods.notices import EstimateError
from estimates.methods.options import AGE_TERMS, INTERVALS, STRATA
from estimates.methods.registry import METHODS
from estimates.methods.subsets import CHOICES
from estimates.models import Approval, EstimateRun, Standing
from estimates.settings import RECIPE
from surveys.access import ANALYSE, READ
from surveys.api.scope import SeasonAPI, StrictSerializer
from surveys.extents import LONGEST_NAME
from surveys.sheets.problems import refusal


class SettingsSerializer(StrictSerializer):
    """The options of `escapement estimate`, with underscores."""

    def get_fields(self) -> dict[str, Any]:
        choices = {"method": [*METHODS, RECIPE], "interval": INTERVALS, "strata": STRATA} | {
            n: c for n, (_, c) in CHOICES.items()
        }
        choices["age_terms"] = AGE_TERMS
        fields: dict[str, Any] = {
            name: serializers.ChoiceField(list(c), required=False) for name, c in choices.items()
        }
        fields |= {
            name: serializers.CharField(required=False, max_length=80)
            for name in ("capture", "survival", "table")
        }
        fields |= {
            name: serializers.IntegerField(required=False, min_value=0, max_value=2**53 - 1)
            for name in ("replicates", "seed", "first_period", "last_period")
        }
        fields |= {
            name: serializers.FloatField(required=False, min_value=0, max_value=10_000)
            for name in ("level", "min_length", "max_length")
        }
        fields |= {
            name: serializers.DateField(required=False) for name in ("start_date", "end_date")
        }
        fields |= {
            name: serializers.BooleanField(required=False)
            for name in ("repeat_first_interval", "fresh_tags_only")
        }
        return fields | {
            "reaches": serializers.ListField(
                child=serializers.CharField(max_length=40), required=False, max_length=200
            )
        }


class ContrastSerializer(serializers.Serializer[Contrast]):
    run = serializers.IntegerField(help_text="The id of the season's figure.")
    estimate = serializers.FloatField(help_text="The season's figure.")
    difference = serializers.FloatField(help_text="This estimate, less the season's figure.")
    reasons = serializers.ListField(child=serializers.CharField())


class RunSerializer(serializers.ModelSerializer[EstimateRun]):
    is_out_of_date = serializers.BooleanField()
    level = serializers.FloatField()
    role = serializers.SerializerMethodField()
    against_figure = serializers.SerializerMethodField()
    parts_note = serializers.SerializerMethodField()

    class Meta:
        model = EstimateRun
        fields = [
            "id", "status", "progress", "stage", "error", "label", "estimate", "lower", "upper", "level",
            "totals", "settings", "is_whole_run", "is_out_of_date", "is_automatic", "software",
            "created_at", "finished_at", "role", "against_figure", "parts_note",
        ]  # fmt: skip

    def _placed(self, run: EstimateRun) -> Placed:
        placing: Placing = self.context["placing"]
        return placing.of(run)

    def get_role(self, run: EstimateRun) -> Role:
        return self._placed(run).role

    @extend_schema_field(ContrastSerializer(allow_null=True))
    def get_against_figure(self, run: EstimateRun) -> object:
        against = self._placed(run).contrast
        return against and against.to_dict()

    def get_parts_note(self, run: EstimateRun) -> str:
        return self._placed(run).parts_note


class CorrectionSerializer(serializers.Serializer[Correction]):
    version = serializers.CharField()
    description = serializers.CharField()


class VerdictSerializer(serializers.Serializer[Verdict]):
    outcome = serializers.ChoiceField([outcome.value for outcome in Outcome])
    estimate = serializers.FloatField(source="now.estimate", allow_null=True)
    lower = serializers.FloatField(source="now.lower", allow_null=True)
    upper = serializers.FloatField(source="now.upper", allow_null=True)
    refusal = serializers.CharField()
    corrections = CorrectionSerializer(many=True)
    software = serializers.CharField()


class RunDetailSerializer(RunSerializer):
    fingerprint = serializers.CharField(source="input.fingerprint", allow_null=True)
    recomputed = serializers.SerializerMethodField()

    class Meta(RunSerializer.Meta):
        fields = [
            *RunSerializer.Meta.fields,
            "fingerprint", "result", "replicates", "comparison", "recomputed",
        ]  # fmt: skip

    @extend_schema_field(VerdictSerializer(allow_null=True))
    def get_recomputed(self, run: EstimateRun) -> object:
        verdict = verdict_on(run)
        return verdict and VerdictSerializer(verdict).data


class ApprovalSerializer(serializers.ModelSerializer[Approval]):
    extent = serializers.SerializerMethodField(
        help_text="“Whole river”, or the name of a part. Compare only figures of like extent."
    )
    is_extent_assumed = serializers.SerializerMethodField()
    _is_wider: bool | None = None

    class Meta:
        model = Approval
        fields = [
            "id", "run", "status", "is_reopening", "reason", "approved_at", "extent",
            "is_extent_assumed",
        ]  # fmt: skip

    def get_extent(self, approval: Approval) -> str:
        # A list is of one season, so the stream is asked about once.
        if self._is_wider is None:
            self._is_wider = bool(partly_surveyed([approval.season.stream_id]))
        return read_extent(approval.extent, approval.extent_basis, self._is_wider).name

    def get_is_extent_assumed(self, approval: Approval) -> bool:
        return not approval.extent


class FigureSerializer(serializers.Serializer[object]):
    figure = RunSerializer(allow_null=True)
    approved = RunSerializer(allow_null=True, help_text="It may be older than the figure.")
    approval = ApprovalSerializer(allow_null=True)


class NewApprovalSerializer(StrictSerializer):
    status = serializers.ChoiceField(Standing.values)
    reason = serializers.CharField(required=False, default="", allow_blank=True, max_length=2000)
    extent = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=LONGEST_NAME,
        help_text="“Whole river”, or the name of a part. Without it, the estimate's steps decide.",
    )
    replaces = serializers.IntegerField(
        required=False, help_text="The latest approval that you saw, or 0 for none."
    )


class ReopeningSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=2000)


class MethodSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    settings = serializers.ListField(child=serializers.CharField())
    reads_tables = serializers.BooleanField()
    caution = serializers.CharField()


class MethodList(views.APIView):
    @extend_schema(responses=MethodSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The estimators, and the settings that only they read."""
        return Response(MethodSerializer(METHODS.values(), many=True).data)


class _Runs(SeasonAPI[EstimateRun]):
    read_roles, write_roles = READ, ANALYSE

    def get_queryset(self) -> QuerySet[EstimateRun]:
        return (
            approvals.visible_runs(self.season)
            if hasattr(self, "season")
            else EstimateRun.objects.none()
        )

    def get_serializer_context(self) -> dict[str, Any]:
        placing = Placing(self.season) if hasattr(self, "season") else None
        return {**super().get_serializer_context(), "placing": placing}

    def reply(self, run: EstimateRun, status: int) -> Response:
        return Response(RunSerializer(run, context=self.get_serializer_context()).data, status)


class FigureDetail(_Runs):
    @extend_schema(responses=FigureSerializer)
    def get(self, request: Request, slug: str) -> Response:
        """The season's one figure: the current estimate, or for crews and managers the approved one."""
        context = self.get_serializer_context()
        found = context["placing"].figure
        approved = found.approval and found.approval.run
        shown = {"figure": found.run, "approved": approved, "approval": found.approval}
        return Response(FigureSerializer(shown, context=context).data)


class RunList(_Runs, generics.ListAPIView[EstimateRun]):
    """Newest first. Crews and managers see only the approved run."""

    serializer_class = RunSerializer
    filterset_fields = ["status", "is_whole_run"]

    def get_queryset(self) -> QuerySet[EstimateRun]:
        return super().get_queryset().defer(*EstimateRun.WORKING)

    @extend_schema(request=SettingsSerializer, responses={202: RunSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Queue an estimate. Any setting but the season's gives a comparison. Poll until `done` or `failed`."""
        try:
            settings = choosing.asked_for(self.season, self.valid(SettingsSerializer))
            run = choosing.ask(self.season, settings, self.user)
        except EstimateError as error:
            raise refusal(error.code, str(error)) from None
        return self.reply(run, 202)


class RunDetail(_Runs, generics.RetrieveAPIView[EstimateRun]):
    """`result` is what `escapement estimate --json` prints."""

    serializer_class = RunDetailSerializer


class RunUse(_Runs):
    @extend_schema(request=None, responses={202: RunSerializer})
    def post(self, request: Request, slug: str, pk: int) -> Response:
        """Use this comparison's setting for the season. The reply is the estimate that it gives."""
        return self.reply(choosing.adopt(self.get_object(), self.user), 202)


class RunApproval(_Runs):
    @extend_schema(request=NewApprovalSerializer, responses={201: ApprovalSerializer})
    def post(self, request: Request, slug: str, pk: int) -> Response:
        """Approve this estimate. A comparison's setting becomes the season's."""
        approval = approvals.approve(
            self.get_object(), user=self.user, **self.valid(NewApprovalSerializer)
        )
        return Response(ApprovalSerializer(approval).data, status=201)


class ApprovalList(SeasonAPI[Approval], generics.ListAPIView[Approval]):
    """Newest first. The first is the approved figure."""

    queryset = Approval.objects.select_related("season")
    serializer_class = ApprovalSerializer
    read_roles = READ


class Reopening(SeasonAPI[Approval]):
    write_roles = ANALYSE

    @extend_schema(request=ReopeningSerializer, responses={201: ApprovalSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Unlock a final season."""
        approval = approvals.reopen(
            self.season, self.user, self.valid(ReopeningSerializer)["reason"]
        )
        return Response(ApprovalSerializer(approval).data, status=201)
