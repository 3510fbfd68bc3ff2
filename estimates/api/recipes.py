from typing import Any

from django.forms import Form
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from estimates.forms.recipes import ComponentForm, SplitForm, StepForm
from estimates.methods.notices import EstimateError
from estimates.methods.river.recipe import (
    DESTINATIONS,
    MOST_COMPONENTS,
    MOST_STEPS,
    Component,
    Recipe,
    Step,
)
from estimates.methods.river.steps import STEPS
from estimates.river import recipes
from estimates.river.bases import BASES
from estimates.river.presets import PRESETS
from surveys.access import ANALYSE
from surveys.api.scope import SeasonAPI, StrictSerializer
from surveys.models import Season
from surveys.sheets.problems import refusal

_LISTS = ("reaches", "flights", "holidays", "closed_dates", "unusable_viewing")


class ComponentSerializer(StrictSerializer):
    name = serializers.CharField(max_length=80)
    base = serializers.ChoiceField(list(BASES))
    destination = serializers.ChoiceField(DESTINATIONS, required=False)
    subtract = serializers.BooleanField(required=False)
    sex = serializers.ChoiceField(["F", "M"], required=False)
    size = serializers.ChoiceField(["adult", "grilse"], required=False)
    min_length = serializers.FloatField(required=False)
    settings = serializers.DictField(required=False)
    steps = serializers.ListField(
        child=serializers.DictField(), required=False, max_length=MOST_STEPS
    )


class RecipeSerializer(StrictSerializer):
    version = serializers.IntegerField(help_text="The version that you read: 0 if there is none.")
    preset = serializers.ChoiceField(list(PRESETS), required=False, write_only=True)
    components = serializers.ListField(
        child=ComponentSerializer(), required=False, max_length=MOST_COMPONENTS
    )
    start_date = serializers.DateField(required=False)
    end_date = serializers.DateField(required=False)
    records_from = serializers.CharField(required=False, max_length=250)


class RecipeDetail(SeasonAPI[Any]):
    read_roles = write_roles = ANALYSE
    serializer_class = RecipeSerializer

    def get(self, request: Request, slug: str) -> Response:
        recipe, version = recipes.stored_recipe(self.season)
        return Response({"components": [], **recipe.to_dict(), "version": version})

    @extend_schema(request=RecipeSerializer)
    def put(self, request: Request, slug: str) -> Response:
        """Replace the recipe, with a preset or with components. docs/river-totals.md lists them."""
        given = self.valid(RecipeSerializer)
        version, preset, listed = (given.pop(n, None) for n in ("version", "preset", "components"))
        if bool(preset) == (listed is not None):
            raise refusal("bad-recipe", "Give either `preset` or `components`.")
        split = _valid(SplitForm(self.season, given), given).cleaned_data
        try:
            components = (
                PRESETS[preset].recipe.components
                if preset
                else tuple(_component(self.season, each) for each in listed)
            )
            recipe = Recipe(
                components, split["start_date"], split["end_date"], split["records_from"]
            )
        except EstimateError as error:
            raise refusal(error.code, str(error)) from None
        recipes.save_recipe(self.season, recipe, version, self.user)
        return self.get(request, slug)


def _component(season: Season, given: dict[str, Any]) -> Component:
    steps = []
    for step in given.pop("steps", []):
        if str(kind := step.pop("kind", "")) not in STEPS:
            raise refusal("bad-recipe", f"A step's kind is one of: {', '.join(STEPS)}.")
        steps.append(_valid(StepForm(season, Step(kind), step), step).step)
    old = Component(given["name"], given.pop("base"), steps=tuple(steps))
    data = given.pop("settings", {}) | given
    found: Component = _valid(ComponentForm(season, old, data), data).component
    return found


def _valid(form: Form, data: dict[str, Any]) -> Any:
    for name, value in data.items():
        if name not in form.fields:
            raise refusal("bad-recipe", "There is no such setting here.", column=name[:40])
        if isinstance(value, dict | list) and name not in _LISTS:
            raise refusal("bad-recipe", "Give a single value.", column=name)
        if name.endswith("_date") and not hasattr(value, "year"):
            data[name] = str(value)
    if not form.is_valid():
        raise serializers.ValidationError(dict(form.errors))
    return form
