"""The way from the study area to the river, as bars that each start where the last one ended."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.urls import reverse

from estimates import record_links, saved
from estimates.forms.recipes import ComponentForm
from estimates.methods.river.recipe import Component, Recipe
from estimates.methods.river.steps import kind_of
from estimates.models import EstimateRun
from estimates.record_links import Link
from estimates.river.bases import BASES
from estimates.river.recipes import recipe_in_force
from estimates.river.today import Counts, counts_today
from estimates.rounding import whole_steps
from estimates.settings import RunSettings, label_for
from surveys.models import Season

_THINNEST = 0.4  # percent of the width, so that a few fish still show


@dataclass
class Bar:
    """`before` and `after` are the river's running total. Without an estimate they are None."""

    title: str
    counts: Counts
    records: Link | None
    edit_url: str
    before: int | None = None
    after: int | None = None
    left: float = 0
    width: float = 0

    @property
    def change(self) -> int | None:
        return None if self.after is None else self.after - (self.before or 0)

    @property
    def size(self) -> int:
        return abs(self.change or 0)


@dataclass
class Part:
    number: int
    component: Component
    bars: list[Bar]  # its survey's estimate, and then its steps

    @property
    def is_unsized(self) -> bool:
        splits = {"split-size", "grilse"} & {step.kind for step in self.component.steps}
        is_sized = self.component.size or splits
        return self.component.base in ("carcasses", "passage") and not is_sized


@dataclass
class Waterfall:
    """`run` is the estimate that gives the numbers, if one has followed these steps."""

    recipe: Recipe
    run: EstimateRun | None
    parts: list[Part] = field(default_factory=list)
    scale: float = 1

    @property
    def bars(self) -> list[Bar]:
        return [bar for part in self.parts for bar in part.bars]

    @property
    def rests_on_carcasses(self) -> bool:
        return any(part.base == "carcasses" for part in self.recipe.components)

    def total(self) -> dict[str, float]:
        """The ends of the last bar and of its interval, in percent of the width."""
        fish = {name: getattr(self.run, name) for name in ("estimate", "lower", "upper")}
        return {name: 100 * n / self.scale for name, n in fish.items() if n is not None}


def waterfall_of(season: Season, run: EstimateRun | None, has_failed: bool = False) -> Waterfall:
    """The season's steps as they are saved. A final season shows those of its figure."""
    if season.is_locked and run:
        fall = Waterfall(_recipe_of(run), run)
    else:
        recipe = saved.as_recipe(season)
        fall = Waterfall(recipe, run if run and _has_followed(season, run) else None)
    fall.parts = list(_parts(season, fall.recipe))
    if fall.run:
        _fill(fall, fall.run)
    if has_failed or not fall.run:
        _count_today(season, fall)
    return fall


def _recipe_of(run: EstimateRun) -> Recipe:
    if run.is_recipe:
        return Recipe.from_dict(run.result["recipe"])
    return saved.only_carcasses(run.run_settings)


def _has_followed(season: Season, run: EstimateRun) -> bool:
    steps = recipe_in_force(season).to_dict()
    return bool(run.result.get("recipe", {}) == steps)


def _parts(season: Season, recipe: Recipe) -> Iterator[Part]:
    survey = recipe.records_from and season.stream.seasons.filter(slug=recipe.records_from).first()
    for number, part in enumerate(recipe.components):
        start = Bar(
            _survey_in_words(part),
            Counts(_choices_in_words(season, part)),
            record_links.of_part(season, survey or season, part),
            reverse("recipe-component", args=[season.slug, number]),
        )
        steps = [
            Bar(
                kind_of(step).title(step),
                Counts(),
                record_links.of_step(season, survey or season, part, step),
                reverse("recipe-step", args=[season.slug, number, index]),
            )
            for index, step in enumerate(part.steps)
        ]
        yield Part(number, part, [start, *steps])


def _survey_in_words(part: Component) -> str:
    if part.base != "carcasses":
        return BASES[part.base].label
    fish = {"sex": part.sex, "size": part.size, "min_length": part.min_length}
    return label_for(RunSettings.from_dict({**part.settings, **fish}))


def _choices_in_words(season: Season, part: Component) -> str:
    if part.base in ("carcasses", "count", "figure"):  # their titles say it all
        return ""
    words = []
    for each in ComponentForm(season, part, None):
        if each.name not in ("name", "version", "destination") and (value := each.value()):
            named = dict(getattr(each.field, "choices", ()))
            text = ", ".join(value) if isinstance(value, list) else named.get(value, value)
            text = f"{text:g}" if isinstance(text, float) else text
            words.append(str(each.label) if value is True else f"{each.label}: {text}")
    return " · ".join(words)


def _fill(fall: Waterfall, run: EstimateRun) -> None:
    total = 0
    for part, (result, rows) in zip(fall.parts, _stored_rows(run), strict=True):
        start, sign = total, -1 if part.component.subtract else 1
        for bar, (title, counts, fish) in zip(part.bars, rows, strict=True):
            bar.title, bar.counts = title, Counts(counts or bar.counts.words)
            bar.before, bar.after = total, (total := start + sign * fish)
        if result["recoveries"]:
            part.bars[0].counts = Counts(_marks_in_words(result))
    fall.scale = max(1, run.upper or 0, *(bar.after or 0 for bar in fall.bars))
    for bar in fall.bars:
        bar.width = max(100 * bar.size / fall.scale, _THINNEST) if bar.size else 0
        bar.left = min(
            100 * max(min(bar.before or 0, bar.after or 0), 0) / fall.scale, 100 - bar.width
        )


def _stored_rows(run: EstimateRun) -> list[tuple[Mapping[str, Any], list[tuple[str, str, int]]]]:
    """For each part: its survey's result, and each row's title, counts and running total."""
    if not run.is_recipe:
        return [(run.result, [(run.label, "", round(run.result["estimate"]))])]
    return [
        (part["result"], [(row["label"], row["counts"], fish) for row, fish in rows])
        for part, rows in zip(run.result["components"], whole_steps(run.result), strict=True)
    ]


def _marks_in_words(result: Mapping[str, Any]) -> str:
    periods = result["periods"]
    return (
        f"{result['handled']:,.0f} carcasses handled and "
        f"{sum(row['recaptured'] for row in periods):,.0f} recaptures, in {len(periods)} periods"
    )


def _count_today(season: Season, fall: Waterfall) -> None:
    """An estimate's own counts stay beside its numbers, unless the step now fails."""
    for (number, index), counts in counts_today(season, fall.recipe).items():
        if counts.problem or not fall.run:
            fall.parts[number].bars[index + 1].counts = counts
