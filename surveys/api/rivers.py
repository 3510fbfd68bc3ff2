"""A stream's lines and markers, placing positions on them, and the map as GeoJSON."""

import math
from typing import TYPE_CHECKING, Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import parsers, serializers
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.access import ANALYSE
from surveys.api.base import ProblemSerializer
from surveys.api.scope import SeasonAPI, StrictSerializer
from surveys.geo import DIRECTIONS, LEAST_TOLERANCE_M, MOST_TOLERANCE_M, Choices, Marker
from surveys.models import ReachUse, Season
from surveys.rivers.loading import river_of, surveyed, tolerance_of
from surveys.sheets.escapemr import File
from surveys.sheets.grid import check_size
from surveys.sheets.problems import Problem, refusal
from surveys.views.maps import GEOJSON, geojson_download

if TYPE_CHECKING:
    from surveys.geo.river import River

_USES = [ReachUse.CARCASSES.value, ReachUse.REDDS.value]
_MOST_POSITIONS = 10_000


class _Figure(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class PointSerializer(StrictSerializer):
    latitude = _Figure(min_value=-90, max_value=90)
    longitude = _Figure(min_value=-180, max_value=180)


class MarkerSerializer(PointSerializer):
    mile = _Figure(min_value=0, max_value=5000)
    line = serializers.CharField(default="", allow_blank=True, help_text="Or else the nearest.")


class LineSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(allow_null=True, help_text="Null in a preview.")
    name = serializers.CharField()
    is_main = serializers.BooleanField()
    length_km = serializers.FloatField()
    downstream_end = serializers.ListField(child=serializers.FloatField())
    direction = serializers.ChoiceField(list(DIRECTIONS))
    low_mile = serializers.FloatField()
    high_mile = serializers.FloatField()
    markers = serializers.IntegerField(
        help_text="With none, miles are measured from its lower end."
    )
    reaches = serializers.ListField(child=serializers.CharField())


class RiverSerializer(serializers.Serializer[Any]):
    saved = serializers.BooleanField(help_text="False for a preview.")
    tolerance_m = serializers.IntegerField()
    lines = LineSerializer(many=True)
    markers = MarkerSerializer(many=True)
    warnings = ProblemSerializer(many=True)


class _MapFileSerializer(StrictSerializer):
    file = serializers.FileField()
    projection = serializers.CharField(default="", max_length=80, help_text="Such as EPSG:26910.")
    layer = serializers.CharField(default="", max_length=1000)
    swap_axes = serializers.BooleanField(default=False)


class LineFileSerializer(_MapFileSerializer):
    name_by = serializers.CharField(required=False, allow_blank=True, max_length=200)
    reach_by = serializers.CharField(required=False, allow_blank=True, max_length=200)
    turn = serializers.ListField(child=serializers.CharField(), default=list)
    keep = serializers.BooleanField(default=False, help_text="Add to the stream's lines.")
    add_reaches = serializers.ListField(child=serializers.ChoiceField(_USES), default=list)
    confirm = serializers.BooleanField(default=False, help_text="Save it. Otherwise, a preview.")


class MarkerFileSerializer(_MapFileSerializer):
    replace = serializers.BooleanField(default=False)


class NewMarkersSerializer(StrictSerializer):
    markers = serializers.ListField(child=MarkerSerializer(), min_length=1)
    replace = serializers.BooleanField(default=False, help_text="Those on the same lines go.")


class ToleranceSerializer(StrictSerializer):
    tolerance_m = serializers.IntegerField(min_value=LEAST_TOLERANCE_M, max_value=MOST_TOLERANCE_M)


class LineChangeSerializer(StrictSerializer):
    turn = serializers.BooleanField(default=False, help_text="Its other end is downstream.")
    make_main = serializers.BooleanField(default=False)


class PositionSerializer(PointSerializer):
    reach = serializers.CharField(default="", allow_blank=True, max_length=100)


class PositionsSerializer(StrictSerializer):
    positions = serializers.ListField(child=PositionSerializer(), max_length=_MOST_POSITIONS)
    use = serializers.ChoiceField(_USES, default=_USES[0])


class PlaceSerializer(serializers.Serializer[Any]):
    line = serializers.CharField(allow_null=True, help_text="Null if it is far from the river.")
    river_mile = serializers.FloatField(allow_null=True)
    is_pinned = serializers.BooleanField(help_text="If not, the mile is a measured one.")
    reach = serializers.CharField(allow_null=True)
    metres_from_line = serializers.FloatField()
    warnings = ProblemSerializer(many=True)


class _OfRiver(SeasonAPI[Season]):
    write_roles = ANALYSE
    serializer_class: type[serializers.Serializer[Any]] = RiverSerializer
    pagination_class = None

    def answer(
        self, notes: list[Problem] | None = None, previewed: "River | None" = None
    ) -> Response:
        from surveys.maps.describing import facts_of

        stream = self.season.stream
        river = previewed or river_of(stream.pk)
        pks = {} if previewed else dict(stream.lines.values_list("name", "pk"))
        lines = facts_of(river) if river else []
        told = {
            "saved": not previewed,
            "tolerance_m": tolerance_of(stream.pk),
            "lines": [facts._asdict() | {"id": pks.get(facts.name)} for facts in lines],
            "markers": river.markers if river else [],
            "warnings": notes or [],
        }
        return Response(RiverSerializer(told).data)

    def file_and_choices(self, given: dict[str, Any]) -> tuple[File, Choices]:
        check_size(given["file"].size)
        chosen = {name: given[name] for name in Choices._fields if name in given}
        choices = Choices(**chosen | {"turn": tuple(given.get("turn", ()))})
        return File(given["file"].name, given["file"].read()), choices


class RiverDetail(_OfRiver):
    parser_classes = [parsers.MultiPartParser, parsers.JSONParser]

    def get(self, request: Request, slug: str) -> Response:
        """The stream's lines and mile markers."""
        return self.answer()

    @extend_schema(request={"multipart/form-data": LineFileSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Preview or save a file of lines."""
        from surveys.maps import uploading

        given = self.valid(LineFileSerializer)
        file, choices = self.file_and_choices(given)
        options = uploading.Options(choices, given["keep"], tuple(given["add_reaches"]))
        if given["confirm"]:
            stored = uploading.receive(self.season, file, self.user)
            return self.answer(uploading.save(self.season, stored, options, self.user).notes)
        made = uploading.preview(self.season, file, options)
        return self.answer(made.notes, made.river)

    @extend_schema(request={"application/json": ToleranceSerializer})
    def patch(self, request: Request, slug: str) -> Response:
        """Set how far from the river a position may be."""
        from surveys.maps import saving

        metres = self.valid(ToleranceSerializer)["tolerance_m"]
        saving.set_tolerance(self.season.stream, metres, self.user)
        return self.answer()


class LineDetail(_OfRiver):
    @extend_schema(request=LineChangeSerializer)
    def post(self, request: Request, slug: str, pk: int) -> Response:
        """Turn a line, or make it the main one."""
        from surveys.maps import saving

        line = get_object_or_404(self.season.stream.lines, pk=pk)
        given = self.valid(LineChangeSerializer)
        if given["turn"]:
            saving.turn(line, self.user)
        if given["make_main"]:
            saving.make_main(line, self.user)
        return self.answer()

    def delete(self, request: Request, slug: str, pk: int) -> Response:
        """Remove a line and its markers."""
        from surveys.maps import saving

        saving.remove_line(get_object_or_404(self.season.stream.lines, pk=pk), self.user)
        return Response(status=204)


class MarkerList(_OfRiver):
    parser_classes = [parsers.JSONParser, parsers.MultiPartParser]

    @extend_schema(
        request={
            "application/json": NewMarkersSerializer,
            "multipart/form-data": MarkerFileSerializer,
        }
    )
    def post(self, request: Request, slug: str) -> Response:
        """Pin markers, from a list or a file. All or none."""
        from surveys.geo.files import read_markers
        from surveys.maps import saving

        if request.content_type.startswith("multipart/"):
            given = self.valid(MarkerFileSerializer)
            file, choices = self.file_and_choices(given)
            markers, notes = read_markers(file.content, choices)
        else:
            given, notes = self.valid(NewMarkersSerializer), []
            markers = [Marker(**each, row=row) for row, each in enumerate(given["markers"], 1)]
        notes += saving.add_markers(self.season.stream, markers, self.user, given["replace"])
        return self.answer(notes)

    def delete(self, request: Request, slug: str) -> Response:
        """Remove all markers."""
        from surveys.maps import saving

        saving.remove_markers(self.season.stream, self.user)
        return Response(status=204)


class Places(SeasonAPI[Season]):
    pagination_class = None
    filter_backends = []

    @extend_schema(request=PositionsSerializer, responses=PlaceSerializer(many=True))
    def post(self, request: Request, slug: str) -> Response:
        """Each position's river mile and reach. Nothing is stored."""
        given = self.valid(PositionsSerializer)
        if not (river := surveyed(self.season, given["use"])):
            raise refusal("no-line", "The stream has no line. A biologist can upload one.")
        points = [(each["longitude"], each["latitude"]) for each in given["positions"]]
        doubts = river.doubts(points, [each["reach"] for each in given["positions"]])
        warnings = {at: [Problem(code, message, at + 1)] for at, code, message in doubts}
        placed, reaches = river.place(points), river.reaches_at(points)
        told = [
            {
                "line": river.river.shapes[line].name if is_near else None,
                "river_mile": round(mile, 4) if is_near else None,
                "is_pinned": river.river.scales[line].is_pinned,
                "reach": reaches[at] or None,
                "metres_from_line": round(off, 1),
                "warnings": warnings.get(at, []),
            }
            for at, (line, _, off, mile, is_near) in enumerate(zip(*placed, strict=True))
        ]
        return Response(PlaceSerializer(told, many=True).data)


class _AnyAccept(DefaultContentNegotiation):
    """A client may ask for GeoJSON by its own type. An error is still plain JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class MapExport(SeasonAPI[Season]):
    content_negotiation_class = _AnyAccept

    @extend_schema(
        parameters=[OpenApiParameter("layer", str, many=True)],
        responses={(200, GEOJSON): OpenApiTypes.OBJECT},
    )
    def get(self, request: Request, slug: str) -> HttpResponse:
        """Lines, reaches, markers, carcasses, recaptures and redds. Not for publication."""
        return geojson_download(self.season, request.query_params.getlist("layer"))
