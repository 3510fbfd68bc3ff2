"""Choose a season's steps from a preset, and adjust them one part or step at a time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from django.contrib import messages
from django.forms import Form
from django.http import Http404, HttpResponse
from django.shortcuts import redirect

from estimates import runs, saved
from estimates.forms.recipes import ComponentForm, PresetForm, SplitForm, StepForm
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.methods.river.steps import STEPS
from estimates.river import recipes
from estimates.river.bases import BASES
from estimates.river.today import counts_today
from estimates.trying import effect_of_steps
from estimates.views.effects import choice_page
from surveys.access import ANALYSE, Request, season_view
from surveys.changes.writing import holding
from surveys.models import Season
from surveys.views.base import posted

T = TypeVar("T")
_DESTINATIONS = {"count": "hatchery", "anglers": "harvest"}


@season_view(ANALYSE)
def start_from(request: Request, season: Season, version: int) -> HttpResponse:
    form = PresetForm(season, posted(request))
    intro = "These take the place of the season's present steps. Each can be adjusted afterwards."
    return _page(
        request, season, form, form.recipe, "Choose the season's steps", intro, seen=version
    )


@season_view(ANALYSE)
def component(request: Request, season: Season, number: int | None = None) -> HttpResponse:
    # A first survey stands alone, unless it is asked for beside the season's carcass estimate.
    is_beside = number is not None or "beside" in request.GET
    recipe = saved.as_recipe(season) if is_beside else recipes.recipe_in_force(season)
    if number is not None:
        old = _at(recipe.components, number)
    elif (base := request.GET.get("base", "")) in BASES:
        old = Component(BASES[base].label, base, _DESTINATIONS.get(base, "in-river"))
    else:
        return redirect("runs", season.slug)
    form = ComponentForm(season, old, posted(request), _version(season))

    def changed() -> Recipe:
        components = _changed(request, recipe.components, number, form.component)
        return replace(recipe, components=components)

    return _page(request, season, form, changed, BASES[old.base].label, index=number)


@season_view(ANALYSE)
def step(request: Request, season: Season, number: int, index: int | None = None) -> HttpResponse:
    recipe = saved.as_recipe(season)
    owner = _at(recipe.components, number)
    if index is not None:
        old = _at(owner.steps, index)
    elif (kind := request.GET.get("kind", "")) in STEPS:
        old = Step(kind)
    else:
        return redirect("runs", season.slug)
    form = StepForm(season, old, posted(request), _version(season))

    def changed() -> Recipe:
        components = list(recipe.components)
        components[number] = replace(owner, steps=_changed(request, owner.steps, index, form.step))
        return replace(recipe, components=tuple(components))

    has_counts = form.kind.top or old.kind == "flight-ratios"
    intro = _about_counts(season, recipe, owner, old, index) if has_counts else ""
    title = f"{owner.name}: {form.kind.title(old)}"
    return _page(request, season, form, changed, title, intro, index)


def _about_counts(
    season: Season, recipe: Recipe, owner: Component, step: Step, index: int | None
) -> str:
    untyped = replace(step, top=None, bottom=None, value=None, sample_size=None, flights=())
    trial = replace(owner, steps=(*owner.steps[:index], untyped))
    *_, now = counts_today(season, replace(recipe, components=(trial,))).values()
    advice = "Leave the counts blank to take them from the season's records. For an old season, type them."
    return f"{advice} The records now give {now.words.removesuffix('.')}." if now.words else advice


@season_view(ANALYSE)
def split(request: Request, season: Season) -> HttpResponse:
    recipe = saved.as_recipe(season)
    form = SplitForm(season, posted(request), recipe.to_dict() | {"version": _version(season)})

    def changed() -> Recipe:
        return replace(recipe, **{n: v for n, v in form.cleaned_data.items() if n != "version"})

    intro = (
        "Where one survey goes on from fall into late-fall, keep its records in the fall season "
        "and give that season a last day. Give the late-fall season the next day as its first, "
        "and the fall season's records. A period goes wholly to the run in which it starts."
    )
    return _page(request, season, form, changed, "Split a survey by date", intro)


def _version(season: Season) -> int:
    return recipes.stored_recipe(season)[1]


def _at(parts: Sequence[T], index: int) -> T:
    if index >= len(parts):
        raise Http404("The estimate has no such part.")
    return parts[index]


def _changed(request: Request, parts: Sequence[T], index: int | None, new: T) -> tuple[T, ...]:
    if index is None:
        return (*parts, new)
    others = [*parts[:index], *parts[index + 1 :]]
    if "remove" not in request.POST and request.POST.get("preview") != "remove":
        others.insert(max(index - ("earlier" in request.POST), 0), new)
    return tuple(others)


def _page(
    request: Request,
    season: Season,
    form: Form,
    changed: Callable[[], Recipe],
    title: str,
    intro: str = "",
    index: int | None = None,
    seen: int | None = None,
) -> HttpResponse:
    """`index` is the place of what is being edited. `seen` is the version, if the form has none."""

    def save() -> HttpResponse:
        with holding(season):
            version = form.cleaned_data.get("version", seen)
            recipes.save_recipe(season, changed(), version, request.user)
            runs.refresh_estimate(season, batch=True, estimate=None)
        messages.success(request, "Saved. The season's figure follows these steps from now on.")
        return redirect("runs", season.slug)

    is_new_step = isinstance(form, StepForm) and index is None
    return choice_page(
        request,
        form,
        save,
        lambda: effect_of_steps(season, changed()),
        title,
        "recipes/part.html",
        lambda: {"intro": intro, "index": index, "tries_at_once": is_new_step},
    )
