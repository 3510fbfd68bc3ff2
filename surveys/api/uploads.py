from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, parsers, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from surveys.access import ANALYSE, require
from surveys.api.scope import SeasonAPI, StrictSerializer
from surveys.imports import uploads
from surveys.imports.importers import KINDS
from surveys.imports.other_kinds import UNSAID
from surveys.imports.other_seasons import SPECIES, YEARS
from surveys.imports.progress import catch_up
from surveys.imports.undo import undo
from surveys.intake.plan.types import ASK, OVERLAPS
from surveys.models import Upload
from surveys.sheets.columns import BARE_TOTALS, LENGTH_UNITS, READ, SKIP, Reading, Target
from surveys.sheets.dates import ORDERS
from surveys.sheets.escapemr import ROLES, File
from surveys.sheets.grid import check_size
from surveys.sheets.problems import refusal
from surveys.sheets.settings import check_target
from surveys.views.base import download

_OPTIONS = ("create", "replace", "overlap", "hold", "name", "is_whole_run", "profile_name")


class UploadSerializer(serializers.ModelSerializer[Upload]):
    state = serializers.ChoiceField(["working", "preview", "refused", "imported", "undone"])

    class Meta:
        model = Upload
        fields = [
            "id",
            "kind",
            "name",
            "state",
            "progress",
            "error",
            "created_at",
            "imported_at",
            "undone_at",
            "report",
        ]


class ReadingSerializer(StrictSerializer):
    columns = serializers.DictField(child=serializers.CharField(allow_blank=True), required=False)
    codes = serializers.DictField(
        child=serializers.DictField(child=serializers.CharField(allow_blank=True)), required=False
    )
    date_order = serializers.ChoiceField(list(ORDERS), required=False)
    length_unit = serializers.ChoiceField(list(LENGTH_UNITS), required=False)
    encoding = serializers.CharField(required=False, max_length=30)
    sheet = serializers.CharField(required=False, max_length=100)
    only = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField(allow_blank=True)), required=False
    )
    bare_totals = serializers.ChoiceField(list(BARE_TOTALS), required=False)
    values = serializers.DictField(child=serializers.CharField(allow_blank=True), required=False)
    tables = serializers.DictField(child=serializers.ChoiceField([READ, SKIP]), required=False)
    links = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField(), min_length=3, max_length=3),
        required=False,
    )
    profile = serializers.CharField(required=False, max_length=80)


class NewUploadSerializer(StrictSerializer):
    kind = serializers.ChoiceField(list(KINDS), default="carcasses")
    file = serializers.FileField(help_text="The sheet, or for escapemr the histories.")
    chops = serializers.FileField(required=False)
    covariates = serializers.FileField(required=False)
    intervals = serializers.FileField(required=False)
    subsampling = serializers.FileField(required=False)
    confirm = serializers.BooleanField(
        default=False, help_text="Import at once if there are no errors."
    )
    create = serializers.BooleanField(default=False, help_text="Make missing periods and reaches.")  # type: ignore[assignment]
    replace = serializers.BooleanField(default=False, help_text="Replace earlier escapeMR files.")
    name = serializers.CharField(
        required=False, max_length=80, help_text="For a mark-recovery table."
    )
    is_whole_run = serializers.BooleanField(
        default=None, allow_null=True, help_text="False for a table of one sex, size or reach."
    )
    overlap = serializers.ChoiceField(list(OVERLAPS), default=ASK)
    replaces = serializers.CharField(
        required=False,
        max_length=300,
        help_text="The ID or file name of the upload that it replaces.",
    )
    hold = serializers.BooleanField(
        default=False, help_text="Import the good rows, and hold the rest for review."
    )
    every_year = serializers.BooleanField(
        default=False, help_text="Fill the stream's other years too, each as an upload of its own."
    )
    every_species = serializers.BooleanField(
        default=False, help_text="Likewise for the other species and runs in the file."
    )
    profile_name = serializers.CharField(
        required=False, max_length=80, help_text="Keep the reading as a profile of this name."
    )
    reading = serializers.JSONField(
        binary=True, required=False, help_text="What headers and codes mean, as JSON."
    )

    def validate_reading(self, value: Any) -> Reading:
        reading = ReadingSerializer(data=value)
        reading.is_valid(raise_exception=True)
        return Reading(**reading.validated_data)


