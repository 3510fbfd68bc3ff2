"""What changed from one run to the next, in words."""

from collections.abc import Iterator
from typing import Any

from estimates.models import EstimateRun

_IGNORED = {"seed", "recipe"}  # it differs on every run, and only stirs the interval's ends


def what_changed(earlier: EstimateRun, later: EstimateRun) -> list[str]:
    return list(_changes(earlier, later)) or ["Nothing but the random seed"]


def _changes(earlier: EstimateRun, later: EstimateRun) -> Iterator[str]:
    if earlier.is_recipe and later.is_recipe and earlier.result["recipe"] != later.result["recipe"]:
        yield "The recipe changed"
    elif earlier.is_recipe != later.is_recipe:
        pass  # the method's line below says it
    elif earlier.input_id != later.input_id:
        yield _data_change(
            earlier.result, later.result, earlier.run_settings.subset == later.run_settings.subset
        )
    before, after = (run.settings | {"method": run.result["method"]} for run in (earlier, later))
    for name in dict.fromkeys([*before, *after]):
        if name not in _IGNORED and before.get(name) != after.get(name):
            old, new = _words(name, before.get(name)), _words(name, after.get(name))
            yield f"{name.replace('_', ' ').capitalize()}: {old} → {new}"
    selected = [run.result["model"] for run in (earlier, later) if len(run.result["models"]) > 1]
    if len({(model["capture"], model["survival"]) for model in selected if model}) > 1:
        yield "Another model was selected"
    if earlier.software != later.software:
        yield f"Software: {later.software}"


def _data_change(before: dict[str, Any], after: dict[str, Any], comparable: bool) -> str:
    def totals(result: dict[str, Any]) -> dict[str, float]:
        periods = result["periods"]
        return {
            "periods": len(periods),
            "carcasses": result["handled"],
            "recaptures": sum(row.get("recaptured", 0) for row in periods),
        }

    old, new = totals(before), totals(after)
    moves = [
        f"{name} {old[name]:,.0f} → {new[name]:,.0f}"
        for name in old
        if comparable and old[name] != new[name]
    ]
    return f"Data: {', '.join(moves) or 'records or set-up were edited'}"


def _words(name: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(value)
    if name in ("capture", "survival"):
        return "selected" if value is None else "constant" if value == "1" else str(value)
    return "all" if value in (None, "") else str(value)
