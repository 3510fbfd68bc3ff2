"""A form whose choice can be tried: it shows the effect on the figure, and saves nothing."""

from collections.abc import Callable, Mapping

from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import render

from estimates.methods.notices import EstimateError
from estimates.trying import Effect
from surveys.access import Request
from surveys.sheets.problems import refusal
from surveys.views.base import form_page


def choice_page(
    request: Request,
    form: BaseForm,
    act: Callable[[], HttpResponse],
    effect: Callable[[], Effect],
    title: str,
    template: str,
    context: Callable[[], Mapping[str, object]] = dict,
) -> HttpResponse:
    """A post with `preview` gets the effect: alone for htmx, and otherwise within the page."""

    def acting() -> HttpResponse:
        try:
            return act()
        except EstimateError as error:
            raise refusal(error.code, str(error)) from None

    if "preview" not in request.POST:
        return form_page(request, form, acting, title, "Save", template, **context())
    shown = {"effect": _tried(form, effect), "is_removal": request.POST["preview"] == "remove"}
    if request.headers.get("HX-Request"):
        return render(request, "estimates/effect.html", shown)
    page = {"form": form, "title": title, "submit": "Save"}
    return render(request, template, {**page, **shown, **context()})


def _tried(form: BaseForm, effect: Callable[[], Effect]) -> Effect:
    if not form.is_valid():
        faults = [f"{each.label}: {error}" for each in form for error in each.errors]
        return Effect(refusal=" ".join([*map(str, form.non_field_errors()), *faults]))
    try:
        return effect()
    except EstimateError as error:
        return Effect(refusal=str(error))
