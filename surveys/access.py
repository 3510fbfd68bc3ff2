"""Who may see and do what. Every page and API route finds its season through here."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeAlias

from django.core.exceptions import PermissionDenied
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from surveys.models import Membership, Program, Role, Season, User

Roles: TypeAlias = frozenset[str]
P = ParamSpec("P")

ADMINISTER: Roles = frozenset({Role.ADMIN})
ANALYSE: Roles = ADMINISTER | {Role.BIOLOGIST}  # set up, review, estimate and approve
ENTER: Roles = ANALYSE | {Role.CREW}  # see, enter and edit field records
READ: Roles = ENTER | {Role.MANAGER}  # see approved results


class Request(HttpRequest):
    """A request that has passed sign-in."""

    user: User


def seasons_for(user: User, roles: Roles = READ) -> QuerySet[Season]:
    """The user's seasons, each with `role`. Even a superuser sees only their own programs."""
    return _with_role(user, roles).filter(is_draft=False)


def drafts_for(user: User) -> QuerySet[Season]:
    """The seasons whose first files are still being previewed."""
    return _with_role(user, ANALYSE).filter(is_draft=True)


def _with_role(user: User, roles: Roles) -> QuerySet[Season]:
    mine = Season.objects.filter(
        stream__program__memberships__user=user, stream__program__memberships__role__in=roles
    )
    return mine.annotate(role=F("stream__program__memberships__role")).select_related(
        "stream__program"
    )


def programs_for(user: User, roles: Roles = READ) -> QuerySet[Program]:
    return Program.objects.filter(memberships__user=user, memberships__role__in=roles)


def find_season(user: User, slug: str, roles: Roles) -> Season:
    """Another program's season is "not found"; one's own with the wrong role is "forbidden"."""
    season = get_object_or_404(_with_role(user, READ), slug=slug)
    _check(role_in(season), roles)
    return season


def find_program(user: User, slug: str, roles: Roles) -> Program:
    membership = get_object_or_404(
        Membership.objects.select_related("program"), user=user, program__slug=slug
    )
    _check(membership.role, roles)
    return membership.program


def role_in(season: Season) -> str:
    """The role of the user for whom the season was found."""
    return str(getattr(season, "role", ""))


def require(season: Season, roles: Roles) -> None:
    _check(role_in(season), roles)


def _check(role: str, roles: Roles) -> None:
    if role not in roles:
        needed = next(name for name in (Role.CREW, Role.BIOLOGIST, Role.ADMIN) if name in roles)
        raise PermissionDenied(
            f"This needs the {needed} role, and yours in this program is {role}."
        )


def note_field_records(request: HttpRequest, roles: Roles) -> None:
    """What managers may not see can hold positions of redds, so no browser may store the reply."""
    request.shows_field_records = Role.MANAGER not in roles  # type: ignore[attr-defined]


def season_view(
    roles: Roles,
) -> Callable[
    [Callable[Concatenate[Request, Season, P], HttpResponse]], Callable[..., HttpResponse]
]:
    """Turns the URL's slug into a season that the user may use in this way."""

    def decorate(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
        @wraps(view)
        def guarded(request: Request, slug: str, **kwargs: Any) -> HttpResponse:
            season = find_season(request.user, slug, roles)
            request.season = season  # type: ignore[attr-defined]
            note_field_records(request, roles)
            return view(request, season, **kwargs)

        return guarded

    return decorate


def navigation(request: HttpRequest) -> dict[str, Any]:
    """Context for every page: its season, and what the user may do there."""
    season = getattr(request, "season", None)
    if season is None:
        return {}
    role = role_in(season)
    return {"season": season, "can_enter": role in ENTER, "can_analyse": role in ANALYSE}
