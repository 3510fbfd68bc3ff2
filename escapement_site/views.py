from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from surveys import disk


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    """Healthy means that records can be saved. That needs the database and room, but no broker."""
    try:
        disk.check_room()
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except (DatabaseError, OSError) as error:
        return JsonResponse({"status": _trouble(error)}, status=503)
    return JsonResponse({"status": "ok"})


def _trouble(error: Exception) -> str:
    if disk.is_full(error):
        return "disk full"
    return "no database" if isinstance(error, DatabaseError) else "cannot write"


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = (
        "This form has expired, and nothing was saved. Go back, reload the page and try again."
    )
    # A report's text can be hours of work, so it is given back to be copied.
    context = {"exception": message, "typed": request.POST.get("text", "")}
    return render(request, "403.html", context, status=403)
