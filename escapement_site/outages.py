"""One answer to any request that fails for a full disk or a lost database.

Neither is the request's fault, so the status tells a device to keep its record and try again.
"""

import logging
import sqlite3
import sys
from collections.abc import Callable
from contextlib import suppress

import psycopg
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

from escapement_site.web_server import LostBody
from surveys import disk

_NO_DATABASE = (
    "The server cannot use its database just now. What was saved before is safe. Try again in a "
    "minute, and if it goes on, tell your administrator."
)
_CONNECTION_STATES = ("08", "57P")  # PostgreSQL's classes for a lost connection and a shutdown

logger = logging.getLogger(__name__)


class OutageMiddleware:
    """Catches what views raise. What other middleware raises reaches the two handlers below."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if isinstance(request.META.get("wsgi.input"), LostBody):
            return _disk_full(request)
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return _answer(request, error)


def server_error(request: HttpRequest) -> HttpResponse:
    return _answer(request, sys.exception()) or defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django calls it a bad request when it cannot save a session."""
    return _answer(request, exception) or defaults.bad_request(request, exception)


def _answer(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    if disk.is_full(error):
        for handler in request.upload_handlers:  # each deletes the file that it was writing
            with suppress(OSError):
                handler.upload_interrupted()
        disk.give_back_room()
        return _disk_full(request)
    if _is_database_away(error):
        logger.error("Cannot use the database: %s", error)
        return _reply(request, 503, "no-database", "The database is not answering", _NO_DATABASE)
    return None


def _is_database_away(error: BaseException | None) -> bool:
    """Not every OperationalError is an outage. One that a record causes must stay a 500."""
    cause = error.__cause__ if isinstance(error, OperationalError) else None
    if isinstance(cause, psycopg.Error):
        return cause.sqlstate is None or cause.sqlstate.startswith(_CONNECTION_STATES)
    return getattr(cause, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY


def _disk_full(request: HttpRequest) -> HttpResponse:
    return _reply(request, 507, "disk-full", "The disk is full", disk.FULL)


def _reply(request: HttpRequest, status: int, code: str, title: str, message: str) -> HttpResponse:
    headers = {"Retry-After": "60"}
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message, "code": code}, status=status, headers=headers)
    # It is drawn without the request, since finding the user would need the database.
    page = render_to_string("outage.html", {"title": title, "message": message})
    return HttpResponse(page, status=status, headers=headers)
