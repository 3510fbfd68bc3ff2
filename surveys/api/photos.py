"""Photographs of records of any kind."""

from typing import ClassVar
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics, parsers, renderers, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.api.scope import SeasonAPI, StrictSerializer
from surveys.changes.writing import conflict
from surveys.models import Photograph
from surveys.photos import attaching, limits, subjects
from surveys.views.photos import image_response


class PhotographSerializer(serializers.ModelSerializer[Photograph]):
    id = serializers.UUIDField(source="uuid")
    user = serializers.CharField(source="user.username")
    removed_by = serializers.CharField(source="removed_by.username", allow_null=True)
    is_unattached = serializers.BooleanField(help_text="Its record has not arrived, or has gone.")

    class Meta:
        model = Photograph
        fields = [
            "id",
            "record",
            "is_unattached",
            "user",
            "received_at",
            "width",
            "height",
            "removed_at",
            "removed_by",
            "reason",
        ]


class NewPhotographSerializer(StrictSerializer):
    file = serializers.FileField(help_text=limits.IN_WORDS)
    record = serializers.UUIDField(help_text="The `id` of a record of any kind, or of a survey.")
    id = serializers.UUIDField(required=False, help_text="A UUID that you make for the photograph.")
    entered_by = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="The username of whoever took it. If that is not you, the reply is 409.",
    )


class PhotographMoveSerializer(StrictSerializer):
    record = serializers.UUIDField()


class PhotographRemovalSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=2000)


class _Photographs(SeasonAPI[Photograph]):
    queryset = Photograph.objects.select_related("user", "removed_by")
    serializer_class = PhotographSerializer

    def get_queryset(self) -> QuerySet[Photograph]:
        if not hasattr(self, "season"):  # the schema is being made
            return super().get_queryset()
        unattached = subjects.unattached(self.season).filter(pk=OuterRef("pk"))
        return super().get_queryset().annotate(is_unattached=Exists(unattached))

    def find(self, uuid: UUID) -> Photograph:
        return get_object_or_404(self.season.photographs, uuid=uuid)

    def answer(self, uuid: UUID, status: int = 200) -> Response:
        found = get_object_or_404(self.get_queryset(), uuid=uuid)
        return Response(PhotographSerializer(found).data, status=status)


class PhotographList(_Photographs, generics.ListAPIView[Photograph]):
    parser_classes = [parsers.MultiPartParser]
    filterset_fields = ["record"]

    @extend_schema(
        request=NewPhotographSerializer, responses=dict.fromkeys((200, 201), PhotographSerializer)
    )
    def post(self, request: Request, slug: str) -> Response:
        """Attach a photograph. Sending it again is harmless, and answers 200."""
        given = self.valid(NewPhotographSerializer)
        if given.get("entered_by") not in (None, "", self.user.username):
            message = f"Someone else took this photograph. You are {self.user.username}."
            raise conflict("other-user", message)
        limits.check_size(given["file"].size)
        photograph, is_new = attaching.attach(
            self.season, given["record"], given["file"].read(), self.user, given.get("id")
        )
        return self.answer(photograph.uuid, 201 if is_new else 200)


class PhotographDetail(_Photographs):
    def get(self, request: Request, slug: str, uuid: UUID) -> Response:
        return self.answer(uuid)


class PhotographMove(_Photographs):
    @extend_schema(request=PhotographMoveSerializer, responses=PhotographSerializer)
    def post(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Give a record to a photograph that has none."""
        photograph = self.find(uuid)
        record = self.valid(PhotographMoveSerializer)["record"]
        attaching.move(self.season, photograph, record, self.user)
        return self.answer(uuid)


class PhotographRemoval(_Photographs):
    @extend_schema(request=PhotographRemovalSerializer, responses=PhotographSerializer)
    def post(self, request: Request, slug: str, uuid: UUID) -> Response:
        """Delete the picture. Who removed it, when and why are kept."""
        photograph = self.find(uuid)
        reason = self.valid(PhotographRemovalSerializer)["reason"]
        attaching.remove(self.season, photograph, self.user, reason)
        return self.answer(uuid)


class Picture(_Photographs):
    part: ClassVar[str] = "picture"

    def perform_content_negotiation(
        self, request: Request, force: bool = False
    ) -> tuple[renderers.BaseRenderer, str]:
        """A client that accepts only images is served, and hears of an error in JSON."""
        return super().perform_content_negotiation(request, force=True)

    @extend_schema(responses={(200, "image/jpeg"): OpenApiTypes.BINARY})
    def get(self, request: Request, slug: str, uuid: UUID) -> HttpResponse:
        """The photograph as a JPEG file."""
        return image_response(request, self.season, uuid, self.part)


class Thumbnail(Picture):
    part = "thumbnail"


urlpatterns = [
    path("photos/", PhotographList.as_view(), name="photos"),
    path("photos/<uuid:uuid>/", PhotographDetail.as_view(), name="photo"),
    path("photos/<uuid:uuid>/picture.jpg", Picture.as_view(), name="picture"),
    path("photos/<uuid:uuid>/thumbnail.jpg", Thumbnail.as_view(), name="thumbnail"),
    path("photos/<uuid:uuid>/move/", PhotographMove.as_view(), name="move-photo"),
    path("photos/<uuid:uuid>/removal/", PhotographRemoval.as_view(), name="remove-photo"),
]
