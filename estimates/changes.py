"""What differs between two estimates, in words: method, model, fish, steps, interval or data."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple, Self

from estimates.methods.registry import METHODS
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.methods.river.steps import kind_of
from estimates.models import EstimateRun
from estimates.river.bases import BASES
from estimates.settings import RunSettings, model_words

_BOOTSTRAPS = {"calibrated": "", "percentile": " by the plain percentile bootstrap"}


class Basis(NamedTuple):
    """What an estimate rests on. One that is not stored has no `input_id`."""

    settings: RunSettings
    result: Mapping[str, Any]
    revision: int | None
    input_id: int | None = None
    software: str = ""

    @classmethod
    def of(cls, run: EstimateRun) -> Self:
        return cls(run.run_settings, run.result, run.revision, run.input_id, run.software)

    @property
    def recipe(self) -> Recipe:
        return Recipe.from_dict(self.result.get("recipe", {}))


class _Source(NamedTuple):
    """A survey's own estimate, before any step."""

    method: str
    model: str
    fish: str
    result: Mapping[str, Any]


def what_changed(earlier: EstimateRun, later: EstimateRun) -> list[str]:
    return what_differs(Basis.of(earlier), Basis.of(later))


def what_differs(old: Basis, new: Basis) -> list[str]:
    """Each phrase says what `new` has in place of what `old` has."""
    found = [
        *_of_sources(_sources(old), _sources(new)),
        *_of_steps(old.recipe, new.recipe),
        *_instead("Interval", _interval(old.settings), _interval(new.settings)),
        *_of_data(old, new),
    ]
    if old.software and new.software:
        found += _instead("Software", old.software, new.software)
    if not found and old.settings.options.seed != new.settings.options.seed:
        return ["Only the random seed, which stirs the ends of the interval"]
    return found or ["Nothing: the data and the setting are the same"]


def _instead(name: str, old: str, new: str) -> list[str]:
    return [f"{name}: {new}, in place of {old}"] if old != new else []


def _sources(basis: Basis) -> list[_Source]:
    """Those of the fish in the river. Other parts are told of among the steps."""
    if "components" not in basis.result:
        return [_source(basis.settings, basis.result)]
    pairs = list(zip(basis.recipe.components, basis.result["components"], strict=True))
    main = [(c, found) for c, found in pairs if c.destination == "in-river" and not c.subtract]
    return [_source_of_part(part, found["result"]) for part, found in main or pairs]


def _source_of_part(part: Component, result: Mapping[str, Any]) -> _Source:
    if part.base != "carcasses":
        return _Source(BASES[part.base].label, "", "", result)
    fish = {"sex": part.sex, "size": part.size, "min_length": part.min_length}
    return _source(RunSettings.from_dict({**part.settings, **fish}), result)


def _source(settings: RunSettings, result: Mapping[str, Any]) -> _Source:
    fish = [settings.subset.describe(), settings.table and f"the table “{settings.table}”"]
    return _Source(
        METHODS[result["method"]].label if result["method"] in METHODS else "Carcass count",
        model_words(settings, result),
        ", ".join(filter(None, fish)) or "all carcasses",
        result,
    )


def _of_sources(old: list[_Source], new: list[_Source]) -> Iterator[str]:
    def joined(sources: list[_Source], name: str) -> str:
        return " and ".join(filter(None, dict.fromkeys(getattr(s, name) for s in sources)))

    models = joined(old, "model"), joined(new, "model")
    if method := _instead("Method", joined(old, "method"), joined(new, "method")):
        yield from method
        if models[1] and models[1] != models[0]:
            yield f"Model: {models[1]}"
    else:
        yield from _instead("Model", *(model or "the usual one" for model in models))
    if all(fish := (joined(old, "fish"), joined(new, "fish"))):
        yield from _instead("Which fish", *fish)


def _of_steps(old: Recipe, new: Recipe) -> Iterator[str]:
    before, after = _pieces(old), _pieces(new)
    changes = {
        "with": [name for name in after if name not in before],
        "without": [name for name in before if name not in after],
        "other choices or typed counts in": [
            name for name in after if before.get(name, after[name]) != after[name]
        ],
    }
    said = [f"{how} {_quoted(names)}" for how, names in changes.items() if names]
    if not said and list(before) != list(after):
        said = ["in another order"]
    if said:
        yield f"Steps: {'; '.join(said)}"
    if (old.start_date, old.end_date) != (new.start_date, new.end_date):
        yield "Dates: the survey is split at another day"


def _pieces(recipe: Recipe) -> dict[str, list[Step | Mapping[str, Any]]]:
    """By name: each step, and each part but the carcass survey, which is told of as the method."""
    pieces: dict[str, list[Step | Mapping[str, Any]]] = {}
    for part in recipe.components:
        if part.base != "carcasses":
            choices = {n: v for n, v in vars(part).items() if n not in ("base", "steps")}
            pieces.setdefault(part.name, []).append(choices)
        for step in part.steps:
            pieces.setdefault(kind_of(step).title(step), []).append(step)
    return pieces


def _quoted(names: list[str]) -> str:
    return ", ".join(f"“{name}”" for name in names)


def _interval(settings: RunSettings) -> str:
    options = settings.options
    if not options.replicates:
        return "none"
    how = _BOOTSTRAPS[options.interval]
    return f"{options.level * 100:g}% from {options.replicates:,} replicates{how}"


def _of_data(old: Basis, new: Basis) -> Iterator[str]:
    if old.revision == new.revision or (old.input_id and old.input_id == new.input_id):
        return
    before, after = (_sources(basis)[0] for basis in (old, new))
    are_comparable = bool(before.fish) and before.fish == after.fish
    counts = zip(_carcass_counts(before).items(), _carcass_counts(after).values(), strict=True)
    moves = [
        f"{now:,.0f} {name}, in place of {was:,.0f}" for (name, was), now in counts if was != now
    ]
    if are_comparable and moves:
        yield f"Data: {'; '.join(moves)}"
    elif old.recipe == new.recipe:
        yield "Data: records or set-up were edited between the two"
    elif abs((old.revision or 0) - (new.revision or 0)) > 1:  # saving the steps counts as one
        yield "Data: records may also have been edited between the two"


def _carcass_counts(source: _Source) -> dict[str, float]:
    periods = source.result["periods"]
    return {
        "survey periods": len(periods),
        "carcasses": round(source.result["handled"]),
        "recaptures": round(sum(row.get("recaptured", 0) for row in periods)),
    }
