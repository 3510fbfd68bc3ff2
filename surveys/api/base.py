"""What API routes share: paging, errors, and finding the season."""

from typing import Any

from rest_framework import pagination, serializers, views
from rest_framework.response import Response

from surveys.changes.writing import ConflictError
from surveys.sheets.problems import InputError


class Pagination(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 500


class ProblemSerializer(serializers.Serializer[Any]):
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField(allow_null=True)
    code = serializers.CharField()
    message = serializers.CharField()


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InputError):
        body = {"detail": str(error), "errors": [problem.to_dict() for problem in error.problems]}
        return Response(body, status=409 if isinstance(error, ConflictError) else 400)
    return views.exception_handler(error, context)
