"""Keep a sign-in alive while it is in use, and tell the entry page whose it is."""

from collections.abc import Callable
from urllib.parse import quote

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.base import SessionBase, UpdateError
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

# Read by static/entry/account.js, to mark each record with who entered it. It grants nothing.
_NAME_COOKIE = "signed_in_as"
_RENEWED_ON = "renewed_on"


def keep_signed_in(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.status_code >= 500 or not _used_a_sign_in(request):
            return response
        # A refused request writes nothing. One that signs in has changed the session already.
        if response.status_code == 200 or request.session.modified:
            _renew_daily(request.session)
        _name_the_user(request, response)
        return response

    return middleware


def _used_a_sign_in(request: HttpRequest) -> bool:
    """Asks the database nothing for a request that did not need the session itself."""
    session = request.session
    return session.accessed and SESSION_KEY in session and request.user.is_authenticated


def _renew_daily(session: SessionBase) -> None:
    """Saving a session starts its time again. Once a day spares every other request a write."""
    today = timezone.localdate().isoformat()
    if session.get(_RENEWED_ON) == today:
        return
    session[_RENEWED_ON] = today
    try:
        session.save()
    except (DatabaseError, UpdateError):
        session.modified = False  # a full disk must not stop a page from being read


def _name_the_user(request: HttpRequest, response: HttpResponse) -> None:
    name = quote(request.user.get_username(), safe="")
    if request.session.modified or request.COOKIES.get(_NAME_COOKIE) != name:
        response.set_cookie(
            _NAME_COOKIE,
            name,
            max_age=settings.SESSION_COOKIE_AGE,
            secure=settings.SESSION_COOKIE_SECURE,
            samesite="Lax",
        )
