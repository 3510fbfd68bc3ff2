"""What changed from one run to the next, in words."""

from collections.abc import Iterator
from typing import Any

from estimates.methods.registry import METHODS
from estimates.models import EstimateRun
from estimates.settings import RunSettings

_IGNORED = {"seed", "recipe"}  # the seed only stirs the interval's ends


def what_changed(earlier: EstimateRun, later: EstimateRun) -> list[str]:
    return list(_changes(earlier, later)) or ["Nothing but the random seed"]


def _changes(earlier: EstimateRun, later: EstimateRun) -> Iterator[str]:
    if earlier.is_recipe and later.is_recipe and earlier.result["recipe"] != later.result["recipe"]:
        yield "The recipe changed"
    elif earlier.is_recipe != later.is_recipe:
        yield "The recipe was followed" if later.is_recipe else "The recipe was not followed"
    alike = earlier.result.get("recipe") == later.result.get("recipe")
    old, new = (_carcass_totals(run) for run in (earlier, later))
    comparable = old["of"] == new["of"]
    if earlier.input_id != later.input_id if alike else comparable and old != new:
        moves = [
            f"{n} {old[n]:,.0f} → {new[n]:,.0f}" for n in old if comparable and old[n] != new[n]
        ]
        yield f"Data: {', '.join(moves) or 'records or set-up were edited'}"
    before, after = (run.settings | {"method": run.result["method"]} for run in (earlier, later))
    for name in dict.fromkeys([*before, *after]):
        is_said = name in _IGNORED or (name == "method" and earlier.is_recipe != later.is_recipe)
        if not is_said and before.get(name) != after.get(name):
            was, now = _words(name, before.get(name)), _words(name, after.get(name))
            yield f"{name.replace('_', ' ').capitalize()}: {was} → {now}"
    results = [run.result for run in (earlier, later) if run.result["method"] != "smooth"]
    selected = [result["model"] for result in results if len(result["models"]) > 1]
    if len({(model["capture"], model["survival"]) for model in selected if model}) > 1:
        yield "Another model was selected"
    if earlier.software != later.software:
        yield f"Software: {later.software}"


def _carcass_totals(run: EstimateRun) -> dict[str, Any]:
    """With what they are `of`: totals of different subsets cannot be compared."""
    periods, subset = run.result["periods"], run.run_settings.subset
    if run.is_recipe:
        own: Any = next(
            (c for c in run.result["recipe"]["components"] if c["base"] == "carcasses"), {}
        )
        subset = RunSettings.from_dict(own.get("settings", {}) | own).subset
    return {
        "of": subset,
        "periods": len(periods),
        "carcasses": run.result["handled"],
        "recaptures": sum(row.get("recaptured", 0) for row in periods),
    }


def _words(name: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(value)
    if name == "method":
        return METHODS[str(value)].label
    if name == "age_terms":
        return str(value or "if needed")
    if name in ("capture", "survival"):
        return "selected" if value is None else "constant" if value == "1" else str(value)
    return "all" if value in (None, "") else str(value)
