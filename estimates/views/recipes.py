"""Start a recipe from a preset, and adjust it one component or step at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from estimates import runs
from estimates.forms.recipes import ComponentForm, SplitForm, StepForm
from estimates.methods.notices import EstimateError
from estimates.methods.river.ratios import Draws, ratio_of, typed_evidence
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.methods.river.steps import STEPS, check_place, is_typed, kind_of
from estimates.river import recipes
from estimates.river.bases import BASES
from estimates.river.evidence import evidence_for
from estimates.river.observations import Observations
from estimates.river.presets import PRESETS
from estimates.settings import RECIPE, RunSettings
from surveys.access import ANALYSE, Request, season_view
from surveys.models import Season
from surveys.sheets.problems import InputError, refusal
from surveys.views.base import form_page, posted, reporting

T = TypeVar("T")
_DESTINATIONS = {"count": "hatchery", "anglers": "harvest"}


@season_view(ANALYSE)
def overview(request: Request, season: Season) -> HttpResponse:
    recipe, version = _recipe(season)
    context = {
        "recipe": recipe,
        "version": version,
        "components": list(_described(season, recipe)),
        "presets": PRESETS,
        "earlier": recipes.last_recipe(season),
        "bases": BASES,
        "steps": [(name, kind.title(Step(name))) for name, kind in STEPS.items()],
    }
    return render(request, "recipes/overview.html", context)


def _described(season: Season, recipe: Recipe) -> Iterator[dict[str, Any]]:
    """Each step with its counts as they stand today, or with why it has none."""
    typed, draws = typed_evidence(recipe.components), Draws(np.random.default_rng(0), 0)
    seen = Observations(season, recipe)
    for number, component in enumerate(recipe.components):
        steps = []
        for index, step in enumerate(component.steps):
            shown = {"title": kind_of(step).title(step), "is_typed": is_typed(step)}
            try:
                check_place(component, index)
                evidence = typed.get((number, index)) or evidence_for(seen, component, step)
                doubts = evidence.get("warnings", ())
                steps.append(
                    shown
                    | {
                        "counts": " ".join(
                            [ratio_of(step, evidence, draws).counts + "." * bool(doubts), *doubts]
                        )
                    }
                )
            except (EstimateError, InputError) as error:
                steps.append(shown | {"problem": str(error)})
        splits = {"split-size", "grilse"} & {step.kind for step in component.steps}
        yield {
            "component": component,
            "base": _base_in_words(season, component),
            "steps": steps,
            "is_unsized": component.base in ("carcasses", "passage")
            and not (component.size or splits),
        }


def _base_in_words(season: Season, component: Component) -> str:
    words = [BASES[component.base].label]
    for field in ComponentForm(season, component, None):
        if field.name not in ("name", "version", "destination") and (value := field.value()):
            named = dict(getattr(field.field, "choices", ()))
            text = ", ".join(value) if isinstance(value, list) else named.get(value, value)
            text = f"{text:g}" if isinstance(text, float) else text
            words.append(str(field.label) if value is True else f"{field.label}: {text}")
    return " · ".join(words)


@require_POST
@season_view(ANALYSE)
def start_from(request: Request, season: Season, version: int) -> HttpResponse:
    name, earlier = request.POST.get("preset", ""), recipes.last_recipe(season)
    if name in PRESETS:
        recipe = PRESETS[name].recipe
    elif name == "earlier" and earlier:
        recipe = recipes.carried_forward(earlier, season)
    else:
        raise Http404("There is no such preset.")
    with reporting(request, "The recipe is saved. Check each step's counts below."):
        recipes.save_recipe(season, recipe, version, request.user)
    return redirect("recipe", season.slug)


@require_POST
@season_view(ANALYSE)
def estimate(request: Request, season: Season) -> HttpResponse:
    return redirect(runs.start(season, RunSettings(RECIPE), request.user))


@season_view(ANALYSE)
def component(request: Request, season: Season, number: int | None = None) -> HttpResponse:
    recipe, version = _recipe(season)
    if number is not None:
        old = _at(recipe.components, number)
    elif (base := request.GET.get("base", "")) in BASES:
        old = Component(BASES[base].label, base, _DESTINATIONS.get(base, "in-river"))
    else:
        return redirect("recipe", season.slug)
    form = ComponentForm(season, old, posted(request), version)

    def act() -> HttpResponse:
        components = _changed(request, recipe.components, number, form.component)
        return _save(request, season, form, lambda: replace(recipe, components=components))

    return _part_page(request, form, act, BASES[old.base].label, number)


@season_view(ANALYSE)
def step(request: Request, season: Season, number: int, index: int | None = None) -> HttpResponse:
    recipe, version = _recipe(season)
    owner = _at(recipe.components, number)
    if index is not None:
        old = _at(owner.steps, index)
    elif (kind := request.GET.get("kind", "")) in STEPS:
        old = Step(kind)
    else:
        return redirect("recipe", season.slug)
    form = StepForm(season, old, posted(request), version)

    def changed() -> Recipe:
        components = list(recipe.components)
        components[number] = replace(owner, steps=_changed(request, owner.steps, index, form.step))
        return replace(recipe, components=tuple(components))

    intro = (
        "Leave the counts blank to take them from the season's records. For an old season, type them."
        if form.kind.top or old.kind == "flight-ratios"
        else ""
    )
    if intro:
        untyped = replace(old, top=None, bottom=None, value=None, sample_size=None, flights=())
        trial = replace(owner, steps=(*owner.steps[:index], untyped))
        now = next(_described(season, replace(recipe, components=(trial,))))["steps"][-1]
        intro += (
            f" The records now give {now['counts']}" + "." * (now["counts"][-1] != ".")
            if now.get("counts")
            else ""
        )
    title = f"{owner.name}: {form.kind.title(old)}"
    return _part_page(
        request, form, lambda: _save(request, season, form, changed), title, index, intro
    )


@season_view(ANALYSE)
def split(request: Request, season: Season) -> HttpResponse:
    recipe, version = _recipe(season)
    form = SplitForm(season, posted(request), recipe.to_dict() | {"version": version})

    def changed() -> Recipe:
        return replace(recipe, **{n: v for n, v in form.cleaned_data.items() if n != "version"})

    intro = (
        "Where one survey runs on from fall into late-fall, keep its records in the fall season "
        "and give that season a last day. Give the late-fall season the next day as its first, "
        "and the fall season's records. A period goes wholly to the run in which it starts."
    )
    return form_page(
        request,
        form,
        lambda: _save(request, season, form, changed),
        "Split a survey by date",
        tab="recipe",
        intro=intro,
    )


def _recipe(season: Season) -> tuple[Recipe, int]:
    return recipes.recipe_in_force(season), recipes.stored_recipe(season)[1]


def _at(parts: Sequence[T], index: int) -> T:
    if index >= len(parts):
        raise Http404("The recipe has no such part.")
    return parts[index]


def _changed(request: Request, parts: Sequence[T], index: int | None, new: T) -> tuple[T, ...]:
    if index is None:
        return (*parts, new)
    others = [*parts[:index], *parts[index + 1 :]]
    if "remove" not in request.POST:
        others.insert(max(index - ("earlier" in request.POST), 0), new)
    return tuple(others)


def _save(request: Request, season: Season, form: Any, changed: Any) -> HttpResponse:
    try:
        recipes.save_recipe(season, changed(), form.cleaned_data["version"], request.user)
    except EstimateError as error:
        raise refusal(error.code, str(error)) from None
    return redirect("recipe", season.slug)


def _part_page(
    request: Request, form: Any, act: Any, title: str, index: int | None, intro: str = ""
) -> HttpResponse:
    return form_page(
        request,
        form,
        act,
        title,
        template="recipes/part.html",
        tab="recipe",
        intro=intro,
        index=index,
    )
