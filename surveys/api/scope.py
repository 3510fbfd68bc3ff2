from typing import Any, ClassVar, TypeVar

from django.db.models import Model, QuerySet
from rest_framework import serializers
from rest_framework.fields import empty
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from surveys.access import ENTER, Roles, find_season, note_field_records
from surveys.models import User

M = TypeVar("M", bound=Model)


class SeasonAPI(GenericAPIView[M]):
    """A route below one season. Its queryset is cut down to that season."""

    read_roles: ClassVar[Roles] = ENTER
    write_roles: ClassVar[Roles] = ENTER

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        assert isinstance(request.user, User)
        self.user = request.user
        roles = self.read_roles if request.method in SAFE_METHODS else self.write_roles
        self.season = find_season(self.user, kwargs["slug"], roles)
        note_field_records(request._request, roles)

    def get_queryset(self) -> QuerySet[M]:
        rows = super().get_queryset()
        return rows.filter(season=self.season) if hasattr(self, "season") else rows.none()

    def valid(self, serializer: type[serializers.Serializer[Any]], **kwargs: Any) -> dict[str, Any]:
        found = serializer(data=self.request.data, **kwargs)
        found.is_valid(raise_exception=True)
        return dict(found.validated_data)


class Strict:
    # Refuses a misspelt field, which would otherwise be dropped without a word.

    def run_validation(self, data: Any = empty) -> Any:
        if isinstance(data, dict) and (unknown := data.keys() - self.fields.keys()):  # type: ignore[attr-defined]
            raise serializers.ValidationError(
                {
                    name.encode(errors="replace").decode(): ["There is no such field."]
                    for name in unknown
                }
            )
        return super().run_validation(data)  # type: ignore[misc]


class StrictSerializer(Strict, serializers.Serializer[Any]):
    pass