class _Uploads(SeasonAPI[Upload]):
    queryset = Upload.objects.select_related("season").defer("journal")
    serializer_class = UploadSerializer

    def answer(self, upload: Upload, status: int = 200) -> Response:
        return Response(
            UploadSerializer(upload).data,
            status={"working": 202, "refused": 400}.get(upload.state, status),
        )


class UploadList(_Uploads, generics.ListAPIView[Upload]):
    parser_classes = [parsers.MultiPartParser]
    filterset_fields = ["kind"]

    @extend_schema(
        request=NewUploadSerializer, responses=dict.fromkeys((201, 202, 400), UploadSerializer)
    )
    def post(self, request: Request, slug: str) -> Response:
        """Upload a file for preview. A large one answers 202: poll it until it is not `working`."""
        given = self.valid(NewUploadSerializer)
        fills = [YEARS] * given["every_year"] + [SPECIES] * given["every_species"]
        require(self.season, ANALYSE if given["create"] or fills else KINDS[given["kind"]].roles)
        sent = {"sheet": given["file"]}
        if given["kind"] == "escapemr":
            sent = {"histories": given["file"]} | {
                role: given[role] for role in ROLES if role in given
            }
        elif extra := [role for role in ROLES if role in given]:
            raise refusal("bad-value", "This file goes with kind=escapemr.", column=extra[0])
        for file in sent.values():
            check_size(file.size)
        _check_columns(given.get("reading"), given["kind"])
        options = {name: given[name] for name in _OPTIONS if given.get(name) is not None}
        options |= {"fills": fills} if fills else {}
        options |= {} if "kind" in request.data else {UNSAID: True}
        if named := given.get("replaces"):
            options["replaces"] = uploads.find_replaced(self.season, given["kind"], named).pk
        upload = uploads.receive(
            self.season,
            given["kind"],
            {role: File(file.name, file.read()) for role, file in sent.items()},
            self.user,
            reading=given.get("reading"),
            options=options,
            confirmed=given["confirm"],
        )
        uploads.start(upload)
        return self.answer(upload, 201)


def _check_columns(reading: Reading | None, kind: str) -> None:
    """A mistyped column would otherwise be ignored."""
    if reading is None or (layout := KINDS[kind].layout) is None:
        return
    for target in reading.columns.values():
        try:
            check_target(Target.parse(target), layout)
        except ValueError as error:
            raise refusal("bad-value", str(error), column="reading") from None


class UploadDetail(_Uploads, generics.RetrieveAPIView[Upload]):
    @extend_schema(parameters=[OpenApiParameter("download", enum=["sheet", *ROLES])])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        """An upload's state, with its preview or what it did. `download` gives an original file."""
        if role := request.query_params.get("download"):
            file = get_object_or_404(self.get_object().files, role=role)
            return download(bytes(file.content), file.name, "application/octet-stream")
        return Response(UploadSerializer(catch_up(self.get_object())).data)

    def delete(self, request: Request, slug: str, pk: int) -> Response:
        """Discard an upload that is not imported."""
        upload = self.get_object()
        require(self.season, uploads.roles_to_handle(upload, self.user))
        uploads.discard(upload)
        return Response(status=204)


class UploadConfirm(_Uploads):
    @extend_schema(request=None, responses=dict.fromkeys((200, 202, 400), UploadSerializer))
    def post(self, request: Request, slug: str, pk: int) -> Response:
        """Import a previewed upload, all or nothing."""
        upload = self.get_object()
        require(self.season, uploads.roles_to_handle(upload, self.user))
        uploads.confirm(upload)
        return self.answer(upload)


class UploadUndo(_Uploads):
    @extend_schema(request=None)
    def post(self, request: Request, slug: str, pk: int) -> Response:
        """Take an import back."""
        upload = self.get_object()
        require(self.season, uploads.roles_to_handle(upload, self.user))
        undo(upload, self.user)
        return self.answer(upload)
