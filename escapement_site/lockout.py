"""The page for someone who has given too many wrong passwords."""

import math
from datetime import datetime, timedelta

from axes.helpers import get_client_ip_address, get_client_username
from axes.models import AccessAttempt
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone


def locked_out(
    request: HttpRequest, response: HttpResponse | None, credentials: dict[str, str] | None = None
) -> HttpResponse:
    ends_at = _ends_at(get_client_username(request, credentials), get_client_ip_address(request))
    seconds = max(math.ceil((ends_at - timezone.now()).total_seconds()), 1)
    # The page shows no seconds, so both are rounded up: the time that it names always works.
    context = {"minutes": math.ceil(seconds / 60), "until": ends_at + timedelta(minutes=1)}
    page = render(request, settings.AXES_LOCKOUT_TEMPLATE, context, status=429)
    page["Retry-After"] = seconds
    return page


def _ends_at(username: str, address: str | None) -> datetime:
    """Each browser's failures are forgotten on their own. The lockout ends when too few are left."""
    attempts = AccessAttempt.objects.filter(username=username, ip_address=address)
    failures, began_at = 0, timezone.now()
    for attempt in attempts.order_by("-attempt_time"):
        failures, began_at = failures + attempt.failures_since_start, attempt.attempt_time
        if failures >= settings.AXES_FAILURE_LIMIT:
            break
    return began_at + settings.AXES_COOLOFF_TIME
