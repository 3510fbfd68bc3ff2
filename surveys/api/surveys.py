from typing import Any
from uuid import UUID

import django_filters.rest_framework as django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.api.scope import SeasonAPI, Strict, StrictSerializer
from surveys.carcasses import editing
from surveys.forms.records import SurveyForm
from surveys.models import Survey


class SurveySerializer(Strict, serializers.ModelSerializer[Survey]):
    id = serializers.UUIDField(source="uuid", read_only=True)
    period = serializers.IntegerField(source="period.number", read_only=True)
    reach = serializers.CharField(source="reach.code", read_only=True, allow_null=True)
    status = serializers.ChoiceField(["entered", "proofed"], read_only=True)
    version = serializers.IntegerField()

    class Meta:
        model = Survey
        fields = [
            "id",
            "period",
            "reach",
            "date",
            "crew",
            "status",
            "version",
            *SurveyForm.Meta.fields,
        ]
        read_only_fields = ["date", "crew"]


class VersionSerializer(StrictSerializer):
    version = serializers.IntegerField()


class SurveyFilter(django_filters.FilterSet):  # type: ignore[misc]
    period = django_filters.NumberFilter("period__number", min_value=0, max_value=366)
    reach = django_filters.CharFilter("reach__code")
    proofed = django_filters.BooleanFilter("proofed_at", "isnull", exclude=True)

    class Meta:
        model = Survey
        fields = ["date", "crew"]


class _Surveys(SeasonAPI[Survey]):
    queryset = Survey.objects.select_related("period", "reach", "season")
    serializer_class = SurveySerializer
    lookup_field = "uuid"


class SurveyList(_Surveys, generics.ListAPIView[Survey]):
    """One crew on one reach on one day. Records make their own surveys."""

    filterset_class = SurveyFilter


class SurveyDetail(_Surveys, generics.RetrieveAPIView[Survey]):
    def put(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Edit a survey's conditions."""
        survey = self.get_object()
        given: dict[str, Any] = self.valid(SurveySerializer)
        version = given.pop("version")
        vars(survey).update(given)
        editing.save_survey(survey, version, self.user)
        return Response(SurveySerializer(survey).data)


class SurveyProof(_Surveys):
    @extend_schema(request=VersionSerializer)
    def post(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Mark a survey as proofed."""
        survey = self.get_object()
        editing.proof(survey, self.valid(VersionSerializer)["version"], self.user)
        return Response(SurveySerializer(survey).data)
