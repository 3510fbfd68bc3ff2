"""What our pages share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db import IntegrityError
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.http import content_disposition_header

from surveys.sheets.problems import InputError, Problem
from surveys.templatetags.formats import in_units

CSV = "text/csv; charset=utf-8"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: BaseForm,
    act: Callable[[], HttpResponse],
    title: str,
    submit: str = "Save",
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """Show a form, or act on it. What `act` refuses is shown on the form, with the input kept."""
    if form.is_bound and form.is_valid():
        try:
            return act()
        except InputError as error:
            for problem in error.problems[:20]:
                on_field = not problem.file and problem.column in form.fields
                form.add_error(
                    problem.column if on_field else None,
                    problem.message if on_field else str(problem),
                )
        except IntegrityError:
            form.add_error(None, "Someone saved the same thing a moment ago. Reload to see it.")
    return render(request, template, {"form": form, "title": title, "submit": submit, **context})


@contextmanager
def reporting(request: HttpRequest, success: str = "") -> Iterator[None]:
    """For a button with no form: say how it went on the next page."""
    try:
        yield
    except InputError as error:
        messages.error(request, str(error))
    else:
        if success:
            messages.success(request, success)


def warn(request: HttpRequest, problems: list[Problem]) -> None:
    season = getattr(request, "season", None)
    for problem in problems:
        messages.warning(request, in_units(problem.message, season))


def page_of(request: HttpRequest, rows: Any, size: int = 100) -> Page[Any]:
    return Paginator(rows, size).get_page(request.GET.get("page"))


def download(content: bytes | str, name: str, content_type: str = CSV) -> HttpResponse:
    """Text gets a byte-order mark if it needs one, or Excel would misread its accents."""
    if isinstance(content, str):
        content = content.encode("ascii" if content.isascii() else "utf-8-sig")
    disposition = content_disposition_header(True, name) or "attachment"
    return HttpResponse(
        content, content_type=content_type, headers={"Content-Disposition": disposition}
    )


def reload_page() -> HttpResponse:
    """Tell htmx that the job it was watching has ended."""
    return HttpResponse(status=204, headers={"HX-Refresh": "true"})
