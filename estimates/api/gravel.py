from dataclasses import asdict
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from estimates.forms.gravel import STEPS, ProposalForm
from estimates.gravel.rows import rows_of
from estimates.gravel.summary import summarise
from surveys.access import READ
from surveys.api.scope import SeasonAPI
from surveys.sheets.problems import refusal

_PARAMETERS = [
    *(OpenApiParameter(flow, float, description="A proposed flow, in cfs.") for flow, _ in STEPS),
    *(OpenApiParameter(start, description="That flow's first day.") for _, start in STEPS),
    OpenApiParameter("assumed_temp_c", float, description="For days after the last reading."),
    OpenApiParameter("emerged_by", description="If not given, the first flow's day, or today."),
]


class DewateringSerializer(serializers.Serializer[Any]):
    total = serializers.IntegerField()
    would_be_dewatered = serializers.IntegerField()
    dewatered = serializers.IntegerField(help_text="Already, by recorded flows or as seen.")
    wet = serializers.IntegerField()
    no_dewatering_flow = serializers.IntegerField()
    no_flows = serializers.IntegerField()
    unjudged_in_gravel = serializers.IntegerField()
    least_safe_flow_cfs = serializers.FloatField(allow_null=True)
    emerged_by = serializers.DateField()
    share_emerged = serializers.FloatField(allow_null=True)
    last_emergence = serializers.DateField(allow_null=True)
    warnings = serializers.ListField(child=serializers.DictField())
    redds = serializers.ListField(child=serializers.DictField())


class Dewatering(SeasonAPI[Any]):
    read_roles = READ
    serializer_class = DewateringSerializer
    filter_backends = []

    @extend_schema(parameters=_PARAMETERS)
    def get(self, request: Request, slug: str) -> Response:
        """Each single redd's emergence, and whether recorded or proposed flows dewater it."""
        given = request.query_params
        form = ProposalForm(self.season, given)
        # A flow that was dropped without a word would show every redd as safe.
        for name in given.keys() - {"format"}:
            if name not in form.fields or len(given.getlist(name)) > 1:
                message = (
                    f"Give each of these at most once, and no other: {', '.join(form.fields)}."
                )
                raise refusal("bad-option", message, column=name[:40])
        if not form.is_valid():
            raise serializers.ValidationError(dict(form.errors))
        if (outlook := form.outlook()) is None:
            raise refusal("no-redds", "The season has no single redds.")
        summary = summarise(outlook, form.day_of_share(timezone.localdate()))
        lists = {
            "warnings": [asdict(notice) for notice in summary.warnings],
            "redds": [row._asdict() for row in rows_of(outlook)],
        }
        return Response(summary._asdict() | lists)
