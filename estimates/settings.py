"""What to estimate and how. The command, the form and the API all build one of these."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from datetime import date
from typing import Any, Self

from estimates.methods import registry
from estimates.methods.cjs.terms import Model, formula, in_words
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options, Progress, no_progress
from estimates.methods.results import Result
from estimates.methods.subsets import Subset
from estimates.methods.table import SeasonData

RECIPE = "recipe"  # in place of a method: follow the season's recipe
SEED = 2025  # where none is given, so that the same data give the same interval each time
INTERVAL_OPTIONS = ("replicates", "level", "interval", "seed")
_SMOOTH_TERMS = {
    "capture_by_length": "length",
    "capture_by_flow": "flow",
    "capture_by_age": "age",
    "tag_loss": "tag loss",
}


@dataclass(frozen=True)
class RunSettings:
    """With no `method`, the data's default. With no `table`, the records if there are any."""

    method: str = ""
    options: Options = field(default_factory=Options)
    subset: Subset = field(default_factory=Subset)
    table: str = ""
    recipe: Mapping[str, Any] | None = None  # one to follow in place of the season's

    def __post_init__(self) -> None:
        if self.follows_recipe and self._chooses_carcasses:
            raise EstimateError(
                "bad-setting", "The season's steps choose their own methods and fish."
            )
        if self.method and not self.follows_recipe:
            registry.find(self.method, self.options)
        Model.parse(self.options.capture, self.options.survival)

    @property
    def follows_recipe(self) -> bool:
        return self.method == RECIPE

    @property
    def is_unchosen(self) -> bool:
        """Whether nothing is asked for but an estimate, and perhaps the form of its interval."""
        return not self.method and not self._chooses_carcasses

    @property
    def interval_only(self) -> Options:
        return Options(**{name: getattr(self.options, name) for name in INTERVAL_OPTIONS})

    @property
    def _chooses_carcasses(self) -> bool:
        own = (getattr(self.options, n) != getattr(Options, n) for n in registry.METHOD_SETTINGS)
        return bool(self.table or self.subset != Subset() or any(own))

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """From one flat mapping. Blank values take their defaults, and other keys are ignored."""
        given = {name: value for name, value in values.items() if value not in (None, "", [], ())}
        if "reaches" in given:
            given["reaches"] = tuple(given["reaches"])
        for name in ("start_date", "end_date"):
            if isinstance(given.get(name), str):
                given[name] = date.fromisoformat(given[name])

        def part(kind: type[Options] | type[Subset]) -> dict[str, Any]:
            return {each.name: given[each.name] for each in fields(kind) if each.name in given}

        return cls(
            given.get("method", ""),
            Options(**part(Options)),
            Subset(**part(Subset)),
            given.get("table", ""),
            given.get("recipe"),
        )

    def to_dict(self) -> dict[str, Any]:
        subset = {
            name: v.isoformat() if isinstance(v, date) else v
            for name, v in asdict(self.subset).items()
        }
        chosen = {
            name: value
            for name, value in subset.items()
            if value not in (None, ()) and value is not False
        }
        chosen |= {"recipe": self.recipe} if self.recipe else {}
        return {"method": self.method, "table": self.table, **asdict(self.options), **chosen}

    def apply(self, data: SeasonData, progress: Progress = no_progress) -> Result:
        method = (
            self.method
            or registry.implied_method(data, self.options)
            or registry.default_method(data)
        )
        return registry.run(method, self.subset.apply(data), self.options, progress)


def model_in_words(capture: str, survival: str) -> str:
    model = Model.parse(capture, survival)
    if model == Model():
        return "constant model"
    parts = (("capture", model.capture), ("survival", model.survival))
    return ", ".join(
        f"{part} {in_words(formula(terms))}" if terms else f"constant {part}"
        for part, terms in parts
    )


def _smooth_terms(details: Mapping[str, float]) -> str:
    terms = [words for name, words in _SMOOTH_TERMS.items() if details.get(name)]
    return f"with {' and '.join(terms)}" if terms else ""


def _variants(options: Options) -> list[str]:
    return [
        "first interval repeated" if options.repeat_first_interval else "",
        f"summed by {options.strata.replace('-', ' and ')}" if options.strata != "pooled" else "",
    ]


def model_words(settings: RunSettings, result: Mapping[str, Any]) -> str:
    """The model that a carcass estimate got, whether it was named or selected."""
    terms = ""
    if result["method"] == "smooth":
        terms = _smooth_terms(result["details"])
    elif model := result["model"]:
        terms = model_in_words(model["capture"], model["survival"])
    return ", ".join(filter(None, [terms, *_variants(settings.options)]))


def label_for(settings: RunSettings, result: dict[str, Any] | None = None) -> str:
    """The method, model and subset in words."""
    if settings.follows_recipe:
        return "The season's steps"
    name = result["method"] if result else settings.method
    parts = [registry.METHODS[name].label if name else "Carcass estimate by the usual method"]
    options, model = settings.options, result and result["model"]
    if name == "smooth":
        parts += [f"({terms})"] if result and (terms := _smooth_terms(result["details"])) else []
    elif options.capture or options.survival:
        parts.append(f"({model_in_words(options.capture or '1', options.survival or '1')})")
    elif model:
        parts.append(f"(selected: {model_in_words(model['capture'], model['survival'])})")
    extras = [
        *_variants(options),
        settings.table and f"table “{settings.table}”",
        settings.subset.describe(),
    ]
    return ", ".join([" ".join(parts), *(extra for extra in extras if extra)])[:300]
