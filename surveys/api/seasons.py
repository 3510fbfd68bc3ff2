from typing import Any

import django_filters.rest_framework as django_filters
from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.access import seasons_for
from surveys.api.scope import SeasonAPI
from surveys.devices.kit import whole_kit
from surveys.models import Season, SeasonReach, SurveyPeriod, User
from surveys.models.seasons import LengthUnit


class PeriodSerializer(serializers.ModelSerializer[SurveyPeriod]):
    class Meta:
        model = SurveyPeriod
        fields = ["number", "start_date", "end_date", "sampling_rate", "interval", "tag_colour"]


class SeasonReachSerializer(serializers.ModelSerializer[SeasonReach]):
    code = serializers.CharField(source="reach.code")
    name = serializers.CharField(source="reach.name")
    length_km = serializers.FloatField(source="reach.length_km", allow_null=True)

    class Meta:
        model = SeasonReach
        fields = ["code", "name", "length_km", "use", "in_study_area"]


class SeasonSerializer(serializers.ModelSerializer[Season]):
    program = serializers.CharField(source="stream.program.name")
    stream = serializers.CharField(source="stream.name")
    role = serializers.CharField(help_text="Yours, in this season's program.")

    class Meta:
        model = Season
        fields = [
            "slug",
            "program",
            "stream",
            "species",
            "run",
            "year",
            "is_simulated",
            "is_locked",
            "credit",
            "role",
        ]


class SeasonDetailSerializer(SeasonSerializer):
    periods = PeriodSerializer(many=True)
    reaches = serializers.SerializerMethodField()
    length_unit = serializers.ChoiceField(LengthUnit.choices, source="crews_measure_in")

    class Meta(SeasonSerializer.Meta):
        fields = [*SeasonSerializer.Meta.fields, "length_unit", "periods", "reaches"]

    @extend_schema_field(SeasonReachSerializer(many=True))
    def get_reaches(self, season: Season) -> Any:
        return SeasonReachSerializer(season.reach_uses.select_related("reach"), many=True).data


class SeasonFilter(django_filters.FilterSet):  # type: ignore[misc]
    stream = django_filters.CharFilter("stream__slug")
    year = django_filters.NumberFilter(min_value=0, max_value=9999)

    class Meta:
        model = Season
        fields = ["run", "species"]


class _Mine(generics.GenericAPIView[Season]):
    lookup_field = "slug"

    def get_queryset(self) -> QuerySet[Season]:
        user = self.request.user
        return seasons_for(user) if isinstance(user, User) else Season.objects.none()


class SeasonList(_Mine, generics.ListAPIView[Season]):
    """The seasons of your programs."""

    serializer_class = SeasonSerializer
    filterset_class = SeasonFilter


class SeasonDetail(_Mine, generics.RetrieveAPIView[Season]):
    """One season, with its periods and reaches."""

    serializer_class = SeasonDetailSerializer


class FieldKit(SeasonAPI[Season]):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, slug: str) -> Response:
        """What a device needs to work offline: the protocol, reaches, periods, known tags, and each kind of record."""
        return Response(whole_kit(self.season))
